//! Operations on strings and binaries.

use std::rc::Rc;

use super::memory::Charge;
use super::value::Tag;
use super::{Alphabet, Context, Integer, Repr, Value};

/// Copying or scanning this many bytes costs about one step.
pub(super) const BYTES_PER_STEP: usize = 64;

/// A computed string or binary.
pub(crate) struct ComputedText {
    text: String,
    _charge: Charge,
}

impl ComputedText {
    pub(super) fn as_str(&self) -> &str {
        &self.text
    }
}

impl<'m> Context<'m> {
    /// Pays for reading the whole text.
    #[inline]
    pub(super) fn scan<'t>(&self, text: &'t str) -> &'t str {
        self.spend(text.len() / BYTES_PER_STEP);
        text
    }

    /// The pieces as one value.
    pub(crate) fn text(&self, alphabet: Alphabet, pieces: &[&str]) -> Value<'m> {
        let length = pieces.iter().map(|piece| piece.len()).sum();
        if !(self.has_room(length) && self.spend(length / BYTES_PER_STEP)) {
            return Value::INDETERMINATE;
        }
        let text = ComputedText {
            text: pieces.concat(),
            _charge: Charge::new(length + size_of::<ComputedText>()),
        };
        Value(Repr::Text(Tag::NONE, alphabet, Rc::new(text)))
    }
}

impl<'m> Value<'m> {
    /// The characters of a string or the bits of a binary.
    fn sequence(&self) -> Option<(Alphabet, &str)> {
        self.characters()
            .filter(|(alphabet, _)| *alphabet != Alphabet::Item)
    }

    pub(super) fn concatenation(&self, cx: &Context<'m>, other: &Self) -> Self {
        match (self.sequence(), other.sequence()) {
            (Some((alphabet, left)), Some((same, right))) if alphabet == same => {
                cx.text(alphabet, &[left, right])
            }
            _ => Self::INDETERMINATE,
        }
    }

    /// LENGTH in characters, or BLENGTH in bits.
    pub fn length(&self, cx: &Context<'m>) -> Integer {
        self.sequence().map_or(Integer::INDETERMINATE, |(_, text)| {
            Integer::of_size(cx.scan(text).chars().count())
        })
    }

    /// `self[first:last]`
    pub fn slice(
        &self,
        cx: &Context<'m>,
        first: impl Into<Integer>,
        last: impl Into<Integer>,
    ) -> Self {
        let Some((alphabet, text, range)) = self.byte_range(cx, first.into(), last.into()) else {
            return Self::INDETERMINATE;
        };
        match self.0 {
            Repr::Str(_, _, borrowed) => Self(Repr::Str(Tag::NONE, alphabet, &borrowed[range])),
            _ => cx.text(alphabet, &[&text[range]]),
        }
    }

    /// The value with the characters `first` to `last` replaced.
    pub(super) fn spliced(
        &self,
        cx: &Context<'m>,
        first: Integer,
        last: Integer,
        new: &Self,
    ) -> Option<Self> {
        let (alphabet, text, range) = self.byte_range(cx, first, last)?;
        Some(match new.sequence() {
            Some((_, new)) => cx.text(alphabet, &[&text[..range.start], new, &text[range.end..]]),
            None => Self::INDETERMINATE,
        })
    }

    fn byte_range(
        &self,
        cx: &Context<'m>,
        first: Integer,
        last: Integer,
    ) -> Option<(Alphabet, &str, std::ops::Range<usize>)> {
        let (alphabet, text) = self.sequence()?;
        let skipped = usize::try_from(first.0?).ok()?.checked_sub(1)?;
        let following = usize::try_from(last.0?).ok()?.checked_sub(skipped + 1)?;
        cx.spend((skipped + following).min(text.len()) / 8);
        let mut boundaries = text
            .char_indices()
            .map(|(offset, _)| offset)
            .chain([text.len()]);
        let start = boundaries.nth(skipped)?;
        Some((alphabet, text, start..boundaries.nth(following)?))
    }
}
