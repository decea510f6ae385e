//! What results are remembered under.

use rustc_hash::FxHashMap;

use super::aggregate::Bounds;
use super::recall::MAX_REMEMBERED;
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

    pub(super) fn key_parts(&self, values: &[&Value<'m>]) -> Option<KeyParts> {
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
