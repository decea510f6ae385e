//! What is left when the schemas with errors are taken out.

use express_semantics::{Checker, SoundPart};

use crate::loading::folder;

fn sound_part(files: &[(&str, &str)]) -> SoundPart {
    let root = folder(files);
    let checker = Checker::new().source(root.path());
    checker.sound_part(&checker.check().unwrap()).unwrap()
}

fn kept(part: &SoundPart) -> Vec<&str> {
    let schemas = part.program.iter().flat_map(|it| it.schemas());
    schemas.map(|(_, it)| it.name.as_str()).collect()
}

#[test]
fn a_fault_costs_its_schema_and_the_importers_and_no_other_in_its_file() {
    let part = sound_part(&[
        (
            "a.exp",
            "SCHEMA base; END_SCHEMA; SCHEMA torn; USE FROM base; ENTITY ; END_SCHEMA;",
        ),
        (
            "b.exp",
            "SCHEMA near; REFERENCE FROM Torn; END_SCHEMA; SCHEMA far; USE FROM near; END_SCHEMA;",
        ),
        (
            "c.exp",
            "SCHEMA lost; USE FROM nowhere; END_SCHEMA; SCHEMA user; USE FROM base; END_SCHEMA;",
        ),
        ("prose.exp", "This is no schema."),
    ]);
    assert_eq!(part.left_out, ["far", "lost", "near", "torn"]);
    assert_eq!(kept(&part), ["base", "user"]);
    assert_eq!(part.further_errors, []);
}

#[test]
fn a_fault_in_an_annex_or_between_schemas_counts() {
    let part = sound_part(&[
        ("a.exp", "SCHEMA annexed; END_SCHEMA;"),
        (
            "a.annex",
            "SCHEMA annexed; ENTITY gone; WHERE FALSE; END_ENTITY; END_SCHEMA;",
        ),
        ("b.exp", "SCHEMA cut; END_SCHEMA; ENTITY stray; END_ENTITY;"),
        (
            "c.exp",
            "SCHEMA twice; END_SCHEMA; SCHEMA twice; END_SCHEMA; SCHEMA whole; END_SCHEMA;",
        ),
    ]);
    assert_eq!(part.left_out, ["annexed", "cut", "twice"]);
    assert_eq!(kept(&part), ["whole"]);
}

#[test]
fn an_error_that_a_faulty_schema_hid_is_reported() {
    let part = sound_part(&[
        (
            "a.exp",
            "SCHEMA reader; ENTITY e; WHERE SELF.mass > 0; END_ENTITY; END_SCHEMA;",
        ),
        (
            "b.exp",
            "SCHEMA bad; ENTITY f; mass : gone; END_ENTITY; END_SCHEMA;",
        ),
    ]);
    assert_eq!(part.left_out, ["bad", "reader"]);
    assert_eq!(part.further_errors[0].code, "unknown-attribute");
    assert!(part.program.is_none());
}
