//! Making, indexing and querying aggregates, and the built-ins on them.

use hashbrown::HashTable;

use super::aggregate::{Aggregate, SmallBounds, UNBOUNDED, any};
use super::hash::ValueHasher;
use super::{Context, Elements, Integer, Kind, Logical, Repr, Value};
use crate::tables::AggregateKind;

impl<'m> Context<'m> {
    /// `[a, b, c]`
    pub fn initializer(&self, elements: impl Into<Vec<Value<'m>>>) -> Value<'m> {
        self.aggregate(Kind::Open, elements.into())
    }

    /// `[a : m, b : n]`. A repetition that is `?` leaves its element out (12.9), and a negative one
    /// makes the whole value `?`.
    pub fn repetitions(&self, runs: &[(Value<'m>, Integer)]) -> Value<'m> {
        let mut elements = Vec::new();
        for (element, count) in runs {
            let Ok(count) = u64::try_from(count.0.unwrap_or(0)) else {
                return Value::INDETERMINATE;
            };
            let count = usize::try_from(count).unwrap_or(usize::MAX);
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

    pub(crate) fn bounded(mut self, cx: &Context<'m>, bounds: [Option<i64>; 2]) -> Self {
        if self.bounds() == bounds {
            return self;
        }
        if let (Repr::Instances(_, own, _), Some(small)) = (&mut self.0, SmallBounds::new(bounds)) {
            *own = small;
        } else if let Some(aggregate) = self.aggregate_mut(cx) {
            aggregate.bounds = bounds;
        }
        self
    }

    /// Takes the bounds that its destination declares.
    pub fn with_bounds(self, cx: &Context<'m>, lower: &Self, upper: &Self) -> Self {
        self.bounded(cx, [lower.to_integer().0, upper.to_integer().0])
    }

    /// Takes the kind of another aggregate, and its indices if that is an ARRAY of the same size.
    pub fn shaped(&self, cx: &Context<'m>, model: &Self) -> Self {
        let size = |it: &Self| it.elements(cx).map(|elements| elements.len());
        match model.kind() {
            None | Some(Kind::Open) => self.clone(),
            Some(Kind::Array) if size(self) == size(model) => {
                (self.clone().converted(cx, Kind::Array)).bounded(cx, model.bounds())
            }
            Some(kind) => self.clone().converted(cx, kind),
        }
    }

    pub(super) fn converted(mut self, cx: &Context<'m>, kind: Kind) -> Self {
        let Some(elements) = self.elements(cx).filter(|_| self.kind() != Some(kind)) else {
            return self;
        };
        match elements {
            _ if elements.len() == 0 && kind != Kind::Array => {
                cx.instances(kind, &[]).tagged(self.tag())
            }
            Elements::Instances(sorted)
                if kind != Kind::Array
                    && cx.spend(sorted.len() / 32)
                    && sorted.array_windows().all(|[a, b]| a != b) =>
            {
                cx.instances(kind, sorted)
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
        let kept = match elements {
            Elements::Instances(sorted) => cx.select_instances(kind, sorted, |position| {
                cx.step() && condition(&Self::instance(sorted[position]))
            }),
            _ => cx.aggregate(kind, candidates.filter(|it| condition(it)).collect()),
        };
        match self.bounds() {
            [_, None] => kept,
            [_, upper] => kept.bounded(cx, [Some(0), upper]),
        }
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

    /// VALUE_IN. Only an element that is itself `?` makes it UNKNOWN (15.28).
    pub fn value_in(&self, cx: &Context<'m>, wanted: &Self) -> Logical {
        match self.elements(cx) {
            Some(elements) if wanted.exists() && cx.spend(elements.len()) => {
                any(elements.iter(cx).map(|element| match element.exists() {
                    true => element.equals(cx, wanted).is_true().into(),
                    false => Logical::Unknown,
                }))
            }
            _ => Logical::Unknown,
        }
    }

    /// VALUE_UNIQUE, of which the same holds (15.29).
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
            let hash = ValueHasher::shallow().hash(cx, &element);
            let alike = seen.iter_hash(hash).filter(|(other, _)| *other == hash);
            let mut alike = alike.take_while(|_| cx.step());
            if alike.any(|(_, other)| other.equals(cx, &element).is_true()) {
                return Logical::False;
            }
            seen.insert_unique(hash, (hash, element), |(hash, _)| *hash);
        }
        unique
    }
}
