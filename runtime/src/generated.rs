//! What generated types need beyond the public API. It may change with any version, which is why
//! generated code checks the version.

pub use crate::access::{Declaration, Decode, Draft, Encode, Source, referent, upcast};
pub use crate::tables::Named;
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
