//! `+`, `-`, `*`, `/`, DIV, MOD and `**`.

use super::{Context, Fault, Repr, Value};

impl<'m> Value<'m> {
    /// Integers give an integer; any other numbers give a real.
    #[inline]
    fn numeric(
        &self,
        cx: &Context<'m>,
        other: &Self,
        integers: fn(i64, i64) -> Option<i64>,
        reals: fn(f64, f64) -> f64,
    ) -> Option<Self> {
        Some(match (&self.0, &other.0) {
            (Repr::Integer(_, left), Repr::Integer(_, right)) => {
                cx.checked(integers(*left, *right))
            }
            _ => Self::real(reals(self.number()?, other.number()?)),
        })
    }

    /// `+`: addition, concatenation or union. An unshared left operand grows in place.
    pub fn plus(self, cx: &Context<'m>, other: &Self) -> Self {
        match self.numeric(cx, other, i64::checked_add, |a, b| a + b) {
            Some(sum) => sum,
            None if !(self.exists() && other.exists()) => Self::INDETERMINATE,
            None if self.kind().is_some() || other.kind().is_some() => self.union(cx, other),
            None => self.concatenation(cx, other),
        }
    }

    /// `-`: subtraction or difference.
    pub fn minus(self, cx: &Context<'m>, other: &Self) -> Self {
        match self.numeric(cx, other, i64::checked_sub, |a, b| a - b) {
            Some(difference) => difference,
            None if self.kind().is_some() && other.exists() => self.difference(cx, other),
            None => Self::INDETERMINATE,
        }
    }

    /// `*`: multiplication or intersection.
    pub fn times(&self, cx: &Context<'m>, other: &Self) -> Self {
        self.numeric(cx, other, i64::checked_mul, |a, b| a * b)
            .unwrap_or_else(|| self.intersection(cx, other))
    }

    /// `/`, which gives a REAL.
    pub fn divided_by(&self, _: &Context<'m>, other: &Self) -> Self {
        match (self.number(), other.number()) {
            (Some(dividend), Some(divisor)) => Self::real(dividend / divisor),
            _ => Self::INDETERMINATE,
        }
    }

    /// DIV, which rounds down so that MOD can take the divisor's sign.
    pub fn quotient(&self, cx: &Context<'m>, other: &Self) -> Self {
        match self.floor_division(other) {
            Some((quotient, _)) => cx.checked(quotient.try_into().ok()),
            None => Self::INDETERMINATE,
        }
    }

    /// MOD.
    pub fn modulo(&self, cx: &Context<'m>, other: &Self) -> Self {
        match self.floor_division(other) {
            Some((_, remainder)) => cx.checked(remainder.try_into().ok()),
            None => Self::INDETERMINATE,
        }
    }

    fn floor_division(&self, other: &Self) -> Option<(i128, i128)> {
        let (dividend, divisor) = (
            i128::from(self.to_integer().0?),
            i128::from(other.to_integer().0?),
        );
        let (quotient, remainder) = (dividend.checked_div(divisor)?, dividend % divisor);
        Some(if remainder != 0 && (remainder < 0) != (divisor < 0) {
            (quotient - 1, remainder + divisor)
        } else {
            (quotient, remainder)
        })
    }

    /// `**`. Integers give an integer unless the exponent is negative.
    pub fn power(&self, cx: &Context<'m>, other: &Self) -> Self {
        match (&self.0, &other.0, self.number().zip(other.number())) {
            (Repr::Integer(_, base), Repr::Integer(_, exponent @ 0..), _) => {
                // Past 64 only -1, 0 and 1 fit, and for those only the parity counts.
                let exponent = (*exponent).min(64 + exponent % 2) as u32;
                cx.checked(base.checked_pow(exponent))
            }
            (_, _, Some((base, 2.0))) => Self::real(base * base),
            (_, _, Some((base, exponent))) => Self::real(base.powf(exponent)),
            _ => Self::INDETERMINATE,
        }
    }

    /// Unary `-`.
    pub fn negated(&self, cx: &Context<'m>) -> Self {
        match self.0 {
            Repr::Integer(_, value) => cx.checked(value.checked_neg()),
            Repr::Real(_, value) => Self::real(-value),
            _ => Self::INDETERMINATE,
        }
    }
}

impl<'m> Context<'m> {
    /// EXPRESS integers have no limit, so an overflow is our failure and not a `?`.
    #[inline]
    pub(super) fn checked(&self, result: Option<i64>) -> Value<'m> {
        result.map_or_else(|| self.fail(Fault::Overflow), Value::integer)
    }
}
