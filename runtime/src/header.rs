//! The header section of a file.

use crate::Schema;

/// The header section of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Header {}

impl Header {
    pub(crate) fn new(_schema: &Schema) -> Self {
        Self {}
    }
}
