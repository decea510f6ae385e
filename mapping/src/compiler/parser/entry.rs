//! ENTITY entries. A syntax error costs only the case that it is in.

use express_parser::Span;

use super::Parser;
use crate::compiler::Checked;
use crate::compiler::lexer::MappingToken;
use crate::compiler::syntax::{
    AttributeEntry, Case, CaseBody, Edition, EntityEntry, PathItem, Test,
};

const AFTER_ENTRY: [&str; 2] = ["ATTRIBUTE", "END_ENTITY"];
const AFTER_CASE: [&str; 3] = ["CASE", "ATTRIBUTE", "END_ENTITY"];

impl Parser<'_> {
    /// Takes `keyword`, and OPTIONAL before it.
    pub(super) fn opening(&mut self, keyword: &'static str) -> Option<Edition> {
        if self.at_optional(keyword) {
            self.position += 2;
            return Some(Edition::Some);
        }
        self.eat(keyword).then_some(Edition::Every)
    }

    pub(super) fn at_optional(&self, keyword: &str) -> bool {
        matches!(keyword, "ENTITY" | "ATTRIBUTE")
            && self.is_word(0, "OPTIONAL")
            && matches!(self.ahead(1), MappingToken::Fixed(found) if *found == keyword)
    }

    /// What follows ENTITY. An entry that is not closed is still added.
    pub(super) fn entity(
        &mut self,
        edition: Edition,
        entries: &mut Vec<EntityEntry>,
    ) -> Checked<()> {
        let name = self.name()?;
        let mut errors = self.errors.len();
        let cases = if self.eat(";") {
            Vec::new()
        } else {
            self.cases()
        };
        let mut attributes = Vec::new();
        // Recovering from an error may have passed the end of the entry.
        while !(self.at("END_ENTITY") || self.errors.len() > errors && self.at_declaration()) {
            errors = self.errors.len();
            match self.attribute_entry() {
                Ok(attribute) => attributes.push(attribute),
                Err(error) => self.recover(*error, &AFTER_ENTRY),
            }
        }
        entries.push(EntityEntry {
            edition,
            name,
            cases,
            attributes,
        });
        if self.eat("END_ENTITY") {
            self.expect(";")?;
        }
        Ok(())
    }

    fn attribute_entry(&mut self) -> Checked<AttributeEntry> {
        let Some(edition) = self.opening("ATTRIBUTE") else {
            return Err(self.expected("ATTRIBUTE or END_ENTITY"));
        };
        let mut owner = None;
        // The `\` after SELF is skipped, like the one that continues a line.
        if self.eat("SELF") || *self.ahead(1) == MappingToken::Fixed(".") {
            owner = Some(self.name()?);
            self.expect(".")?;
        }
        let name = self.name()?;
        if self.is_word(0, "RENAMED") {
            self.advance();
            self.name()?;
        }
        Ok(AttributeEntry {
            edition,
            owner,
            name,
            target: self.eat("TO").then(|| self.name()).transpose()?,
            cases: self.cases(),
        })
    }

    fn cases(&mut self) -> Vec<Case> {
        let mut cases = Vec::new();
        while cases.is_empty() || self.at("CASE") {
            let mut case = Case {
                span: self.span(),
                label: None,
                condition: None,
                body: CaseBody::Faulty,
                values: Vec::new(),
            };
            if let Err(error) = self.case(&mut case) {
                self.recover(*error, &AFTER_CASE);
            }
            cases.push(case);
        }
        cases
    }

    /// Fills in `case`, whose body stays faulty unless all of it is read.
    fn case(&mut self, case: &mut Case) -> Checked<()> {
        if self.eat("CASE") && !self.at(":") {
            case.label = Some(self.name()?);
            case.condition = self.eat("WHEN").then(|| self.condition()).transpose()?;
        }
        self.expect(":")?;
        let start = self.span();
        let body = self.body()?;
        case.span = start.to(self.tokens[self.position - 1].1);
        if self.eat("VALUES") {
            self.expect("(")?;
            case.values = self.separated(")", |parser| {
                let arm = parser.constant()?;
                parser.expect("=")?;
                Ok((arm, parser.constant()?))
            })?;
        }
        self.expect(";")?;
        case.body = body;
        Ok(())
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
            self.expect("MAPPING")?;
            if !self.at("PATH") {
                return Ok(CaseBody::Identical);
            }
        }
        if self.eat("NOT") {
            return self.expect("MAPPED").map(|()| CaseBody::NotMapped);
        }
        if self.is_word(0, "EXTENDS") && *self.ahead(2) == MappingToken::Fixed("PATH") {
            self.advance();
            let select = self.name()?;
            self.advance();
            return Ok(CaseBody::Extension(select, self.path()?));
        }
        if let Some(body) = self.like_relatives() {
            return Ok(body);
        }
        let element = (!self.at("PATH")).then(|| self.path()).transpose()?;
        let path = self.eat("PATH").then(|| self.path()).transpose()?;
        match (element, path) {
            (Some(first), None) | (None, Some(first)) if self.at("+") => self.joined(first),
            (element, path) => Ok(CaseBody::Path(
                element.unwrap_or_default(),
                path.unwrap_or_default(),
            )),
        }
    }

    fn joined(&mut self, first: Vec<PathItem>) -> Checked<CaseBody> {
        let mut parts = vec![first];
        while self.eat("+") {
            parts.push(self.path()?);
        }
        Ok(CaseBody::Joined(parts))
    }

    /// A body that is one `/SUPERTYPE(s)/`, or only `/SUBTYPE(s)/`s, in parentheses or not.
    fn like_relatives(&mut self) -> Option<CaseBody> {
        let start = self.position;
        let mut relatives = |keyword| {
            let mut names = Vec::new();
            self.position = start;
            while !self.at(";") {
                let is_enclosed = self.eat("(");
                (*self.ahead(1) == MappingToken::Fixed(keyword)).then_some(())?;
                names.push(self.mapping_of().ok()?);
                (!is_enclosed || self.eat(")")).then_some(())?;
            }
            Some(names).filter(|names| !names.is_empty())
        };
        let body = match relatives("SUPERTYPE").as_deref() {
            Some(&[supertype]) => Some(CaseBody::Supertype(supertype)),
            _ => relatives("SUBTYPE").map(CaseBody::Subtypes),
        };
        if body.is_none() {
            self.position = start;
        }
        body
    }
}
