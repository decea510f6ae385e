//! Reference paths.

use super::Parser;
use crate::compiler::Checked;
use crate::compiler::lexer::MappingToken;
use crate::compiler::syntax::{PathAttribute, PathItem, PathOperator};
use crate::plan::{Literal, Member};

const OPERATORS: [(&str, PathOperator); 7] = [
    ("<=", PathOperator::Supertype),
    ("=>", PathOperator::Subtype),
    ("->", PathOperator::Refers),
    ("<-", PathOperator::UsedBy),
    ("=", PathOperator::Choice),
    ("*>", PathOperator::ExtendedBy),
    ("<*", PathOperator::Extends),
];

impl Parser<'_> {
    pub(super) fn path(&mut self) -> Checked<Vec<PathItem>> {
        let mut items = Vec::new();
        // In `a -> {c} b` the constraint is on `b`, so it is held back until `b` is in.
        let mut held = Vec::new();
        while let Some(item) = self.item()? {
            let awaits_operand = matches!(items.last(), Some(PathItem::Operator(..)));
            if awaits_operand && matches!(item, PathItem::Require(_) | PathItem::Forbid(_)) {
                held.push(item);
            } else {
                items.push(item);
                items.append(&mut held);
            }
        }
        items.append(&mut held);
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
            MappingToken::Name if *self.ahead(1) == MappingToken::Fixed(".") => {
                PathItem::Attribute(self.attribute()?)
            }
            MappingToken::Name => PathItem::Name(self.advance()),
            MappingToken::Fixed("|") => {
                self.advance();
                let entity = self.name()?;
                self.expect("|")?;
                PathItem::Exactly(entity)
            }
            MappingToken::Fixed("!{") => PathItem::Forbid(self.enclosed("}")?),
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
            MappingToken::Name if matches!(text, "i" | "n") => Member::Any,
            MappingToken::Literal(Literal::Integer(index)) => match u16::try_from(index) {
                Ok(index @ 1..) => Member::At(usize::from(index) - 1),
                _ => return Err(self.error(format!("an index is from 1 to {}", u16::MAX))),
            },
            _ => return Ok(Member::Whole),
        };
        self.position += 3;
        Ok(member)
    }
}
