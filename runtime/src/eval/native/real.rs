//! Reals, with Rust's own operators.
//!
//! An operator cannot stop the rule, so an overflow is carried to the end of the expression, where
//! [`Real::checked`] finds it: `1.0 / (x * x)` stays infinite once `x * x` is.

use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::eval::{Context, Fault, Integer, Logical, Value};
use crate::tables::TypeId;

/// A REAL, or `?` as NaN.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Real(f64);

macro_rules! relations {
    ($($name:ident $operator:tt),*) => {$(
        #[doc = concat!("`", stringify!($operator), "`, or UNKNOWN with `?`.")]
        #[inline]
        pub fn $name(self, other: impl Into<Self>) -> Logical {
            let both = self.known().zip(other.into().known());
            both.map(|(left, right)| left $operator right).into()
        }
    )*};
}

impl Real {
    /// `?`
    pub const UNSET: Self = Self(f64::NAN);

    #[inline]
    pub(super) fn known(self) -> Option<f64> {
        self.exists().then_some(self.0)
    }

    /// EXISTS.
    #[inline]
    pub fn exists(self) -> bool {
        !self.0.is_nan()
    }

    /// Ends an expression of operators, and stops the rule if any of them overflowed.
    #[inline]
    pub fn checked(self, cx: &Context<'_>) -> Self {
        if self.0.is_infinite() {
            cx.fail(Fault::RealOverflow);
            return Self::UNSET;
        }
        self
    }

    /// ABS.
    #[inline]
    pub fn abs(self) -> Self {
        Self(self.0.abs())
    }

    /// SQRT.
    #[inline]
    pub fn sqrt(self) -> Self {
        Self(self.0.sqrt())
    }

    /// As a value of a defined type.
    #[inline]
    pub fn declared_as<'m>(self, cx: &Context<'m>, ty: TypeId) -> Value<'m> {
        Value::from(self).declared_as(cx, ty)
    }

    relations!(equals ==, differs !=, below <, at_most <=, above >, at_least >=);
}

macro_rules! operators {
    ($($operator:ident $method:ident $result:expr),*) => {$(
        impl $operator for Real {
            type Output = Self;

            #[inline]
            fn $method(self, other: Self) -> Self {
                match self.0.is_infinite() || other.0.is_infinite() {
                    true => Self(f64::INFINITY),
                    false => Self($result(self.0, other.0)),
                }
            }
        }

        impl $operator<f64> for Real {
            type Output = Self;

            #[inline]
            fn $method(self, other: f64) -> Self {
                self.$method(Self(other))
            }
        }
    )*};
}

operators!(
    Add add f64::add,
    Sub sub f64::sub,
    Mul mul f64::mul,
    Div div |dividend, divisor| if divisor == 0.0 { f64::NAN } else { dividend / divisor }
);

impl Neg for Real {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl From<f64> for Real {
    #[inline]
    fn from(value: f64) -> Self {
        Self(value)
    }
}

impl From<Integer> for Real {
    #[inline]
    fn from(value: Integer) -> Self {
        value.0.map_or(Self::UNSET, |value| Self(value as f64))
    }
}

impl From<Real> for Value<'_> {
    #[inline]
    fn from(value: Real) -> Self {
        Self::real(value.0)
    }
}

impl Value<'_> {
    /// Any number as a REAL.
    #[inline]
    pub fn as_real(&self) -> Real {
        self.number().map_or(Real::UNSET, Real)
    }
}
