//! The STEP and IFC files, each with its schema.

use std::collections::{BTreeSet, HashMap};
use std::fs;
use std::sync::{LazyLock, OnceLock};

use express_runtime::{Finding, Schema, ValidateOptions};

/// A row of an `expected.tsv`.
pub struct Case {
    pub file: String,
    pub schema: String,
    pub text: Vec<u8>,
    pub instances: usize,
    /// Where there is a reference verdict.
    pub violations: Option<BTreeSet<String>>,
    pub interpreted: Schema,
    pub compiled: Option<Schema>,
    findings: OnceLock<Vec<Finding>>,
}

impl Case {
    /// The interpreter's.
    pub fn findings(&self) -> &[Finding] {
        self.findings
            .get_or_init(|| findings(&self.interpreted, &self.text))
    }
}

pub static CASES: LazyLock<Vec<Case>> = LazyLock::new(|| {
    let (mut cases, mut schemas) = (Vec::new(), HashMap::new());
    let compiled: HashMap<_, _> = corpus_tests::compiled().collect();
    for folder in ["ifc", "step"].map(crate::corpus) {
        for row in fs::read_to_string(folder.join("expected.tsv"))
            .unwrap()
            .lines()
            .skip(1)
        {
            let row: Vec<_> = row.split('\t').collect();
            let load = || express_interpreter::load(crate::long_form(row[1])).unwrap();
            let interpreted = schemas
                .entry(row[1].to_owned())
                .or_insert_with(load)
                .sources()
                .next()
                .unwrap()
                .clone();
            let text = fs::read(folder.join(row[0])).unwrap();
            cases.push(Case {
                file: row[0].to_owned(),
                schema: row[1].to_owned(),
                instances: row[2].parse().unwrap(),
                violations: row
                    .get(3)
                    .map(|list| list.split_whitespace().map(String::from).collect()),
                findings: OnceLock::new(),
                compiled: compiled.get(row[1]).cloned(),
                interpreted,
                text,
            });
        }
    }
    assert!(!cases.is_empty());
    cases
});

pub fn findings(schema: &Schema, text: &[u8]) -> Vec<Finding> {
    let (model, options) = (
        schema.read_bytes(text),
        ValidateOptions::new().list_offenders(),
    );
    model.unwrap().validate_with(&options).into_findings()
}
