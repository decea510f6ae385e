//! Each file in `diagnostics/` stands in for the mapping of its ARM, beside what it must give.

use express_mapping::compiler::{Outcome, check};
use express_semantics::Checker;

use crate::support::{expect, folders, path};

#[test]
fn faulty_mappings_are_explained() {
    insta::glob!("..", "diagnostics/*.mapping", |file| {
        let checker = Checker::new().source(file).allow("illegal-qualifier");
        let outcome = check(&folders().into_iter().fold(checker, Checker::include)).unwrap();
        let diagnostics = outcome.schemas.diagnostics.iter();
        let rendered: Vec<_> = diagnostics.map(ToString::to_string).collect();
        assert!(!rendered.is_empty());
        let name = file.file_name().unwrap().to_str().unwrap();
        expect(
            file,
            &rendered.join("\n\n").replace(file.to_str().unwrap(), name),
        );
    });
}

fn check_text(text: &str, checker: Checker) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.mapping"), text).unwrap();
    check(
        &checker
            .source(folder.path())
            .include(path("mapping/tests/notation")),
    )
    .unwrap()
}

fn codes(entry: &str, checker: Checker) -> Vec<&'static str> {
    let text = format!("MAPPING 1 FROM Rail_arm TO Rail_mim; ENTITY Line : {entry}; END_ENTITY;");
    let diagnostics = check_text(&text, checker.allow("unmapped-entity"))
        .schemas
        .diagnostics;
    diagnostics.iter().map(|it| it.code).collect()
}

#[test]
fn warnings_are_allowed_and_denied_by_code() {
    let lint = "unmapped-attribute";
    assert_eq!(codes("route", Checker::new()), [lint, lint]);
    assert_eq!(codes("route", Checker::new().allow(lint)), [""; 0]);
    let empty = "MAPPING 1 FROM Rail_arm TO Rail_mim;";
    assert_eq!(check_text(empty, Checker::new()).mappings.len(), 1);
    let denied = check_text(empty, Checker::new().deny("unmapped-entity"));
    assert!(denied.mappings.is_empty() && denied.schemas.program.is_none());
}

#[test]
fn an_arm_has_one_mapping() {
    let checker = Checker::new().source(path("mapping/tests/notation"));
    assert_eq!(codes("route", checker), ["duplicate-mapping"]);
}

#[test]
fn huge_paths_are_refused() {
    for (piece, count, code) in [
        ("{", 100_000, "syntax"),
        ("(route) (route) route ", 60, "limit"),
        ("(route) route ", 50_000, "limit"),
        ("route {route} ", 50_000, "limit"),
    ] {
        assert_eq!(codes(&piece.repeat(count), Checker::new()), [code]);
    }
}

#[test]
fn a_mapping_that_is_cut_short_is_an_error() {
    let text = include_str!("../notation/module.mapping");
    for (end, _) in text.match_indices([' ', '.', '\'']) {
        let cut = text[..end].trim_end();
        let is_whole = cut.ends_with("END_ENTITY;") || cut.ends_with("Rail_mim;");
        let outcome = check_text(cut, Checker::new());
        assert!(is_whole || outcome.mappings.is_empty(), "cut at {end}");
    }
}

#[test]
fn swapped_letters_get_a_suggestion() {
    let text = "MAPPING 1 FROM Rail_arm TO Rail_mim; ENTITY Line : rotue; END_ENTITY;";
    let diagnostics = check_text(text, Checker::new()).schemas.diagnostics;
    assert_eq!(
        diagnostics[0].suggestion.as_ref().unwrap().replacement,
        "route"
    );
}
