//! Translates models between an application module's ARM and its MIM.
//!
//! Files hold the MIM, and people think in the ARM. Clause 5.1 of each module says how the one is
//! stored as the other, and a `.mapping` file says the same in the same notation.
//!
//! | Feature | Gives | Links |
//! |---|---|---|
//! | `engine` (default) | `Mapping`, which translates in both directions | `express-runtime` |
//! | `compiler` | The `compiler` module, which checks mapping files | `express-semantics` |
//!
//! Most programs get a `Mapping` from the `mapping()` function of a generated ARM module.

#[cfg(feature = "compiler")]
pub mod compiler;
#[cfg(feature = "engine")]
mod engine;
// Each half uses only some of it.
#[cfg_attr(not(all(feature = "compiler", feature = "engine")), allow(dead_code))]
mod plan;

#[cfg(feature = "engine")]
pub use engine::{Error, Gap, GapKind, Mapping, Translation};
#[cfg(feature = "engine")]
pub use express_runtime;
#[cfg(feature = "compiler")]
pub use express_semantics;
