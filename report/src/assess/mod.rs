//! Gives each finding its area, its meaning and whose fault it is.

mod areas;
mod assessment;
mod common_faults;
mod conditions;
mod misspelling;
mod prose;
mod records;
mod rules;

use std::sync::Arc;

pub use assessment::{AssessedFinding, Assessment, OtherEdition, SchemaOrigin, Verdict};
use express_catalogue::Notes;
use express_runtime::{Model, ValidateOptions};
use records::RecordExplainer;
pub(crate) use records::subject;
use rules::RuleExplainer;

use crate::identifier::{NamedSchema, named_in};

/// Validates models, and applies notes to what it finds.
///
/// A schema that has the name of a published one gets the catalogue's notes.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Assessor {
    pub(crate) options: ValidateOptions,
    is_strict: bool,
    own_notes: Vec<Arc<Notes>>,
}

impl Assessor {
    /// Runs every rule, and excuses what is the schema's fault.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the rules and their limits.
    pub fn options(self, options: ValidateOptions) -> Self {
        Self { options, ..self }
    }

    /// Holds files to the letter of the schema: what is its fault is still marked, but is an error.
    pub fn strict(self) -> Self {
        Self {
            is_strict: true,
            ..self
        }
    }

    /// Adds notes of your own. They win over the catalogue's, and earlier ones over later ones.
    pub fn notes(mut self, notes: impl Into<Arc<Notes>>) -> Self {
        self.own_notes.push(notes.into());
        self
    }

    /// Validates the model.
    pub fn assess<'m>(&self, model: &'m Model) -> Assessment<'m> {
        self.assess_with(model, &[])
    }

    /// `beside` are the notes that came with the schema's files.
    pub(crate) fn assess_with<'m>(
        &self,
        model: &'m Model,
        beside: &[Arc<Notes>],
    ) -> Assessment<'m> {
        let own = self.own_notes.iter().chain(beside).map(|it| &**it);
        let notes: Vec<_> = own.chain(Notes::published(model.schema().name())).collect();
        let in_prose = notes
            .iter()
            .flat_map(|it| it.prose_rules())
            .map(|it| it.name());
        let options = in_prose.fold(self.options.clone(), ValidateOptions::knowing);
        let report = model.validate_with(&options.list_offenders());

        let mut skipped = report.skipped().to_vec();
        let timings = report.timings().to_vec();
        let mut of_records = RecordExplainer::new(model, &notes);
        let mut of_rules = RuleExplainer::new(self, model, &notes);
        let mut findings = Vec::new();
        for finding in report.into_findings() {
            match finding.rule() {
                Some(_) => of_rules.assess(finding, &mut findings),
                None => findings.push(of_records.assess(finding)),
            }
        }
        findings.extend(prose::check(model, &notes, &self.options, &mut skipped));
        skipped.sort();

        let naming = notes.iter().flat_map(|it| it.naming());
        let named = named_in(model.header());
        let is_named = |it: &NamedSchema<'_>| it.name.eq_ignore_ascii_case(model.schema().name());
        Assessment {
            faulty_records: areas::faulty_records(model, &notes, &findings),
            is_near_miss: !named.is_empty() && !named.iter().any(is_named),
            model,
            findings,
            skipped,
            timings,
            has_notes: !notes.is_empty(),
            naming: naming.map(String::from).collect(),
            limits: self.options.rule_limits(),
            origin: SchemaOrigin::default(),
            other_editions: Vec::new(),
        }
    }
}
