//! Reads, edits, validates and writes STEP and IFC (Part 21) models.

mod dictionary;
#[doc(hidden)]
pub mod eval;
mod finding;
mod schema;
#[doc(hidden)]
pub mod tables;

#[doc(hidden)]
pub use dictionary::Dictionary;
pub use finding::{Finding, FindingKind, Severity};
pub use schema::Schema;
