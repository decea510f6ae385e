//! Every rule of the shipped modules, on the files of `tests/populations`, through both back ends.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use codegen_tests::mutation;
use express_interpreter::{Checker, Schemas};
use express_runtime::{Finding, ReadOptions, Schema};

fn checker() -> Checker {
    Checker::new().source("../../schemas").source("../schemas")
}

static INTERPRETED: LazyLock<Schemas> =
    LazyLock::new(|| express_interpreter::load_with(&checker()).unwrap());

fn files() -> Vec<PathBuf> {
    let folders = crate::SHIPPED.map(|schema| Path::new("../populations").join(schema));
    let entries = folders.iter().flat_map(fs::read_dir).flatten();
    let mut files: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    files.sort();
    assert!(!files.is_empty());
    files
}

/// The compiled and the interpreted schema that a file names.
fn back_ends(path: &Path) -> [Schema; 2] {
    let input = ReadOptions::new().open(path).unwrap();
    let name = input.header().schema_names().next().unwrap();
    let compiled = (generated_modules::schemas().into_iter())
        .chain(codegen_tests::configured_view::schemas())
        .find(|schema| schema.name().eq_ignore_ascii_case(name));
    [compiled.unwrap(), INTERPRETED.get(name).unwrap().clone()]
}

fn findings(back_ends: &[Schema; 2], text: &[u8]) -> Vec<Finding> {
    let [compiled, interpreted] = back_ends
        .each_ref()
        .map(|schema| schema.read_bytes(text).unwrap().validate().into_findings());
    assert_eq!(compiled, interpreted, "{}", String::from_utf8_lossy(text));
    compiled
}

fn label(finding: &Finding) -> String {
    let rule = finding.rule().unwrap_or(finding.message());
    match finding.instance() {
        Some(instance) => format!("{rule}#{instance}"),
        None => rule.to_owned(),
    }
}

fn expected(text: &str) -> BTreeSet<String> {
    let list = text
        .split_once("/* expect:")
        .map_or("", |(_, rest)| &rest[..rest.find("*/").unwrap()]);
    list.split_whitespace().map(String::from).collect()
}

/// Holds the files to their expectations with a published library in place of `schemas/support`.
/// One of the same name in `stand_ins` replaces a file whose entities that edition has changed.
fn assert_files_hold_against(library: &str, stand_ins: Option<&Path>) {
    let corpus = std::env::var_os("EXPRESS_CORPUS").expect("EXPRESS_CORPUS is not set");
    let checker = checker().exclude("../../schemas/support");
    let checker = checker.include(Path::new(&corpus).join(library));
    let checker = stand_ins.into_iter().fold(checker, Checker::source);
    let schemas = express_interpreter::load_with(&checker).unwrap();
    for path in files() {
        let stand_in = stand_ins.map(|it| it.join(path.file_name().unwrap()));
        let path = stand_in.filter(|it| it.exists()).unwrap_or(path);
        let input = ReadOptions::new().open(&path).unwrap();
        let schema = schemas
            .get(input.header().schema_names().next().unwrap())
            .unwrap();
        let report = input.read(schema).unwrap().validate();
        let found = BTreeSet::from_iter(report.findings().iter().map(label));
        assert_eq!(
            found,
            expected(&fs::read_to_string(&path).unwrap()),
            "{path:?}"
        );
    }
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn the_files_hold_against_the_library_of_the_standards_time() {
    assert_files_hold_against("schemas/library", None);
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn the_files_hold_against_the_current_library() {
    assert_files_hold_against("smrl12/library", Some(Path::new("current-library")));
}

#[test]
fn each_file_gives_exactly_the_findings_that_it_expects() {
    for path in files() {
        let text = fs::read_to_string(&path).unwrap();
        let found = findings(&back_ends(&path), text.as_bytes());
        assert_eq!(
            BTreeSet::from_iter(found.iter().map(label)),
            expected(&text),
            "{path:?}"
        );

        let name = path.file_name().unwrap().to_str().unwrap();
        let Some(rule) = name.strip_suffix(".fail.stp") else {
            assert!(found.is_empty(), "{path:?}");
            continue;
        };
        let finding = found
            .iter()
            .find(|finding| finding.rule() == Some(rule))
            .expect(name);
        let shown = finding.to_string();
        assert!(
            shown.contains(rule) && shown.contains(finding.rule_text().unwrap()),
            "{shown}"
        );
        if let Some(instance) = finding.instance() {
            let line = finding.line().unwrap();
            assert!(
                text.lines()
                    .nth(line as usize - 1)
                    .unwrap()
                    .starts_with(&format!("#{instance}="))
            );
            assert!(
                shown.contains(&format!("#{instance}, line {line}")),
                "{shown}"
            );
        }
    }
}

#[test]
fn each_rule_has_a_passing_and_a_violating_file() {
    let program = checker().check().unwrap().program.unwrap();
    let mut needed = Vec::new();
    for schema in crate::SHIPPED {
        let declared = &program[program.schema_named(schema).unwrap()].declarations;
        let mut need = |owner: &str, label: &str| needed.push(format!("{schema}/{owner}.{label}"));
        for entity in declared.entities.iter().map(|&id| &program[id]) {
            entity
                .where_rules
                .iter()
                .for_each(|rule| need(&entity.name, &rule.label));
            entity
                .unique_rules
                .iter()
                .for_each(|rule| need(&entity.name, &rule.label));
        }
        for ty in declared.types.iter().map(|&id| &program[id]) {
            ty.where_rules
                .iter()
                .for_each(|rule| need(&ty.name, &rule.label));
        }
        for rule in declared.rules.iter().map(|&id| &program[id]) {
            rule.clauses
                .iter()
                .for_each(|clause| need(&rule.name, &clause.label));
        }
    }
    assert!(!needed.is_empty());
    let paths = needed
        .iter()
        .flat_map(|rule| ["pass", "fail"].map(|it| format!("../populations/{rule}.{it}.stp")));
    let missing: Vec<_> = paths.filter(|path| !Path::new(path).exists()).collect();
    assert_eq!(missing, [""; 0]);
}

#[test]
fn the_back_ends_agree_on_mutated_files() {
    let mut changed = 0;
    for path in files() {
        let (text, back_ends) = (fs::read(&path).unwrap(), back_ends(&path));
        let before = findings(&back_ends, &text);
        for seed in 0..10 {
            changed += usize::from(findings(&back_ends, &mutation::mutated(&text, seed)) != before);
        }
    }
    assert!(
        changed > files().len(),
        "the mutations must reach the checks"
    );
}
