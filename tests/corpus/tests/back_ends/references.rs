//! Our verdicts against those of other validators.

use std::collections::BTreeSet;
use std::fs;

use express_runtime::{Finding, FindingKind};

use crate::cases::CASES;

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn the_violated_rules_are_exactly_those_listed() {
    let listed: Vec<_> = CASES
        .iter()
        .filter_map(|case| Some((case, case.violations.as_ref()?)))
        .collect();
    assert!(!listed.is_empty());
    for (case, expected) in listed {
        let found = case
            .findings()
            .iter()
            .filter_map(|finding| match finding.kind() {
                FindingKind::Where => Some(format!("{}#{}", finding.rule()?, finding.instance()?)),
                FindingKind::Global => Some(finding.rule()?.split('.').next()?.to_owned()),
                _ => None,
            });
        assert_eq!(&BTreeSet::from_iter(found), expected, "{}", case.file);
    }
}

/// As `jsdai.tsv` writes it. JSDAI does not run the rules of defined types.
fn as_jsdai_lists(finding: &Finding) -> Option<String> {
    let rule = finding.rule()?.to_lowercase();
    match finding.kind() {
        FindingKind::Where => Some(format!("{rule}#{}", finding.instance()?)),
        FindingKind::Global => Some(rule),
        _ => None,
    }
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn the_violated_rules_are_exactly_those_that_jsdai_settles() {
    let table = fs::read_to_string(crate::corpus("step/jsdai.tsv")).unwrap();
    let rows: Vec<Vec<_>> = (table.lines().skip(1).map(|it| it.split('\t').collect())).collect();
    assert!(!rows.is_empty());
    for row in rows {
        let case = CASES.iter().find(|it| it.file == row[0]).expect(row[0]);
        let found = BTreeSet::from_iter(case.findings().iter().filter_map(as_jsdai_lists));
        let listed = row[1].split_whitespace().map(String::from).collect();
        assert_eq!(found, listed, "{}", case.file);
    }
}
