//! Why an attribute could not be read, or an edit could not be made.

use crate::Error;
use crate::finding::printable;

/// Why an attribute could not be read, or an edit could not be made. A failed edit changes nothing.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct AccessError {
    kind: AccessErrorKind,
    message: Box<str>,
    dangling: Option<u64>,
}

/// The cause of an [`AccessError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AccessErrorKind {
    /// The schema or the instance has nothing of that name, or has two.
    UnknownName,
    /// A required attribute has no value, or a derived one is `?`.
    Missing,
    /// A value is not of its declared type, is a [dangling](AccessError::dangling) reference, or cannot
    /// be written in Part 21.
    WrongType,
    /// A derived attribute or a function exceeded a limit, or the build has no code for it.
    NotEvaluated,
    /// The attribute is derived or inverse, so it cannot be set.
    NotStored,
    /// Two parts of a complex instance give one attribute different values.
    Conflict,
    /// The key is from another model, or its instance was removed, changed its type or was never stored.
    InvalidKey,
    /// The instance cannot be removed, since something refers to it.
    StillReferenced,
    /// A list has no such position.
    OutOfRange,
    /// The instance means something else, or nothing, in the model that it is to be copied to.
    NotCopyable,
}

impl AccessError {
    /// The cause.
    pub fn kind(&self) -> AccessErrorKind {
        self.kind
    }

    /// The number that a dangling reference names: 12 if the value is `#12`, and the model has none.
    pub fn dangling(&self) -> Option<u64> {
        self.dangling
    }

    pub(super) fn of_dangling(subject: &str, number: u64) -> Error {
        let message = format!("{subject} has a dangling reference: #{number} does not exist");
        Error::Access(Self {
            kind: AccessErrorKind::WrongType,
            message: printable(message).into(),
            dangling: Some(number),
        })
    }
}

impl AccessErrorKind {
    #[cold]
    pub(crate) fn because(self, message: impl Into<String>) -> Error {
        Error::Access(AccessError {
            kind: self,
            message: printable(message.into()).into(),
            dangling: None,
        })
    }
}
