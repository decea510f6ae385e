//! A model as JSON, with attributes by name.

mod header;
mod node;
mod read;
mod undecoded;
mod value;
mod write;

pub(crate) use read::Document;
pub(crate) use write::write;

use crate::dictionary::{Dictionary, Shape};

const FORMAT: &str = "express-model";
const VERSION: u32 = 1;

/// The key of each slot: its name, or `entity.name` where two slots have one name.
fn keys(dictionary: &Dictionary, shape: &Shape) -> Vec<String> {
    let names: Vec<_> = shape
        .slots
        .iter()
        .map(|slot| &*dictionary[slot.in_force()].name)
        .collect();
    let is_shared = |name: &str| {
        names
            .iter()
            .filter(|other| other.eq_ignore_ascii_case(name))
            .count()
            > 1
    };
    let keys = shape.slots.iter().zip(&names);
    keys.map(|(slot, &name)| {
        if is_shared(name) {
            dictionary.qualified_name(slot.attribute)
        } else {
            name.into()
        }
    })
    .collect()
}
