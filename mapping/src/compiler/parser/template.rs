//! The values of defaults, placeholders and companions.

use express_parser::Span;

use super::Parser;
use crate::compiler::Checked;
use crate::compiler::lexer::MappingToken;
use crate::compiler::syntax::{ConstructorSyntax, TemplateSyntax};
use crate::plan::Literal;

impl Parser<'_> {
    /// `name := entity(...)`
    pub(super) fn named_constructor(&mut self) -> Checked<(Span, ConstructorSyntax)> {
        let name = self.name()?;
        self.expect(":=")?;
        Ok((name, self.constructor()?))
    }

    fn constructor(&mut self) -> Checked<ConstructorSyntax> {
        let entity = self.name()?;
        self.expect("(")?;
        let values = self.separated(")", |parser| {
            let attribute = parser.name()?;
            parser.expect(":=")?;
            Ok((attribute, parser.nested(Self::template)?))
        })?;
        Ok(ConstructorSyntax { entity, values })
    }

    pub(super) fn template(&mut self) -> Checked<TemplateSyntax> {
        let start = self.span();
        if self.eat("[") {
            let members = self.separated("]", |parser| parser.nested(Self::template))?;
            return Ok(TemplateSyntax::List(members, start));
        }
        if self.eat("NUMBERED") {
            let MappingToken::Literal(Literal::String(prefix)) = self.peek().clone() else {
                return Err(self.expected("a string"));
            };
            return Ok(TemplateSyntax::Numbered(prefix, self.advance()));
        }
        if self.eat("SELF") {
            let mut attributes = Vec::new();
            while self.eat(".") {
                attributes.push((self.name()?, self.member()?));
            }
            return Ok(TemplateSyntax::Own(start, attributes));
        }
        match (self.peek(), self.ahead(1)) {
            (MappingToken::Name, MappingToken::Fixed("(")) => {
                self.constructor().map(TemplateSyntax::New)
            }
            (MappingToken::Name, _) => Ok(TemplateSyntax::Name(self.advance())),
            _ => self.constant().map(TemplateSyntax::Constant),
        }
    }
}
