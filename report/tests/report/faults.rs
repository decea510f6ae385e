//! Each fault of a published schema excuses what it should, and no more.

use std::collections::BTreeSet;

use express_report::{Assessor, Notes};
use express_runtime::{Severity, ValidateOptions};
use serde::Deserialize;

use crate::*;

#[derive(Deserialize)]
struct FaultCases {
    case: Vec<FaultCase>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct FaultCase {
    schemas: Vec<String>,
    rule: String,
    #[serde(default)]
    shared: String,
    excused: String,
    /// None where every violation is the schema's fault.
    blamed: Option<String>,
}

impl FaultCase {
    /// Each finding's severity, with the reason if it is the schema's fault.
    fn run(
        &self,
        name: &str,
        records: &str,
        assessor: Assessor,
    ) -> Vec<(Severity, Option<String>)> {
        let model = model(published(name), &(self.shared.clone() + records));
        let options = ValidateOptions::new().only(&self.rule);
        let assessment = assessor.options(options).assess(&model);
        let outcome = |it: &AssessedFinding| {
            let reason = it.explanation().filter(|_| it.is_schema_fault());
            (it.finding().severity(), reason.map(String::from))
        };
        of(&assessment, &self.rule)
            .into_iter()
            .map(outcome)
            .collect()
    }
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn each_fault_excuses_its_own_violations_only() {
    let cases: FaultCases = toml::from_str(include_str!("../faults.toml")).unwrap();
    let (mut given, mut wrong) = (BTreeSet::new(), Vec::new());
    for case in &cases.case {
        for name in &case.schemas {
            let lenient = case.run(name, &case.excused, Assessor::new());
            let strict = case.run(name, &case.excused, Assessor::new().strict());
            match (&lenient[..], &strict[..]) {
                ([(Severity::Warning, Some(reason))], [(Severity::Error, Some(_))]) => {
                    given.insert(reason.clone());
                }
                _ => wrong.push(format!("{name} {}: excused {lenient:?}", case.rule)),
            }
            let blamed = (case.blamed.as_ref()).map(|it| case.run(name, it, Assessor::new()));
            if let Some(found) = blamed.filter(|it| it != &[(Severity::Error, None)]) {
                wrong.push(format!("{name} {}: blamed {found:?}", case.rule));
            }
        }
    }
    let families = Published::all().iter();
    let families = families.filter_map(|it| Notes::published(it.schema_name()));
    let all = BTreeSet::from_iter(families.flat_map(Notes::faults).map(|it| it.reason.clone()));
    wrong.extend(all.difference(&given).map(|it| format!("no case: {it}")));
    assert!(wrong.is_empty(), "{wrong:#?}");
}
