//! The values of defaults, placeholders and companions.

use express_parser::Span;

use super::Parser;
use crate::compiler::Checked;
use crate::compiler::lexer::Token;
use crate::compiler::syntax::{Constructor, Template};
use crate::plan::Literal;

impl Parser<'_> {
    /// `name := entity(...)`
    pub(super) fn named_constructor(&mut self) -> Checked<(Span, Constructor)> {
        let name = self.name()?;
        self.expect(":=")?;
        Ok((name, self.constructor()?))
    }

    fn constructor(&mut self) -> Checked<Constructor> {
        let entity = self.name()?;
        self.expect("(")?;
        let values = self.separated(")", |parser| {
            let attribute = parser.name()?;
            parser.expect(":=")?;
            Ok((attribute, parser.nested(Self::template)?))
        })?;
        Ok(Constructor { entity, values })
    }

    pub(super) fn template(&mut self) -> Checked<Template> {
        let start = self.span();
        if self.eat("[") {
            let members = self.separated("]", |parser| parser.nested(Self::template))?;
            return Ok(Template::List(members, start));
        }
        if self.eat("NUMBERED") {
            let Token::Literal(Literal::String(prefix)) = self.peek().clone() else {
                return Err(self.expected("a string"));
            };
            return Ok(Template::Numbered(prefix, self.advance()));
        }
        if self.eat("SELF") {
            let mut attributes = Vec::new();
            while self.eat(".") {
                attributes.push((self.name()?, self.member()?));
            }
            return Ok(Template::Own(start, attributes));
        }
        match (self.peek(), self.ahead(1)) {
            (Token::Name, Token::Fixed("(")) => self.constructor().map(Template::New),
            (Token::Name, _) => Ok(Template::Name(self.advance())),
            _ => self.constant().map(Template::Constant),
        }
    }
}
