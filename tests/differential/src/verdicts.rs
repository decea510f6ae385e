//! What a validation found, without what may differ between two that agree.

use std::collections::BTreeSet;

use express_runtime::{Finding, FindingKind};

/// A rule's name, or else the message, and the instance.
type Subject = (String, Option<u64>);

/// The findings of one validation.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Verdicts {
    /// What was found wrong.
    pub violated: BTreeSet<Subject>,
    /// What was not evaluated.
    pub unfinished: BTreeSet<Subject>,
}

impl Verdicts {
    /// A UNIQUE rule blames whichever record comes later, so only its name is kept.
    pub fn new(findings: &[Finding]) -> Self {
        let mut verdicts = Self::default();
        for finding in findings {
            let name = finding.rule().unwrap_or(finding.message()).to_owned();
            match finding.kind() {
                FindingKind::NotEvaluated => verdicts.unfinished.insert((name, finding.instance())),
                FindingKind::Unique => verdicts.violated.insert((name, None)),
                _ => verdicts.violated.insert((name, finding.instance())),
            };
        }
        verdicts
    }

    /// Where both finished and do not agree.
    pub fn contradictions(&self, other: &Self) -> Vec<String> {
        let differing = self.violated.symmetric_difference(&other.violated);
        let is_open = |subject| self.leaves_open(subject) || other.leaves_open(subject);
        (differing.filter(|&subject| !is_open(subject)))
            .map(|subject| {
                let side = if self.violated.contains(subject) {
                    "first"
                } else {
                    "second"
                };
                format!("only the {side} finds {subject:?}")
            })
            .collect()
    }

    /// Where these, of the fast evaluator, contradict the plain one's, or stop where that finishes.
    pub fn departures_from(&self, plain: &Self) -> Vec<String> {
        let stopped = self.unfinished.iter().filter(|it| !plain.leaves_open(it));
        let stopped = stopped.map(|subject| format!("only the plain one finishes {subject:?}"));
        self.contradictions(plain)
            .into_iter()
            .chain(stopped)
            .collect()
    }

    fn leaves_open(&self, subject: &Subject) -> bool {
        let names = |(name, _): &Subject| *name == subject.0;
        self.unfinished.contains(subject)
            || (subject.1.is_none() && self.unfinished.iter().any(names))
    }
}
