//! The checks that look at one instance at a time.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::attributes::missed_bound;
use super::plan::Plan;
use super::{Placed, kind_of, not_evaluated, place, type_rules};
use crate::dictionary::{Rule, Type};
use crate::eval::{Context, Fault, Value};
use crate::finding::RuleText;
use crate::store::Index;
use crate::tables::AttributeId;
use crate::{Finding, FindingKind};

/// What a rule still gets after it has passed a limit many times.
const LEAST_STEPS: u64 = 1000;

/// Runs rules, and cuts the budget of one that keeps passing a limit, so that an endless loop does
/// not take its full budget again on each of a million instances.
pub(super) struct Runner<'c, 'm> {
    pub cx: &'c Context<'m>,
    /// How often each rule, by the address of its text, has passed a limit, and which one first.
    overruns: FxHashMap<usize, (u32, Fault)>,
}

impl<'c, 'm> Runner<'c, 'm> {
    pub(super) fn new(cx: &'c Context<'m>) -> Self {
        Self {
            cx,
            overruns: FxHashMap::default(),
        }
    }

    /// The result, or the finding that there is none.
    #[inline]
    pub(super) fn attempt<T>(
        &mut self,
        rule: &Arc<RuleText>,
        run: impl FnOnce() -> T,
    ) -> Result<T, Box<Finding>> {
        let (key, full) = (Arc::as_ptr(rule).addr(), self.cx.limits.steps);
        let steps = match self.overruns.get(&key) {
            Some((overruns, _)) => full
                .checked_shr(2 * overruns)
                .unwrap_or(0)
                .max(LEAST_STEPS.min(full)),
            None => full,
        };
        self.cx
            .attempt(steps, run)
            .map_err(|fault| self.overrun(rule, fault, steps < full))
    }

    #[cold]
    fn overrun(&mut self, rule: &Arc<RuleText>, fault: Fault, was_cut: bool) -> Box<Finding> {
        if !matches!(
            fault,
            Fault::Steps(_) | Fault::Recursion(_) | Fault::Memory(_)
        ) {
            return Box::new(not_evaluated(rule, fault));
        }
        let (overruns, first) = self
            .overruns
            .entry(Arc::as_ptr(rule).addr())
            .or_insert((0, fault));
        *overruns = (*overruns + 1).min(u64::BITS);
        Box::new(match fault {
            Fault::Steps(_) if was_cut => not_evaluated(
                rule,
                format_args!("it was stopped early, since on an earlier instance {first}"),
            ),
            _ => not_evaluated(rule, fault),
        })
    }

    /// The finding of a WHERE rule, if it has one.
    #[inline]
    pub(super) fn check(
        &mut self,
        rule: &Rule,
        this: &Value<'m>,
        subject: impl FnOnce() -> String,
    ) -> Option<Finding> {
        let cx = self.cx;
        match self.attempt(&rule.text, || cx.run_rule(rule.code, this)) {
            Ok(true) => None,
            Ok(false) => {
                let message = format!("{} violates {}", subject(), rule.text.name);
                Some(
                    Finding::error(kind_of(rule.formality, FindingKind::Where), message)
                        .of_rule(&rule.text),
                )
            }
            Err(finding) => Some(*finding),
        }
    }

    fn check_inverse(
        &mut self,
        this: &Value<'m>,
        attribute: AttributeId,
        rule: &Arc<RuleText>,
    ) -> Option<Finding> {
        let cx = self.cx;
        let outcome = self.attempt(rule, || {
            let users = this.inverse_users(cx, attribute);
            let bounds = match &cx.dictionary[attribute].ty {
                Type::Aggregate(ty) => ty.bounds.map(|bound| cx.bound(bound, this)),
                _ => [Some(1), Some(1)],
            };
            let count = users.elements(cx)?.len();
            let expected = missed_bound(count, bounds)?;
            let listed = if count == 0 {
                String::new()
            } else {
                format!(" {}", cx.describe(&users))
            };
            Some(format!(
                "{} needs {expected} referring to this instance, but has {count}{listed}",
                rule.name
            ))
        });
        match outcome {
            Ok(message) => Some(Finding::error(FindingKind::Inverse, message?).of_rule(rule)),
            Err(finding) => Some(*finding),
        }
    }
}

pub(super) fn check<'m>(cx: &Context<'m>, plan: &Plan<'m>, range: Range<u32>) -> Vec<Placed> {
    let mut runner = Runner::new(cx);
    let (mut placed, mut findings) = (Vec::new(), Vec::new());
    for index in range.map(Index) {
        let (shape, this) = (cx.store.shape(index), Value::instance(index));
        let checks = &plan.shapes[cx.store.shape_id(index) as usize];
        for fault in &checks.subtype_faults {
            findings.push(Finding::error(FindingKind::Subtype, fault));
        }
        for declarations in checks.typed_slots.chunk_by(|a, b| a.0 == b.0) {
            type_rules::check(&mut runner, plan, &this, declarations, &mut findings);
        }
        for rule in &checks.rules {
            findings.extend(runner.check(rule, &this, || shape.name(cx.dictionary)));
        }
        for (attribute, rule) in &checks.inverses {
            findings.extend(runner.check_inverse(&this, *attribute, rule));
        }
        if !findings.is_empty() {
            placed.extend(
                findings
                    .drain(..)
                    .map(|finding| place(cx.store, index, finding)),
            );
        }
    }
    placed
}
