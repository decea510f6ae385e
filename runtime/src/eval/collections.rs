//! Operators and built-ins on aggregates.

use hashbrown::HashTable;

use super::aggregate::{Aggregate, UNBOUNDED, any};
use super::{Context, Elements, Integer, Kind, Logical, Value};
use crate::tables::AggregateKind;

impl<'m> Context<'m> {
    /// `[a, b, c]`
    pub fn initializer(&self, elements: impl Into<Vec<Value<'m>>>) -> Value<'m> {
        self.aggregate(Kind::Open, elements.into())
    }

    /// `[a : m, b : n]`. A repetition that is `?` or negative makes the whole value `?`.
    pub fn repetitions(&self, runs: &[(Value<'m>, Integer)]) -> Value<'m> {
        let mut elements = Vec::new();
        for (element, count) in runs {
            let Some(count) = count.0.and_then(|count| usize::try_from(count).ok()) else {
                return Value::INDETERMINATE;
            };
            let size = elements.len().saturating_add(count);
            if !(self.has_room(Aggregate::bytes(size)) && self.spend(count / 4)) {
                return Value::INDETERMINATE;
            }
            elements.resize(size, element.clone());
        }
        self.initializer(elements)
    }
}

impl<'m> Value<'m> {
    /// `[self]`, unless it is `?`.
    pub fn singleton(&self, cx: &Context<'m>) -> Self {
        if self.exists() {
            cx.initializer([self.clone()])
        } else {
            Self::INDETERMINATE
        }
    }

    /// Takes the kind that its destination declares. A SET drops duplicates.
    pub fn into_kind(self, cx: &Context<'m>, kind: AggregateKind) -> Self {
        self.converted(cx, kind.into())
    }

    /// Takes the kind and the bounds that its destination declares.
    pub fn into_bounded(
        self,
        cx: &Context<'m>,
        kind: AggregateKind,
        lower: impl Into<Integer>,
        upper: impl Into<Integer>,
    ) -> Self {
        self.converted(cx, kind.into())
            .bounded(cx, [lower.into().0, upper.into().0])
    }

    pub(super) fn bounded(mut self, cx: &Context<'m>, bounds: [Option<i64>; 2]) -> Self {
        if self.bounds() != bounds
            && let Some(aggregate) = self.aggregate_mut(cx)
        {
            aggregate.bounds = bounds;
        }
        self
    }

    fn converted(mut self, cx: &Context<'m>, kind: Kind) -> Self {
        let Some(elements) = self.elements(cx).filter(|_| self.kind() != Some(kind)) else {
            return self;
        };
        match elements {
            _ if elements.len() == 0 => Self::empty(kind),
            Elements::Instances(sorted)
                if kind != Kind::Array
                    && cx.spend(sorted.len() / 32)
                    && sorted.windows(2).all(|pair| pair[0] != pair[1]) =>
            {
                Self::instances(kind, sorted)
            }
            _ => {
                if let Some(aggregate) = self.aggregate_mut(cx) {
                    aggregate.kind = kind;
                    aggregate.bounds = UNBOUNDED;
                    if kind == Kind::Array {
                        aggregate.bounds = [Some(1), Some(aggregate.len() as i64)];
                    } else if kind == Kind::Set && aggregate.len() > 1 {
                        cx.spend(aggregate.len());
                        let all = std::mem::take(aggregate.elements_mut());
                        all.into_iter()
                            .for_each(|element| aggregate.add(cx, element));
                    }
                }
                self
            }
        }
    }

    /// `self[index]`, of an aggregate, a string or a binary.
    #[inline]
    pub fn at(&self, cx: &Context<'m>, index: impl Into<Integer>) -> Self {
        self.element_at(cx, index.into())
    }

    fn element_at(&self, cx: &Context<'m>, index: Integer) -> Self {
        match self.elements(cx) {
            Some(elements) => match self.position(index) {
                Some(position) if position < elements.len() => elements.get(cx, position),
                _ => Self::INDETERMINATE,
            },
            None => self.slice(cx, index, index),
        }
    }

    /// The position, from 0, that an index of this aggregate stands for.
    #[inline]
    pub(super) fn position(&self, index: Integer) -> Option<usize> {
        usize::try_from(index.0?.checked_sub(self.first_index())?).ok()
    }

    /// SIZEOF.
    pub fn size_of(&self, cx: &Context<'m>) -> Integer {
        Integer(self.elements(cx).map(|elements| elements.len() as i64))
    }

    /// LOINDEX.
    pub fn lo_index(&self, _: &Context<'m>) -> Integer {
        Integer(self.kind().map(|_| self.first_index()))
    }

    /// HIINDEX.
    pub fn hi_index(&self, cx: &Context<'m>) -> Integer {
        let size = self.size_of(cx);
        if self.kind() != Some(Kind::Array) {
            return size;
        }
        Integer(self.bounds()[1].or_else(|| self.first_index().checked_add(size.0? - 1)))
    }

    /// LOBOUND.
    pub fn lo_bound(&self, _: &Context<'m>) -> Integer {
        Integer(self.bounds()[0])
    }

    /// HIBOUND.
    pub fn hi_bound(&self, _: &Context<'m>) -> Integer {
        Integer(self.bounds()[1])
    }

    /// `QUERY(element <* self | condition)`
    pub fn query(&self, cx: &Context<'m>, condition: &dyn Fn(&Self) -> bool) -> Self {
        if cx.sets_matches_aside() {
            return cx.counting_inside(&|| self.query(cx, condition));
        }
        let (Some(kind), Some(elements)) = (self.kind(), self.elements(cx)) else {
            return Self::INDETERMINATE;
        };
        let candidates = elements.iter(cx).take_while(|_| cx.step());
        if kind == Kind::Array {
            let keep = |element: Self| Some(element).filter(|e| e.exists() && condition(e));
            let kept = candidates
                .map(|element| keep(element).unwrap_or_default())
                .collect();
            return cx.aggregate(kind, kept).bounded(cx, self.bounds());
        }
        if let Elements::Instances(sorted) = elements {
            return cx.select_instances(kind, sorted, |position| {
                cx.step() && condition(&Self::instance(sorted[position]))
            });
        }
        cx.aggregate(
            kind,
            candidates.filter(|element| condition(element)).collect(),
        )
    }

    /// `SIZEOF(QUERY(element <* self | condition))`
    pub fn count(&self, cx: &Context<'m>, condition: &dyn Fn(&Self) -> bool) -> Integer {
        self.count_up_to(cx, usize::MAX, condition)
    }

    /// Like [`Self::count`], for a caller to whom all counts from `enough` up are alike.
    pub fn count_up_to(
        &self,
        cx: &Context<'m>,
        enough: usize,
        condition: &dyn Fn(&Self) -> bool,
    ) -> Integer {
        if cx.sets_matches_aside() {
            return self.count_setting_aside(cx, enough, condition);
        }
        match self.elements(cx) {
            Some(elements) if self.kind() != Some(Kind::Array) => {
                let candidates = elements.iter(cx).take_while(|_| cx.step());
                let mut witness = None;
                let found = candidates.filter(|element| condition(element)).take(enough);
                let count = found.inspect(|element| witness = element.index()).count();
                cx.witness.set(witness.filter(|_| enough == 1));
                Integer::of_size(count)
            }
            _ => self.size_of(cx),
        }
    }

    /// VALUE_IN.
    pub fn value_in(&self, cx: &Context<'m>, wanted: &Self) -> Logical {
        match self.elements(cx) {
            Some(elements) if wanted.exists() && cx.spend(elements.len()) => {
                any(elements.iter(cx).map(|element| element.equals(cx, wanted)))
            }
            _ => Logical::Unknown,
        }
    }

    /// VALUE_UNIQUE.
    pub fn value_unique(&self, cx: &Context<'m>) -> Logical {
        let Some(elements) = self.elements(cx) else {
            return Logical::Unknown;
        };
        let mut unique = Logical::True;
        let mut seen = HashTable::<(u64, Self)>::with_capacity(elements.len());
        for element in elements.iter(cx).take_while(|_| cx.step()) {
            if !element.exists() {
                unique = Logical::Unknown;
                continue;
            }
            let hash = element.value_hash(cx);
            let alike = seen.iter_hash(hash).filter(|(other, _)| *other == hash);
            let alike = alike.take_while(|_| cx.step());
            unique = unique.min(!any(alike.map(|(_, other)| other.equals(cx, &element))));
            if unique.is_false() {
                break;
            }
            seen.insert_unique(hash, (hash, element), |(hash, _)| *hash);
        }
        unique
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
            if let Some(aggregate) = self.aggregate_mut(cx) {
                aggregate.add(cx, other.clone());
            }
            return self;
        }
        self.beside(cx, other).extended(cx, other)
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
    pub(super) fn matched_against(
        &self,
        cx: &Context<'m>,
        other: &Self,
        keep_paired: bool,
    ) -> Self {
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
