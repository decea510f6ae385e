//! Integers that need no dynamic value: sizes, indices and loop counters.

use super::Logical;

/// An INTEGER or `?`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Integer(pub(crate) Option<i64>);

macro_rules! relations {
    ($($name:ident $operator:tt),*) => {$(
        #[doc = concat!("`", stringify!($operator), "`, or UNKNOWN with `?`.")]
        #[inline]
        pub fn $name(self, other: impl Into<Self>) -> Logical {
            match (self.0, other.into().0) {
                (Some(left), Some(right)) => Logical::from(left $operator right),
                _ => Logical::Unknown,
            }
        }
    )*};
}

impl Integer {
    pub(crate) const INDETERMINATE: Self = Self(None);

    #[inline]
    pub(crate) fn of_size(size: usize) -> Self {
        Self(Some(size as i64))
    }

    relations!(equals ==, differs !=, below <, at_most <=, above >, at_least >=);
}

impl From<i64> for Integer {
    #[inline]
    fn from(value: i64) -> Self {
        Self(Some(value))
    }
}
