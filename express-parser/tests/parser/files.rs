//! Each input in `errors/` and `format/` against the `.snap` file beside it.

use std::collections::BTreeSet;
use std::path::Path;

use express_parser::{SourceFile, codes, format, parse};

use crate::common::{checked_format, without_spans};

fn inputs(folder: &str) -> Vec<SourceFile> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/parser")
        .join(folder);
    let paths = std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    paths
        .filter(|path| path.extension().is_some_and(|extension| extension == "exp"))
        .map(|path| {
            SourceFile::from_bytes(path.file_name().unwrap(), &std::fs::read(&path).unwrap())
        })
        .collect()
}

fn assert_snapshots(folder: &str, output: impl Fn(&SourceFile) -> String) {
    for file in inputs(folder) {
        let name = file.path().file_stem().unwrap().to_str().unwrap();
        insta::with_settings!({ snapshot_path => folder, prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(name, output(&file));
        });
    }
}

#[test]
fn diagnostics() {
    assert_snapshots("errors", |file| {
        let rendered: Vec<_> = parse(file)
            .diagnostics
            .iter()
            .map(ToString::to_string)
            .collect();
        rendered.join("\n\n")
    });
}

#[test]
fn formatting() {
    assert_snapshots("format", checked_format);
}

#[test]
fn every_code_is_listed_and_has_a_case() {
    let diagnostics = inputs("errors")
        .iter()
        .flat_map(|file| parse(file).diagnostics)
        .collect::<Vec<_>>();
    let seen: BTreeSet<_> = diagnostics
        .iter()
        .map(|it| it.code)
        .chain([codes::LIMIT, codes::GUESSED_ENCODING])
        .collect();
    assert_eq!(seen, codes::ALL.iter().map(|(code, _)| *code).collect());
}

#[test]
fn misprints_parse_as_their_suggestions_would() {
    let file = inputs("errors")
        .into_iter()
        .find(|file| file.path() == Path::new("misprints.exp"))
        .unwrap();
    let damaged = parse(&file);
    let mut text = file.text().to_owned();
    for diagnostic in damaged.diagnostics.iter().rev() {
        let suggestion = diagnostic.suggestion.as_ref().unwrap();
        text.replace_range(suggestion.span.range(), &suggestion.replacement);
    }
    let repaired = parse(&crate::file(&text));
    assert_eq!(repaired.diagnostics, []);
    assert_eq!(
        without_spans(&damaged.schemas),
        without_spans(&repaired.schemas)
    );
    assert_eq!(
        format(&file).unwrap_err().diagnostics(),
        damaged.diagnostics
    );
}
