//! Global rules.

use std::sync::Arc;

use super::offenders::OffenderSearch;
use super::{PlacedFinding, Timings, ValidateOptions, kind_of, not_evaluated};
use crate::dictionary::GlobalRule;
use crate::eval::{Context, Matches, Verdict};
use crate::finding::RuleText;
use crate::store::Index;
use crate::{Finding, FindingKind};

/// A clause gets the step limit once for this many instances, so a linear rule never meets it.
const INSTANCES_PER_BUDGET: usize = 100_000;

pub(super) fn check(
    cx: &Context<'_>,
    rule: &GlobalRule,
    options: &ValidateOptions,
    timings: &Timings,
) -> Vec<PlacedFinding> {
    let first = rule.clauses.first().map(|it| &*it.name).unwrap_or_default();
    let name = first.split_once('.').map_or(first, |(name, _)| name);
    timings.time(name, || findings(cx, rule, options))
}

fn findings(cx: &Context<'_>, rule: &GlobalRule, options: &ValidateOptions) -> Vec<PlacedFinding> {
    let budgets = cx.store.len().div_ceil(INSTANCES_PER_BUDGET).max(1);
    let steps = cx.limits.steps.saturating_mul(budgets as u64);
    let wanted = rule.clauses.iter().map(|it| options.wants(it)).collect();
    let run = cx.run_global(rule.code, steps, wanted, Matches::Counted);
    let mut placed = Vec::new();
    for (position, (clause, verdict)) in rule.clauses.iter().zip(run.verdicts).enumerate() {
        let finding = match verdict {
            None | Some(Ok(Verdict::Met)) => continue,
            Some(Err(fault)) => not_evaluated(clause, fault),
            Some(Ok(Verdict::Violated(witness))) => {
                let finding = violation(cx, rule, clause, witness);
                let search = || OffenderSearch::new(cx, rule, position, steps).run();
                match options.lists_offenders.then(search) {
                    None => finding,
                    Some(Ok(found)) => {
                        finding.with_offenders(found.into_iter().map(|it| cx.store.number(it)))
                    }
                    Some(Err(fault)) => finding.with_note(&format!(
                        "the search for the instances that violate it did not finish: {fault}"
                    )),
                }
            }
        };
        placed.push((None, finding));
    }
    placed
}

fn violation(
    cx: &Context<'_>,
    rule: &GlobalRule,
    clause: &Arc<RuleText>,
    witness: Option<Index>,
) -> Finding {
    let mut message = format!("the model violates {}", clause.name);
    if let Some(index) = witness {
        message += &format!(": its QUERY finds {}", cx.describe_instance(index));
        message.extend(cx.store.line(index).map(|line| format!(" on line {line}")));
    }
    Finding::error(kind_of(rule.formality, FindingKind::Global), message).of_rule(clause)
}
