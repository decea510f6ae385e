//! Finds what the options name in a checked program.

use std::collections::BTreeSet;

use express_semantics::{Named, Origin, Program, SchemaId};

use crate::status::Failure;

/// The schemas of these names, or else those that were given as a PATH. There is at least one.
pub fn schemas(program: &Program, names: &[String]) -> Result<Vec<SchemaId>, Failure> {
    let named = |name: &String| {
        (program.schema_named(name)).ok_or_else(|| Failure(format!("no schema is named {name}")))
    };
    let mut chosen: BTreeSet<_> = names.iter().map(named).collect::<Result<_, _>>()?;
    if names.is_empty() {
        let sources = (program.schemas()).filter(|(_, schema)| schema.origin == Origin::Source);
        chosen.extend(sources.map(|(id, _)| id));
    }
    if chosen.is_empty() {
        return Err(Failure("the given files contain no schema".into()));
    }
    Ok(Vec::from_iter(chosen))
}

/// The one entity or type that these schemas know by this name.
pub fn named(program: &Program, schemas: &[SchemaId], name: &str) -> Result<Named, Failure> {
    let known = schemas.iter().flat_map(|&id| &program[id].known);
    let matching = known.filter(|it| it.name.eq_ignore_ascii_case(name));
    let found = Vec::from_iter(BTreeSet::from_iter(matching.map(|it| it.item)));
    match found[..] {
        [only] => Ok(only),
        [] => Err(Failure(format!("no entity or type is named {name}"))),
        _ => {
            let home = |&item: &Named| &*program[program.location_of(item).schema].name;
            let homes = Vec::from_iter(found.iter().map(home)).join(" and in ");
            Err(Failure(format!(
                "{name} is declared in {homes}; choose one with --schema"
            )))
        }
    }
}
