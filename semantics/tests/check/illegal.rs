//! Text that breaks ISO 10303-11 and compiles all the same.
//!
//! In `illegal/`, a faulty line ends in `-- code clause`. Every other line is legal.

use std::fs;

use express_semantics::{Checker, Outcome};

use crate::{check, codes};

const HEAD: &str = "SCHEMA s; ENTITY e; l : LIST OF REAL; WHERE\n";
const TAIL: &str = "END_ENTITY; END_SCHEMA;";

#[test]
fn each_marked_line_is_reported_with_its_clause_and_no_other_is() {
    insta::glob!("illegal/*.exp", |path| {
        let text = fs::read_to_string(path).unwrap();
        let marked = text.lines().zip(1..).filter_map(|(line, number)| {
            let (code, clause) = line.split_once(" -- ")?.1.split_once(' ')?;
            Some(format!("{number}: {code} ISO 10303-11, {clause}"))
        });
        let marked: Vec<_> = marked.collect();
        let denied = Checker::new()
            .text(path, &text)
            .deny("illegal")
            .check()
            .unwrap();
        let found = denied.diagnostics.iter().map(|it| {
            assert!(it.is_error(), "{it}");
            format!("{}: {} {}", it.position().line, it.code, it.primary.message)
        });
        let found: Vec<_> = found.collect();
        let missed: Vec<_> = marked.iter().filter(|it| !found.contains(it)).collect();
        let extra: Vec<_> = found.iter().filter(|it| !marked.contains(it)).collect();
        assert!(
            found == marked,
            "{path:?}\nmissed {missed:#?}\nextra {extra:#?}"
        );
        assert!(check(&text).program.is_some());
    });
}

#[test]
fn the_group_covers_what_breaks_the_standard_and_the_last_word_counts() {
    let text = format!("{HEAD} l < l; l = 1; 'S.X' IN TYPEOF(SELF); {TAIL}");
    let checker = || Checker::new().text("s.exp", &text);
    let errors = |checker: Checker| -> Vec<_> {
        let diagnostics = checker.check().unwrap().diagnostics;
        diagnostics
            .iter()
            .filter(|it| it.is_error())
            .map(|it| it.code)
            .collect()
    };
    assert_eq!(
        errors(checker().deny("illegal")),
        ["illegal-operand", "type-mismatch"]
    );
    assert_eq!(errors(checker().deny("type-mismatch")), ["type-mismatch"]);
    assert_eq!(
        errors(checker().deny("illegal").allow("type-mismatch")),
        ["illegal-operand"]
    );
    let allowed = checker().deny("illegal-operand").allow("illegal").check();
    assert_eq!(codes(&allowed.unwrap()), ["unknown-type-string"]);
}

#[test]
fn a_habit_is_reported_once_unless_it_is_denied() {
    let with = |places: usize| format!("{HEAD}{}{TAIL}", "l < l;\n".repeat(places));
    assert_eq!(check(&with(3)).diagnostics.len(), 3);
    let Outcome { diagnostics, .. } = check(&with(4));
    let helps: Vec<_> = diagnostics.iter().map(|it| it.help.as_deref()).collect();
    let help =
        "3 more places in this file violate this clause; `--deny illegal-operand` lists them";
    assert_eq!(helps, [Some(help)]);
    let denied = Checker::new()
        .text("s.exp", with(4))
        .deny("illegal")
        .check();
    assert_eq!(denied.unwrap().diagnostics.len(), 4);
}

#[test]
fn what_follows_from_an_error_is_not_reported() {
    assert_eq!(
        codes(&check(&format!("{HEAD} SIZEOF(m) > 0; {TAIL}"))),
        ["unknown-name"]
    );
}
