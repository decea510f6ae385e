//! What generated types need beyond the public API. It may change with any version, which is why
//! generated code checks the version.

pub use std::borrow::Cow;

#[cfg(feature = "serde")]
pub use serde;

pub use crate::access::{
    Branch, ComesFromModelGet, Declaration, Decode, Draft, Encode, Field, List, ListMut, Source,
    UnknownItem, call, parse_item, referent, upcast,
};
pub use crate::tables::{AggregateKind, Named};
pub use crate::{
    Binary, Data, Entity, Instance, Key, Logical, Model, NewEntity, Reference, Result, Schema,
};

/// The values of a new instance.
pub fn drafts(values: &[&dyn Encode<Key>]) -> Vec<Draft<Key>> {
    values.iter().map(|value| value.encode()).collect()
}

/// Whether this crate has exactly that version.
pub const fn has_version(version: &str) -> bool {
    let (mut own, mut other) = (env!("CARGO_PKG_VERSION").as_bytes(), version.as_bytes());
    while let ([a, own_rest @ ..], [b, other_rest @ ..]) = (own, other) {
        if *a != *b {
            return false;
        }
        (own, other) = (own_rest, other_rest);
    }
    own.is_empty() && other.is_empty()
}

/// Explains why code that was generated with `serde` does not compile.
#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __needs_serde {
    () => {
        compile_error!(
            "this code was generated with `serde`: turn on that feature of express-runtime"
        );
    };
}

#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! __needs_serde {
    () => {};
}
