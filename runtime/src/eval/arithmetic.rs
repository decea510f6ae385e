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
            _ => cx.real(reals(self.number()?, other.number()?)),
        })
    }

    /// `+`: addition, concatenation or union. An unshared left operand grows in place.
    pub fn plus(self, cx: &Context<'m>, other: &Self) -> Self {
        match self.numeric(cx, other, i64::checked_add, |a, b| a + b) {
            Some(sum) => sum,
            None if !(self.exists() && other.exists()) => Self::INDETERMINATE,
            None if self.kind().is_some() || other.kind().is_some() => {
                self.union(cx, other).undeclared(cx)
            }
            None => self.concatenation(cx, other),
        }
    }

    /// `-`: subtraction or difference.
    pub fn minus(self, cx: &Context<'m>, other: &Self) -> Self {
        match self.numeric(cx, other, i64::checked_sub, |a, b| a - b) {
            Some(difference) => difference,
            None if self.kind().is_some() && other.exists() => {
                self.difference(cx, other).undeclared(cx)
            }
            None => Self::INDETERMINATE,
        }
    }

    /// `*`: multiplication or intersection.
    pub fn times(&self, cx: &Context<'m>, other: &Self) -> Self {
        self.numeric(cx, other, i64::checked_mul, |a, b| a * b)
            .unwrap_or_else(|| self.intersection(cx, other).undeclared(cx))
    }

    /// `/`, which gives a REAL.
    pub fn divided_by(&self, cx: &Context<'m>, other: &Self) -> Self {
        match (self.number(), other.number()) {
            (Some(dividend), Some(divisor)) if divisor != 0.0 => cx.real(dividend / divisor),
            _ => Self::INDETERMINATE,
        }
    }

    /// DIV. By the identity in 12.1, it leaves a remainder that is never negative.
    pub fn quotient(&self, cx: &Context<'m>, other: &Self) -> Self {
        self.on_integers(cx, other, i128::div_euclid)
    }

    /// MOD: that remainder, with the divisor's sign. So `8 DIV -3` and `8 MOD -3` are both -2.
    pub fn modulo(&self, cx: &Context<'m>, other: &Self) -> Self {
        self.on_integers(cx, other, |a, b| a.rem_euclid(b) * b.signum())
    }

    /// Divides the operands without their fractions.
    fn on_integers(&self, cx: &Context<'m>, other: &Self, divide: fn(i128, i128) -> i128) -> Self {
        match (self.to_integer().0, other.to_integer().0) {
            (_, Some(0)) => Self::INDETERMINATE,
            (Some(a), Some(b)) => cx.checked(divide(a.into(), b.into()).try_into().ok()),
            _ if self.number().and(other.number()).is_some() => cx.fail(Fault::Overflow),
            _ => Self::INDETERMINATE,
        }
    }

    /// `**`. Integers give an integer unless the exponent is negative.
    pub fn power(&self, cx: &Context<'m>, other: &Self) -> Self {
        match (&self.0, &other.0, self.number().zip(other.number())) {
            (Repr::Integer(_, base), Repr::Integer(_, exponent @ 0..), _) => {
                // Past 64 only -1, 0 and 1 fit, and for those only the parity counts.
                let exponent = (*exponent).min(64 + exponent % 2) as u32;
                cx.checked(base.checked_pow(exponent))
            }
            (_, _, Some((0.0, ..0.0))) => Self::INDETERMINATE,
            (_, _, Some((base, 2.0))) => cx.real(base * base),
            (_, _, Some((base, exponent))) => cx.real(base.powf(exponent)),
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

    /// The same for reals. NaN is what an operand outside the domain gives, and is `?`.
    #[inline]
    pub(super) fn real(&self, result: f64) -> Value<'m> {
        match result.is_infinite() {
            true => self.fail(Fault::RealOverflow),
            false => Value::real(result),
        }
    }
}
