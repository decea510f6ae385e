//! Arithmetic on integers.

use crate::eval::{Context, Fault, Integer, Value};
use crate::tables::TypeId;

macro_rules! operators {
    ($($name:ident $operator:literal $checked:ident),*) => {$(
        #[doc = concat!("`", $operator, "`. An overflow stops the rule.")]
        #[inline]
        pub fn $name(self, cx: &Context<'_>, other: impl Into<Self>) -> Self {
            let Some((left, right)) = self.0.zip(other.into().0) else {
                return Self::UNSET;
            };
            let result = left.$checked(right);
            if result.is_none() {
                cx.fail(Fault::Overflow);
            }
            Self(result)
        }
    )*};
}

impl Integer {
    /// `?`
    pub const UNSET: Self = Self::INDETERMINATE;

    #[inline]
    pub(super) fn known(self) -> Option<i64> {
        self.0
    }

    /// EXISTS.
    #[inline]
    pub fn exists(self) -> bool {
        self.0.is_some()
    }

    /// As a value of a defined type.
    #[inline]
    pub fn declared_as<'m>(self, cx: &Context<'m>, ty: TypeId) -> Value<'m> {
        Value::from(self).declared_as(cx, ty)
    }

    operators!(plus "+" checked_add, minus "-" checked_sub, times "*" checked_mul);
}
