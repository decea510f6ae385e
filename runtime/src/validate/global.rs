//! Global rules.

use std::sync::Arc;

use super::{PlacedFinding, ValidateOptions, kind_of, not_evaluated};
use crate::dictionary::GlobalRule;
use crate::eval::{Context, Fault, Verdict};
use crate::finding::RuleText;
use crate::{Finding, FindingKind};

/// A clause gets the step limit once for this many instances, so a linear rule never meets it.
const INSTANCES_PER_BUDGET: usize = 100_000;

pub(super) fn check(
    cx: &Context<'_>,
    rule: &GlobalRule,
    options: &ValidateOptions,
) -> Vec<PlacedFinding> {
    let budgets = cx.store.len().div_ceil(INSTANCES_PER_BUDGET).max(1);
    let steps = cx.limits.steps.saturating_mul(budgets as u64);
    let wanted = rule
        .clauses
        .iter()
        .map(|clause| options.wants(clause))
        .collect();
    let finding =
        |(clause, verdict): (&Arc<RuleText>, Option<Result<Verdict, Fault>>)| match verdict? {
            Ok(Verdict::Met) => None,
            Ok(Verdict::Violated(witness)) => {
                let mut message = format!("the model violates {}", clause.name);
                if let Some(index) = witness {
                    message += &format!(": its QUERY finds {}", cx.describe_instance(index));
                    message.extend(cx.store.line(index).map(|line| format!(" on line {line}")));
                }
                Some(
                    Finding::error(kind_of(rule.formality, FindingKind::Global), message)
                        .of_rule(clause),
                )
            }
            Err(fault) => Some(not_evaluated(clause, fault)),
        };
    let verdicts = rule
        .clauses
        .iter()
        .zip(cx.run_global(rule.code, steps, wanted));
    verdicts
        .filter_map(finding)
        .map(|finding| (None, finding))
        .collect()
}
