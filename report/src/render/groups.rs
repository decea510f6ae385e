//! Findings that have one cause, worst first.

use std::cmp::Reverse;
use std::collections::HashMap;

use express_runtime::{FindingKind, Instance};

use super::counted;
use super::names::names_of;
use super::sentences::fallback;
use crate::assess::subject;
use crate::{AssessedFinding, Assessment};

pub(super) struct FindingGroup<'a> {
    assessment: &'a Assessment<'a>,
    findings: Vec<&'a AssessedFinding>,
}

/// One finding, or one offender of a global rule.
#[derive(Clone, Copy)]
pub(super) struct Occurrence<'a> {
    assessment: &'a Assessment<'a>,
    of: &'a AssessedFinding,
    offender: Option<Instance<'a>>,
}

pub(super) fn groups_of<'a>(assessment: &'a Assessment<'a>) -> Vec<FindingGroup<'a>> {
    let mut positions = HashMap::new();
    let mut groups = Vec::new();
    for it in &assessment.findings {
        let finding = &it.finding;
        let topic = match finding.kind() {
            _ if finding.unlisted().is_some() => Some(finding.message()),
            // Its message names only entities, so equal ones are one fault.
            FindingKind::Subtype => Some(finding.message()),
            _ => subject(finding),
        };
        let key = (
            finding.severity(),
            finding.kind(),
            topic,
            it.area,
            sentence_for(it),
        );
        let position = *positions.entry(key).or_insert_with(|| {
            let findings = Vec::new();
            groups.push(FindingGroup {
                assessment,
                findings,
            });
            groups.len() - 1
        });
        groups[position].findings.push(it);
    }
    groups.iter_mut().for_each(FindingGroup::vary);
    groups.sort_by_cached_key(|group| {
        let first = group.first();
        let severity = Reverse(first.finding.severity());
        // What cannot be read comes before the faults that follow from it.
        let kind = first.finding.kind().min(FindingKind::Where);
        (
            severity,
            first.is_schema_fault,
            first.area,
            kind,
            Reverse(group.size()),
        )
    });
    groups
}

fn sentence_for(assessed: &AssessedFinding) -> &str {
    assessed
        .explanation()
        .unwrap_or_else(|| fallback(&assessed.finding))
}

impl<'a> FindingGroup<'a> {
    pub(super) fn first(&self) -> &'a AssessedFinding {
        self.findings[0]
    }

    /// Puts the first use of each unknown keyword ahead of the repeats.
    fn vary(&mut self) {
        if self.first().finding.kind() == FindingKind::UnknownEntity {
            let mut seen = std::collections::HashSet::new();
            let (firsts, repeats): (Vec<_>, Vec<_>) =
                (self.findings.iter()).partition(|it| seen.insert(it.finding.message()));
            self.findings = [firsts, repeats].concat();
        }
    }

    fn offenders(&self) -> usize {
        self.findings
            .iter()
            .map(|it| it.finding.offenders().len())
            .sum()
    }

    fn size(&self) -> usize {
        let findings = self.findings.iter().map(|it| it.weight());
        self.offenders().max(findings.sum())
    }

    /// `error[where] face.wr2: 2 findings`
    pub(super) fn title(&self) -> String {
        let finding = &self.first().finding;
        let subject = subject(finding)
            .map(|it| format!(" {it}"))
            .unwrap_or_default();
        let noun = if self.offenders() > 0 {
            "offender"
        } else {
            "finding"
        };
        let count = counted(self.size(), noun);
        format!(
            "{}[{}]{subject}: {count}",
            finding.severity(),
            finding.kind()
        )
    }

    pub(super) fn sentence(&self) -> &'a str {
        sentence_for(self.first())
    }

    pub(super) fn occurrences(&self) -> Vec<Occurrence<'a>> {
        let (assessment, mut all) = (self.assessment, Vec::new());
        for &of in &self.findings {
            let offenders = of.finding.offenders().iter();
            let offenders = offenders.map(|&it| assessment.model.instance(it));
            let itself = of.finding.offenders().is_empty().then_some(None);
            all.extend(offenders.chain(itself).map(|offender| Occurrence {
                assessment,
                of,
                offender,
            }));
        }
        all
    }
}

impl Occurrence<'_> {
    pub(super) fn number(self) -> Option<u64> {
        (self.offender).map_or(self.of.finding.instance(), Instance::number)
    }

    pub(super) fn line(self) -> Option<u32> {
        self.offender.map_or(self.of.finding.line(), Instance::line)
    }

    pub(super) fn is_offender(self) -> bool {
        self.offender.is_some()
    }

    pub(super) fn names(self) -> String {
        let instance = self
            .number()
            .and_then(|it| self.assessment.model.instance(it));
        let names = instance.map(|it| names_of(it, &self.assessment.naming));
        names.unwrap_or_default()
    }

    pub(super) fn message(self) -> String {
        match self.offender {
            Some(offender) => offender.entity_names().join("+"),
            None => self.of.finding.message().into(),
        }
    }

    /// The values that the rule read, each as a line. This runs the rule again.
    pub(super) fn values(self) -> Vec<String> {
        let assessment = self.assessment;
        let readings = (assessment.model).readings(&self.of.finding, assessment.limits);
        let mut lines: Vec<_> = readings.shown.iter().map(ToString::to_string).collect();
        if readings.left_out > 0 {
            lines.push("... (the rule read more values than these)".into());
        }
        lines
    }
}
