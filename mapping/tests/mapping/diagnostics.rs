//! Each file in `diagnostics/` stands in for the mapping of its ARM, beside what it must give.

use express_mapping::compiler::{Files, compile};
use express_semantics::SourceFile;

use crate::support::{folders, program};

fn files(source: SourceFile) -> Files {
    let mut files = Files::find(&folders(), &[], &[]).unwrap();
    files.included = std::mem::replace(&mut files.sources, vec![source]);
    files
}

#[test]
fn the_shipped_mappings_are_clean() {
    let files = Files::find(&folders(), &[], &[]).unwrap();
    let outcome = compile(&program(), &files);
    assert_eq!(outcome.diagnostics, []);
    assert_eq!(outcome.mappings.len(), files.sources.len());
}

#[test]
fn faulty_mappings_are_explained() {
    let program = program();
    insta::glob!("..", "diagnostics/*.mapping", |path| {
        let text = std::fs::read_to_string(path).unwrap();
        let source = SourceFile::new(path.file_name().unwrap(), text);
        let outcome = compile(&program, &files(source));
        let rendered: Vec<_> = outcome
            .diagnostics
            .iter()
            .map(|it| it.to_string())
            .collect();
        assert!(!rendered.is_empty());
        crate::support::expect(path, &rendered.join("\n\n"));
    });
}

fn codes(entry: &str) -> Vec<&'static str> {
    let text = format!("MAPPING 1 FROM Rail_arm TO Rail_mim; ENTITY Line : {entry}; END_ENTITY;");
    let outcome = compile(&program(), &files(SourceFile::new("a.mapping", text)));
    outcome.diagnostics.iter().map(|it| it.code).collect()
}

#[test]
fn huge_paths_are_refused() {
    assert_eq!(codes(&"{".repeat(100_000)), ["syntax"]);
    assert_eq!(
        codes(&"(route) (route) route ".repeat(60)),
        ["mapping-limit"]
    );
    assert_eq!(codes(&"(route) route ".repeat(50_000)), ["mapping-limit"]);
    assert_eq!(codes(&"route {route} ".repeat(50_000)), ["mapping-limit"]);
}

#[test]
fn no_truncation_of_a_mapping_panics() {
    let program = program();
    let text = include_str!("../notation/module.mapping");
    for (end, _) in text.match_indices(|c: char| !c.is_alphanumeric()) {
        let mut files = Files::default();
        files.sources = vec![SourceFile::new("cut.mapping", &text[..end])];
        let outcome = compile(&program, &files);
        let is_refused = outcome.diagnostics.iter().any(|it| it.is_error());
        assert_eq!(outcome.mappings.is_empty(), is_refused, "cut at {end}");
    }
}
