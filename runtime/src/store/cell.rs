//! One value in eight bytes.
//!
//! A real is its own bits. Everything else hides among the negative NaNs: a tag in the top 16 bits,
//! and a payload in the other 48. Where the payload holds a position in the [`Heap`](super::Heap),
//! that is its low bits, so moving a heap is an addition.

use super::Index;

const PAYLOAD_BITS: u32 = 48;
const PAYLOAD: u64 = (1 << PAYLOAD_BITS) - 1;

pub(super) mod tag {
    /// `$`, `*` or absent.
    pub const MARK: u16 = 0xFFF1;
    pub const INTEGER: u16 = 0xFFF2;
    pub const REFERENCE: u16 = 0xFFF3;
    /// An instance number that is not resolved.
    pub const NUMBER: u16 = 0xFFF4;
    // These point into the heap's cells.
    pub const LIST: u16 = 0xFFF5;
    pub const TYPED: u16 = 0xFFF6;
    /// Points at a value, its keyword and its type, which is unset if the schema lacks it.
    pub const SPELLED: u16 = 0xFFF7;
    // These point into the heap's text.
    pub const STRING: u16 = 0xFFF8;
    pub const BINARY: u16 = 0xFFF9;
    pub const ENUMERATION: u16 = 0xFFFA;
    pub const EXTERNAL: u16 = 0xFFFB;
    pub const WIDE_INTEGER: u16 = 0xFFFC;
    pub const WIDE_NUMBER: u16 = 0xFFFD;
}

/// A stored value. Equal cells hold equal values, but equal values may be in different cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Cell(u64);

impl Cell {
    /// `$`
    pub(crate) const UNSET: Self = Self::tagged(tag::MARK, 0);
    /// `*`
    pub(crate) const DERIVED: Self = Self::tagged(tag::MARK, 1);
    /// The padding of a record that has too few values.
    pub(crate) const ABSENT: Self = Self::tagged(tag::MARK, 2);

    #[inline]
    pub(super) const fn tagged(tag: u16, payload: u64) -> Self {
        debug_assert!(payload <= PAYLOAD);
        Self((tag as u64) << PAYLOAD_BITS | payload)
    }

    #[inline]
    pub(crate) fn real(value: f64) -> Self {
        Self(
            if value.is_nan() {
                f64::NAN.abs()
            } else {
                value
            }
            .to_bits(),
        )
    }

    /// `magnitude` must be a number, which spares the reader a test that waits for its division.
    #[inline]
    pub(crate) fn signed(magnitude: f64, is_negative: bool) -> Self {
        debug_assert!(magnitude >= 0.0);
        Self(magnitude.to_bits() | u64::from(is_negative) << 63)
    }

    #[inline]
    pub(crate) fn to(index: Index) -> Self {
        Self::tagged(tag::REFERENCE, index.0.into())
    }

    #[inline]
    pub(crate) fn narrow_integer(value: i64) -> Option<Self> {
        let cell = Self::tagged(tag::INTEGER, value as u64 & PAYLOAD);
        (cell.signed_payload() == value).then_some(cell)
    }

    #[inline]
    pub(super) fn narrow_number(number: u64) -> Option<Self> {
        (number <= PAYLOAD).then(|| Self::tagged(tag::NUMBER, number))
    }

    /// The instance, if this is a resolved reference.
    #[inline]
    pub(crate) fn reference(self) -> Option<Index> {
        (self.tag() == tag::REFERENCE).then_some(Index(self.0 as u32))
    }

    #[inline]
    pub(super) fn tag(self) -> u16 {
        (self.0 >> PAYLOAD_BITS) as u16
    }

    #[inline]
    pub(super) fn payload(self) -> u64 {
        self.0 & PAYLOAD
    }

    #[inline]
    pub(super) fn signed_payload(self) -> i64 {
        (self.0 as i64) << (64 - PAYLOAD_BITS) >> (64 - PAYLOAD_BITS)
    }

    #[inline]
    pub(super) fn as_real(self) -> f64 {
        f64::from_bits(self.0)
    }

    /// The same value, once its heap has been appended to one of this size.
    #[inline]
    pub(super) fn moved(self, by: super::Extent) -> Self {
        let shift = match self.tag() {
            tag::STRING.. => by.text,
            tag::LIST.. => by.cells,
            _ => 0,
        };
        Self(self.0 + shift as u64)
    }
}
