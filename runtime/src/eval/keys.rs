//! What results are remembered under.

use rustc_hash::FxHashMap;

use super::aggregate::Bounds;
use super::control::MAX_REMEMBERED;
use super::value::Tag;
use super::{Alphabet, Context, Kind, Link, Logical, Repr, Value};
use crate::store::{Cell, Index};
use crate::tables::{AttributeId, EntityId};

/// Hashing a longer string, or more elements, would be more than a call is charged for.
const LONGEST_TEXT: usize = 256;
const MOST_ELEMENTS: usize = 32;

/// A computation whose result depends on the model alone.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum CallKey {
    Function(u32, KeyParts),
    /// A function, by what its arguments refer to.
    Shared(u32, KeyParts),
    /// The first statements of a function.
    Opening(u32, KeyParts),
    Attribute(AttributeId, Index),
    Reached(Index, Link),
    Users(Index, Kind, EntityId, AttributeId),
    /// The elements of a stored aggregate, with a hash index.
    Indexed(Cell),
}

pub(super) type KeyParts = [KeyPart; 3];

/// An argument. Instances stand for themselves, and other values are numbered from past them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct KeyPart(u64);

impl KeyPart {
    const INDETERMINATE: Self = Self(1 << 32);
}

impl CallKey {
    /// Which entry of [`KeptKinds`] stands for it.
    #[inline]
    fn kind(self) -> usize {
        let number = match self {
            Self::Function(number, _) | Self::Shared(number, _) | Self::Opening(number, _) => {
                number
            }
            Self::Attribute(AttributeId(entity, position), _) => {
                entity.0.wrapping_mul(37).wrapping_add(position)
            }
            Self::Users(..) | Self::Reached(..) | Self::Indexed(_) => 0,
        };
        number as usize % KINDS
    }
}

/// `other` gives the part for a value that is neither an instance nor `?`.
#[inline]
pub(super) fn key_parts<'a, 'm: 'a>(
    values: impl Iterator<Item = &'a Value<'m>>,
    other: impl Fn(&Value<'m>) -> Option<KeyPart>,
) -> Option<KeyParts> {
    let mut parts = [KeyPart::INDETERMINATE; 3];
    for (position, value) in values.enumerate() {
        match value.0 {
            Repr::Instance(index) => *parts.get_mut(position)? = KeyPart(index.0.into()),
            Repr::Indeterminate => {}
            _ => *parts.get_mut(position)? = other(value)?,
        }
    }
    Some(parts)
}

const KINDS: usize = 512;

/// The functions and attributes that have had a result remembered. Most are too quick for that ever
/// to happen, and then need not be looked for.
pub(super) struct KeptKinds([std::cell::Cell<bool>; KINDS]);

impl KeptKinds {
    pub(super) fn new() -> Self {
        Self([const { std::cell::Cell::new(false) }; KINDS])
    }

    #[inline]
    pub(super) fn may_have(&self, key: CallKey) -> bool {
        self.0[key.kind()].get()
    }

    pub(super) fn note(&self, key: CallKey) {
        self.0[key.kind()].set(true);
    }
}

/// All that a function can tell about a value.
#[derive(PartialEq, Eq, Hash)]
enum Likeness<'m> {
    Logical(Logical),
    Integer(i64),
    /// By its bits.
    Real(u64),
    Text(Alphabet, &'m str),
    /// By its address and length.
    LongText(Alphabet, usize, usize),
    /// With the address of its type.
    Stored(Cell, usize),
    Instances(Kind, Bounds, Vec<Index>),
}

/// A number is never given out again, since a call that is running may still hold it.
#[derive(Default)]
pub(super) struct NumberedValues<'m> {
    parts: FxHashMap<(Tag, Likeness<'m>), KeyPart>,
    count: u64,
}

impl<'m> Context<'m> {
    /// The part for any value that the model can hold, or for a few instances.
    pub(super) fn numbered(&self, value: &Value<'m>) -> Option<KeyPart> {
        let likeness = match value.0 {
            Repr::Str(_, alphabet, text) if text.len() <= LONGEST_TEXT => {
                Likeness::Text(alphabet, text)
            }
            Repr::Str(_, alphabet, text) => {
                Likeness::LongText(alphabet, text.as_ptr().addr(), text.len())
            }
            Repr::Logical(_, value) => Likeness::Logical(value),
            Repr::Integer(_, value) => Likeness::Integer(value),
            Repr::Real(_, value) => Likeness::Real(value.to_bits()),
            Repr::Stored(_, cell, ty) => Likeness::Stored(cell, std::ptr::from_ref(ty).addr()),
            _ => {
                let elements = value
                    .elements(self)
                    .filter(|it| it.len() <= MOST_ELEMENTS)?;
                let indexes = elements.iter(self).map(|it| it.index());
                Likeness::Instances(
                    value.kind()?,
                    value.bounds(),
                    indexes.collect::<Option<_>>()?,
                )
            }
        };
        let NumberedValues { parts, count } = &mut *self.numbered_values.borrow_mut();
        if parts.len() == MAX_REMEMBERED / 4 {
            parts.clear();
        }
        Some(*parts.entry((value.tag(), likeness)).or_insert_with(|| {
            *count += 1;
            KeyPart(KeyPart::INDETERMINATE.0 + *count)
        }))
    }

    /// Like [`function`](Self::function), for a body that tells its arguments apart only by `key`.
    /// A run that it marks with [`Value::singled_out`] is remembered under the arguments instead.
    pub fn function_of(
        &self,
        number: u32,
        arguments: &[&Value<'m>],
        key: &[&Value<'m>],
        body: &mut dyn FnMut() -> Value<'m>,
    ) -> Value<'m> {
        let shared = self.key_parts(key).map(|it| CallKey::Shared(number, it));
        let own = self
            .key_parts(arguments)
            .map(|it| CallKey::Function(number, it));
        if let Some(known) = [shared, own]
            .into_iter()
            .find_map(|it| self.recall_result(it?))
        {
            return known;
        }
        let (outer, before) = (self.has_singled_out.replace(false), self.steps_left());
        let value = self.call(body);
        let is_singled_out = self.has_singled_out.replace(outer);
        if let Some(key) = shared.filter(|_| !is_singled_out).or(own) {
            self.keep_result(key, &value, before);
        }
        value
    }

    /// The LIST that a function has [kept](Self::kept) under these values, or `?`.
    pub fn recalled(&self, function: u32, key: &[&Value<'m>]) -> Value<'m> {
        self.opening_start.set(self.steps_left());
        let known = self
            .key_parts(key)
            .and_then(|it| self.recall_result(CallKey::Opening(function, it)));
        known.unwrap_or_default()
    }

    /// Remembers what the first statements of a function have worked out from these values.
    pub fn kept(&self, function: u32, key: &[&Value<'m>], results: &[&Value<'m>]) -> Value<'m> {
        let list =
            self.speculate(|| self.initializer(Vec::from_iter(results.iter().copied().cloned())));
        if let Some((parts, list)) = self.key_parts(key).zip(list) {
            self.keep_result(
                CallKey::Opening(function, parts),
                &list,
                self.opening_start.get(),
            );
        }
        Value::INDETERMINATE
    }

    fn key_parts(&self, values: &[&Value<'m>]) -> Option<KeyParts> {
        key_parts(values.iter().copied(), |it| self.numbered(it))
    }
}

impl<'m> Value<'m> {
    /// A stored attribute as a part of a key. A report does not list it as read.
    pub fn key_attribute(&self, cx: &Context<'m>, attribute: AttributeId) -> Self {
        self.explicit(cx, attribute)
    }

    /// The argument itself, on which the result of the running function now depends.
    pub fn singled_out(&self, cx: &Context<'m>) -> Self {
        cx.has_singled_out.set(true);
        self.clone()
    }
}
