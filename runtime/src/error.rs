//! Why an operation could not be done.

use std::io;
use std::path::PathBuf;

use crate::ReadLimit;
use crate::finding::printable;

/// Why an operation could not be done. What is merely wrong in a file is a [`Finding`](crate::Finding).
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A stream could not be read or written.
    #[error(transparent)]
    Io(io::Error),
    /// An attribute could not be read, or an edit could not be made.
    #[error(transparent)]
    Access(#[from] crate::AccessError),
    /// A file could not be read.
    #[error("cannot read {}: {error}", printable(path.display().to_string()))]
    #[non_exhaustive]
    Read {
        /// The file.
        path: PathBuf,
        /// What the system said.
        error: io::Error,
    },
    /// A file could not be written. If it was there before, it is unchanged.
    #[error("cannot write {}: {error}", printable(path.display().to_string()))]
    #[non_exhaustive]
    Write {
        /// The file.
        path: PathBuf,
        /// What the system said.
        error: io::Error,
    },
    /// The input is not in a form that can be read at all.
    #[error("{}{message}", on_line(*line))]
    #[non_exhaustive]
    Unreadable {
        /// What is wrong, free of control characters.
        message: String,
        /// Where, if it is at one place.
        line: Option<u32>,
    },
    /// The input is over one of the limits in [`ReadOptions`](crate::ReadOptions).
    #[error("{}{}", on_line(*line), limit.describe(*value))]
    #[non_exhaustive]
    OverLimit {
        /// Which limit.
        limit: ReadLimit,
        /// What it was set to.
        value: u64,
        /// The line on which it was exceeded, if there is one.
        line: Option<u32>,
    },
    /// The input holds more than a model can.
    #[error("the model exceeds the limit of 2^32 values or 64 GiB of text")]
    TooLarge,
    /// A real is infinite or not a number, which no file can say.
    #[error("#{instance} contains a real number that is not finite")]
    #[non_exhaustive]
    NotFinite {
        /// The number of the instance.
        instance: u64,
    },
}

impl Error {
    pub(crate) fn unreadable(message: impl Into<String>, line: impl Into<Option<u32>>) -> Self {
        Self::Unreadable {
            message: printable(message.into()),
            line: line.into(),
        }
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        // A limit on a stream has to pass through `io::Read`.
        error.downcast().unwrap_or_else(Self::Io)
    }
}

fn on_line(line: Option<u32>) -> String {
    line.map(|line| format!("line {line}: "))
        .unwrap_or_default()
}

/// The result of reading, writing, an accessor or an edit.
pub type Result<T, E = Error> = std::result::Result<T, E>;
