//! Why two editions could not be compared.

use std::fmt;

use express_semantics::Diagnostic;

/// One of the two editions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The earlier one.
    Old,
    /// The later one.
    New,
}

/// Why two editions could not be compared.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An input could not be read or found.
    #[error("the {side} edition: {source}")]
    #[non_exhaustive]
    Unreadable {
        /// Which edition.
        side: Side,
        /// What the checker said.
        source: express_semantics::Error,
    },
    /// An edition has errors.
    #[error("the {side} edition has errors")]
    #[non_exhaustive]
    Invalid {
        /// Which edition.
        side: Side,
        /// Its errors.
        diagnostics: Vec<Diagnostic>,
    },
    /// An edition has no schema at all.
    #[error("the {0} edition has no schema")]
    Empty(Side),
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Old => "old",
            Self::New => "new",
        })
    }
}
