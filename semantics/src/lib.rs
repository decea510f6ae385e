//! Loads, resolves and type-checks EXPRESS schemas, and lowers their rules to one IR.

mod ids;
pub mod ir;
mod model;

pub use ids::*;
pub use model::*;
