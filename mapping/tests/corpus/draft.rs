//! The tables of a draft of AP210, as they were published.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::fs;

use express_mapping::compiler::check_sound_entries;
use express_semantics::{Checker, Diagnostic};

use crate::corpus;

/// A mapping file with one line for each row, and those of its lines that have a reference path.
fn mapping_file(table: &str) -> (String, Vec<usize>) {
    let mut lines = vec![(
        "MAPPING 1 FROM AP210_ARM TO electronic_assembly_interconnect_and_packaging_design;"
            .to_owned(),
        false,
    )];
    let mut entities = BTreeMap::<_, Vec<_>>::new();
    for row in table.lines().skip(1) {
        let row: [&str; 5] = Vec::from_iter(row.split('\t')).try_into().unwrap();
        entities.entry(row[0]).or_default().push(row);
    }
    for mut rows in entities.into_values() {
        rows.sort_by_key(|row| !row[1].is_empty());
        for [entity, attribute, to, element, path] in rows {
            let heading = match (attribute, to) {
                ("", _) => format!("ENTITY {entity}"),
                (_, "") => format!("ATTRIBUTE {attribute}"),
                _ => format!("ATTRIBUTE {attribute} TO {to}"),
            };
            let body = match (element, path) {
                (_, "") => element.to_owned(),
                ("PATH", _) => format!("PATH {path}"),
                _ => format!("{element} PATH {path}"),
            };
            lines.push((format!("{heading} : {body};"), !path.is_empty()));
        }
        lines.push(("END_ENTITY;".to_owned(), false));
    }
    let with_paths = (1..).zip(&lines).filter(|(_, line)| line.1).map(|it| it.0);
    let mut text = String::new();
    lines
        .iter()
        .for_each(|line| writeln!(text, "{}", line.0).unwrap());
    (text, with_paths.collect())
}

fn verdict(diagnostic: Option<&Diagnostic>) -> &str {
    let Some(diagnostic) = diagnostic else {
        return "accepted";
    };
    let is_in_heading = diagnostic.position().column == "ATTRIBUTE ".len() + 1;
    match (diagnostic.code, &*diagnostic.message) {
        ("unpaired-value", _) => "accepted, but needs VALUES",
        ("unknown-attribute", _) if is_in_heading => "the ARM entity has no such attribute",
        ("mapping-step", _) => "a step does not follow",
        ("mapping-type", it) if it.starts_with("this is not a value") => {
            "the attribute cannot hold its target"
        }
        ("mapping-type", it) if it.starts_with("the path ends at") => {
            "the path ends beside its target"
        }
        ("mapping-type", it) if it.starts_with("the attribute's type is") => {
            "the value is of another sort"
        }
        (_, message) => message,
    }
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn each_path_is_accepted_or_has_a_known_kind_of_fault() {
    let draft = corpus().join("mappings/ap210-draft");
    let table = fs::read(draft.join("rows.tsv")).unwrap();
    let (text, paths) = mapping_file(&String::from_utf8_lossy(&table));
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("draft.mapping");
    fs::write(&file, text).unwrap();
    let checker = Checker::new().source(&file).include(draft);
    let outcome = check_sound_entries(&checker.allow("unmapped-entity")).unwrap();
    assert_eq!(outcome.mappings.len(), 1);

    let mut by_line = BTreeMap::new();
    let diagnostics = outcome.schemas.diagnostics.iter();
    for diagnostic in diagnostics.filter(|it| it.primary.file.path() == file) {
        let known = by_line
            .entry(diagnostic.position().line)
            .or_insert(diagnostic);
        if diagnostic.is_error() {
            *known = diagnostic;
        }
    }
    let mut counts = BTreeMap::<_, usize>::new();
    for line in &paths {
        *counts
            .entry(verdict(by_line.get(line).copied()))
            .or_default() += 1;
    }
    assert_eq!(paths.len(), 3449);
    assert_eq!(
        Vec::from_iter(counts),
        [
            ("a step does not follow", 17),
            ("accepted", 3218),
            ("accepted, but needs VALUES", 20),
            ("the ARM entity has no such attribute", 142),
            ("the attribute cannot hold its target", 13),
            ("the path ends beside its target", 25),
            ("the value is of another sort", 14),
        ]
    );
}
