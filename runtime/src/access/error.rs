//! Why an attribute could not be read, or an edit could not be made.

use crate::Error;
use crate::finding::printable;

/// Why an attribute could not be read, or an edit could not be made. A failed edit changes nothing.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct AccessError {
    kind: AccessErrorKind,
    message: Box<str>,
}

/// The cause of an [`AccessError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AccessErrorKind {
    /// The schema or the instance has nothing of that name, or has two.
    UnknownName,
    /// A required attribute has no value, or a derived one is `?`.
    Missing,
    /// A value is not of its declared type, or cannot be written in Part 21.
    WrongType,
    /// A derived attribute passed a limit, or the build has no code for it.
    NotEvaluated,
    /// The attribute is derived or inverse, so it cannot be set.
    NotStored,
    /// Two parts of a complex instance give one attribute different values.
    Conflict,
    /// The key is from another model, or its instance was removed or was never stored.
    InvalidKey,
    /// The instance cannot be removed, since something refers to it.
    StillReferenced,
}

impl AccessError {
    /// The cause.
    pub fn kind(&self) -> AccessErrorKind {
        self.kind
    }
}

impl AccessErrorKind {
    #[cold]
    pub(super) fn because(self, message: impl Into<String>) -> Error {
        Error::Access(AccessError {
            kind: self,
            message: printable(message.into()).into(),
        })
    }
}
