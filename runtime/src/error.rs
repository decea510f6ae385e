//! Why an operation could not be done.

use std::io;

/// Why an operation could not be done. What is merely wrong in a file is a [`Finding`](crate::Finding).
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A stream could not be read or written.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// An attribute could not be read, or an edit could not be made.
    #[error(transparent)]
    Access(#[from] crate::AccessError),
}
