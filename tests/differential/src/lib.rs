//! Random schemas, and what it means for two evaluators to agree.

pub mod random;
mod shuffle;
mod verdicts;

pub use shuffle::shuffled;
pub use verdicts::Verdicts;
