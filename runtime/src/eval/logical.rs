//! Three-valued logic.

use std::fmt;

/// The EXPRESS LOGICAL. It orders as `False < Unknown < True`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "UPPERCASE")
)]
pub enum Logical {
    /// `FALSE`, written `.F.`
    False,
    /// `UNKNOWN`, written `.U.` It is a value, unlike an omitted attribute.
    Unknown,
    /// `TRUE`, written `.T.`
    True,
}

impl Logical {
    /// Whether it is `True`.
    #[inline]
    pub fn is_true(self) -> bool {
        self == Self::True
    }

    /// Whether it is `False`.
    #[inline]
    pub fn is_false(self) -> bool {
        self == Self::False
    }

    /// Whether a rule with this result is met: only FALSE violates one.
    #[doc(hidden)]
    #[inline]
    pub fn holds(self) -> bool {
        self != Self::False
    }

    #[doc(hidden)]
    pub fn and(self, other: &dyn Fn() -> Self) -> Self {
        if self.is_false() {
            self
        } else {
            self.min(other())
        }
    }

    #[doc(hidden)]
    pub fn or(self, other: &dyn Fn() -> Self) -> Self {
        if self.is_true() {
            self
        } else {
            self.max(other())
        }
    }

    #[doc(hidden)]
    pub fn xor(self, other: Self) -> Self {
        if self == Self::Unknown || other == Self::Unknown {
            Self::Unknown
        } else {
            Self::from(self != other)
        }
    }

    /// The letter between the dots in Part 21.
    pub(crate) fn letter(self) -> &'static str {
        match self {
            Self::False => "F",
            Self::Unknown => "U",
            Self::True => "T",
        }
    }

    pub(crate) fn from_letter(letter: &str) -> Option<Self> {
        match letter {
            "F" => Some(Self::False),
            "U" => Some(Self::Unknown),
            "T" => Some(Self::True),
            _ => None,
        }
    }
}

impl From<bool> for Logical {
    #[inline]
    fn from(value: bool) -> Self {
        if value { Self::True } else { Self::False }
    }
}

impl From<Option<bool>> for Logical {
    /// `None` is `Unknown`.
    #[inline]
    fn from(value: Option<bool>) -> Self {
        value.map_or(Self::Unknown, Self::from)
    }
}

impl std::ops::Not for Logical {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        match self {
            Self::False => Self::True,
            Self::Unknown => Self::Unknown,
            Self::True => Self::False,
        }
    }
}

impl fmt::Display for Logical {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::False => "FALSE",
            Self::Unknown => "UNKNOWN",
            Self::True => "TRUE",
        })
    }
}
