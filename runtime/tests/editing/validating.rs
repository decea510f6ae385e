//! Validating some instances, and some rules.

use express_runtime::{Finding, FindingKind, ReadOptions, ValidateOptions};

use crate::{key, read, schema, written};

#[test]
fn the_rules_on_the_whole_model_are_listed_as_skipped() {
    let model = read("#1=KIT('',$,(),$);#2=KIT('',$,(),$);");
    let report = model
        .validate_instances([key(&model, 2)], &ValidateOptions::new())
        .unwrap();
    let findings = Vec::from_iter(
        report
            .findings()
            .iter()
            .map(|it| (it.instance(), it.rule())),
    );
    assert_eq!(findings, [(Some(2), Some("item.named"))]);
    assert_eq!(report.skipped(), ["few_joints.few", "kit.one_name"]);
    assert!(
        read("")
            .validate_instances([key(&model, 1)], &ValidateOptions::new())
            .is_err()
    );
}

#[test]
fn a_misspelt_rule_makes_the_report_invalid() {
    let model = read("#1=ITEM('a',$);");
    let options = ValidateOptions::new()
        .only("item.named")
        .only("KIT")
        .only("item.nmaed");
    let subset = model
        .validate_instances([key(&model, 1)], &options)
        .unwrap();
    for report in [model.validate_with(&options), subset] {
        assert!(!report.is_valid());
        assert_eq!(
            Vec::from_iter(report.findings().iter().map(Finding::kind)),
            [FindingKind::NotEvaluated]
        );
        assert!(report.findings()[0].message().contains("item.nmaed"));
    }
}

#[test]
fn a_fault_past_the_limit_on_findings_still_counts() {
    let text = written(&read("#1=A();#2=A();#3=A();"));
    let input = ReadOptions::new()
        .max_findings(1)
        .open_reader(&text[..])
        .unwrap();
    let model = input.read(&schema()).unwrap();
    assert!(
        !model
            .validate_instances([key(&model, 3)], &ValidateOptions::new())
            .unwrap()
            .is_valid()
    );
}
