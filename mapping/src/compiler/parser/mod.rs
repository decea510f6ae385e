//! Tokens to a syntax tree.

mod path;
mod template;

use express_parser::{Diagnostic, SourceFile, Span};

use super::Checked;
use super::lexer::{MappingToken, tokens};
use super::syntax::{
    AttributeEntry, Case, CaseBody, EntityEntry, MappingSyntax, PathConstant, Test,
};
use crate::plan::Literal;

/// The version of the file format, which follows MAPPING.
const FORMAT: i64 = 1;
const MAX_NESTING: usize = 32;
const DECLARATIONS: [&str; 5] = ["ENTITY", "DERIVED", "PLACEHOLDER", "DEFAULT", "COMPANION"];

/// The file's tree, or every syntax error in it.
pub(super) fn parse(source: &SourceFile) -> Result<MappingSyntax, Vec<Diagnostic>> {
    let mut parser = Parser {
        source,
        tokens: tokens(source).map_err(|error| vec![*error])?,
        position: 0,
        nesting: 0,
    };
    let mut file = parser.heading().map_err(|error| vec![*error])?;
    let mut errors = Vec::new();
    while *parser.peek() != MappingToken::End {
        if let Err(error) = parser.declaration(&mut file) {
            errors.push(*error);
            while *parser.peek() != MappingToken::End
                && !DECLARATIONS.iter().any(|it| parser.at(it))
            {
                parser.advance();
            }
        }
    }
    if errors.is_empty() {
        Ok(file)
    } else {
        Err(errors)
    }
}

/// The ARM and the MIM that a file is for, however faulty the rest of it is.
pub(super) fn schema_names(source: &SourceFile) -> Option<[&str; 2]> {
    let lines = source.text().lines();
    let code = lines.filter_map(|line| line.split("--").next());
    let mut words = code
        .flat_map(|line| line.split(';'))
        .flat_map(str::split_whitespace);
    Some([words.nth(3)?, words.nth(1)?])
}

struct Parser<'a> {
    source: &'a SourceFile,
    tokens: Vec<(MappingToken, Span)>,
    position: usize,
    nesting: usize,
}

impl Parser<'_> {
    fn heading(&mut self) -> Checked<MappingSyntax> {
        self.expect("MAPPING")?;
        if *self.peek() != MappingToken::Literal(Literal::Integer(FORMAT)) {
            return Err(self.expected(&format!("the format version, {FORMAT}")));
        }
        self.advance();
        self.expect("FROM")?;
        let arm = self.name()?;
        self.expect("TO")?;
        let mim = self.name()?;
        self.expect(";")?;
        Ok(MappingSyntax {
            arm,
            mim,
            entities: Vec::new(),
            derived: Vec::new(),
            placeholders: Vec::new(),
            defaults: Vec::new(),
            companions: Vec::new(),
        })
    }

    fn declaration(&mut self, file: &mut MappingSyntax) -> Checked<()> {
        if self.eat("ENTITY") {
            file.entities.push(self.entity()?);
        } else if self.eat("DERIVED") {
            let attribute = self.attribute()?;
            self.expect(":")?;
            file.derived.push((attribute, self.path()?));
        } else if self.eat("PLACEHOLDER") {
            file.placeholders.push(self.named_constructor()?);
        } else if self.eat("COMPANION") {
            file.companions.push(self.named_constructor()?);
        } else if self.eat("DEFAULT") {
            let attribute = self.attribute()?;
            self.expect(":=")?;
            file.defaults.push((attribute, self.template()?));
        } else {
            return Err(self.expected("ENTITY, DERIVED, PLACEHOLDER, DEFAULT or COMPANION"));
        }
        self.expect(";")
    }

    fn entity(&mut self) -> Checked<EntityEntry> {
        let name = self.name()?;
        let cases = if self.eat(";") {
            Vec::new()
        } else {
            self.cases()?
        };
        let mut attributes = Vec::new();
        while self.eat("ATTRIBUTE") {
            attributes.push(AttributeEntry {
                name: self.name()?,
                target: self.eat("TO").then(|| self.name()).transpose()?,
                cases: self.cases()?,
            });
        }
        if !self.eat("END_ENTITY") {
            return Err(self.expected("ATTRIBUTE or END_ENTITY"));
        }
        Ok(EntityEntry {
            name,
            cases,
            attributes,
        })
    }

    fn cases(&mut self) -> Checked<Vec<Case>> {
        let mut cases = Vec::new();
        while self.eat("CASE") {
            let label = self.name()?;
            cases.push(self.case(Some(label))?);
        }
        if cases.is_empty() {
            cases.push(self.case(None)?);
        }
        Ok(cases)
    }

    fn case(&mut self, label: Option<Span>) -> Checked<Case> {
        let has_condition = label.is_some() && self.eat("WHEN");
        let condition = has_condition.then(|| self.condition()).transpose()?;
        self.expect(":")?;
        let start = self.span();
        let body = self.body()?;
        let span = start.to(self.tokens[self.position - 1].1);
        let mut values = Vec::new();
        if self.eat("VALUES") {
            self.expect("(")?;
            values = self.separated(")", |parser| {
                let arm = parser.constant()?;
                parser.expect("=")?;
                Ok((arm, parser.constant()?))
            })?;
        }
        self.expect(";")?;
        Ok(Case {
            span,
            label,
            condition,
            body,
            values,
        })
    }

    fn condition(&mut self) -> Checked<(Span, Test)> {
        let attribute = self.name()?;
        if self.eat("IS") {
            return Ok((attribute, Test::Is(self.name()?)));
        }
        self.expect("=")?;
        Ok((attribute, Test::Equals(self.constant()?)))
    }

    fn body(&mut self) -> Checked<CaseBody> {
        if self.eat("IDENTICAL") {
            return self.expect("MAPPING").map(|()| CaseBody::Identical);
        }
        if self.eat("NOT") {
            return self.expect("MAPPED").map(|()| CaseBody::NotMapped);
        }
        if self.at("/") {
            if *self.ahead(1) == MappingToken::Fixed("SUPERTYPE") {
                return self.like("SUPERTYPE").map(CaseBody::Supertype);
            }
            let mut subtypes = Vec::new();
            while self.at("/") {
                subtypes.push(self.like("SUBTYPE")?);
            }
            return Ok(CaseBody::Subtypes(subtypes));
        }
        let element = (!self.at("PATH")).then(|| self.path()).transpose()?;
        let path = self.eat("PATH").then(|| self.path()).transpose()?;
        Ok(CaseBody::Path(
            element.unwrap_or_default(),
            path.unwrap_or_default(),
        ))
    }

    /// `/KEYWORD(name)/`
    fn like(&mut self, keyword: &str) -> Checked<Span> {
        for token in ["/", keyword, "("] {
            self.expect(token)?;
        }
        let name = self.name()?;
        self.expect(")")?;
        self.expect("/").map(|()| name)
    }

    /// A literal, or an enumeration item between dots.
    fn constant(&mut self) -> Checked<PathConstant> {
        let start = self.span();
        if let MappingToken::Literal(value) = self.peek().clone() {
            self.advance();
            return Ok(PathConstant { value, span: start });
        }
        if !self.eat(".") {
            return Err(self.expected("a value, such as 'text', 1, TRUE or .item."));
        }
        let item = self.name()?;
        let span = start.to(self.span());
        self.expect(".")?;
        let value = Literal::Item(self.source.slice(item).to_ascii_uppercase());
        Ok(PathConstant { value, span })
    }

    fn at_constant(&self) -> bool {
        matches!(
            self.peek(),
            MappingToken::Literal(_) | MappingToken::Fixed(".")
        )
    }

    /// Elements with commas between them, and then `close`.
    fn separated<T>(
        &mut self,
        close: &str,
        mut element: impl FnMut(&mut Self) -> Checked<T>,
    ) -> Checked<Vec<T>> {
        let mut elements = Vec::new();
        while !self.eat(close) {
            if !elements.is_empty() && !self.eat(",") {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
            elements.push(element(self)?);
        }
        Ok(elements)
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        if self.nesting == MAX_NESTING {
            return Err(self.error(format!("this is nested more than {MAX_NESTING} deep")));
        }
        self.nesting += 1;
        let parsed = parse(self);
        self.nesting -= 1;
        parsed
    }

    fn name(&mut self) -> Checked<Span> {
        match self.peek() {
            MappingToken::Name => Ok(self.advance()),
            _ => Err(self.expected("a name")),
        }
    }

    fn ahead(&self, distance: usize) -> &MappingToken {
        let token = self.tokens.get(self.position + distance);
        token.map_or(&MappingToken::End, |(token, _)| token)
    }

    fn peek(&self) -> &MappingToken {
        self.ahead(0)
    }

    fn span(&self) -> Span {
        self.tokens[self.position].1
    }

    fn advance(&mut self) -> Span {
        let span = self.span();
        self.position += usize::from(*self.peek() != MappingToken::End);
        span
    }

    fn at(&self, fixed: &str) -> bool {
        matches!(self.peek(), MappingToken::Fixed(found) if *found == fixed)
    }

    fn eat(&mut self, fixed: &str) -> bool {
        let found = self.at(fixed);
        self.position += usize::from(found);
        found
    }

    fn expect(&mut self, fixed: &str) -> Checked<()> {
        if self.eat(fixed) {
            Ok(())
        } else {
            Err(self.expected(&format!("`{fixed}`")))
        }
    }

    fn expected(&self, what: &str) -> Box<Diagnostic> {
        self.error(match self.peek() {
            MappingToken::End => format!("expected {what}, found the end of the file"),
            MappingToken::Literal(Literal::String(_)) => format!("expected {what}, found a string"),
            _ => format!(
                "expected {what}, found `{}`",
                self.source.slice(self.span())
            ),
        })
    }

    fn error(&self, message: String) -> Box<Diagnostic> {
        Diagnostic::error("syntax", message, self.source, self.span()).into()
    }
}
