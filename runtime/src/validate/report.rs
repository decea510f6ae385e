//! The result of a validation.

use crate::{Finding, Severity};

/// What [`Model::validate`](crate::Model::validate) found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Report {
    pub(super) findings: Vec<Finding>,
    pub(super) skipped: Vec<String>,
}

impl Report {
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

    /// The rules that apply to the model but that the options left out, sorted.
    pub fn skipped(&self) -> &[String] {
        &self.skipped
    }
}
