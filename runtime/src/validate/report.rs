//! The result of a validation.

use std::collections::BTreeSet;

use super::{PlacedFinding, RuleTiming, Timings, ValidateOptions};
use crate::{Finding, Model, Severity};

/// What [`Model::validate`](crate::Model::validate) found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[must_use]
pub struct Report {
    findings: Vec<Finding>,
    skipped: Vec<String>,
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Vec::is_empty"))]
    timings: Vec<RuleTiming>,
}

impl Report {
    pub(super) fn new(
        model: &Model,
        options: &ValidateOptions,
        read: impl Iterator<Item = Finding>,
        mut placed: Vec<PlacedFinding>,
        skipped: BTreeSet<Box<str>>,
        timings: Timings,
    ) -> Self {
        placed.sort_by_key(|(index, _)| (index.is_none(), *index));
        let findings = read
            .chain(placed.into_iter().map(|(_, finding)| finding))
            .chain(options.unknown_rules(model));
        Self {
            findings: findings.map(|finding| options.graded(finding)).collect(),
            skipped: skipped.into_iter().map(String::from).collect(),
            timings: timings.slowest_first(),
        }
    }

    /// The findings: those from reading, then those on instances in file order, then those of
    /// global rules. The order does not depend on the number of threads.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// The findings, to keep.
    pub fn into_findings(self) -> Vec<Finding> {
        self.findings
    }

    /// Whether no finding is an error. A rule that could not be evaluated is an error.
    pub fn is_valid(&self) -> bool {
        self.findings
            .iter()
            .all(|finding| finding.severity() != Severity::Error)
    }

    /// The rules that apply to the model but that were left out on request, sorted.
    pub fn skipped(&self) -> &[String] {
        &self.skipped
    }

    /// The rules that ran, slowest first, if [`ValidateOptions::time_rules`] asked for them. In a
    /// browser there is no clock, and all times are 0.
    pub fn timings(&self) -> &[RuleTiming] {
        &self.timings
    }
}
