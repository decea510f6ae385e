//! Long forms of small schemas and of the shipped modules.

#[path = "../common/mod.rs"]
mod common;
mod concatenation;
mod findings;

use std::path::Path;

use express_longform::{flatten, flatten_as};
use express_semantics::{Checker, SourceFile};

use common::{assert_stands_alone, program};

/// Each file in `cases/` stands beside the long form of its schema `top`.
#[test]
fn schemas_flatten_to_the_expected_text() {
    insta::glob!("cases/*.exp", |path| {
        let program = program(Checker::new().source(path));
        let top = program.schema_named("top").unwrap();
        assert_stands_alone(&program, top);
        insta::with_settings!({
            snapshot_path => "cases",
            snapshot_suffix => "",
            prepend_module_to_snapshot => false,
            omit_expression => true,
        }, {
            let name = path.file_stem().unwrap().to_str().unwrap();
            insta::assert_snapshot!(name, flatten(&program, top));
        });
    });
}

#[test]
fn every_shipped_schema_flattens_and_checks() {
    let schemas = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../schemas");
    let program = program(Checker::new().source(schemas));
    assert!(program.schemas().len() > 10);
    program
        .schemas()
        .for_each(|(id, _)| assert_stands_alone(&program, id));
}

#[test]
fn tags_and_links_name_the_declarations_of_the_long_form() {
    let short = program(Checker::new().source("tests/longform/cases/annotated.exp"));
    let long_form = flatten_as(&short, short.schema_named("top").unwrap(), "flat").unwrap();
    let text = long_form.to_string();
    assert!(text.contains("<<express:flat.piece.mass,mass>>") && !text.contains("top."));
    let outcome = Checker::new().text("flat.exp", &text).check().unwrap();
    assert_eq!(outcome.diagnostics, []);

    let is_replaceable = |text: &str| long_form.is_version_of(&SourceFile::new("flat.exp", text));
    assert!(is_replaceable(&text) && !is_replaceable(&format!("{text}-- By hand.")));
}

#[test]
fn a_new_name_must_be_an_identifier_and_goes_into_the_strings() {
    let text = "SCHEMA s; ENTITY e; WHERE 'S.E' IN TYPEOF(SELF); END_ENTITY; END_SCHEMA;";
    let program = program(Checker::new().text("s.exp", text));
    let schema = program.schema_named("s").unwrap();
    let renamed = flatten_as(&program, schema, "s_lf").unwrap().to_string();
    assert!(renamed.starts_with("SCHEMA s_lf;") && renamed.contains("'S_LF.E'"));
    for name in ["", "entity", "a b", "a 'v'", "a; END_SCHEMA; SCHEMA b"] {
        assert!(flatten_as(&program, schema, name).is_err(), "{name}");
    }
}
