//! What holds for every long form.

use std::fs;

use express_longform::flatten;
use express_semantics::{Checker, Entity, Named, Program, SchemaId};

pub fn program(checker: Checker) -> Program {
    let outcome = checker.check().unwrap();
    let error = outcome.diagnostics.iter().find(|it| it.is_error());
    assert_eq!(error.map(|it| it.to_string()), None);
    outcome.program.unwrap()
}

/// The long form of a schema with its annex, written to files and checked.
pub fn flattened(short: &Program, schema: SchemaId) -> Program {
    let long_form = flatten(short, schema);
    let text = long_form.to_string();
    assert!(!text.contains("EXTENSIBLE") && !text.contains("BASED_ON"));
    let folder = tempfile::TempDir::new().unwrap();
    fs::write(folder.path().join("long.exp"), text).unwrap();
    if let Some(annex) = long_form.annex() {
        fs::write(folder.path().join("long.annex"), annex).unwrap();
    }
    program(Checker::new().source(folder.path()))
}

/// The long form checks by itself, and has every entity with the same layout and rules.
pub fn assert_stands_alone(short: &Program, schema: SchemaId) {
    let long = flattened(short, schema);
    let (_, flat) = long.schemas().next().unwrap();
    assert_eq!(
        (&flat.name, flat.rules.len()),
        (&short[schema].name, short[schema].rules.len())
    );

    let outline = |program: &Program, entity: &Entity| {
        let slots = entity
            .layout
            .iter()
            .map(|it| program[it.in_force].name.clone());
        let labels = entity.where_rules.iter().map(|it| it.label.clone());
        slots.chain(labels).collect::<Vec<_>>()
    };
    for known in &short[schema].known {
        let found = flat.lookup(&known.name).and_then(|it| it.item.named());
        match (known.item, found) {
            (Named::Entity(old), Some(Named::Entity(new))) => {
                assert_eq!(outline(short, &short[old]), outline(&long, &long[new]));
            }
            (Named::Type(_), Some(Named::Type(_))) => {}
            _ => panic!("{} lost {}", flat.name, known.name),
        }
    }
}
