//! The five standards, which are kept beside the corpus.

use std::path::PathBuf;

use express_extract::{Extraction, SourceFile, extract};
use express_semantics::Checker;

fn extract_part(part: &str) -> Extraction {
    let corpus = PathBuf::from(std::env::var_os("EXPRESS_CORPUS").expect("EXPRESS_CORPUS is set"));
    let mut paths = std::fs::read_dir(corpus.join("../standards"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let path = paths.find(|path| {
        path.file_name()
            .unwrap()
            .to_string_lossy()
            .starts_with(part)
    });
    extract(&SourceFile::read(path.unwrap()).unwrap())
}

#[test]
#[ignore = "needs EXPRESS_CORPUS, and the standards beside it"]
fn standards_each_give_both_schemas_with_all_their_entities() {
    let parts = [
        ("1020", "product_version_relationship", [2, 0]),
        ("1074", "property_condition", [1, 3]),
        ("1102", "assembly_feature_definition", [6, 3]),
        ("1108", "specification_based_configuration", [1, 2]),
        ("1250", "attachment_slot", [11, 8]),
    ];
    for (part, module, [arm, mim]) in parts {
        let extraction = extract_part(part);
        let entities = |text: &str| {
            text.lines()
                .filter(|line| line.starts_with("ENTITY "))
                .count()
        };
        let found: Vec<_> = extraction
            .schemas
            .iter()
            .map(|schema| (schema.file_name().to_owned(), entities(schema.text())))
            .collect();
        assert_eq!(
            found,
            [
                (format!("{module}_arm.exp"), arm),
                (format!("{module}_mim.exp"), mim)
            ]
        );
        assert!(
            extraction
                .schemas
                .iter()
                .all(|schema| schema.text().contains("END_SCHEMA;"))
        );
        assert_eq!(extraction.omissions, []);
    }
}

#[test]
#[ignore = "needs EXPRESS_CORPUS, and the standards beside it"]
fn standards_part_1020_checks_against_the_support_schemas_unedited() {
    let support = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../../schemas/support");
    // The listing uses a group reference as a value.
    let mut checker = Checker::new().include(support).allow("illegal-qualifier");
    for schema in extract_part("1020").schemas {
        checker = checker.text(schema.file_name(), schema.text());
    }
    let outcome = checker.check().unwrap();
    assert_eq!(outcome.diagnostics, []);
    assert!(outcome.program.is_some());
}
