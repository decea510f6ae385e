//! Reads, edits, validates and writes STEP and IFC (Part 21) models.

mod dictionary;
mod error;
#[doc(hidden)]
pub mod eval;
mod finding;
mod header;
mod model;
mod schema;
mod sections;
mod store;
#[doc(hidden)]
pub mod tables;

#[doc(hidden)]
pub use dictionary::Dictionary;
pub use error::Error;
pub use finding::{Finding, FindingKind, Severity};
pub use header::Header;
pub use model::Model;
pub use schema::Schema;
