//! Reals, strings and binaries as Part 21 spells them.

use std::fmt::Write as _;

/// A real is infinite or not a number.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NotFinite;

#[inline]
pub(crate) fn push_integer(out: &mut String, value: impl itoa::Integer) {
    out.push_str(itoa::Buffer::new().format(value));
}

/// The fewest digits that read back, with an exponent below 0.0001 and from 1.E+15.
#[inline]
pub(crate) fn push_real(out: &mut String, value: f64) -> Result<(), NotFinite> {
    let magnitude = value.abs();
    if magnitude < 1e15 && magnitude == magnitude as i64 as f64 {
        if value.is_sign_negative() {
            out.push('-');
        }
        push_integer(out, magnitude as i64);
        out.push('.');
    } else if (1e-4..1e15).contains(&magnitude) {
        out.push_str(zmij::Buffer::new().format_finite(value));
    } else if value.is_finite() {
        push_scientific(out, value);
    } else {
        return Err(NotFinite);
    }
    Ok(())
}

fn push_scientific(out: &mut String, value: f64) {
    let mut buffer = zmij::Buffer::new();
    let text = buffer.format_finite(value.abs());
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let point = mantissa.find('.').unwrap_or(mantissa.len()) as i32;
    let is_filler = |c| matches!(c, '0' | '.');
    let zeros = mantissa
        .chars()
        .take_while(|&c| is_filler(c))
        .filter(|&c| c == '0')
        .count() as i32;
    let exponent = exponent.parse::<i32>().unwrap_or_default() + point - zeros - 1;
    let mut digits = mantissa
        .trim_matches(is_filler)
        .chars()
        .filter(|&c| c != '.');
    out.extend(value.is_sign_negative().then_some('-'));
    out.extend(digits.next());
    out.push('.');
    out.extend(digits);
    out.push_str(if exponent < 0 { "E-" } else { "E+" });
    out.extend((exponent.abs() < 10).then_some('0'));
    push_integer(out, exponent.abs());
}

/// In printable ASCII, which every edition can read.
#[inline]
pub(crate) fn push_string(out: &mut String, text: &str) {
    out.push('\'');
    if text
        .bytes()
        .all(|byte| matches!(byte, b' '..=b'~') && !matches!(byte, b'\'' | b'\\'))
    {
        out.push_str(text);
    } else {
        push_escaped(out, text);
    }
    out.push('\'');
}

fn push_escaped(out: &mut String, text: &str) {
    // The hexadecimal digits of a character in the escape that is open, if one is.
    let mut open = 0;
    for c in text.chars() {
        let digits = match c {
            ' '..='~' => 0,
            ..='\u{FFFF}' => 4,
            _ => 8,
        };
        if digits != open {
            out.extend((open != 0).then_some(r"\X0\"));
            out.extend((digits != 0).then_some(if digits == 4 { r"\X2\" } else { r"\X4\" }));
            open = digits;
        }
        match c {
            '\'' | '\\' => out.extend([c, c]),
            ' '..='~' => out.push(c),
            _ => _ = write!(out, "{:0digits$X}", u32::from(c)),
        }
    }
    out.extend((open != 0).then_some(r"\X0\"));
}

/// From one `0` or `1` a bit.
pub(crate) fn push_binary(out: &mut String, bits: &str) {
    let _ = write!(out, "\"{}", (4 - bits.len() % 4) % 4);
    for nibble in bits.as_bytes().rchunks(4).rev() {
        let value = nibble
            .iter()
            .fold(0, |value, &bit| value << 1 | usize::from(bit == b'1'));
        out.push(b"0123456789ABCDEF"[value].into());
    }
    out.push('"');
}
