//! Union, difference, intersection and subset (12.6.2 to 12.6.6).

use std::rc::Rc;

use hashbrown::HashTable;

use super::aggregate::{SmallBounds, UNBOUNDED};
use super::value::Tag;
use super::{Context, Kind, Logical, Repr, Value};

impl<'m> Value<'m> {
    /// The result of an operator is of no defined type, and has no declared bounds.
    #[inline]
    pub(super) fn undeclared(self, cx: &Context<'m>) -> Self {
        match &self.0 {
            Repr::Instances(_, SmallBounds::UNBOUNDED, _) => self,
            Repr::Aggregate(Tag::NONE, it) if it.bounds == UNBOUNDED => self,
            _ if self.kind().is_none_or(|it| it == Kind::Array) => self.tagged(Tag::NONE),
            _ => self.bounded(cx, UNBOUNDED).tagged(Tag::NONE),
        }
    }

    /// Whether an operand of `+` or `-` is one element of this aggregate rather than several.
    fn takes_as_element(&self, cx: &Context<'m>, operand: &Self) -> bool {
        // How many aggregates lie around the first element; unknown if one is empty.
        let rank = |value: &Self| {
            let (mut rank, mut inner) = (0, value.clone());
            while let Some(elements) = inner.elements(cx) {
                let first = elements.iter(cx).next()?;
                inner = first;
                rank += 1;
            }
            Some(rank)
        };
        // In a SELECT, a member of a defined type is no guide to the rank of the others.
        let is_like_first = || {
            let first = self.at(cx, self.first_index()).tag();
            first.get().is_none() || first == operand.tag()
        };
        operand.kind().is_none()
            || rank(self).is_some_and(|own| own > 1 && rank(operand) == Some(own - 1))
                && is_like_first()
    }

    /// A literal takes the kind of the other operand.
    fn beside(self, cx: &Context<'m>, other: &Self) -> Self {
        match (self.kind(), other.kind()) {
            (Some(Kind::Open), Some(kind)) if kind != Kind::Array => self.converted(cx, kind),
            _ => self,
        }
    }

    /// `+` where an operand is an aggregate and neither is `?`.
    pub(super) fn union(mut self, cx: &Context<'m>, other: &Self) -> Self {
        let is_element = self.kind().is_some() && self.takes_as_element(cx, other);
        if !is_element && other.kind().is_some() && other.takes_as_element(cx, &self) {
            let kind = other.kind().unwrap_or(Kind::Open);
            return cx.aggregate(kind, vec![self]).extended(cx, other);
        }
        if is_element {
            if !self.is_shared_set_with(cx, other)
                && let Some(aggregate) = self.aggregate_mut(cx)
            {
                aggregate.add(cx, other.clone());
            }
            return self;
        }
        self.beside(cx, other).extended(cx, other)
    }

    /// Whether adding the element would copy a SET, and lose its hash index, only to change nothing.
    fn is_shared_set_with(&self, cx: &Context<'m>, element: &Self) -> bool {
        matches!(&self.0, Repr::Aggregate(_, it) if it.kind == Kind::Set && Rc::strong_count(it) > 1)
            && !cx.is_plain
            && element.is_in(cx, self).is_true()
    }

    /// `<=` where this is an aggregate. A SET is settled by the first element that is missing.
    pub(super) fn is_subset_of(&self, cx: &Context<'m>, other: &Self) -> Logical {
        match (self.elements(cx), self.kind(), other.kind()) {
            (Some(elements), Some(Kind::Set), Some(_)) if !cx.is_plain => elements
                .iter(cx)
                .all(|it| cx.step() && it.is_in(cx, other).is_true())
                .into(),
            _ => self.matched_against(cx, other, false).size_of(cx).equals(0),
        }
    }

    fn extended(mut self, cx: &Context<'m>, other: &Self) -> Self {
        let Some(elements) = other.elements(cx).filter(|elements| elements.len() > 0) else {
            return self;
        };
        if self.size_of(cx).0 == Some(0) && self.kind() == other.kind() {
            return other.clone();
        }
        if cx.spend(elements.len())
            && let Some(aggregate) = self.aggregate_mut(cx)
        {
            elements
                .iter(cx)
                .for_each(|element| aggregate.add(cx, element));
        }
        self
    }

    /// `-` where the left operand is an aggregate and the right is not `?`.
    pub(super) fn difference(mut self, cx: &Context<'m>, other: &Self) -> Self {
        if self.takes_as_element(cx, other) {
            if let Some(aggregate) = self.aggregate_mut(cx) {
                let elements = aggregate.elements_mut();
                cx.spend(elements.len() / 8);
                if let Some(found) = elements.iter().position(|e| e.same(cx, other).is_true()) {
                    elements.remove(found);
                }
            }
            return self;
        }
        self.beside(cx, other).matched_against(cx, other, false)
    }

    /// `*` on two aggregates.
    pub(super) fn intersection(&self, cx: &Context<'m>, other: &Self) -> Self {
        let is_set = |value: &Self| value.kind() == Some(Kind::Set);
        let size = |value: &Self| value.size_of(cx).0;
        let kind = match (self.kind(), other.kind()) {
            (None, _) | (_, None) => return Self::INDETERMINATE,
            _ if is_set(self) || is_set(other) => Kind::Set,
            (Some(Kind::Open), Some(Kind::Open)) => Kind::Open,
            (Some(Kind::Bag | Kind::Open), Some(Kind::Bag | Kind::Open)) => Kind::Bag,
            _ => Kind::Set,
        };
        if kind != Kind::Set {
            return self
                .clone()
                .converted(cx, kind)
                .matched_against(cx, other, true);
        }
        let (small, large) = if size(other) < size(self) {
            (other, self)
        } else {
            (self, other)
        };
        let small = match small.kind() {
            Some(Kind::Array) => &small.clone().converted(cx, Kind::List),
            _ => small,
        };
        small
            .query(cx, &|element| element.is_in(cx, large).is_true())
            .converted(cx, kind)
    }

    /// Pairs each element off with one of `other`, and keeps those that are paired or those that are not.
    fn matched_against(&self, cx: &Context<'m>, other: &Self, keep_paired: bool) -> Self {
        let Some(others) = other.elements(cx) else {
            return Self::INDETERMINATE;
        };
        if self.kind() == Some(Kind::Set) {
            return self.query(cx, &|element| {
                element.is_in(cx, other).is_true() == keep_paired
            });
        }
        let mut unpaired = HashTable::<(u64, Self, usize)>::with_capacity(others.len());
        for element in others.iter(cx).take_while(|_| cx.step()) {
            let hash = element.identity_hash(cx);
            let is_same = |(_, other, _): &(u64, Self, usize)| other.same(cx, &element).is_true();
            unpaired
                .entry(hash, is_same, |entry| entry.0)
                .or_insert((hash, element, 0))
                .get_mut()
                .2 += 1;
        }
        let unpaired = std::cell::RefCell::new(unpaired);
        self.query(cx, &|element| {
            let mut unpaired = unpaired.borrow_mut();
            let partner = unpaired.find_mut(element.identity_hash(cx), |(_, other, left)| {
                *left > 0 && other.same(cx, element).is_true()
            });
            partner.map(|(_, _, left)| *left -= 1).is_some() == keep_paired
        })
    }
}
