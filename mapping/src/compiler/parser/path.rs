//! Reference paths.

use express_parser::Span;

use super::Parser;
use crate::compiler::Checked;
use crate::compiler::lexer::MappingToken;
use crate::compiler::syntax::{PathAttribute, PathItem, PathOperator};
use crate::plan::{Literal, Member};

const OPERATORS: [(&str, PathOperator); 8] = [
    ("<=", PathOperator::Supertype),
    ("=>", PathOperator::Subtype),
    ("->", PathOperator::Refers),
    ("<-", PathOperator::UsedBy),
    ("=", PathOperator::Choice),
    ("!=", PathOperator::Differs),
    ("*>", PathOperator::ExtendedBy),
    ("<*", PathOperator::Extends),
];

impl Parser<'_> {
    pub(super) fn path(&mut self) -> Checked<Vec<PathItem>> {
        let mut items = Vec::new();
        while let Some(item) = self.item()? {
            items.push(item);
        }
        if items.is_empty() {
            return Err(self.expected("a reference path"));
        }
        Ok(items)
    }

    fn item(&mut self) -> Checked<Option<PathItem>> {
        let start = self.span();
        if let Some((_, operator)) = OPERATORS.iter().find(|(symbol, _)| self.eat(symbol)) {
            return Ok(Some(PathItem::Operator(*operator, start)));
        }
        let item = match self.peek() {
            MappingToken::Name if self.at_attribute() => PathItem::Attribute(self.attribute()?),
            MappingToken::Name => match (self.advance(), self.member()?) {
                (name, Member::Whole) => PathItem::Name(name),
                (name, member) => PathItem::Members(name, member),
            },
            MappingToken::Fixed("/") => PathItem::MappingOf(self.mapping_of()?),
            MappingToken::Fixed("|") => {
                self.advance();
                let entity = self.name()?;
                self.expect("|")?;
                PathItem::Exactly(entity)
            }
            MappingToken::Fixed("!") => {
                self.advance();
                if !self.at("{") {
                    return Err(self.expected("`{`"));
                }
                PathItem::Forbid(self.enclosed("}")?)
            }
            MappingToken::Fixed("{") => PathItem::Require(self.enclosed("}")?),
            MappingToken::Fixed("(") => PathItem::Any(self.branches("(", ")")?),
            MappingToken::Fixed("[") => PathItem::All(self.branches("[", "]")?),
            MappingToken::Fixed("<") => PathItem::All(self.branches("<", ">")?),
            _ if self.at_constant() => PathItem::Constant(self.constant()?),
            _ => return Ok(None),
        };
        if !self.at("*") {
            return Ok(Some(item));
        }
        let repeated = match item {
            PathItem::Require(items) => items,
            PathItem::Any(_) | PathItem::All(_) => vec![item],
            _ => return Err(self.error("`*` must follow the brackets that it repeats".into())),
        };
        Ok(Some(PathItem::Repeat(repeated, self.advance())))
    }

    /// Whether the name here starts `entity.attribute`, and is not followed by a value: `hole .round.`
    fn at_attribute(&self) -> bool {
        let touches_next = |distance: usize| {
            let pair = self
                .tokens
                .get(self.position + distance..=self.position + distance + 1);
            pair.is_some_and(|pair| pair[0].1.end == pair[1].1.start)
        };
        let is_dot = |distance| *self.ahead(distance) == MappingToken::Fixed(".");
        is_dot(1) && (touches_next(0) || !is_dot(3) || !touches_next(2))
    }

    /// `/MAPPING_OF(name)/`, or the same with SUPERTYPE or SUBTYPE.
    pub(super) fn mapping_of(&mut self) -> Checked<Span> {
        self.expect("/")?;
        if !(self.is_word(0, "MAPPING_OF") || self.at("SUPERTYPE") || self.at("SUBTYPE")) {
            return Err(self.expected("SUPERTYPE, SUBTYPE or MAPPING_OF"));
        }
        self.advance();
        self.expect("(")?;
        let name = self.name()?;
        self.expect(")")?;
        self.expect("/").map(|()| name)
    }

    fn enclosed(&mut self, close: &str) -> Checked<Vec<PathItem>> {
        self.advance();
        let items = self.nested(Self::path)?;
        self.expect(close).map(|()| items)
    }

    fn branches(&mut self, open: &str, close: &str) -> Checked<Vec<Vec<PathItem>>> {
        let mut branches = Vec::new();
        while self.at(open) {
            branches.push(self.enclosed(close)?);
        }
        Ok(branches)
    }

    pub(super) fn attribute(&mut self) -> Checked<PathAttribute> {
        let entity = self.name()?;
        self.expect(".")?;
        Ok(PathAttribute {
            entity,
            name: self.name()?,
            member: self.member()?,
        })
    }

    /// `[i]`, `[n]` or `[2]`. Any other bracket opens a group.
    pub(super) fn member(&mut self) -> Checked<Member> {
        if !self.at("[") || *self.ahead(2) != MappingToken::Fixed("]") {
            return Ok(Member::Whole);
        }
        let text = self.source.slice(self.tokens[self.position + 1].1);
        let member = match *self.ahead(1) {
            MappingToken::Name if matches!(text, "i" | "j" | "k" | "n") => Member::Any,
            MappingToken::Literal(Literal::Integer(index)) => match u16::try_from(index) {
                Ok(index @ 1..) => Member::At(usize::from(index) - 1),
                _ => return Err(self.error(format!("an index must be from 1 to {}", u16::MAX))),
            },
            _ => return Ok(Member::Whole),
        };
        self.position += 3;
        Ok(member)
    }
}
