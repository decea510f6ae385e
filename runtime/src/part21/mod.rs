//! The exchange structure of ISO 10303-21: `scan` turns text into statements, `read` makes a model
//! of them, and `write` turns a model into text.

pub(crate) mod carried;
pub(crate) mod read;
pub(crate) mod scan;
pub(crate) mod write;
