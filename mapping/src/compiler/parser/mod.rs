//! Tokens to a syntax tree.

mod entry;
mod path;
mod template;

use express_parser::{Diagnostic, SourceFile, Span};

use super::lexer::{MappingToken, tokens};
use super::syntax::{MappingSyntax, PathConstant};
use super::{Checked, OrReport};
use crate::plan::Literal;

/// The version of the file format, which follows MAPPING.
const FORMAT: i64 = 1;
const MAX_NESTING: usize = 32;
const DECLARATIONS: [&str; 5] = ["ENTITY", "DERIVED", "PLACEHOLDER", "DEFAULT", "COMPANION"];

/// The file's tree, unless its heading is faulty. Every syntax error is added to `errors`.
pub(super) fn parse(source: &SourceFile, errors: &mut Vec<Diagnostic>) -> Option<MappingSyntax> {
    let mut parser = Parser {
        source,
        tokens: tokens(source),
        position: 0,
        nesting: 0,
        errors,
    };
    let mut file = parser.heading().report(parser.errors)?;
    while *parser.peek() != MappingToken::End {
        if let Err(error) = parser.declaration(&mut file) {
            parser.recover(*error, &[]);
        }
    }
    Some(file)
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
    errors: &'a mut Vec<Diagnostic>,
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
        if let Some(edition) = self.opening("ENTITY") {
            return self.entity(edition, &mut file.entities);
        }
        if self.eat("DERIVED") {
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

    /// Notes an error, and skips to the next declaration or to one of `keywords`.
    fn recover(&mut self, error: Diagnostic, keywords: &[&str]) {
        self.errors.push(error);
        while !self.at_declaration()
            && !keywords
                .iter()
                .any(|it| self.at(it) || self.at_optional(it))
        {
            self.advance();
        }
    }

    /// The end of the file counts as one.
    fn at_declaration(&self) -> bool {
        *self.peek() == MappingToken::End
            || self.at_optional("ENTITY")
            || DECLARATIONS.iter().any(|it| self.at(it))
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
        let value = match self.peek().clone() {
            MappingToken::Literal(logical @ Literal::Logical(_)) => {
                self.advance();
                logical
            }
            _ => Literal::Item(self.source.slice(self.name()?).to_ascii_uppercase()),
        };
        let span = start.to(self.span());
        self.expect(".")?;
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
            return Err(self.error(format!("nesting exceeds the limit of {MAX_NESTING} levels")));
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

    /// Whether a word that is not reserved stands `distance` tokens on.
    fn is_word(&self, distance: usize, word: &str) -> bool {
        let token = self.tokens.get(self.position + distance);
        matches!(token, Some((MappingToken::Name, span)) if self.source.slice(*span) == word)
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
            MappingToken::Faulty(message) => (*message).to_owned(),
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
