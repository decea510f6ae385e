//! The numeric built-ins. A domain error gives `?`.

use std::f64::consts::FRAC_PI_2;

use super::{Context, Logical, Repr, Value};

macro_rules! real_functions {
    ($($name:ident $function:ident),*) => {$(
        #[doc = concat!("The built-in `", stringify!($name), "`.")]
        pub fn $name(&self, _: &Context<'m>) -> Self {
            self.number().map_or(Self::INDETERMINATE, |number| Self::real(number.$function()))
        }
    )*};
}

impl<'m> Value<'m> {
    real_functions!(
        acos acos, asin asin, cos cos, exp exp, log ln, log2 log2, log10 log10, sin sin, sqrt sqrt,
        tan tan
    );

    /// ABS.
    pub fn abs(&self, cx: &Context<'m>) -> Self {
        match self.0 {
            Repr::Integer(_, value) => cx.checked(value.checked_abs()),
            Repr::Real(_, value) => Self::real(value.abs()),
            _ => Self::INDETERMINATE,
        }
    }

    /// ATAN: the arctangent of `self / divisor`, within ±π/2.
    pub fn atan(&self, _: &Context<'m>, divisor: &Self) -> Self {
        match (self.number(), divisor.number()) {
            (Some(0.0), Some(0.0)) | (None, _) | (_, None) => Self::INDETERMINATE,
            (Some(dividend), Some(0.0)) => Self::real(FRAC_PI_2.copysign(dividend)),
            (Some(dividend), Some(divisor)) => Self::real((dividend / divisor).atan()),
        }
    }

    /// ODD.
    pub fn odd(&self, _: &Context<'m>) -> Logical {
        self.to_integer().0.map(|value| value % 2 != 0).into()
    }

    /// VALUE: the number that a string spells.
    pub fn value(&self, cx: &Context<'m>) -> Self {
        let Some(text) = self.as_str().map(|text| cx.scan(text).trim()) else {
            return Self::INDETERMINATE;
        };
        // Rust would also read "inf" and ".5", which are no EXPRESS literals.
        if !text
            .trim_start_matches(['+', '-'])
            .starts_with(|c: char| c.is_ascii_digit())
        {
            return Self::INDETERMINATE;
        }
        text.parse()
            .map(Self::integer)
            .or_else(|_| text.parse().map(Self::real))
            .unwrap_or_default()
    }
}
