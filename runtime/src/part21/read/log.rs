//! The findings of reading, up to a limit for each kind.

use std::collections::BTreeMap;

use crate::{Finding, FindingKind, Severity};

#[derive(Debug)]
pub(super) struct Log {
    findings: Vec<Finding>,
    limit: usize,
    counts: BTreeMap<(FindingKind, Severity), usize>,
}

impl Log {
    pub(super) fn new(limit: usize) -> Self {
        Self {
            findings: Vec::new(),
            limit,
            counts: BTreeMap::new(),
        }
    }

    pub(super) fn add(&mut self, finding: Finding, line: impl Into<Option<u32>>) {
        let count = self
            .counts
            .entry((finding.kind(), finding.severity()))
            .or_default();
        *count += 1;
        if *count <= self.limit {
            self.findings.push(finding.on_line(line));
        }
    }

    /// The findings and these others, in file order, then the count of those left out.
    pub(super) fn finish(mut self, others: impl IntoIterator<Item = Finding>) -> Vec<Finding> {
        self.findings.extend(others);
        self.findings.sort_by_key(Finding::line);
        for ((kind, severity), count) in self
            .counts
            .into_iter()
            .filter(|&(_, count)| count > self.limit)
        {
            self.findings
                .push(Finding::overflow(kind, severity, count - self.limit));
        }
        self.findings
    }
}
