//! From a program to a figure: what each kind of diagram shows.

mod entity_level;
mod labels;
mod neighbourhood;
mod relations;
mod schema_level;
mod sketch;

pub(crate) use entity_level::entity_level;
pub(crate) use neighbourhood::neighbourhood;
pub(crate) use relations::Relations;
pub(crate) use schema_level::schema_level;

use express_semantics::{Program, SchemaId};

fn title(level: &str, program: &Program, schemas: &[SchemaId]) -> String {
    let names: Vec<_> = schemas.iter().map(|&id| &*program[id].name).collect();
    match names.len() {
        ..=3 => format!("{level} diagram of {}", names.join(", ")),
        count => format!(
            "{level} diagram of {} and {} other schemas",
            names[0],
            count - 1
        ),
    }
}
