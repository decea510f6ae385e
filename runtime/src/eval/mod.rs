//! The operators and built-ins of EXPRESS, for generated code and the interpreter alike.
//!
//! Nothing here returns an error. An operand of the wrong kind gives `?`; a rule that exceeds a
//! limit leaves a fault in its [`Context`], which ends every loop and call at once.

mod aggregate;
mod arithmetic;
mod assign;
mod attribute;
mod clauses;
mod collections;
mod combining;
mod compare;
mod composite;
mod construct;
mod context;
mod control;
mod describe;
mod engine_stack;
mod format;
mod frozen;
mod gathering;
mod hash;
mod identity;
mod integer;
mod joins;
mod keys;
mod like;
mod links;
mod logical;
mod loops;
mod math;
mod membership;
mod memory;
mod native;
mod ownership;
mod probes;
mod recall;
mod released;
mod rounding;
mod searches;
mod shared;
mod speculation;
mod strings;
mod subsets;
mod trial;
mod type_of;
mod used_in;
mod value;

pub use std::ops::Bound::{Excluded, Included};

pub use crate::tables::{AggregateKind, Named};
pub use assign::Step;
pub use clauses::Clauses;
pub use context::Context;
pub use control::Once;
pub use integer::Integer;
pub use joins::JoinTest;
pub use links::Link;
pub use logical::Logical;
pub use native::{AggregateOf, EntityValue, Handle, Native, Real, Text};
pub use subsets::Users;
pub use value::Value;

pub(crate) use aggregate::{Elements, Kind};
pub(crate) use attribute::FaultyValues;
pub(crate) use clauses::{Matches, Verdict};
pub(crate) use context::Fault;
pub(crate) use frozen::Frozen;
pub(crate) use trial::Narrowing;
pub(crate) use value::{Alphabet, Repr};
