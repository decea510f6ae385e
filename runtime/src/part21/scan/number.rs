//! Integers and reals, which are most of a large file.

use super::cursor::{Cursor, SyntaxFault};
use super::quirk::Quirk;
use crate::store::{Cell, Heap};

/// Each of these is exact as an `f64` too.
const POWERS_OF_TEN: [u64; 20] = {
    let mut powers = [1; 20];
    let mut power = 1;
    while power < powers.len() {
        powers[power] = powers[power - 1] * 10;
        power += 1;
    }
    powers
};

/// Every integer up to this is exact as an `f64`.
const EXACT: u64 = 1 << f64::MANTISSA_DIGITS;

/// A word with this in each of its bytes.
pub(super) const fn each(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

impl Cursor<'_> {
    /// One or more digits.
    #[inline(always)]
    pub(super) fn digits(&mut self) -> Result<u64, SyntaxFault> {
        let (value, len) = leading_digits(self.rest());
        let value = match len {
            0 => return Err(SyntaxFault::Number),
            1..=19 => value,
            _ => long_digits(&self.rest()[..len])?,
        };
        self.at += len;
        Ok(value)
    }

    /// An integer or a real, at its sign or first digit.
    #[inline]
    pub(super) fn number(&mut self, heap: &mut Heap) -> Result<Cell, SyntaxFault> {
        let rest = self.rest();
        if let Some((cell, len)) = plain_number(rest) {
            self.at += len;
            return Ok(cell);
        }
        let (sign, is_negative) = (usize::from(!rest[0].is_ascii_digit()), rest[0] == b'-');
        let (_, digits) = leading_digits(&rest[sign..]);
        match &rest[sign + digits..] {
            [b'.', ..] if digits > 0 => return self.real(),
            [b'.' | b'e' | b'E', ..] => {
                self.quirks.add(Quirk::RealForm);
                return self.real();
            }
            _ => {}
        }
        self.at += sign;
        let magnitude = i128::from(self.digits()?);
        let Ok(value) = i64::try_from(if is_negative { -magnitude } else { magnitude }) else {
            self.at -= sign + digits;
            return Err(SyntaxFault::Range);
        };
        Ok(heap.push_integer(value))
    }

    /// A real in any form.
    pub(super) fn real(&mut self) -> Result<Cell, SyntaxFault> {
        let rest = self.rest();
        let (value, len) =
            fast_float2::parse_partial::<f64, _>(rest).map_err(|_| SyntaxFault::Value)?;
        if !value.is_finite() {
            return Err(SyntaxFault::Range);
        }
        if value == 0.0 && !is_zero(&rest[..len]) {
            self.quirks.add(Quirk::Underflow);
        }
        if rest[..len].contains(&b'e') {
            self.quirks.add(Quirk::RealForm);
        }
        self.at += len;
        Ok(Cell::real(value))
    }
}

/// Whether a real, as it is written, has only zeros before its exponent.
pub(crate) fn is_zero(real: &[u8]) -> bool {
    let mut mantissa = real.iter().take_while(|byte| !byte.is_ascii_alphabetic());
    !mantissa.any(|digit| matches!(digit, b'1'..=b'9'))
}

#[cold]
fn long_digits(digits: &[u8]) -> Result<u64, SyntaxFault> {
    String::from_utf8_lossy(digits)
        .parse()
        .map_err(|_| SyntaxFault::Range)
}

/// The number at the start and its length, if it is well formed and has at most 19 digits.
#[inline(always)]
pub(super) fn plain_number(text: &[u8]) -> Option<(Cell, usize)> {
    let is_negative = text.first() == Some(&b'-');
    let sign = usize::from(is_negative);
    let (whole, digits) = match text[sign..] {
        [digit @ b'0'..=b'9', b'.', ..] => (u64::from(digit - b'0'), 1),
        ref rest => leading_digits(rest),
    };
    let len = sign + digits;
    match (digits, text.get(len..)?) {
        (1..=19, [b'.', after @ ..]) => {
            let (value, more) = short_real(whole, digits, after)?;
            Some((Cell::signed(value, is_negative), len + 1 + more))
        }
        (_, [b'e' | b'E', ..]) => None,
        (1..=18, _) => {
            let value = if is_negative {
                -(whole as i64)
            } else {
                whole as i64
            };
            Some((Cell::narrow_integer(value)?, len))
        }
        _ => None,
    }
}

/// The value of a real whose digits and power of ten each fit in 64 bits, and its length after the point.
#[inline(always)]
fn short_real(whole: u64, whole_digits: usize, after_point: &[u8]) -> Option<(f64, usize)> {
    let (fraction, mut len) = match after_point {
        [b'0'..=b'9', ..] => leading_digits(after_point),
        _ => (0, 0),
    };
    if whole_digits + len > 19 {
        return None;
    }
    let mantissa = whole * POWERS_OF_TEN[len] + fraction;
    let mut power = -(len as i64);
    match after_point.get(len..)? {
        [b'E', sign @ (b'+' | b'-'), rest @ ..] => {
            let (exponent, digits) = exponent(rest)?;
            power += if *sign == b'-' { -exponent } else { exponent };
            len += 2 + digits;
        }
        [b'E' | b'e', ..] => return None,
        _ => {}
    }
    if power == 0 && mantissa <= EXACT {
        return Some((mantissa as i64 as f64, len));
    }
    let scale = *POWERS_OF_TEN.get(power.unsigned_abs() as usize)?;
    // Where both are exact as `f64`, one operation rounds correctly.
    let value = match (mantissa <= EXACT, power < 0) {
        (true, true) => mantissa as i64 as f64 / scale as f64,
        (true, false) => mantissa as i64 as f64 * scale as f64,
        (false, true) => quotient(mantissa, scale),
        (false, false) => return None,
    };
    Some((value, len))
}

#[inline(always)]
fn exponent(text: &[u8]) -> Option<(i64, usize)> {
    let mut value = 0;
    for (len, byte) in text.first_chunk::<4>()?.iter().enumerate() {
        match byte.wrapping_sub(b'0') {
            digit @ ..=9 => value = value * 10 + i64::from(digit),
            _ => return (len > 0).then_some((value, len)),
        }
    }
    None
}

/// Correctly rounded. Neither may be zero.
///
/// With both shifted up to 64 bits, the whole quotient has 63 or 64, of which an `f64` keeps 53. The
/// last one is set if there is a remainder, so that a little over a half does not round as a tie.
#[inline]
fn quotient(dividend: u64, divisor: u64) -> f64 {
    let (up, down) = (dividend.leading_zeros(), divisor.leading_zeros());
    let (dividend, divisor) = (
        u128::from(dividend << up) << 63,
        u128::from(divisor << down),
    );
    let whole = dividend / divisor;
    let bits = whole as u64 | u64::from(whole * divisor != dividend);
    let exponent_of_one = (f64::MAX_EXP - 1) as u32;
    let scale = u64::from(exponent_of_one + down - up - 63) << (f64::MANTISSA_DIGITS - 1);
    bits as f64 * f64::from_bits(scale)
}

/// The value of the digits at the start, which wraps beyond 19 of them, and their count.
#[inline(always)]
pub(super) fn leading_digits(text: &[u8]) -> (u64, usize) {
    let (mut value, mut len) = (0u64, 0);
    // Eight bytes at a time, since the branch at the end of a loop over digits is hard to predict.
    while let Some(&bytes) = text[len..].first_chunk() {
        let digits = u64::from_le_bytes(bytes) ^ each(b'0');
        let others = (digits.wrapping_add(each(0x80 - 10)) | digits) & each(0x80);
        let count = others.trailing_zeros() / 8;
        let mut sum = digits.unbounded_shl(64 - 8 * count);
        sum = (sum * 10 + (sum >> 8)) & 0x00FF_00FF_00FF_00FF;
        sum = (sum * 100 + (sum >> 16)) & 0x0000_FFFF_0000_FFFF;
        sum = (sum * 10_000 + (sum >> 32)) & 0xFFFF_FFFF;
        value = value
            .wrapping_mul(POWERS_OF_TEN[count as usize])
            .wrapping_add(sum);
        len += count as usize;
        if count < 8 {
            return (value, len);
        }
    }
    while let Some(digit @ ..=9) = text.get(len).map(|byte| byte.wrapping_sub(b'0')) {
        value = value.wrapping_mul(10).wrapping_add(digit.into());
        len += 1;
    }
    (value, len)
}
