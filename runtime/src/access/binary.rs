//! The value of a BINARY attribute.

use std::fmt;

/// A string of bits, of any length.
///
/// ```
/// use express_runtime::Binary;
///
/// let bits: Binary = [true, false, true].into_iter().collect();
/// assert_eq!(bits.to_string(), "101");
/// assert_eq!(Binary::from_bytes(&[0x81]).to_bytes(), [0x81]);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Binary(pub(super) String);

impl Binary {
    /// Eight bits for each byte, most significant first.
    pub fn from_bytes(bytes: &[u8]) -> Self {
        bytes
            .iter()
            .flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1 == 1))
            .collect()
    }

    /// The bits in bytes. As in Part 21, any padding is on the left.
    pub fn to_bytes(&self) -> Vec<u8> {
        let byte = |bits: &[u8]| {
            bits.iter()
                .fold(0, |byte, &bit| byte << 1 | u8::from(bit == b'1'))
        };
        self.0.as_bytes().rchunks(8).rev().map(byte).collect()
    }

    /// The bits, from the left.
    pub fn bits(&self) -> impl DoubleEndedIterator<Item = bool> + ExactSizeIterator {
        self.0.bytes().map(|bit| bit == b'1')
    }

    /// The number of bits.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are no bits.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl FromIterator<bool> for Binary {
    fn from_iter<I: IntoIterator<Item = bool>>(bits: I) -> Self {
        Self(
            bits.into_iter()
                .map(|bit| if bit { '1' } else { '0' })
                .collect(),
        )
    }
}

impl fmt::Display for Binary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}
