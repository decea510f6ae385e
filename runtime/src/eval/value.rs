//! The dynamic value.

use std::rc::Rc;

use super::aggregate::{Aggregate, Kind, SmallBounds};
use super::construct::Constructed;
use super::strings::ComputedText;
use super::{Context, Integer, Logical};
use crate::dictionary::AggregateType;
use crate::store::{Cell, Index};
use crate::tables::TypeId;

/// Any EXPRESS value. What is stored in the model is borrowed, not copied.
#[derive(Clone, Default)]
pub struct Value<'m>(pub(crate) Repr<'m>);

#[derive(Clone, Default)]
pub(crate) enum Repr<'m> {
    #[default]
    Indeterminate,
    Logical(Tag, Logical),
    Integer(Tag, i64),
    Real(Tag, f64),
    Str(Tag, Alphabet, &'m str),
    Instance(Index),
    /// An aggregate in the model.
    Stored(Tag, Cell, &'m AggregateType),
    /// A population or a run of the reverse index, in ascending order.
    Instances(Kind, SmallBounds, &'m [Index]),
    Text(Tag, Alphabet, Rc<ComputedText>),
    Aggregate(Tag, Rc<Aggregate<'m>>),
    Constructed(Rc<Constructed<'m>>),
}

/// What the characters of a value stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Alphabet {
    String,
    /// `0` and `1`.
    Binary,
    /// An enumeration item in upper case.
    Item,
}

/// The defined type that a value carries, if any. Four bytes keep a value at three words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Tag(u32);

impl Tag {
    pub(crate) const NONE: Self = Self(u32::MAX);

    #[inline]
    pub(crate) const fn of(ty: TypeId) -> Self {
        Self(ty.0)
    }

    #[inline]
    pub(crate) fn get(self) -> Option<TypeId> {
        (self != Self::NONE).then_some(TypeId(self.0))
    }
}

impl<'m> Value<'m> {
    /// `?`
    pub const INDETERMINATE: Self = Self(Repr::Indeterminate);
    /// `TRUE`
    pub const TRUE: Self = Self(Repr::Logical(Tag::NONE, Logical::True));
    /// `FALSE`
    pub const FALSE: Self = Self(Repr::Logical(Tag::NONE, Logical::False));
    /// `UNKNOWN`
    pub const UNKNOWN: Self = Self(Repr::Logical(Tag::NONE, Logical::Unknown));

    /// An INTEGER.
    #[inline]
    pub fn integer(value: i64) -> Self {
        Self(Repr::Integer(Tag::NONE, value))
    }

    /// A REAL. EXPRESS has no NaN or infinity, so those are `?`.
    #[inline]
    pub fn real(value: f64) -> Self {
        if value.is_finite() {
            Self(Repr::Real(Tag::NONE, value))
        } else {
            Self::INDETERMINATE
        }
    }

    /// A STRING.
    #[inline]
    pub fn string(value: &'m str) -> Self {
        Self(Repr::Str(Tag::NONE, Alphabet::String, value))
    }

    /// A BINARY, from the characters `0` and `1`.
    #[inline]
    pub fn binary(bits: &'m str) -> Self {
        Self(Repr::Str(Tag::NONE, Alphabet::Binary, bits))
    }

    /// An enumeration item, in upper case.
    #[inline]
    pub fn item(enumeration: TypeId, item: &'m str) -> Self {
        Self(Repr::Str(Tag::of(enumeration), Alphabet::Item, item))
    }

    #[inline]
    pub(crate) fn instance(index: Index) -> Self {
        Self(Repr::Instance(index))
    }

    #[inline]
    pub(crate) fn index(&self) -> Option<Index> {
        match self.0 {
            Repr::Instance(index) => Some(index),
            _ => None,
        }
    }

    /// EXISTS.
    #[inline]
    pub fn exists(&self) -> bool {
        !matches!(self.0, Repr::Indeterminate)
    }

    /// NVL.
    pub fn nvl(&self, substitute: &dyn Fn() -> Self) -> Self {
        if self.exists() {
            self.clone()
        } else {
            substitute()
        }
    }

    /// The value as an operand of NOT, AND, OR or XOR.
    #[inline]
    pub fn to_logical(&self) -> Logical {
        match self.0 {
            Repr::Logical(_, logical) => logical,
            _ => Logical::Unknown,
        }
    }

    /// Whether it is TRUE.
    #[inline]
    pub fn is_true(&self) -> bool {
        self.to_logical().is_true()
    }

    /// Whether it is anything but FALSE.
    #[inline]
    pub fn holds(&self) -> bool {
        self.to_logical().holds()
    }

    /// The value as an index or a count. A REAL is truncated.
    #[inline]
    pub fn to_integer(&self) -> Integer {
        match self.0 {
            Repr::Integer(_, value) => value.into(),
            Repr::Real(_, value) if value.abs() < i64::MAX as f64 => (value as i64).into(),
            _ => Integer::INDETERMINATE,
        }
    }

    /// The last integer that a REPEAT with this upper bound reaches.
    #[inline]
    pub fn floor(&self) -> Integer {
        match self.0 {
            Repr::Real(_, value) => (value.floor() as i64).into(),
            _ => self.to_integer(),
        }
    }

    /// Gives the value the defined type of its destination, unless it is of that type already.
    pub fn declared_as(self, cx: &Context<'m>, ty: TypeId) -> Self {
        match self.tag().get() {
            Some(own) if cx.dictionary.chain(own).any(|it| it == ty) => self,
            _ => self.tagged(Tag::of(ty)),
        }
    }

    /// The value as a REAL holds it, so that arithmetic on it is that of reals.
    #[inline]
    pub fn to_real(&self, _: &Context<'m>) -> Self {
        match self.0 {
            Repr::Integer(tag, value) => Self(Repr::Real(tag, value as f64)),
            _ => self.clone(),
        }
    }

    pub(super) fn tagged(mut self, tag: Tag) -> Self {
        // The compact form has no room for a type.
        if let (Repr::Instances(kind, _, instances), Some(_)) = (&self.0, tag.get()) {
            let elements = instances.iter().copied().map(Self::instance).collect();
            let mut aggregate = Aggregate::new(*kind, elements);
            aggregate.bounds = self.bounds();
            return Self(Repr::Aggregate(tag, Rc::new(aggregate)));
        }
        if let Some(own) = self.tag_mut() {
            *own = tag;
        }
        self
    }

    fn tag_mut(&mut self) -> Option<&mut Tag> {
        match &mut self.0 {
            Repr::Logical(tag, _)
            | Repr::Integer(tag, _)
            | Repr::Real(tag, _)
            | Repr::Str(tag, ..)
            | Repr::Text(tag, ..)
            | Repr::Stored(tag, ..)
            | Repr::Aggregate(tag, _) => Some(tag),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn tag(&self) -> Tag {
        match self.0 {
            Repr::Logical(tag, _)
            | Repr::Integer(tag, _)
            | Repr::Real(tag, _)
            | Repr::Str(tag, ..)
            | Repr::Text(tag, ..)
            | Repr::Stored(tag, ..)
            | Repr::Aggregate(tag, _) => tag,
            _ => Tag::NONE,
        }
    }

    #[inline]
    pub(crate) fn number(&self) -> Option<f64> {
        match self.0 {
            Repr::Integer(_, value) => Some(value as f64),
            Repr::Real(_, value) => Some(value),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn characters(&self) -> Option<(Alphabet, &str)> {
        match &self.0 {
            Repr::Str(_, alphabet, text) => Some((*alphabet, text)),
            Repr::Text(_, alphabet, text) => Some((*alphabet, text.as_str())),
            _ => None,
        }
    }

    pub(crate) fn as_str(&self) -> Option<&str> {
        match self.characters()? {
            (Alphabet::String, text) => Some(text),
            _ => None,
        }
    }

    /// How many computed aggregates lie inside each other here. It bounds recursion in `Drop`.
    #[inline]
    pub(super) fn nesting(&self) -> u32 {
        match &self.0 {
            Repr::Aggregate(_, aggregate) => aggregate.nesting,
            _ => 0,
        }
    }

    /// Whether it is a constructed instance, or an aggregate that may have one at some depth.
    #[inline]
    pub(super) fn holds_constructed(&self) -> bool {
        match &self.0 {
            Repr::Aggregate(_, aggregate) => aggregate.holds_constructed,
            other => matches!(other, Repr::Constructed(_)),
        }
    }
}

impl From<Logical> for Value<'_> {
    #[inline]
    fn from(value: Logical) -> Self {
        Self(Repr::Logical(Tag::NONE, value))
    }
}

impl From<bool> for Value<'_> {
    #[inline]
    fn from(value: bool) -> Self {
        Logical::from(value).into()
    }
}

impl From<Integer> for Value<'_> {
    #[inline]
    fn from(value: Integer) -> Self {
        value.0.map_or(Self::INDETERMINATE, Self::integer)
    }
}
