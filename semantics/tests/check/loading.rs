//! Finding schemas in files and folders.

use std::fs;

use express_semantics::{Checker, Error, Origin, Outcome};
use tempfile::TempDir;

use crate::codes;

pub fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

fn schemas(outcome: &Outcome) -> Vec<(&str, Origin)> {
    let program = outcome.program.as_ref().expect("no errors");
    program
        .schemas()
        .map(|(_, it)| (&*it.name, it.origin))
        .collect()
}

#[test]
fn a_folder_is_searched_to_any_depth_and_each_file_is_read_once() {
    let root = folder(&[
        ("deep/er/A.EXP", "SCHEMA zeta; END_SCHEMA;"),
        ("b.exp", "SCHEMA Alpha; END_SCHEMA;"),
        ("notes.txt", "not a schema"),
        ("old/b.exp", "SCHEMA alpha; END_SCHEMA;"),
    ]);
    let root = root.path();
    let checker = Checker::new()
        .source(root)
        .source(root.join("deep/../b.exp"));
    let outcome = checker.exclude(root.join("old")).check().unwrap();
    assert_eq!(
        schemas(&outcome),
        [("Alpha", Origin::Source), ("zeta", Origin::Source)]
    );
    assert_eq!(
        outcome.files_read,
        [root.join("b.exp"), root.join("deep/er/A.EXP")]
    );
    assert_eq!(outcome.folders_read, [root]);
}

#[test]
fn include_folders_give_only_what_is_imported() {
    let library = folder(&[
        (
            "x/1.exp",
            "SCHEMA BASE; USE FROM own (mine); END_SCHEMA; SCHEMA unused; USE FROM gone; END_SCHEMA;",
        ),
        ("broken.exp", "SCHEMA broken; ENTITY ;"),
        ("own.exp", "SCHEMA own; END_SCHEMA;"),
    ]);
    let own = "SCHEMA own; USE FROM base; ENTITY mine; END_ENTITY; END_SCHEMA;";
    let outcome = Checker::new()
        .text("own.exp", own)
        .include(library.path())
        .check()
        .unwrap();
    assert_eq!(
        schemas(&outcome),
        [("BASE", Origin::Included), ("own", Origin::Source)]
    );
    assert_eq!(outcome.folders_read, [library.path()]);
}

#[test]
fn the_first_include_folder_wins_and_a_schema_can_be_asked_for_by_name() {
    let first = folder(&[("a.exp", "SCHEMA Part; END_SCHEMA;")]);
    let second = folder(&[("a.exp", "SCHEMA part; END_SCHEMA;")]);
    let checker = Checker::new().include(first.path()).include(second.path());
    let outcome = checker.clone().schema("PART").check().unwrap();
    assert_eq!(schemas(&outcome), [("Part", Origin::Source)]);
    assert!(matches!(
        checker.schema("tool").check(),
        Err(Error::NoSuchSchema(_))
    ));
}

#[test]
fn a_fault_in_an_imported_file_is_reported() {
    let library = folder(&[(
        "a.exp",
        "SCHEMA base; ENTITY e; a : gone; END_ENTITY; END_SCHEMA;",
    )]);
    let checker = Checker::new().text("top.exp", "SCHEMA top; USE FROM base; END_SCHEMA;");
    let outcome = checker.include(library.path()).check().unwrap();
    assert_eq!(codes(&outcome), ["unknown-name"]);
}

#[test]
fn what_cannot_be_read_is_not_a_diagnostic() {
    let root = folder(&[]);
    let gone = root.path().join("gone");
    for checker in [Checker::new().source(&gone), Checker::new().include(&gone)] {
        assert!(matches!(checker.check(), Err(Error::Io { path, .. }) if path == gone));
    }
}

#[test]
fn the_letter_of_the_standard_is_held_only_against_sources() {
    let root = folder(&[
        ("own.exp", "SCHEMA own; USE FROM base; END_SCHEMA;"),
        (
            "library/base.exp",
            "SCHEMA base; TYPE t = REAL(0); END_TYPE; TYPE s = SELECT (t, t); END_TYPE; END_SCHEMA;",
        ),
    ]);
    let own = Checker::new()
        .source(root.path().join("own.exp"))
        .deny("illegal");
    let library = root.path().join("library");
    let included = own.clone().include(&library).check().unwrap();
    assert_eq!(codes(&included), ["repeated"]);
    assert!(included.program.is_some());
    let as_source = own.source(&library).check().unwrap();
    assert_eq!(codes(&as_source), ["illegal-bound", "repeated"]);
    assert!(as_source.program.is_none());
}
