//! Loads, resolves and type-checks EXPRESS schemas, and lowers their rules to one IR.
//!
//! A [`Checker`] reads schemas and what they import. Its [`Outcome`] has every diagnostic and,
//! when none is an error, the [`Program`].
//!
//! ```
//! use express_semantics::Checker;
//!
//! let text = "SCHEMA shop;
//!     ENTITY part; mass : REAL; WHERE positive : mass > 0.0; END_ENTITY;
//!     END_SCHEMA;";
//! let outcome = Checker::new().text("shop.exp", text).check()?;
//! let program = outcome.program.expect("no errors");
//! let (_, part) = program.entities().next().expect("one entity");
//! assert_eq!(part.where_rules[0].text, "mass > 0.0");
//! # Ok::<(), express_semantics::Error>(())
//! ```
//!
//! The IR, and whatever else is hidden from these pages, is for the other crates of this compiler.
//! It can change in any release.

mod abridge;
mod annotated;
mod checker;
mod complete;
#[doc(hidden)]
pub mod describe;
mod diagnose;
#[doc(hidden)]
pub mod editing;
mod graph;
mod ids;
#[doc(hidden)]
pub mod ir;
mod load;
mod lower;
mod model;
mod optimise;
mod resolve;
mod sound_part;
#[doc(hidden)]
pub mod text;

#[doc(hidden)]
pub use annotated::WrittenRemark;
pub use annotated::{LinkSubject, LinkTarget};
pub use checker::{Checker, Error, Outcome};
pub use diagnose::codes;
#[doc(hidden)]
pub use diagnose::{DUPLICATE_SCHEMA, REMARK_LINTS};
pub use express_parser::{
    Diagnostic, Label, Limits, Position, Severity, SourceFile, Span, Style, Suggestion, ast,
    remarks,
};
pub use ids::*;
#[doc(inline)]
pub use ir::AggregateKind;
pub use model::*;
pub use sound_part::SoundPart;

/// Runs one level of a recursion, on a new stack segment if this one is nearly full.
fn guarded<R>(level: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(160 * 1024, 2 * 1024 * 1024, level)
}
#[doc(hidden)]
pub use load::is_listed;
