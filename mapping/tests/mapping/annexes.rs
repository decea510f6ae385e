//! Short names and object identifiers, from the annex files to Part 21.

use express_runtime::{FindingKind, Model, Severity, WriteOptions};

use crate::support::{data, mapping, text};

const SHORT: &str = include_str!("../cases/short_names_to_arm.stp");

#[test]
fn short_names_are_read_and_written_on_request() {
    let model = mapping("attachment_slot").mim().read_bytes(SHORT).unwrap();
    assert_eq!(model.validate().findings(), []);
    let short = text(&model, &WriteOptions::new().short_names(true));
    assert_eq!(data(&short), data(SHORT));
    assert!(text(&model, &WriteOptions::new()).contains("=ATTACHMENT_SLOT_DESIGN("));
}

#[test]
fn new_files_carry_the_object_identifier() {
    let model = Model::new(mapping("product_version_relationship").arm());
    let expected = "FILE_SCHEMA(('PRODUCT_VERSION_RELATIONSHIP_ARM { 1 0 10303 1020 2 1 1 }'));";
    assert!(text(&model, &WriteOptions::new()).contains(expected));
}

#[test]
fn another_version_is_a_warning() {
    let later = SHORT.replace("1250 1 1 2", "1250 2 1 2");
    let model = mapping("attachment_slot").mim().read_bytes(later).unwrap();
    let report = model.validate();
    let findings = report.findings().iter();
    let findings: Vec<_> = findings.map(|it| (it.severity(), it.kind())).collect();
    assert_eq!(findings, [(Severity::Warning, FindingKind::Header)]);
}
