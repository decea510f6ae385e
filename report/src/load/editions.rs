//! Whether a file's errors would vanish under another edition of its schema.

use std::collections::BTreeSet;

use express_catalogue::{Area, CacheState, Published};
use express_runtime::{FindingKind, Model, Schema, Severity, ValidateOptions, WriteOptions};

use super::candidates::Candidate;
use super::shelf::ShelvedSchema;
use super::{LoadedModel, ModelReader, choice};
use crate::identifier::{editions_named, named_in};
use crate::{AssessedFinding, Assessment, Assessor, OtherEdition, Verdict};

/// Each may cost as much as the assessment itself.
const MOST_EDITIONS: usize = 6;

impl ModelReader<'_> {
    /// Assesses a model with the notes beside its schema. If it has errors, the other editions that
    /// are at hand are tried too.
    pub fn assess<'m>(&mut self, loaded: &'m LoadedModel, assessor: &Assessor) -> Assessment<'m> {
        let mut assessment = assessor.assess_with(&loaded.model, &loaded.schema.notes);
        assessment.origin = loaded.schema.origin.clone();
        let named = named_in(loaded.model.header());
        assessment.is_near_miss |=
            choice::other_edition(&loaded.schema, &named, &self.candidates).is_some();
        let own = ErrorCounts::of(&assessment);
        if own.all == 0 {
            return assessment;
        }
        let failed = failed_rules(&assessment);
        // Another edition may lack a rule that is asked for, which is then one way to mend it.
        let lenient = failed
            .iter()
            .cloned()
            .fold(assessor.options.clone(), ValidateOptions::knowing);
        let assessor = &assessor.clone().options(lenient.clone());
        // If these still fail under an edition, the rest need not run.
        let screening =
            (assessor.clone()).options(failed.into_iter().fold(lenient, ValidateOptions::only));
        let entities = loaded.model.entity_counts();
        for candidate in self.other_editions(&loaded.schema) {
            let Ok(other) = self.load(&candidate, &[]) else {
                continue;
            };
            // Each record that it lacks the entities for would be an error of structure.
            let is_lacking = |name: &str| !name.split('+').all(|it| other.schema.has_entity(it));
            let unknown = entities.iter().filter(|(name, _)| is_lacking(name));
            if unknown.map(|(_, count)| count).sum::<usize>() > own.structure {
                continue;
            }
            let Some(model) = self.read_again(loaded, &other.schema) else {
                continue;
            };
            let better = |assessor: &Assessor| {
                let theirs = ErrorCounts::of(&assessor.assess_with(&model, &other.notes));
                theirs.is_better_than(&own).then_some(theirs)
            };
            if let Some(theirs) = better(&screening).and_then(|_| better(assessor)) {
                assessment.other_editions.push(OtherEdition {
                    origin: other.origin.clone(),
                    errors: theirs.all + own.of_text,
                    structure_errors: theirs.structure + own.of_text,
                });
            }
        }
        (assessment.other_editions).sort_by_key(|it| (it.structure_errors, it.errors));
        assessment
    }

    fn other_editions(&self, used: &ShelvedSchema) -> Vec<Candidate> {
        let standard = |name: &str| editions_named(name).next().map(|it| it.standard());
        let (name, origin) = (used.schema.name(), &used.origin);
        let is_kin = |other: &str, _: &[_]| {
            other.eq_ignore_ascii_case(name)
                || (standard(name).is_some() && standard(other) == standard(name))
        };
        let mut all = self.candidates.such_that(is_kin);
        // Nobody is to be asked about a download for the sake of a hint.
        let is_sound = |edition| self.is_cached(edition);
        all.retain(|it| it.edition.is_none() || it.edition != origin.edition);
        all.retain(|it| it.in_catalogue().is_none_or(is_sound) && it.origin() != *origin);
        let mut distinct: Vec<Candidate> = Vec::new();
        for candidate in all {
            if !distinct.iter().any(|it| it.is_copy_of(&candidate)) {
                distinct.push(candidate);
            }
        }
        distinct.truncate(MOST_EDITIONS);
        distinct
    }

    /// An entry that was obtained has had its hash checked, and is not read again for each model.
    fn is_cached(&self, edition: &Published) -> bool {
        let is_checked = self.asked.get(edition.name()).is_some_and(Result::is_ok);
        self.candidates
            .cache
            .as_ref()
            .is_some_and(|cache| match is_checked {
                true => cache.path(edition).exists(),
                false => cache.state(edition) == CacheState::Present,
            })
    }

    fn read_again(&self, loaded: &LoadedModel, schema: &Schema) -> Option<Model> {
        if let Some(path) = &loaded.path {
            return self.options.open(path).ok()?.read(schema).ok();
        }
        let mut text = Vec::new();
        loaded
            .model
            .write_to(&mut text, &WriteOptions::new())
            .ok()?;
        schema.read_bytes(text).ok()
    }
}

fn failed_rules(assessment: &Assessment<'_>) -> BTreeSet<String> {
    let findings = assessment.findings.iter().map(|it| &it.finding);
    let errors = findings.filter(|it| it.severity() == Severity::Error);
    errors
        .map(|it| it.rule().unwrap_or_default().into())
        .collect()
}

struct ErrorCounts {
    /// Those that the file has under any schema. The other counts leave them out.
    of_text: usize,
    all: usize,
    structure: usize,
}

impl ErrorCounts {
    /// Records that become readable also come under rules, so the total may rise for a good reason.
    fn is_better_than(&self, other: &Self) -> bool {
        let is_far_more_readable = self.structure * 2 < other.structure;
        is_far_more_readable || (self.all < other.all && self.structure <= other.structure)
    }

    fn of(assessment: &Assessment<'_>) -> Self {
        let is_of_text = |it: &&AssessedFinding| {
            matches!(it.finding.kind(), FindingKind::Syntax | FindingKind::Header)
        };
        let of_text = Verdict::of(assessment.findings.iter().filter(is_of_text)).errors;
        Self {
            of_text,
            all: Verdict::of(&assessment.findings).errors - of_text,
            structure: assessment.verdict(Area::Structure).errors - of_text,
        }
    }
}
