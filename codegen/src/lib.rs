//! Generates Rust types and validators from EXPRESS schemas.
//!
//! In `build.rs`:
//!
//! ```no_run
//! fn main() -> Result<(), express_codegen::Error> {
//!     express_codegen::Builder::new().source("schemas").compile()
//! }
//! ```
//!
//! In `lib.rs`, `include!(concat!(env!("OUT_DIR"), "/express.rs"));` then gives one `pub mod` for
//! each schema. The generated code needs `express-runtime`, of the same version as this crate.

mod api;
mod beside;
mod builder;
mod cargo;
mod definitions;
mod docs;
mod error;
mod file;
mod idents;
mod inference;
mod logic;
mod mappings;
mod names;
mod output;
mod print;
mod selection;
mod watch;

pub use builder::{Builder, Generated};
pub use error::Error;
pub use express_semantics::{self, Checker, Diagnostic, Limits, Severity};

/// What every part of the generator reads.
struct Generator<'p> {
    checker: &'p Checker,
    program: &'p express_semantics::Program,
    description: definitions::Description<'p>,
    inference: inference::Inference<'p>,
    signatures: logic::Signatures,
    names: names::Names,
    selection: selection::Selection,
    holders: api::Holders,
    selects: api::Selects,
    accessors: api::AccessorNames,
    options: api::ApiOptions,
    /// The mappings to embed, if that is asked for.
    mappings: Option<&'p [express_mapping::compiler::Compiled]>,
}

/// Goes one level deeper into a schema's text, with enough stack for that.
fn guarded<R>(level: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(256 << 10, 4 << 20, level)
}
