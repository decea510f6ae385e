//! What was wrong with the text of a model's records, and which of that edits have ended.

use std::collections::{HashMap, HashSet};
use std::sync::OnceLock;

use crate::store::Index;
use crate::{Finding, FindingKind, Model, Severity};

/// A record's number and its line. Two records can have one number, and a copy has no line.
pub(crate) type RecordName = (u64, Option<u32>);

#[derive(Clone, Default)]
pub(crate) struct ReadFindings {
    /// In file order, then those of copies.
    all: Vec<Finding>,
    mended: HashSet<RecordName>,
    /// Positions in `all`, by instance number.
    by_number: OnceLock<HashMap<u64, Vec<usize>>>,
}

impl From<Vec<Finding>> for ReadFindings {
    fn from(all: Vec<Finding>) -> Self {
        Self {
            all,
            ..Self::default()
        }
    }
}

impl ReadFindings {
    pub(crate) fn all(&self) -> &[Finding] {
        &self.all
    }

    pub(crate) fn push_front(&mut self, finding: Finding) {
        self.all.insert(0, finding);
        self.by_number.take();
    }

    pub(crate) fn push(&mut self, finding: Finding) {
        if let (Some(by_number), Some(number)) = (self.by_number.get_mut(), finding.instance()) {
            by_number.entry(number).or_default().push(self.all.len());
        }
        self.all.push(finding);
    }

    /// Ends the faults of a record that has been removed or rewritten.
    pub(crate) fn mend(&mut self, record: RecordName) {
        if self.faults_of(record).next().is_some() {
            self.mended.insert(record);
        }
    }

    /// Those that no edit has ended.
    pub(crate) fn standing(&self) -> impl Iterator<Item = &Finding> {
        self.all.iter().filter(|it| self.stands(it))
    }

    /// The same, for the records of one number.
    fn standing_on(&self, number: u64) -> impl Iterator<Item = &Finding> {
        let by_number = self.by_number.get_or_init(|| {
            let mut by_number = HashMap::<_, Vec<_>>::new();
            for (position, finding) in self.all.iter().enumerate() {
                if let Some(number) = finding.instance() {
                    by_number.entry(number).or_default().push(position);
                }
            }
            by_number
        });
        let positions = by_number.get(&number).into_iter().flatten();
        positions
            .map(|&it| &self.all[it])
            .filter(|it| self.stands(it))
    }

    fn faults_of(&self, record: RecordName) -> impl Iterator<Item = &Finding> {
        (self.standing_on(record.0)).filter(move |it| record_at_fault(it) == Some(record))
    }

    fn stands(&self, finding: &Finding) -> bool {
        record_at_fault(finding).is_none_or(|record| !self.mended.contains(&record))
    }
}

impl Model {
    /// The errors in the text of a record. If they exceeded the limit on findings, it gets a general one.
    pub(crate) fn faults_in_text(&self, index: Index) -> Vec<Finding> {
        let (number, line) = (self.store.number(index), self.store.line(index));
        let mut faults = Vec::from_iter(self.read_findings.faults_of((number, line)).cloned());
        let is_faulty = self.store.verbatim(index).is_some() || !self.store.owns_number(index);
        if faults.is_empty() && is_faulty {
            let message = "this record has an error; it is not described, because the number of \
                findings exceeds `ReadOptions::max_findings`";
            faults.push(
                Finding::error(FindingKind::Syntax, message)
                    .on_instance(number)
                    .on_line(line),
            );
        }
        faults
    }

    /// Those, and the warnings that name the record.
    pub(crate) fn findings_on_text(&self, index: Index) -> impl Iterator<Item = Finding> {
        let own = self.read_findings.standing_on(self.store.number(index));
        let warnings = own.filter(|it| it.severity() != Severity::Error).cloned();
        self.faults_in_text(index).into_iter().chain(warnings)
    }
}

/// None for a warning, which may stand for many records and name only the first.
fn record_at_fault(finding: &Finding) -> Option<RecordName> {
    let number = finding
        .instance()
        .filter(|_| finding.severity() == Severity::Error);
    Some((number?, finding.line()))
}
