//! Rounding as clause 12.1 has it: on decimal digits, with halves going up. So 0.125 is 0.13 to two
//! places, whatever its nearest binary fraction is, and -2.5 is -2 to none.

use super::{Context, Integer, Repr, Value};

/// A number as `0.DIGITS` times ten to the power of `point`. Zero has no digits.
pub(super) struct Decimal {
    is_negative: bool,
    digits: Vec<u8>,
    point: i64,
}

impl Decimal {
    /// The fewest digits that stand for the number.
    pub(super) fn of(number: &Value<'_>) -> Option<Self> {
        let text = match number.0 {
            Repr::Integer(_, value) => format!("{value:e}"),
            Repr::Real(_, value) => format!("{value:e}"),
            _ => return None,
        };
        let (mantissa, exponent) = text.split_once('e')?;
        let digits = mantissa.bytes().filter(u8::is_ascii_digit);
        Some(Self {
            is_negative: mantissa.starts_with('-'),
            digits: digits.skip_while(|&digit| digit == b'0').collect(),
            point: exponent.parse::<i64>().ok()? + 1,
        })
    }

    /// `-`, `+`, or none for zero.
    pub(super) fn sign(&self) -> Option<char> {
        (!self.digits.is_empty()).then_some(if self.is_negative { '-' } else { '+' })
    }

    /// Keeps this many significant digits.
    pub(super) fn round(&mut self, kept: i64) {
        let Ok(kept) = usize::try_from(kept.min(self.digits.len() as i64)) else {
            return self.digits.clear();
        };
        let least_to_carry = if self.is_negative { b'6' } else { b'5' };
        let carries = self.digits.get(kept) >= Some(&least_to_carry);
        self.digits.truncate(kept);
        if carries {
            while self.digits.pop_if(|digit| *digit == b'9').is_some() {}
            match self.digits.last_mut() {
                Some(digit) => *digit += 1,
                None => (self.digits, self.point) = (vec![b'1'], self.point + 1),
            }
        }
    }

    /// Rounds to this many places, and gives the digits before and after the point.
    pub(super) fn fixed(&mut self, places: usize) -> (String, String) {
        self.round(self.point + places as i64);
        let whole = self.span(self.point.min(1) - 1..self.point);
        (whole, self.span(self.point..self.point + places as i64))
    }

    /// Rounds to so many digits before and after the point, and gives those and the exponent.
    pub(super) fn scientific(&mut self, before: usize, after: usize) -> (String, String, i64) {
        let (before, all) = (before as i64, (before + after) as i64);
        self.round(all);
        let exponent = self.sign().map_or(0, |_| self.point - before);
        (
            self.span(before - 1..before),
            self.span(before..all),
            exponent,
        )
    }

    fn span(&self, positions: std::ops::Range<i64>) -> String {
        let digit = |at: i64| self.digits.get(usize::try_from(at).ok()?).copied();
        positions
            .map(|at| char::from(digit(at).unwrap_or(b'0')))
            .collect()
    }

    fn to_real(&self) -> Option<f64> {
        let (sign, digits) = (
            self.sign().unwrap_or('+'),
            str::from_utf8(&self.digits).ok()?,
        );
        format!("{sign}0.{digits}e{}", self.point).parse().ok()
    }
}

impl<'m> Value<'m> {
    /// The value as a `REAL(precision)`, or an aggregate of those, holds it.
    pub fn rounded(&self, cx: &Context<'m>, precision: &Self) -> Self {
        let mut value = self.clone();
        if let Integer(Some(precision @ 1..)) = precision.to_integer() {
            value.round(cx, precision);
        }
        value
    }

    fn round(&mut self, cx: &Context<'m>, precision: i64) {
        if let Some(mut decimal) = Decimal::of(self) {
            decimal.round(precision);
            let rounded = decimal.to_real().map(|real| cx.real(real));
            *self = rounded.unwrap_or_default().tagged(self.tag());
        } else if let Some(aggregate) = self.aggregate_mut(cx) {
            let elements = aggregate.elements_mut().iter_mut();
            for element in elements.take_while(|_| cx.step()) {
                element.round(cx, precision);
            }
        }
    }
}
