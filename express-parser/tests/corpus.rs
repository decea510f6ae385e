//! The published schemas.

use std::path::{Path, PathBuf};

use express_parser::{SourceFile, parse, schema_names};

mod common;

fn corpus() -> Vec<SourceFile> {
    let root = PathBuf::from(std::env::var_os("EXPRESS_CORPUS").expect("EXPRESS_CORPUS is set"));
    let mut files = Vec::new();
    collect(&root.join("schemas"), &mut files);
    assert_eq!(files.len(), 518 + 11);
    files
}

fn collect(folder: &Path, files: &mut Vec<SourceFile>) {
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            collect(&path, files);
        } else if path.extension().is_some_and(|extension| extension == "exp") {
            files.push(SourceFile::read(path).unwrap());
        }
    }
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn every_file_parses_and_the_scan_finds_its_schemas() {
    let mut report = String::new();
    for file in corpus() {
        let parsed = parse(&file);
        report.extend(
            parsed
                .diagnostics
                .iter()
                .filter(|diagnostic| diagnostic.is_error())
                .map(|diagnostic| format!("{diagnostic}\n")),
        );
        let names: Vec<_> = parsed
            .schemas
            .into_iter()
            .map(|schema| schema.name)
            .collect();
        assert_eq!(schema_names(file.text()), names, "{file:?}");
    }
    assert!(report.is_empty(), "{report}");
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn formatting_keeps_the_tree_and_the_remarks_and_is_idempotent() {
    for file in corpus() {
        common::checked_format(&file);
    }
}
