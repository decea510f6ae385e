//! Each schema in `diagnostics/` stands beside what is reported for it.

use std::fs;
use std::path::Path;

use express_semantics::{Checker, Error, Severity};

use crate::codes;

fn in_crate(path: &str) -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

#[test]
fn faulty_schemas_get_the_expected_diagnostics() {
    insta::glob!("diagnostics/*.exp", |path| {
        let text = fs::read_to_string(path).unwrap();
        let checker = Checker::new().text(path.file_name().unwrap(), text);
        let outcome = checker.check().unwrap();
        let has_error = outcome.diagnostics.iter().any(|it| it.is_error());
        assert_eq!(outcome.program.is_none(), has_error);
        let rendered: Vec<_> = outcome
            .diagnostics
            .iter()
            .map(|it| it.to_string())
            .collect();
        insta::with_settings!({
            snapshot_path => "diagnostics",
            snapshot_suffix => "",
            prepend_module_to_snapshot => false,
            omit_expression => true,
        }, {
            let name = path.file_stem().unwrap().to_str().unwrap();
            insta::assert_snapshot!(name, rendered.join("\n\n"));
        });
    });
}

#[test]
fn the_manual_lists_every_code_with_its_severity() {
    let page = fs::read_to_string(in_crate("../docs/diagnostics.md")).unwrap();
    let (errors, lints) = page.split_once("\n## Lints").unwrap();
    for (code, severity) in express_semantics::codes() {
        let section = if severity == Severity::Error {
            errors
        } else {
            lints
        };
        assert!(
            section.contains(&format!("\n| `{code}` |")),
            "{severity} {code}"
        );
    }
}

#[test]
fn the_shipped_schemas_check_cleanly() {
    let outcome = Checker::new()
        .source(in_crate("../schemas"))
        .check()
        .unwrap();
    // The published listings use four group references as values.
    let found = outcome
        .diagnostics
        .iter()
        .map(|it| (it.code, &*it.primary.message));
    assert_eq!(
        found.collect::<Vec<_>>(),
        [("illegal-qualifier", "ISO 10303-11, 12.7.4"); 4]
    );
    assert!(outcome.program.unwrap().schemas().len() > 10);
}

#[test]
fn lints_are_allowed_and_denied_by_code() {
    let text = "SCHEMA s; ENTITY e; WHERE 'S.X' IN TYPEOF(SELF); END_ENTITY; END_SCHEMA;";
    let checker = || Checker::new().text("s.exp", text);
    let lint = "unknown-type-string";

    let warned = checker().check().unwrap();
    assert_eq!(
        (codes(&warned), warned.program.is_some()),
        (vec![lint], true)
    );
    let denied = checker().allow(lint).deny(lint).check().unwrap();
    assert!(denied.diagnostics[0].is_error() && denied.program.is_none());
    let allowed = checker().deny(lint).allow(lint).check().unwrap();
    assert!(allowed.diagnostics.is_empty() && allowed.program.is_some());

    assert!(matches!(
        checker().deny("typo").check(),
        Err(Error::UnknownCode(_))
    ));
    assert!(matches!(
        checker().allow("unknown-name").check(),
        Err(Error::NotALint(_))
    ));
}
