//! Days, as effectivities are bounded by them.

use std::fmt;
use std::str::FromStr;

/// A day of the Gregorian calendar. It is written and parsed as `2026-03-01`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Date {
    year: i64,
    month: i64,
    day: i64,
}

/// The calendar has no such day, or the text is not a date.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} is not a date such as 2026-03-01")]
pub struct InvalidDate(String);

impl Date {
    /// The day with these components, January being 1.
    ///
    /// # Errors
    ///
    /// If the years 0 to 9999 have no such day.
    pub fn new(year: i64, month: i64, day: i64) -> Result<Self, InvalidDate> {
        let date = Self { year, month, day };
        match (year, month) {
            (0..=9999, 1..=12) if (1..=date.days_in_month()).contains(&day) => Ok(date),
            _ => Err(InvalidDate(date.to_string())),
        }
    }

    pub(super) fn next_day(self) -> Self {
        let (year, month, day) = match self {
            _ if self.day < self.days_in_month() => (self.year, self.month, self.day + 1),
            Self { month: 12, .. } => (self.year + 1, 1, 1),
            _ => (self.year, self.month + 1, 1),
        };
        Self { year, month, day }
    }

    fn days_in_month(self) -> i64 {
        let is_leap = self.year % 4 == 0 && (self.year % 100 != 0 || self.year % 400 == 0);
        match self.month {
            2 => 28 + i64::from(is_leap),
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        }
    }
}

impl FromStr for Date {
    type Err = InvalidDate;

    fn from_str(text: &str) -> Result<Self, InvalidDate> {
        match Vec::from_iter(text.split('-').map(str::parse))[..] {
            [Ok(year), Ok(month), Ok(day)] if text.find('-') == Some(4) => {
                Self::new(year, month, day)
            }
            _ => Err(InvalidDate(text.to_owned())),
        }
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:04}-{:02}-{:02}", self.year, self.month, self.day)
    }
}
