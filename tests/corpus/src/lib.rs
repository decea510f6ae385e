//! Generated code for the corpus schemas that `EXPRESS_BINDINGS` names. Nothing of it is committed.

#![deny(warnings)]

use express_runtime::Schema;

/// A schema file's name without `.exp`, and what was generated from it.
type Bindings = (&'static str, fn() -> Vec<Schema>);

include!(concat!(env!("OUT_DIR"), "/bindings.rs"));

/// Each schema that was compiled, by the name of its file without `.exp`.
pub fn compiled() -> impl Iterator<Item = (&'static str, Schema)> {
    BINDINGS
        .iter()
        .flat_map(|&(name, schemas)| schemas().into_iter().map(move |schema| (name, schema)))
}
