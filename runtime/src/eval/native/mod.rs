//! The Rust types that generated code uses in place of a [`Value`], where it knows what that can be.
//!
//! | Type | Holds `?`, or |
//! |---|---|
//! | [`Real`], [`Integer`], [`Text`] | An `f64`, an `i64` or a `&str`, without its defined type |
//! | `Option<Logical>` | A LOGICAL. One that is never `?` is a [`Logical`] or a `bool` |
//! | [`Handle`] | An instance of the model |
//! | [`EntityValue`] | An instance of the model, or one that a rule made |
//! | [`AggregateOf`] | An aggregate whose elements are of one of these types |
//!
//! All but the last two are `Copy`, so rustc has nothing to drop. Each operation gives what that of
//! [`Value`] gives, and takes no more steps.

/// The conversions of a type that wraps a value, and that has all of its methods.
macro_rules! wrapper {
    ($name:ident<$m:lifetime $(, $element:ident)?>, |$value:ident| $wrapped:expr) => {
        impl<$m $(, $element)?> From<Value<$m>> for $name<$m $(, $element)?> {
            #[inline]
            fn from($value: Value<$m>) -> Self {
                $wrapped
            }
        }

        impl<$m $(, $element)?> Native<$m> for $name<$m $(, $element)?> {
            #[inline]
            fn of(value: Value<$m>) -> Self {
                value.into()
            }
        }

        impl<$m $(, $element)?> From<$name<$m $(, $element)?>> for Value<$m> {
            #[inline]
            fn from(wrapper: $name<$m $(, $element)?>) -> Self {
                wrapper.0
            }
        }

        /// Through `DerefMut`, the arguments of these could not read the variable that they change.
        impl<$m $(, $element)?> $name<$m $(, $element)?> {
            /// See [`Value::set`].
            #[inline]
            pub fn set(&mut self, cx: &Context<$m>, path: &[Step<'_>], value: Value<$m>) {
                self.0.set(cx, path, value);
            }

            /// See [`Value::insert`].
            #[inline]
            pub fn insert(
                &mut self,
                cx: &Context<$m>,
                path: &[Step<'_>],
                element: Value<$m>,
                position: impl Into<Integer>,
            ) {
                self.0.insert(cx, path, element, position);
            }

            /// See [`Value::remove`].
            #[inline]
            pub fn remove(&mut self, cx: &Context<$m>, path: &[Step<'_>], at: impl Into<Integer>) {
                self.0.remove(cx, path, at);
            }
        }

        impl<$m $(, $element)?> std::ops::Deref for $name<$m $(, $element)?> {
            type Target = Value<$m>;

            #[inline]
            fn deref(&self) -> &Value<$m> {
                &self.0
            }
        }

        impl<$m $(, $element)?> std::ops::DerefMut for $name<$m $(, $element)?> {
            #[inline]
            fn deref_mut(&mut self) -> &mut Value<$m> {
                &mut self.0
            }
        }
    };
}

mod aggregate_of;
mod calls;
mod handle;
mod integers;
mod real;
mod text;

pub use aggregate_of::AggregateOf;
pub use handle::{EntityValue, Handle};
pub use real::Real;
pub use text::Text;

use super::{Integer, Logical, Repr, Value};

/// A type that stands for some values.
pub trait Native<'m>: Into<Value<'m>> {
    /// The value as this type. The generator has shown that it fits.
    fn of(value: Value<'m>) -> Self;
}

macro_rules! natives {
    ($($ty:ty => $convert:expr),* $(,)?) => {$(
        impl<'m> Native<'m> for $ty {
            #[inline]
            fn of(value: Value<'m>) -> Self {
                $convert(&value)
            }
        }
    )*};
}

natives! {
    bool => Value::is_true,
    Logical => Value::to_logical,
    Option<Logical> => Value::as_logical,
    Integer => Value::to_integer,
    Real => Value::as_real,
    Text<'m> => Value::as_text,
    Handle => Value::as_handle,
}

impl<'m> Native<'m> for Value<'m> {
    #[inline]
    fn of(value: Self) -> Self {
        value
    }
}

impl Value<'_> {
    /// The LOGICAL, or None for `?`.
    #[inline]
    pub fn as_logical(&self) -> Option<Logical> {
        match self.0 {
            Repr::Logical(_, logical) => Some(logical),
            _ => None,
        }
    }
}

impl From<Option<Logical>> for Value<'_> {
    #[inline]
    fn from(value: Option<Logical>) -> Self {
        value.map_or(Self::INDETERMINATE, Self::from)
    }
}

/// `==`, `<` and the like for a type that has `known`. They ask whether the comparison is TRUE, so
/// with `?` all but `!=` give false, as they do with NaN.
macro_rules! comparisons {
    ($ty:ty, $plain:ty) => {
        impl PartialEq<$plain> for $ty {
            #[inline]
            fn eq(&self, other: &$plain) -> bool {
                self.known() == Some(*other)
            }
        }

        impl PartialOrd<$plain> for $ty {
            #[inline]
            fn partial_cmp(&self, other: &$plain) -> Option<std::cmp::Ordering> {
                self.known()?.partial_cmp(other)
            }
        }
    };
}

comparisons!(Integer, i64);
comparisons!(Real, f64);
