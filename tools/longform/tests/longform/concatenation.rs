//! Schemas copied into one file.

use std::path::Path;

use express_longform::concatenate;
use express_semantics::Checker;

use crate::common::program;

#[test]
fn each_schema_keeps_its_own_remarks() {
    let bundle = "(* On base. *) SCHEMA base; END_SCHEMA;\r\n(* On other: END_SCHEMA; *) SCHEMA other; END_SCHEMA;
        (* On middle. *) SCHEMA middle; USE FROM base; END_SCHEMA; -- The end.";
    let top = "(* On top. *)\r\nSCHEMA top; REFERENCE FROM middle; END_SCHEMA;";
    let program = program(
        Checker::new()
            .text("bundle.exp", bundle)
            .text("top.exp", top),
    );
    let all = concatenate(&program, program.schema_named("top").unwrap());
    assert_eq!(
        all.to_string().split_once("\n\n").unwrap().1,
        "(* On top. *)\nSCHEMA top; REFERENCE FROM middle; END_SCHEMA;\n\n\
         (* On base. *) SCHEMA base; END_SCHEMA;\n\n\
         (* On middle. *) SCHEMA middle; USE FROM base; END_SCHEMA; -- The end.\n"
    );
    assert_eq!(all.annex(), None);
}

#[test]
fn tagged_remarks_after_a_schema_stay_with_it() {
    let bundle = r#"SCHEMA base; END_SCHEMA; (*"base" On base. *)
        (*"other" On other. *) SCHEMA other; END_SCHEMA; (*"other.__note" Also. *)
        SCHEMA top; USE FROM base; END_SCHEMA; (*"top" On top. *)"#;
    let program = program(Checker::new().text("bundle.exp", bundle));
    let all = concatenate(&program, program.schema_named("top").unwrap());
    assert_eq!(
        all.to_string().split_once("\n\n").unwrap().1,
        "SCHEMA top; USE FROM base; END_SCHEMA; (*\"top\" On top. *)\n\n\
         SCHEMA base; END_SCHEMA; (*\"base\" On base. *)\n"
    );
}

#[test]
fn a_shipped_module_stands_alone_with_its_annexes() {
    let schemas = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../schemas");
    let short = program(Checker::new().source(schemas));
    let (name, folder) = (
        "product_version_relationship_mim",
        tempfile::tempdir().unwrap(),
    );
    let module = short.schema_named(name).unwrap();
    let all = concatenate(&short, module);
    std::fs::write(folder.path().join("all.exp"), all.to_string()).unwrap();
    std::fs::write(folder.path().join("all.annex"), all.annex().unwrap()).unwrap();

    let copy = program(Checker::new().source(folder.path()));
    assert_eq!(copy.schemas().len(), short[module].imported.len());
    let (old, new) = (&short[module], &copy[copy.schema_named(name).unwrap()]);
    assert!(old.object_identifier.is_some() && !old.rules.is_empty());
    assert_eq!(new.object_identifier, old.object_identifier);
    assert_eq!(
        (new.rules.len(), new.known.len()),
        (old.rules.len(), old.known.len())
    );
}
