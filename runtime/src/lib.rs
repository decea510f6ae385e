//! Reads, edits, validates and writes STEP and IFC (Part 21) models.

mod access;
mod dictionary;
mod error;
#[doc(hidden)]
pub mod eval;
mod finding;
#[doc(hidden)]
pub mod generated;
mod header;
mod indexes;
mod input;
#[cfg(feature = "json")]
mod json;
mod model;
mod output;
mod parallel;
mod part21;
mod schema;
mod sections;
mod store;
#[doc(hidden)]
pub mod tables;
mod validate;

pub use access::{
    AccessError, AccessErrorKind, Binary, Complex, Data, Entity, Instance, Key, NewEntity,
    Reference,
};
#[doc(hidden)]
pub use dictionary::Dictionary;
pub use error::{Error, Result};
pub use eval::Logical;
pub use finding::{Finding, FindingKind, Severity};
pub use header::Header;
pub use input::{Encoding, Input, ReadLimit, ReadOptions, UnknownEncoding};
pub use model::Model;
#[doc(hidden)]
pub use output::replace_file;
pub use output::{Format, WriteOptions};
pub use schema::Schema;
pub use validate::{Reading, Report, RuleLimits, ValidateOptions};
