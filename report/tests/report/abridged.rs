//! Loading only the rules that some files need changes no report.

use std::path::Path;

use express_parser::SourceFile;
use express_report::{Assessor, Detail, ModelReader};

use crate::*;

fn report(reader: ModelReader<'_>, schema: &str, file: &Path) -> (String, usize) {
    let schema = corpus(&format!("schemas/long/{schema}.exp"));
    let mut reader = reader.schema(schema).unwrap();
    let loaded = reader.read(file).unwrap();
    let text = (reader.assess(&loaded, &Assessor::new())).to_text("a.stp", Detail::Full);
    (text, loaded.model().schema().rule_texts().len())
}

/// The share of the rules that were loaded.
fn assert_alike(schema: &str, file: &Path) -> f64 {
    let reader = || ModelReader::new(Checker::new());
    let (expected, all) = report(reader(), schema, file);
    let (found, some) = report(reader().only_for(&[file], []), schema, file);
    assert_eq!(found, expected, "{}", file.display());
    some as f64 / all as f64
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn each_published_text_is_sound_and_keeps_the_rules_of_the_entities_asked_for() {
    for edition in Published::all() {
        let file = SourceFile::read(file_of(edition.name())).unwrap();
        assert_eq!(Published::with_exact_text(file.text()), Some(edition));
        let whole = published(edition.name()).rule_texts();
        let owner = |rule: &str| rule.split('.').next().unwrap().to_ascii_lowercase();
        let owners = Vec::from_iter(whole.iter().step_by(20).map(|(name, _)| owner(name)));
        let checker = Checker::new().abridged(&file, owners.iter().map(String::as_str));
        let abridged = express_interpreter::load_with(&checker.unwrap()).unwrap();
        let kept = abridged.sources().next().unwrap().rule_texts();
        let mut wanted = whole
            .iter()
            .filter(|(name, _)| owners.contains(&owner(name)));
        assert!(wanted.all(|it| kept.contains(it)), "{}", edition.name());
    }
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn real_files_get_the_same_reports() {
    for row in table("step/expected.tsv") {
        let file = corpus("step").join(&row["file"]);
        assert!(assert_alike(&row["schema"], &file) < 0.8);
    }
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn a_keyword_that_the_search_misses_brings_in_the_whole_schema() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("a.stp");
    let records = "#1=DIRECTION/* of nothing */('',(0.,0.));";
    std::fs::write(&file, exchange_file("CONFIG_CONTROL_DESIGN", records)).unwrap();
    assert_eq!(assert_alike("ap203", &file), 1.0);
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn a_rule_that_is_named_is_loaded() {
    let (file, named) = (
        corpus("step/cube_hole.step"),
        String::from("Right_Circular_Cone.wr1"),
    );
    let reader = ModelReader::new(Checker::new()).only_for(&[&file], [&named]);
    let loaded = reader
        .schema(file_of("ap214e3"))
        .unwrap()
        .read(&file)
        .unwrap();
    assert!(loaded.has_rule(&named) && !loaded.has_rule("torus.wr1"));
}
