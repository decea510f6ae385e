//! Checks what a standard requires only in prose, from the notes.

use std::sync::Arc;

use express_catalogue::Notes;
use express_runtime::{Finding, FindingKind, Model, ValidateOptions};

use super::AssessedFinding;

const MOST_CHARACTERS: usize = 60;

pub(super) fn check(
    model: &Model,
    notes: &[&Notes],
    options: &ValidateOptions,
    skipped: &mut Vec<String>,
) -> Vec<AssessedFinding> {
    let mut findings = Vec::new();
    for rule in notes.iter().flat_map(|it| it.prose_rules()) {
        let (name, explanation) = (rule.name(), Arc::<str>::from(rule.says.as_str()));
        let population = model.all_named(rule.entity.get_ref());
        let Some(population) = population.ok().filter(|it| it.len() > 0) else {
            continue;
        };
        if !options.wants_named(&name) {
            skipped.push(name);
            continue;
        }
        for instance in population {
            // A value that cannot be read already has a finding.
            let value = instance.attribute(&rule.attribute).ok();
            let text = value.as_ref().and_then(|it| it.as_str());
            let Some(text) = text.filter(|it| !rule.accepts(it)) else {
                continue;
            };
            let message = format!(
                "{name} is '{text:.MOST_CHARACTERS$}', which does not have the required format"
            );
            let finding = Finding::warning(FindingKind::Informal, message)
                .of_rule_named(&name)
                .on_instance(instance.number())
                .on_line(instance.line());
            findings.push(AssessedFinding {
                finding: options.graded(finding),
                area: rule.area,
                explanation: Some(Arc::clone(&explanation)),
                is_schema_fault: false,
            });
        }
    }
    findings
}
