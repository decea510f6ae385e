//! The edition of Part 21 that a header claims.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Edition {
    First = 1,
    Second,
    Third,
}

impl Edition {
    /// From an `implementation_level`: a version, a `;` and a conformance class.
    pub(crate) fn of_level(level: &str) -> Option<Self> {
        match level {
            "2;1" | "2;2" => Some(Self::First),
            "3;1" | "3;2" => Some(Self::Second),
            "4;1" | "4;2" | "4;3" => Some(Self::Third),
            _ => None,
        }
    }
}
