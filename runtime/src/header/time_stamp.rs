//! The form of FILE_NAME's time stamp.

use std::ops::RangeInclusive;

/// Whether it is an ISO 8601 date and time, `2024-02-29T17:05:00`, perhaps with a fraction and a zone.
pub(super) fn is_time_stamp(text: &str) -> bool {
    let mut rest = text;
    date_and_time(&mut rest).is_some() && zone(&mut rest).is_some() && rest.is_empty()
}

fn date_and_time(rest: &mut &str) -> Option<()> {
    let year = field(rest, "", 4, 0..=9999)?;
    let days = match field(rest, "-", 2, 1..=12)? {
        2 if year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    };
    field(rest, "-", 2, 1..=days)?;
    // A day may end at 24:00:00, and a minute may have a leap second.
    let is_midnight = field(rest, "T", 2, 0..=24)? == 24;
    field(rest, ":", 2, 0..=if is_midnight { 0 } else { 59 })?;
    field(rest, ":", 2, 0..=if is_midnight { 0 } else { 60 })?;
    if let Some(fraction) = rest.strip_prefix(['.', ',']) {
        *rest = fraction.trim_start_matches(|c: char| c.is_ascii_digit());
        return (rest.len() < fraction.len()).then_some(());
    }
    Some(())
}

fn zone(rest: &mut &str) -> Option<()> {
    let Some(offset) = rest.strip_prefix(['+', '-']) else {
        *rest = rest.strip_prefix('Z').unwrap_or(rest);
        return Some(());
    };
    *rest = offset;
    field(rest, "", 2, 0..=23)?;
    if !rest.is_empty() {
        field(
            rest,
            if rest.starts_with(':') { ":" } else { "" },
            2,
            0..=59,
        )?;
    }
    Some(())
}

/// Takes the separator and so many digits.
fn field(
    rest: &mut &str,
    separator: &str,
    width: usize,
    range: RangeInclusive<u32>,
) -> Option<u32> {
    let digits;
    (digits, *rest) = rest.strip_prefix(separator)?.split_at_checked(width)?;
    let value = (digits.chars()).try_fold(0, |value, digit| Some(value * 10 + digit.to_digit(10)?));
    value.filter(|value| range.contains(value))
}
