//! The checker on published schemas.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use express_semantics::{Checker, Outcome};

const CURRENT_LIBRARY: &str = "../smrl12/library";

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
    assert_no_remark_is_faulted(outcome);
}

fn assert_no_remark_is_faulted(outcome: &Outcome) {
    let mut diagnostics = outcome.diagnostics.iter();
    let warning = diagnostics.find(|it| it.code.starts_with("unknown-remark-"));
    assert_eq!(warning.map(|it| it.to_string()), None);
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

/// `listed` has a line for each schema with real faults: its name, and the codes of its errors.
/// `docs/library.md` says what is wrong with each.
fn assert_faults_are(outcome: &Outcome, listed: &str) {
    assert_no_remark_is_faulted(outcome);
    let mut found = BTreeMap::<_, BTreeSet<_>>::new();
    for error in outcome.diagnostics.iter().filter(|it| it.is_error()) {
        let names = express_parser::schema_names(error.primary.file.text());
        let name = names
            .iter()
            .rfind(|it| it.span.start <= error.primary.span.start);
        let codes = found
            .entry(name.unwrap().text.to_ascii_lowercase())
            .or_default();
        codes.insert(error.code);
    }
    let lines = found
        .iter()
        .map(|(name, codes)| format!("{name} {}", Vec::from_iter(codes.iter().copied()).join(" ")));
    assert_eq!(Vec::from_iter(lines), Vec::from_iter(listed.lines()));

    let page = std::fs::read_to_string(project("docs/library.md")).unwrap();
    for name in found.keys() {
        assert!(
            page.contains(&format!("`{name}`")),
            "{name} is not in the manual"
        );
    }
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn the_only_errors_in_the_older_library_are_its_known_faults() {
    let outcome = Checker::new().source(corpus("library")).check().unwrap();
    assert_eq!(outcome.sources.len(), 518);
    assert_faults_are(&outcome, include_str!("faults/older-library.txt"));
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn all_of_the_current_library_checks_but_its_known_faults_and_their_importers() {
    let checker = Checker::new()
        .source(corpus(CURRENT_LIBRARY))
        .for_diagnostics_only();
    let outcome = checker.check().unwrap();
    assert_eq!(outcome.sources.len(), 1317);
    assert_faults_are(&outcome, include_str!("faults/current-library.txt"));

    let part = checker.sound_part(&outcome).unwrap();
    assert_eq!(part.further_errors, []);
    assert_eq!(
        (part.program.unwrap().schemas().len(), part.left_out.len()),
        (1257, 60)
    );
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
fn the_shipped_modules_check_against_the_published_libraries() {
    let checker = Checker::new()
        .source(project("schemas"))
        .exclude(project("schemas/support"));
    let checker = checker.allow("illegal-qualifier");
    for library in ["library", CURRENT_LIBRARY] {
        let outcome = checker.clone().include(corpus(library)).check().unwrap();
        assert_no_error(&outcome);
        let mut files = outcome.diagnostics.iter().map(|it| it.primary.file.path());
        assert_eq!(files.find(|it| it.starts_with(project("schemas"))), None);
    }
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
