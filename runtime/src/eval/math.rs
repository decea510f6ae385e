//! The numeric built-ins. An argument outside a function's domain gives `?`.

use std::f64::consts::FRAC_PI_2;

use super::{Context, Repr, Value};

macro_rules! real_functions {
    ($($name:ident $function:expr),*) => {$(
        #[doc = concat!("The built-in `", stringify!($name), "`.")]
        pub fn $name(&self, cx: &Context<'m>) -> Self {
            self.number().map_or(Self::INDETERMINATE, |number| cx.real($function(number)))
        }
    )*};
}

impl<'m> Value<'m> {
    real_functions!(
        acos f64::acos,
        asin f64::asin,
        cos |angle: f64| exact(angle, angle.cos()),
        exp f64::exp,
        log |number| positive(number).ln(),
        log2 |number| positive(number).log2(),
        log10 |number| positive(number).log10(),
        sin |angle: f64| exact(angle, angle.sin()),
        sqrt f64::sqrt,
        tan |angle: f64| match exact(angle, angle.cos()) {
            0.0 => f64::NAN,
            _ => exact(angle, angle.tan()),
        }
    );

    /// ABS.
    pub fn abs(&self, cx: &Context<'m>) -> Self {
        match self.0 {
            Repr::Integer(tag, value) => cx.checked(value.checked_abs()).tagged(tag),
            Repr::Real(tag, value) => Self::real(value.abs()).tagged(tag),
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
    pub fn is_odd(&self, _: &Context<'m>) -> Self {
        match self.0 {
            Repr::Integer(_, value) => (value % 2 != 0).into(),
            Repr::Real(_, value) => (value.trunc() % 2.0 != 0.0).into(),
            _ => Self::INDETERMINATE,
        }
    }

    /// VALUE: the number that a string spells.
    pub fn value(&self, cx: &Context<'m>) -> Self {
        let text = self.as_str().map(|text| cx.scan(text));
        let Some(text) = text.filter(|text| is_literal(text)) else {
            return Self::INDETERMINATE;
        };
        match text.contains('.') {
            true => text.parse().map(|real| cx.real(real)).unwrap_or_default(),
            false => cx.checked(text.parse().ok()),
        }
    }
}

fn positive(number: f64) -> f64 {
    if number > 0.0 { number } else { f64::NAN }
}

/// PI stands for π itself (clause 14), so what only its last bit keeps from 0 is 0, as SIN(PI) is.
fn exact(angle: f64, result: f64) -> f64 {
    let doubt = angle.abs() * f64::EPSILON;
    if result.abs() < doubt && doubt < 1e-9 {
        0.0
    } else {
        result
    }
}

/// Whether it is an integer or real literal (7.5.2, 7.5.3), perhaps after a sign.
fn is_literal(text: &str) -> bool {
    let are_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let is_integer = |text: &str| {
        let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
        !digits.is_empty() && are_digits(digits)
    };
    let (whole, rest) = text.split_once('.').unwrap_or((text, ""));
    let (fraction, exponent) = rest.split_once(['e', 'E']).unwrap_or((rest, "0"));
    is_integer(whole) && are_digits(fraction) && is_integer(exponent)
}
