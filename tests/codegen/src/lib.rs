//! Generated code for the schemas in `cases/`, which must compile without a warning, and the
//! seeded inputs that several test suites share.

#![deny(warnings)]

pub mod mutation;
pub mod random_schema;

include!(concat!(env!("OUT_DIR"), "/modules.rs"));
