//! Applies notes to the findings of rules.

use std::collections::HashMap;
use std::sync::Arc;

use express_catalogue::notes::{RuleKey, SchemaFault};
use express_catalogue::{Area, Notes};
use express_runtime::{Finding, FindingKind, Model, Severity};

use super::{AssessedFinding, Assessor, excuse};

const MOST_STRINGS: usize = 3;
const NOT_EVALUATED: &str =
    "A rule could not be checked to its end, so it is not known whether the file meets it.";

/// All that is known of one rule.
struct RuleMeaning<'n> {
    area: Option<Area>,
    explanation: Option<Arc<str>>,
    /// Each with its explanation.
    faults: Vec<(&'n SchemaFault, Arc<str>)>,
}

pub(super) struct RuleExplainer<'a> {
    assessor: &'a Assessor,
    model: &'a Model,
    notes: &'a [&'a Notes],
    /// By the address of the rule's name, since two schemas of a model may each have that name.
    meanings: HashMap<usize, RuleMeaning<'a>>,
}

impl<'a> RuleExplainer<'a> {
    pub(super) fn new(assessor: &'a Assessor, model: &'a Model, notes: &'a [&'a Notes]) -> Self {
        Self {
            assessor,
            model,
            notes,
            meanings: HashMap::new(),
        }
    }

    pub(super) fn assess(&mut self, finding: Finding, into: &mut Vec<AssessedFinding>) {
        let key = finding.rule().unwrap_or_default().as_ptr().addr();
        if !self.meanings.contains_key(&key) {
            self.meanings.insert(key, self.meaning(&finding));
        }
        let meaning = &self.meanings[&key];
        let area = meaning.area.or_else(|| self.area_of_offender(&finding));
        let area = area.unwrap_or(Area::Other);
        if finding.kind() == FindingKind::NotEvaluated {
            return into.push(AssessedFinding {
                finding,
                area,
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
            into.push(AssessedFinding {
                finding,
                area,
                is_schema_fault: reason.is_some(),
                explanation: reason.or_else(|| meaning.explanation.clone()),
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
            let offender = number.and_then(|it| self.model.instance(it));
            let mut faults = meaning.faults.iter();
            faults.position(|(fault, _)| excuse::applies(fault, self.model, offender))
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
        let mut lineage = schema.lineage_of(declaration);
        lineage.insert(0, declaration);

        let written = self.model.schemas().find_map(|it| it.remark_on(name));
        // The remarks of a published long form are left over from the tools that made it.
        let remark = written.filter(|_| Notes::published(schema.name()).is_none());
        let says = notes().find_map(|it| it.says.clone());
        let says = says.or_else(|| remark?.remark.clone());
        let doubt = written.and_then(|it| doubt_about(&it.unmatched));
        let sentences: Vec<_> = says.into_iter().chain(doubt).collect();

        let faults = self.notes.iter().flat_map(|it| it.faults());
        let faults = faults.filter(|it| it.is_in(schema.name(), &rule));
        RuleMeaning {
            area: notes()
                .find_map(|it| it.area)
                .or_else(|| self.area_of(&lineage)),
            explanation: (!sentences.is_empty()).then(|| sentences.join(" ").into()),
            faults: faults.map(|it| (it, it.reason.as_str().into())).collect(),
        }
    }

    fn area_of(&self, lineage: &[&str]) -> Option<Area> {
        self.notes.iter().find_map(|it| it.area_of(lineage))
    }

    fn area_of_offender(&self, finding: &Finding) -> Option<Area> {
        let offender = self.model.instance(*finding.offenders().first()?)?;
        let mut entities = offender.entity_names().into_iter();
        entities.find_map(|it| self.area_of(&self.model.schema().lineage_of(it)))
    }
}

fn doubt_about(unmatched: &[String]) -> Option<String> {
    let shown = unmatched.iter().take(MOST_STRINGS);
    let mut strings: Vec<_> = shown.map(|it| format!("'{it}'")).collect();
    strings.extend((unmatched.len() > MOST_STRINGS).then(|| "others".into()));
    (!strings.is_empty()).then(|| {
        format!(
            "The rule looks for {}, which the schema does not have. If that is misspelt, the \
             fault may be the schema's; `expressc check` on the schema shows where.",
            strings.join(" and ")
        )
    })
}
