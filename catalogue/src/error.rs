//! Why a schema could not be got or kept, or notes could not be read.

use std::io;
use std::ops::Range;
use std::path::PathBuf;

/// Why a schema could not be got or kept, or notes could not be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Every address failed.
    #[error("cannot download {name}: {}", attempts.join("; "))]
    #[non_exhaustive]
    Fetch {
        /// The catalogue's name for the schema.
        name: String,
        /// Each address, and what went wrong there.
        attempts: Vec<String>,
    },
    /// What was to be stored does not have the catalogue's hash.
    #[error("the file is not {0}: its hash differs from the one in the catalogue")]
    WrongHash(String),
    /// A file could not be written.
    #[error("cannot write {}: {source}", path.display())]
    #[non_exhaustive]
    Write {
        /// The file.
        path: PathBuf,
        /// What the system said.
        source: io::Error,
    },
    /// The platform has no cache folder for this user.
    #[error("there is no cache folder; set EXPRESS_CACHE to one")]
    NoCache,
    /// A text of notes has a mistake.
    #[error("line {line}: {message}")]
    #[non_exhaustive]
    Notes {
        /// The line, from 1.
        line: usize,
        /// The bytes of the text that are at fault.
        span: Range<usize>,
        /// What is wrong.
        message: String,
    },
}
