//! The report for programs. `docs/reports.md` describes its fields.

use std::borrow::Cow;
use std::path::Path;

use express_runtime::FindingKind;
use serde::Serialize;

use crate::{AssessedFinding, Assessment, SchemaOrigin};

#[derive(Serialize)]
struct JsonReport<'a> {
    file: Cow<'a, str>,
    schema: &'a str,
    #[serde(flatten)]
    origin: JsonOrigin<'a>,
    instances: usize,
    findings: Vec<JsonFinding<'a>>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    skipped: &'a [String],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    other_editions: Vec<JsonEdition<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    timings: Vec<JsonTiming<'a>>,
}

#[derive(Serialize)]
struct JsonTiming<'a> {
    rule: &'a str,
    runs: u64,
    seconds: f64,
}

#[derive(Serialize)]
struct JsonOrigin<'a> {
    edition: Option<&'a str>,
    schema_file: Option<Cow<'a, str>>,
}

impl<'a> From<&'a SchemaOrigin> for JsonOrigin<'a> {
    fn from(origin: &'a SchemaOrigin) -> Self {
        Self {
            edition: origin.edition.map(|it| it.name()),
            schema_file: origin.file.as_deref().map(Path::to_string_lossy),
        }
    }
}

#[derive(Serialize)]
struct JsonEdition<'a> {
    #[serde(flatten)]
    origin: JsonOrigin<'a>,
    errors: usize,
    structure_errors: usize,
}

#[derive(Serialize)]
struct JsonFinding<'a> {
    severity: &'a str,
    kind: &'a str,
    rule: Option<&'a str>,
    instance: Option<u64>,
    line: Option<u32>,
    message: &'a str,
    area: &'a str,
    explanation: Option<&'a str>,
    schema_fault: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    instances: Option<&'a [u64]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    unlisted: Option<usize>,
}

impl<'a> From<&'a AssessedFinding> for JsonFinding<'a> {
    fn from(assessed: &'a AssessedFinding) -> Self {
        let finding = &assessed.finding;
        let is_global = match finding.kind() {
            FindingKind::Informal => finding.instance().is_none(),
            kind => kind == FindingKind::Global,
        };
        Self {
            severity: finding.severity().as_str(),
            kind: finding.kind().as_str(),
            rule: finding.rule(),
            instance: finding.instance(),
            line: finding.line(),
            message: finding.message(),
            area: assessed.area.as_str(),
            explanation: assessed.explanation(),
            schema_fault: assessed.is_schema_fault,
            instances: is_global.then(|| finding.offenders()),
            unlisted: finding.unlisted(),
        }
    }
}

impl Assessment<'_> {
    /// The report for programs, to give to `serde_json`. `file` is what to call the model.
    pub fn to_json<'a>(&'a self, file: &'a Path) -> impl Serialize + 'a {
        let editions = self.other_editions.iter().map(|it| JsonEdition {
            origin: (&it.origin).into(),
            errors: it.errors,
            structure_errors: it.structure_errors,
        });
        let timings = self.timings.iter().map(|it| JsonTiming {
            rule: &it.rule,
            runs: it.runs,
            seconds: it.time.as_secs_f64(),
        });
        JsonReport {
            file: file.to_string_lossy(),
            schema: self.model.schema().name(),
            origin: (&self.origin).into(),
            instances: self.model.len(),
            findings: self.findings.iter().map(Into::into).collect(),
            skipped: &self.skipped,
            other_editions: editions.collect(),
            timings: timings.collect(),
        }
    }
}
