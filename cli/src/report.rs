//! The findings on one file, for people and for programs.

use std::collections::HashMap;
use std::path::Path;

use express_runtime::{Finding, FindingKind, Model, Report, Schema, Severity};
use serde::Serialize;

use crate::console::{Console, counted};
use crate::status::Failure;

/// The findings that a group shows unless all are asked for.
pub const FIRST_FEW: usize = 3;

const RULE_WIDTH: usize = 96;

/// Prints findings grouped by rule, errors first, with up to `shown` of each group.
pub fn print_human(
    console: &mut Console,
    path: &Path,
    model: &Model,
    report: &Report,
    shown: usize,
) -> Result<(), Failure> {
    let mut positions = HashMap::new();
    let mut groups: Vec<Vec<&Finding>> = Vec::new();
    for finding in report.findings() {
        let position = *positions.entry(group_key(finding)).or_insert(groups.len());
        groups.resize_with(groups.len().max(position + 1), Vec::new);
        groups[position].push(finding);
    }
    groups.sort_by_key(|group| (std::cmp::Reverse(group[0].severity()), group[0].kind()));
    for group in &groups {
        print_group(console, path, model, group, shown)?;
    }
    let (errors, warnings): (Vec<_>, Vec<_>) =
        (report.findings().iter()).partition(|finding| finding.severity() == Severity::Error);
    let schemas: Vec<_> = model.schemas().map(Schema::name).collect();
    let skipped = match report.skipped().len() {
        0 => String::new(),
        count => format!(", {} skipped", counted(count, "rule")),
    };
    console.line(format_args!(
        "{}: {} of {}, {}, {}{skipped}",
        path.display(),
        counted(model.len(), "instance"),
        schemas.join(" and "),
        counted(total(errors), "error"),
        counted(total(warnings), "warning"),
    ))
}

/// How many findings these stand for.
pub fn total<'f>(findings: impl IntoIterator<Item = &'f Finding>) -> usize {
    findings
        .into_iter()
        .map(|it| it.unlisted().unwrap_or(1))
        .sum()
}

/// The rule, or else the attribute or entity that the message starts with.
fn subject(finding: &Finding) -> Option<&str> {
    let has_one = finding.kind() == FindingKind::Attribute && finding.unlisted().is_none();
    let attribute = || finding.message().split([' ', '[', ':']).next();
    finding.rule().or_else(|| attribute().filter(|_| has_one))
}

fn group_key(finding: &Finding) -> (Severity, FindingKind, Option<&str>) {
    let topic = match finding.kind() {
        _ if finding.unlisted().is_some() => Some(finding.message()),
        // Their messages name only entities, so equal ones are one fault.
        FindingKind::UnknownEntity | FindingKind::Subtype => Some(finding.message()),
        _ => subject(finding),
    };
    (finding.severity(), finding.kind(), topic)
}

fn print_group(
    console: &mut Console,
    path: &Path,
    model: &Model,
    group: &[&Finding],
    shown: usize,
) -> Result<(), Failure> {
    let first = group[0];
    let rule = subject(first)
        .map(|subject| format!(" {subject}"))
        .unwrap_or_default();
    console.line(format_args!(
        "{}[{}]{rule}: {}",
        first.severity(),
        first.kind(),
        counted(total(group.iter().copied()), "finding")
    ))?;
    for line in first.rule_text().into_iter().flat_map(wrapped) {
        console.line(format_args!("  | {line}"))?;
    }
    for finding in group.iter().take(shown) {
        console.line(format_args!("  {}", located(path, finding)))?;
        for reading in model.explain(finding) {
            console.line(format_args!("      {reading}"))?;
        }
    }
    if group.len() > shown {
        console.line(format_args!(
            "  ... and {} more (--all lists them)",
            group.len() - shown
        ))?;
    }
    console.line("")
}

/// Published rules run to thousands of characters. A string is not broken, or it would look changed.
fn wrapped(rule: &str) -> Vec<String> {
    let mut is_in_string = false;
    let words = rule.split(|c| {
        is_in_string ^= c == '\'';
        c == ' ' && !is_in_string
    });
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < RULE_WIDTH => line.extend([" ", word]),
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}

/// `file:line: #n: message`, which editors can follow.
pub fn located(path: &Path, finding: &Finding) -> String {
    let line = finding
        .line()
        .map(|line| format!(":{line}"))
        .unwrap_or_default();
    let instance = finding
        .instance()
        .map(|number| format!(" #{number}:"))
        .unwrap_or_default();
    format!("{}{line}:{instance} {}", path.display(), finding.message())
}

#[derive(Serialize)]
struct JsonReport<'a> {
    file: &'a str,
    schema: &'a str,
    instances: usize,
    findings: Vec<JsonFinding<'a>>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    skipped: &'a [String],
}

#[derive(Serialize)]
struct JsonFinding<'a> {
    severity: &'a str,
    kind: &'a str,
    rule: Option<&'a str>,
    instance: Option<u64>,
    line: Option<u32>,
    message: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    unlisted: Option<usize>,
}

pub fn print_json(
    console: &mut Console,
    path: &Path,
    model: &Model,
    report: &Report,
) -> Result<(), Failure> {
    let findings = report.findings().iter().map(|finding| JsonFinding {
        severity: finding.severity().as_str(),
        kind: finding.kind().as_str(),
        rule: finding.rule(),
        instance: finding.instance(),
        line: finding.line(),
        message: finding.message(),
        unlisted: finding.unlisted(),
    });
    console.json(&JsonReport {
        file: &path.to_string_lossy(),
        schema: model.schema().name(),
        instances: model.len(),
        findings: findings.collect(),
        skipped: report.skipped(),
    })
}
