//! A name that leads nowhere would be missed by a rename, so in sound files none may.

use std::path::Path;

use express_parser::Limits;
use express_parser::editing::LexemeKind;
use express_semantics::Checker;

use super::Analysis;
use crate::positions::ColumnUnit;
use crate::workspace::{Folder, Reading, TextSettings, Workspace};

/// The names in a folder that lead to no declaration and have no diagnostic, and how many names there are.
fn lost_names(folder: &Path, is_wanted: impl Fn(&Path) -> bool) -> (Vec<String>, usize) {
    let (limits, unit) = (Limits::default(), ColumnUnit::Utf16);
    let mut workspace = Workspace::new(Checker::new(), TextSettings { limits, unit });
    workspace.projects.push(Folder::new(folder));
    workspace.scan();
    let files = Vec::from_iter(workspace.files().filter(|it| is_wanted(it.path())).cloned());
    let analysis = Analysis::new(&workspace, &files, Reading::AsWritten);
    let (mut lost, mut count) = (Vec::new(), 0);
    for file in &files {
        let diagnostics = analysis
            .survey
            .diagnostics
            .iter()
            .filter(|it| it.primary.file.path() == file.path());
        let reported = Vec::from_iter(diagnostics.map(|it| it.primary.span));
        for [before, name] in file.lexemes().array_windows() {
            // The index of a mapping path and the label of a case are declared nowhere.
            let is_free = file.path().extension().unwrap() == "mapping"
                && (file.slice(before.span) == "CASE"
                    || ["i", "n", "OPTIONAL", "EXTENDS", "MAPPING_OF"]
                        .contains(&file.slice(name.span)));
            if name.kind != LexemeKind::Name || is_free || reported.contains(&name.span) {
                continue;
            }
            count += 1;
            let mentions = analysis.mentions_at(file, name.span.start);
            let is_found = |it: &super::Mention| {
                let namer = analysis.namer(it, file);
                it.span == name.span
                    && namer.is_some_and(|it| it.text().eq_ignore_ascii_case(file.slice(name.span)))
            };
            if !mentions.iter().any(is_found) {
                lost.push(format!(
                    "{} {}",
                    file.describe(name.span),
                    file.slice(name.span)
                ));
            }
        }
    }
    (lost, count)
}

#[test]
fn every_name_in_the_shipped_modules_leads_to_its_declaration() {
    let schemas = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../schemas");
    // The mappings of the support schemas have OPTIONAL entries for other editions.
    let is_exact =
        |it: &Path| it.extension().unwrap() != "mapping" || it.ends_with("module.mapping");
    let (lost, count) = lost_names(&schemas, is_exact);
    assert_eq!(lost, [""; 0]);
    assert!(count > 2000, "{count}");
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn every_name_in_published_schemas_leads_to_its_declaration() {
    let corpus = std::env::var_os("EXPRESS_CORPUS").expect("EXPRESS_CORPUS is not set");
    for name in ["ap242e4.exp", "ifc4x3.exp"] {
        let (lost, count) = lost_names(&Path::new(&corpus).join("schemas/long"), |it| {
            it.ends_with(name)
        });
        assert_eq!(lost, [""; 0]);
        assert!(count > 10_000, "{count}");
    }
}
