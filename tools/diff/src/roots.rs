//! Which schema of the old edition is compared with which of the new.

use express_semantics::{Origin, Program, SchemaId};

use crate::compare::Comparer;
use crate::pairing::Pairing;
use crate::report::ComparedSchemas;
use crate::view::{Edition, View};
use crate::{Change, Construct, FileImpact, Pair, Report, RustImpact};

pub(crate) fn compare(old: &Edition, new: &Edition) -> Report {
    let (pairs, unpaired) = pair_schemas(&old.program, &new.program);
    let (mut changes, mut respellings, mut compared) = (Vec::new(), Vec::new(), Vec::new());
    for pair in pairs {
        let pairing = Pairing::new(View::new(old, pair.old), View::new(new, pair.new));
        let name = &pairing.old.schema.name;
        changes.extend(Comparer::changes(&pairing).map(|change| Change {
            schemas: vec![name.clone()],
            ..change
        }));
        respellings.extend(crate::rust::respellings(&pairing));
        compared.push(ComparedSchemas {
            old: name.clone(),
            new: pairing.new.schema.name.clone(),
        });
    }
    for schema in unpaired.old.iter().map(|&id| &old.program[id]) {
        let place = old.place(schema.location);
        let change = Change::new(
            Construct::Schema,
            &schema.name,
            "schema removed",
            place,
            None,
        );
        let change = change.with_files(FileImpact::StopReading);
        changes.push(change.with_rust(RustImpact::Changed));
    }
    for schema in unpaired.new.iter().map(|&id| &new.program[id]) {
        let place = new.place(schema.location);
        let change = Change::new(Construct::Schema, &schema.name, "schema added", None, place);
        changes.push(change.with_rust(RustImpact::Extended));
    }
    let warnings = [&old.warnings[..], &new.warnings[..]].concat();
    Report::new(compared, changes, respellings, warnings)
}

/// The pairs, and the schemas that were given and have no partner.
fn pair_schemas(old: &Program, new: &Program) -> (Vec<Pair<SchemaId>>, Pair<Vec<SchemaId>>) {
    let (mut pairs, mut unpaired) = (Vec::new(), Pair::<Vec<_>>::default());
    for id in given(old) {
        match new.schema_named(&old[id].name) {
            Some(partner) => pairs.push(Pair::of(id, partner)),
            None => unpaired.old.push(id),
        }
    }
    unpaired.new = Vec::from_iter(given(new).filter(|&id| pairs.iter().all(|it| it.new != id)));
    if let ([from], [to]) = (&tops(old, &unpaired.old)[..], &tops(new, &unpaired.new)[..]) {
        let shares_a_name = (old[*from].names.iter()).any(|it| new[*to].lookup(&it.name).is_some());
        if pairs.is_empty() || shares_a_name {
            pairs.push(Pair::of(*from, *to));
            unpaired.old.retain(|it| it != from);
            unpaired.new.retain(|it| it != to);
        }
    }
    (unpaired.new).retain(|&id| old.schema_named(&new[id].name).is_none());
    (pairs, unpaired)
}

fn given(program: &Program) -> impl Iterator<Item = SchemaId> {
    let sources = program.schemas().filter(|it| it.1.origin == Origin::Source);
    sources.map(|it| it.0)
}

/// Those that none of the others imports.
fn tops(program: &Program, schemas: &[SchemaId]) -> Vec<SchemaId> {
    let imports = |user: SchemaId, id| user != id && program[user].imported.contains(&id);
    let is_top = |&id: &SchemaId| !schemas.iter().any(|&user| imports(user, id));
    schemas.iter().copied().filter(is_top).collect()
}
