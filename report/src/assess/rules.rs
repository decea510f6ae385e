//! Applies notes to the findings of rules.

use std::collections::HashMap;
use std::sync::Arc;

use express_catalogue::notes::{RuleKey, RuleNote, SchemaFault};
use express_catalogue::{Area, Notes};
use express_runtime::{Finding, FindingKind, Model, Severity};

use super::areas::AreaFinder;
use super::{AssessedFinding, Assessor, conditions, misspelling};

const NOT_EVALUATED: &str =
    "A rule could not be evaluated completely, so it is not known whether the file meets it.";

/// All that is known of one rule.
struct RuleMeaning<'n> {
    area: Option<Area>,
    /// Whether the area of the instance that breaks it comes first.
    is_general: bool,
    explanation: Option<Arc<str>>,
    /// The notes for some of its violations, and its faults. Each has its explanation.
    cases: Vec<(&'n RuleNote, Option<Arc<str>>)>,
    faults: Vec<(&'n SchemaFault, Arc<str>)>,
}

impl RuleMeaning<'_> {
    /// What the first note says whose conditions hold for the instance, or for all the offenders.
    fn case_of(&self, finding: &Finding, model: &Model) -> (Option<Area>, Option<Arc<str>>) {
        let applies = |note: &RuleNote| match finding.offenders() {
            [] => conditions::hold(&note.when, model, finding.instance()),
            all => all
                .iter()
                .all(|&it| conditions::hold(&note.when, model, Some(it))),
        };
        let case = self.cases.iter().find(|(note, _)| applies(note));
        case.map_or((None, None), |(note, says)| (note.area, says.clone()))
    }

    fn area_for(&self, finding: &Finding, areas: &mut AreaFinder<'_>) -> Area {
        let fixed = self.area.filter(|_| !self.is_general);
        let area = fixed.or_else(|| areas.of_instances(finding));
        area.or(self.area).unwrap_or(Area::Other)
    }
}

pub(super) struct RuleExplainer<'a> {
    assessor: &'a Assessor,
    model: &'a Model,
    notes: &'a [&'a Notes],
    areas: AreaFinder<'a>,
    /// By the address of the rule's name, since two schemas of a model may each have that name.
    meanings: HashMap<usize, RuleMeaning<'a>>,
}

impl<'a> RuleExplainer<'a> {
    pub(super) fn new(assessor: &'a Assessor, model: &'a Model, notes: &'a [&'a Notes]) -> Self {
        Self {
            assessor,
            model,
            notes,
            areas: AreaFinder::new(model, notes),
            meanings: HashMap::new(),
        }
    }

    pub(super) fn assess(&mut self, finding: Finding, into: &mut Vec<AssessedFinding>) {
        let key = finding.rule().unwrap_or_default().as_ptr().addr();
        if !self.meanings.contains_key(&key) {
            self.meanings.insert(key, self.meaning(&finding));
        }
        let meaning = &self.meanings[&key];
        if finding.kind() == FindingKind::NotEvaluated {
            return into.push(AssessedFinding {
                area: meaning.area_for(&finding, &mut self.areas),
                finding,
                explanation: Some(NOT_EVALUATED.into()),
                is_schema_fault: false,
            });
        }
        for (fault, finding) in self.by_excuse(meaning, finding) {
            let reason = fault.map(|position| Arc::clone(&meaning.faults[position].1));
            let finding = match reason.is_some() && !self.assessor.is_strict {
                true => (self.assessor.options).graded(finding.with_severity(Severity::Warning)),
                false => finding,
            };
            let (area, explanation) = meaning.case_of(&finding, self.model);
            into.push(AssessedFinding {
                area: area.unwrap_or_else(|| meaning.area_for(&finding, &mut self.areas)),
                finding,
                is_schema_fault: reason.is_some(),
                explanation: reason
                    .or(explanation)
                    .or_else(|| meaning.explanation.clone()),
            });
        }
    }

    /// The finding with the position of the fault that excuses it. A global rule's is split if its
    /// offenders differ in that, with those that are to blame first.
    fn by_excuse(
        &self,
        meaning: &RuleMeaning<'_>,
        finding: Finding,
    ) -> Vec<(Option<usize>, Finding)> {
        let excuse = |number: Option<u64>| {
            let mut faults = meaning.faults.iter();
            faults.position(|(fault, _)| conditions::hold(&fault.when, self.model, number))
        };
        if finding.offenders().is_empty() {
            return vec![(excuse(finding.instance()), finding)];
        }
        let offenders = finding.offenders().iter();
        let mut offenders: Vec<_> = offenders.map(|&it| (excuse(Some(it)), it)).collect();
        offenders.sort_by_key(|(fault, _)| *fault);
        let parts: Vec<_> = offenders.chunk_by(|a, b| a.0 == b.0).collect();
        if let [all] = parts[..] {
            return vec![(all[0].0, finding)];
        }
        let split = |part: &[(Option<usize>, u64)]| {
            let (rule, first) = (finding.rule().unwrap_or_default(), part[0].1);
            let own = (finding.clone())
                .with_message(format!("the model violates {rule}, first at #{first}"))
                .with_offenders(part.iter().map(|(_, number)| *number));
            (part[0].0, own)
        };
        parts.into_iter().map(split).collect()
    }

    fn meaning(&self, finding: &Finding) -> RuleMeaning<'a> {
        let (schema, name) = (self.model.schema(), finding.rule().unwrap_or_default());
        let rule = RuleKey::new(schema.name(), name, finding.rule_text().unwrap_or_default());
        let notes = || self.notes.iter().filter_map(|it| it.on_rule(&rule));

        let declaration = name.split('.').next().unwrap_or(name);

        let written = self.model.schemas().find_map(|it| it.remark_on(name));
        // The remarks of a published long form are left over from the tools that made it.
        let is_published = Notes::published(schema.name()).is_some();
        let remark = written.filter(|_| !is_published);
        let says_of = |note: &RuleNote| note.says.clone().filter(|it| !it.trim().is_empty());
        let says = notes().find_map(says_of).or_else(|| remark?.remark.clone());

        let faults = self.notes.iter().flat_map(|it| it.faults());
        let faults: Vec<_> = faults.filter(|it| it.is_in(schema.name(), &rule)).collect();
        let mut unmatched = Vec::from_iter(written.into_iter().flat_map(|it| &it.unmatched));
        unmatched.retain(|it| !is_published || misspelling::may_matter(it, finding, self.model));
        let doubt = match is_published && !faults.is_empty() {
            true => misspelling::ruled_out(&unmatched),
            false => misspelling::suspicion(&unmatched),
        };
        let explanation = |says: Option<String>| {
            let sentences: Vec<_> = says.into_iter().chain(doubt.clone()).collect();
            (!sentences.is_empty()).then(|| sentences.join(" ").into())
        };
        let cases = self.notes.iter().flat_map(|it| it.on_cases_of(&rule));
        RuleMeaning {
            area: notes()
                .find_map(|it| it.area)
                .or_else(|| self.areas.of_declaration(declaration)),
            is_general: self.notes.iter().any(|it| it.is_general(declaration)),
            cases: cases
                .map(|it| (it, explanation(says_of(it).or(says.clone()))))
                .collect(),
            explanation: explanation(says),
            faults: Vec::from_iter(faults.into_iter().map(|it| (it, it.reason.as_str().into()))),
        }
    }
}
