//! What results are remembered under.

use rustc_hash::FxHashMap;

use super::aggregate::Bounds;
use super::control::MAX_REMEMBERED;
use super::value::Tag;
use super::{Alphabet, Context, Kind, Repr, Value};
use crate::store::{Cell, Index};
use crate::tables::{AttributeId, EntityId};

/// Hashing a longer string, or more elements, would be more than a call is charged for.
const LONGEST_TEXT: usize = 256;
const MOST_ELEMENTS: usize = 32;

/// A computation whose result depends on the model alone.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum CallKey {
    Function(u32, [KeyPart; 3]),
    /// The first statements of a function.
    Opening(u32, [KeyPart; 3]),
    Attribute(AttributeId, Index),
    Users(Index, Kind, EntityId, AttributeId),
    /// The elements of a stored aggregate, with a hash index.
    Indexed(Cell),
}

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
            Self::Function(number, _) | Self::Opening(number, _) => number,
            Self::Attribute(AttributeId(entity, position), _) => {
                entity.0.wrapping_mul(37).wrapping_add(position)
            }
            Self::Users(..) | Self::Indexed(_) => 0,
        };
        number as usize % KINDS
    }

    /// `other` gives the part for a value that is neither an instance nor `?`.
    #[inline]
    pub(super) fn of_call<'a, 'm: 'a>(
        function: u32,
        arguments: impl Iterator<Item = &'a Value<'m>>,
        other: impl Fn(&Value<'m>) -> Option<KeyPart>,
    ) -> Option<Self> {
        let mut parts = [KeyPart::INDETERMINATE; 3];
        for (position, argument) in arguments.enumerate() {
            match argument.0 {
                Repr::Instance(index) => *parts.get_mut(position)? = KeyPart(index.0.into()),
                Repr::Indeterminate => {}
                _ => *parts.get_mut(position)? = other(argument)?,
            }
        }
        Some(Self::Function(function, parts))
    }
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
    Text(Alphabet, &'m str),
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
    /// The part for a short string, a stored aggregate or a few instances.
    pub(super) fn numbered(&self, value: &Value<'m>) -> Option<KeyPart> {
        let likeness = match value.0 {
            Repr::Str(_, alphabet, text) if text.len() <= LONGEST_TEXT => {
                Likeness::Text(alphabet, text)
            }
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

    /// Like [`function`](Self::function), for a body that tells its arguments apart only by `key`,
    /// or else marks the run with [`Value::singled_out`].
    pub fn function_of(
        &self,
        number: u32,
        key: &[&Value<'m>],
        body: &mut dyn FnMut() -> Value<'m>,
    ) -> Value<'m> {
        let outer = self.has_singled_out.replace(false);
        let value = match CallKey::of_call(number, key.iter().copied(), |it| self.numbered(it)) {
            Some(key) => {
                self.remembered_if(key, || self.call(body), || !self.has_singled_out.get())
            }
            None => self.call(body),
        };
        self.has_singled_out.set(outer);
        value
    }
}

impl<'m> Value<'m> {
    /// What a function has [kept](Self::kept) under these elements, or `?`.
    pub fn recalled(&self, cx: &Context<'m>, function: u32) -> Self {
        cx.opening_start.set(cx.steps_left());
        let known = self
            .opening_key(cx, function)
            .and_then(|key| cx.recall_result(key));
        known.unwrap_or_default()
    }

    /// Remembers what the first statements of a function have worked out from these elements.
    pub fn kept(&self, cx: &Context<'m>, function: u32, results: &Self) -> Self {
        if let Some(key) = self.opening_key(cx, function) {
            cx.keep_result(key, results, cx.opening_start.get());
        }
        Self::INDETERMINATE
    }

    fn opening_key(&self, cx: &Context<'m>, function: u32) -> Option<CallKey> {
        let parts = Vec::from_iter(self.elements(cx)?.iter(cx));
        match CallKey::of_call(function, parts.iter(), |it| cx.numbered(it))? {
            CallKey::Function(function, parts) => Some(CallKey::Opening(function, parts)),
            _ => None,
        }
    }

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
