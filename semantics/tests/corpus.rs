//! The checker on published schemas.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use express_semantics::{Checker, Outcome};

/// The library's schemas that have real faults, with the codes of their errors.
/// `docs/diagnostics.md` says what is wrong with each.
const FAULTY: &[(&str, &str)] = &[
    ("configuration_control_3d_design_ed2_arm", "unknown-schema"),
    ("configuration_control_3d_design_ed2_mim", "unknown-schema"),
    ("curve_appearance_arm", "unknown-schema"),
    ("expression_extensions_schema", "unknown-schema"),
    ("external_properties_mim", "unknown-name"),
    ("item_definition_structure_arm", "misplaced"),
    ("logical_expressions_schema", "unknown-name"),
    ("logical_expressions_schema", "unknown-schema"),
    (
        "manufacturing_configuration_effectivity_arm",
        "unknown-attribute",
    ),
    ("procedural_sketch_schema", "bad-import"),
    ("product_occurrence_arm", "unknown-name"),
    ("representation_with_uncertainty_mim", "unknown-name"),
    ("schematic_element_mim", "unknown-name"),
    ("shape_appearance_layer_arm", "wrong-kind"),
    ("surface_conditions_arm", "bad-inverse"),
    ("surface_conditions_mim", "unknown-name"),
];

fn corpus(path: &str) -> PathBuf {
    let root = std::env::var_os("EXPRESS_CORPUS").expect("EXPRESS_CORPUS is not set");
    Path::new(&root).join("schemas").join(path)
}

fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

fn assert_no_error(outcome: &Outcome) {
    let error = outcome.diagnostics.iter().find(|it| it.is_error());
    assert_eq!(error.map(|it| it.to_string()), None);
    assert!(outcome.program.is_some());
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn every_long_schema_checks() {
    let files: Vec<_> = corpus("long").read_dir().unwrap().collect();
    assert_eq!(files.len(), 11);
    for file in files {
        assert_no_error(&Checker::new().source(file.unwrap().path()).check().unwrap());
    }
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn the_only_errors_in_the_library_are_its_known_faults() {
    let outcome = Checker::new().source(corpus("library")).check().unwrap();
    assert_eq!(outcome.sources.len(), 518);
    let errors = outcome.diagnostics.iter().filter(|it| it.is_error());
    let found: BTreeSet<_> = errors
        .map(|error| {
            let names = express_parser::schema_names(error.primary.file.text());
            let name = names
                .iter()
                .rfind(|it| it.span.start <= error.primary.span.start);
            (name.unwrap().text.to_ascii_lowercase(), error.code)
        })
        .collect();
    let found: Vec<_> = found.iter().map(|(name, code)| (&**name, *code)).collect();
    assert_eq!(found, FAULTY);

    let page = std::fs::read_to_string(project("docs/diagnostics.md")).unwrap();
    for (name, _) in FAULTY {
        assert!(
            page.contains(&format!("`{name}`")),
            "{name} is not in the manual"
        );
    }
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn the_ap239_mim_checks_from_its_short_forms() {
    let checker = Checker::new().include(corpus("library"));
    assert_no_error(
        &checker
            .schema("ap239_product_life_cycle_support_mim")
            .check()
            .unwrap(),
    );
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn the_shipped_modules_check_against_the_published_library() {
    let checker = Checker::new()
        .source(project("schemas"))
        .exclude(project("schemas/support"));
    let checker = checker.allow("illegal-qualifier");
    let outcome = checker.include(corpus("library")).check().unwrap();
    assert_no_error(&outcome);
    let mut files = outcome.diagnostics.iter().map(|it| it.primary.file.path());
    assert_eq!(files.find(|it| it.starts_with(project("schemas"))), None);
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn a_misspelt_type_in_ifc4_is_found() {
    let outcome = Checker::new()
        .source(corpus("long/ifc4.exp"))
        .check()
        .unwrap();
    let suggestions = outcome.diagnostics.iter().flat_map(|it| &it.suggestion);
    let mended: Vec<_> = suggestions.map(|it| &it.replacement).collect();
    assert_eq!(
        mended,
        ["'IFC4.IFCSWEPTDISKSOLID'", "'IFC4.IFCTRANSFORMERTYPE'"]
    );
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn published_schemas_break_few_restrictions() {
    let is_breach = |code: &str| code.starts_with("illegal-");
    let count = |checker: Checker| {
        let diagnostics = checker.check().unwrap().diagnostics;
        diagnostics.iter().filter(|it| is_breach(it.code)).count()
    };
    let long = corpus("long").read_dir().unwrap();
    let long = long.map(|file| (file.unwrap().path(), 10, 15));
    for (path, most_warnings, most_places) in long.chain([(corpus("library"), 30, 40)]) {
        let checker = Checker::new().source(&path);
        let warnings = count(checker.clone());
        let places = count(checker.deny("illegal"));
        assert!(
            warnings <= most_warnings && places <= most_places,
            "{path:?}: {warnings} warnings for {places} places"
        );
    }
}
