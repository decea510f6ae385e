//! Schemas that several files declare.

use std::path::Path;

use express_semantics::{Checker, Outcome};

use crate::codes;
use crate::loading::folder;

const CURRENT: &str =
    "SCHEMA fixings; ENTITY bolt; END_ENTITY; ENTITY nut; END_ENTITY; END_SCHEMA;";
/// Its copy of `fixings` is old and has a mistake.
const BUNDLE: &str =
    "SCHEMA Fixings; ENTITY bolt END_ENTITY; END_SCHEMA; SCHEMA tools; END_SCHEMA;";
const USER: &str = "SCHEMA kit; USE FROM fixings (nut); USE FROM tools; END_SCHEMA;";

fn file_of<'o>(outcome: &'o Outcome, schema: &str) -> &'o Path {
    let program = outcome.program.as_ref().expect("no errors");
    program[program.schema_named(schema).unwrap()].source.path()
}

#[test]
fn a_file_of_one_schema_beats_a_bundle_among_the_sources_or_in_a_folder() {
    for bundle in ["a.exp", "z.exp"] {
        let root = folder(&[(bundle, BUNDLE), ("m.exp", CURRENT)]);
        let (root, user) = (root.path(), Checker::new().text("kit.exp", USER));
        for checker in [user.clone().include(root), user.source(root)] {
            let outcome = checker.check().unwrap();
            assert_eq!(codes(&outcome), ["duplicate-schema"]);
            assert_eq!(file_of(&outcome, "fixings"), root.join("m.exp"));
            assert_eq!(file_of(&outcome, "tools"), root.join(bundle));
            let warning = outcome.diagnostics[0].to_string();
            assert!(warning.contains(bundle) && warning.contains("contains no other schema"));

            let denied = checker.deny("duplicate-schema").check().unwrap();
            assert!(denied.program.is_none());
        }
    }
}

#[test]
fn an_earlier_folder_beats_a_file_of_one_schema() {
    let first = folder(&[("all.exp", &format!("{CURRENT} SCHEMA tools; END_SCHEMA;"))]);
    let second = folder(&[("one.exp", CURRENT)]);
    let checker = Checker::new().text("kit.exp", USER).include(first.path());
    let outcome = checker.include(second.path()).check().unwrap();
    assert_eq!(file_of(&outcome, "fixings"), first.path().join("all.exp"));
    assert!(
        outcome.diagnostics[0]
            .to_string()
            .contains("folder comes first")
    );
}

#[test]
fn of_equals_the_first_wins_and_one_warning_counts_the_rest() {
    let root =
        folder(&["a.exp", "b.exp", "c.exp", "d.exp", "e.exp", "f.exp"].map(|it| (it, CURRENT)));
    let outcome = Checker::new().source(root.path()).check().unwrap();
    assert_eq!(file_of(&outcome, "fixings"), root.path().join("a.exp"));
    assert_eq!(codes(&outcome), ["duplicate-schema"]);
    assert!(outcome.diagnostics[0].message.ends_with("d.exp, 2 more"));
    assert_eq!((outcome.sources.len(), outcome.files_read.len()), (1, 6));
}

#[test]
fn there_is_no_warning_where_nothing_is_chosen() {
    let root = folder(&[
        ("inner/fixings.exp", CURRENT),
        (
            "a.exp",
            "SCHEMA tools; END_SCHEMA; SCHEMA unused; END_SCHEMA;",
        ),
        ("b.exp", "SCHEMA unused; END_SCHEMA;"),
        ("kit.exp", "SCHEMA kit; END_SCHEMA;"),
    ]);
    let checker = Checker::new().text("own.exp", USER).include(root.path());
    let outcome = checker
        .include(root.path().join("inner/../inner"))
        .check()
        .unwrap();
    assert_eq!(outcome.diagnostics, []);
}
