//! Loads, resolves and type-checks EXPRESS schemas, and lowers their rules to one IR.

mod ids;
pub mod ir;

pub use ids::*;
