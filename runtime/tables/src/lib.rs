//! The tables in which the EXPRESS compiler describes schemas to its runtime.
//!
//! They are a crate of their own so that a build script can fill them without building the runtime.
//! Nothing here is for other programs, and all of it can change in any release.

#[doc(hidden)]
pub mod identifier;
#[doc(hidden)]
pub mod rows;
