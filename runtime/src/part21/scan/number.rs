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
        let (sign, is_negative) = (usize::from(!rest[0].is_ascii_digit()), rest[0] == b'-');
        let (whole, digits) = leading_digits(&rest[sign..]);
        match &rest[sign + digits..] {
            [b'.', after @ ..] if digits > 0 => {
                let Some((value, len)) = short_real(whole, digits, after) else {
                    return self.real();
                };
                self.at += sign + digits + 1 + len;
                return Ok(Cell::real(if is_negative { -value } else { value }));
            }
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

/// The value of a real whose digits and power of ten are both exact as `f64`, so that one operation
/// rounds it correctly, and its length after the point.
#[inline(always)]
fn short_real(whole: u64, whole_digits: usize, after_point: &[u8]) -> Option<(f64, usize)> {
    let (fraction, mut len) = leading_digits(after_point);
    if whole_digits + len > 19 {
        return None;
    }
    let mantissa = whole * POWERS_OF_TEN[len] + fraction;
    let mut power = -(len as i64);
    match &after_point[len..] {
        [b'E', sign @ (b'+' | b'-'), rest @ ..] => {
            let (exponent, digits @ 1..=4) = leading_digits(rest) else {
                return None;
            };
            power += if *sign == b'-' {
                -(exponent as i64)
            } else {
                exponent as i64
            };
            len += 2 + digits;
        }
        [b'E' | b'e', ..] => return None,
        _ => {}
    }
    let scale = *POWERS_OF_TEN.get(power.unsigned_abs() as usize)? as f64;
    let value = if power < 0 {
        mantissa as i64 as f64 / scale
    } else {
        mantissa as i64 as f64 * scale
    };
    (mantissa <= 1 << f64::MANTISSA_DIGITS).then_some((value, len))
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
