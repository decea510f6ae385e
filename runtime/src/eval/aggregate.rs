//! The three forms of an aggregate value, behind one way to read them.

use std::rc::Rc;

use super::context::MAX_NESTING;
use super::membership::Lookup;
use super::memory::Charge;
use super::value::Tag;
use super::{Context, Fault, Logical, Repr, Value};
use crate::dictionary::Type;
use crate::store::{Cell, Index};
use crate::tables::{AggregateKind, Bound};

/// The kind of an aggregate value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Array,
    List,
    Bag,
    Set,
    /// A `[..]` literal that has not met a context yet.
    Open,
}

impl Kind {
    pub(super) fn is_unordered(self) -> bool {
        matches!(self, Self::Bag | Self::Set)
    }
}

impl From<AggregateKind> for Kind {
    fn from(kind: AggregateKind) -> Self {
        match kind {
            AggregateKind::Array => Self::Array,
            AggregateKind::List => Self::List,
            AggregateKind::Bag => Self::Bag,
            AggregateKind::Set => Self::Set,
        }
    }
}

/// Declared bounds. An ARRAY's are its first and last index.
pub(super) type Bounds = [Option<i64>; 2];
pub(super) const UNBOUNDED: Bounds = [Some(0), None];

/// Bounds that fit beside a slice in a value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct SmallBounds([u16; 2]);

impl SmallBounds {
    pub(super) const UNBOUNDED: Self = Self([0, u16::MAX]);

    pub(super) fn new(bounds: Bounds) -> Option<Self> {
        let small = |bound: Option<i64>| match bound {
            None => Some(u16::MAX),
            Some(bound) => u16::try_from(bound).ok().filter(|&bound| bound != u16::MAX),
        };
        Some(Self([small(bounds[0])?, small(bounds[1])?]))
    }

    fn get(self) -> Bounds {
        self.0
            .map(|bound| (bound != u16::MAX).then_some(bound.into()))
    }
}

/// A computed aggregate.
pub(crate) struct Aggregate<'m> {
    pub(super) kind: Kind,
    pub(super) bounds: Bounds,
    pub(super) nesting: u32,
    pub(super) holds_constructed: bool,
    elements: Vec<Value<'m>>,
    lookup: Lookup,
    charge: Charge,
}

impl<'m> Aggregate<'m> {
    pub(super) fn new(kind: Kind, elements: Vec<Value<'m>>) -> Self {
        Self {
            kind,
            bounds: UNBOUNDED,
            nesting: elements.iter().map(Value::nesting).max().unwrap_or(0) + 1,
            holds_constructed: elements.iter().any(Value::holds_constructed),
            charge: Charge::new(Self::bytes(elements.capacity())),
            elements,
            lookup: Lookup::default(),
        }
    }

    pub(super) fn bytes(elements: usize) -> usize {
        elements
            .saturating_mul(size_of::<Value<'_>>())
            .saturating_add(size_of::<Self>())
    }

    pub(super) fn len(&self) -> usize {
        self.elements.len()
    }

    pub(super) fn push(&mut self, cx: &Context<'m>, element: Value<'m>) {
        if self.elements.len() == self.elements.capacity() {
            if !cx.has_room(Self::bytes(self.elements.len())) {
                return;
            }
            self.elements.reserve(1);
            self.charge.set(Self::bytes(self.elements.capacity()));
        }
        self.make_room_for(cx, &element);
        self.elements.push(element);
        self.lookup.add_last(cx, &self.elements);
    }

    /// Adds an element, unless this is a SET that has it.
    pub(super) fn add(&mut self, cx: &Context<'m>, element: Value<'m>) {
        if self.kind != Kind::Set || !self.contains(cx, &element).is_true() {
            self.push(cx, element);
        }
    }

    /// The elements, to rearrange. A caller that adds one calls [`Self::make_room_for`] first.
    pub(super) fn elements_mut(&mut self) -> &mut Vec<Value<'m>> {
        self.drop_index();
        &mut self.elements
    }

    pub(super) fn drop_index(&self) {
        self.lookup.reset();
    }

    pub(super) fn make_room_for(&mut self, cx: &Context<'m>, element: &Value<'m>) {
        self.nesting = self.nesting.max(cx.nesting_around(element));
        self.holds_constructed |= element.holds_constructed();
    }

    pub(super) fn contains(&self, cx: &Context<'m>, wanted: &Value<'m>) -> Logical {
        self.lookup.find(cx, &self.elements, wanted)
    }
}

/// OR over all results, stopping at the first TRUE.
#[inline]
pub(super) fn any(results: impl Iterator<Item = Logical>) -> Logical {
    let mut found = Logical::False;
    for result in results {
        if result.is_true() {
            return result;
        }
        found = found.max(result);
    }
    found
}

/// The elements of any aggregate value.
#[derive(Clone, Copy)]
pub(crate) enum Elements<'a, 'm> {
    Stored(&'m [Cell], &'m Type),
    Instances(&'m [Index]),
    Computed(&'a [Value<'m>]),
}

impl<'m> Elements<'_, 'm> {
    #[inline]
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Stored(cells, _) => cells.len(),
            Self::Instances(instances) => instances.len(),
            Self::Computed(values) => values.len(),
        }
    }

    /// The element at a position below [`Self::len`].
    #[inline]
    pub(crate) fn get(&self, cx: &Context<'m>, position: usize) -> Value<'m> {
        match self {
            Self::Stored(cells, ty) => cx.decode(cells[position], ty),
            Self::Instances(instances) => Value::instance(instances[position]),
            Self::Computed(values) => values[position].clone(),
        }
    }

    #[inline]
    pub(crate) fn iter(self, cx: &Context<'m>) -> impl ExactSizeIterator<Item = Value<'m>> {
        (0..self.len()).map(move |position| self.get(cx, position))
    }
}

impl<'m> Value<'m> {
    #[inline]
    pub(crate) fn kind(&self) -> Option<Kind> {
        match &self.0 {
            Repr::Stored(_, _, ty) => Some(ty.kind.into()),
            Repr::Instances(kind, ..) => Some(*kind),
            Repr::Aggregate(_, aggregate) => Some(aggregate.kind),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn elements(&self, cx: &Context<'m>) -> Option<Elements<'_, 'm>> {
        match &self.0 {
            Repr::Stored(_, cell, ty) => Some(Elements::Stored(cx.store.list(*cell)?, &ty.element)),
            Repr::Instances(_, _, instances) => Some(Elements::Instances(instances)),
            Repr::Aggregate(_, aggregate) => Some(Elements::Computed(&aggregate.elements)),
            _ => None,
        }
    }

    pub(super) fn bounds(&self) -> Bounds {
        match &self.0 {
            Repr::Stored(_, _, ty) => ty.bounds.map(|bound| match bound {
                Bound::Fixed(bound) => Some(bound),
                Bound::Open | Bound::Computed(_) => None,
            }),
            Repr::Instances(_, bounds, _) => bounds.get(),
            Repr::Aggregate(_, aggregate) => aggregate.bounds,
            _ => [None, None],
        }
    }

    /// The index of the first element.
    #[inline]
    pub(super) fn first_index(&self) -> i64 {
        match self.kind() {
            Some(Kind::Array) => self.bounds()[0].unwrap_or(1),
            _ => 1,
        }
    }

    /// The aggregate to change in place, copied first if it is stored or shared.
    pub(super) fn aggregate_mut(&mut self, cx: &Context<'m>) -> Option<&mut Aggregate<'m>> {
        let is_own =
            matches!(&self.0, Repr::Aggregate(_, aggregate) if Rc::strong_count(aggregate) == 1);
        if !is_own {
            *self = self.copied(cx)?;
        }
        match &mut self.0 {
            Repr::Aggregate(_, aggregate) => Rc::get_mut(aggregate),
            _ => None,
        }
    }

    pub(super) fn copied(&self, cx: &Context<'m>) -> Option<Self> {
        let elements = self.elements(cx)?;
        // One spare place, since a copy is mostly made to add to it.
        let capacity = (elements.len() + 1).max(4);
        if !(cx.has_room(Aggregate::bytes(capacity)) && cx.spend(elements.len() / 4)) {
            return None;
        }
        let mut copy = Vec::with_capacity(capacity);
        copy.extend(elements.iter(cx));
        let aggregate = Aggregate {
            bounds: self.bounds(),
            ..Aggregate::new(self.kind()?, copy)
        };
        Some(Self(Repr::Aggregate(self.tag(), Rc::new(aggregate))))
    }

    /// The aggregate in its computed form, at a price that covers whatever a compact form may cost.
    #[cold]
    pub(super) fn spelled_out(self, cx: &Context<'m>) -> Self {
        cx.spend(self.elements(cx).map_or(0, |elements| elements.len()));
        self.copied(cx).unwrap_or(self)
    }
}

impl<'m> Context<'m> {
    pub(super) fn aggregate(&self, kind: Kind, elements: Vec<Value<'m>>) -> Value<'m> {
        if elements.is_empty() {
            return self.instances(kind, &[]);
        }
        if self.is_plain {
            // The fast evaluator may keep this value, and then has to copy it to add to it.
            self.spend(elements.len());
        }
        let aggregate = Aggregate::new(kind, elements);
        if aggregate.nesting > MAX_NESTING {
            return self.fail(Fault::Nesting);
        }
        self.has_room(0);
        Value(Repr::Aggregate(Tag::NONE, Rc::new(aggregate)))
    }

    /// Instances in ascending order, which only the plain evaluator copies.
    #[inline]
    pub(super) fn instances(&self, kind: Kind, sorted: &'m [Index]) -> Value<'m> {
        let compact = Value(Repr::Instances(kind, SmallBounds::UNBOUNDED, sorted));
        if self.is_plain {
            compact.spelled_out(self)
        } else {
            compact
        }
    }

    /// The nesting of a value that holds this one.
    #[inline]
    pub(super) fn nesting_around(&self, inner: &Value<'m>) -> u32 {
        if inner.nesting() >= MAX_NESTING {
            self.fail(Fault::Nesting);
        }
        inner.nesting() + 1
    }
}
