//! The checks that look at one instance at a time.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::derived::Trust;
use super::overruns::{Overruns, cut};
use super::plan::ValidationPlan;
use super::timings::{Stopwatch, Timings};
use super::type_rules::SoundIntegers;
use super::{
    INSTANCES_PER_PIECE, PlacedFinding, derived, kind_of, not_evaluated, place, type_rules,
};
use crate::dictionary::Rule;
use crate::eval::{Context, Fault, Value};
use crate::finding::RuleText;
use crate::store::Index;
use crate::{Finding, FindingKind};

/// How many budgets a rule's long runs may add up to, in one stretch of the model.
const BUDGETS_PER_STRETCH: u64 = 2;

/// Runs rules, each within what is left of its budget.
pub(super) struct Runner<'c, 'm> {
    pub cx: &'c Context<'m>,
    overruns: &'c mut Overruns,
    /// The steps that each rule, by the address of its text, has taken in runs that were long.
    long_runs: FxHashMap<usize, u64>,
    stopwatch: Stopwatch<'c>,
    pub sound_integers: SoundIntegers,
}

impl<'c, 'm> Runner<'c, 'm> {
    pub(super) fn new(
        cx: &'c Context<'m>,
        overruns: &'c mut Overruns,
        timings: &'c Timings,
    ) -> Self {
        Self {
            cx,
            overruns,
            long_runs: FxHashMap::default(),
            stopwatch: timings.stopwatch(),
            sound_integers: SoundIntegers::default(),
        }
    }

    /// The result, or the finding that there is none.
    #[inline]
    pub(super) fn attempt<T>(
        &mut self,
        rule: &Arc<RuleText>,
        run: impl FnOnce() -> T,
    ) -> Result<T, Box<Finding>> {
        let full = self.cx.limits.steps;
        let outcome = self
            .overruns
            .budget::<RuleText>(rule, full)
            .and_then(|steps| {
                let outcome = self.stopwatch.time(rule, || self.cx.attempt(steps, run));
                let spent = steps - self.cx.steps_left();
                if spent > cut(full) && outcome.is_ok() {
                    self.note_long_run(rule, spent);
                }
                outcome.map_err(|fault| self.overruns.record::<RuleText>(rule, fault, full))
            });
        outcome.map_err(|reason| Box::new(not_evaluated(rule, reason)))
    }

    /// A rule can stay within its budget on each link of a long chain, and still take hours in all.
    #[cold]
    fn note_long_run(&mut self, rule: &Arc<RuleText>, spent: u64) {
        let full = self.cx.limits.steps;
        let total = self.long_runs.entry(Arc::as_ptr(rule).addr()).or_default();
        *total = total.saturating_add(spent);
        if *total / BUDGETS_PER_STRETCH > full {
            self.overruns
                .record::<RuleText>(rule, Fault::Steps(full), full);
        }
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
}

pub(super) fn check<'m>(
    mut runner: Runner<'_, 'm>,
    plan: &ValidationPlan<'m>,
    indices: impl Iterator<Item = Index>,
    trust: Trust,
) -> Vec<PlacedFinding> {
    let cx = runner.cx;
    let (mut placed, mut findings) = (Vec::new(), Vec::new());
    for (done, index) in indices.filter(|&index| cx.is_member(index)).enumerate() {
        if done.is_multiple_of(INSTANCES_PER_PIECE) {
            runner.long_runs.clear();
        }
        let (shape, this) = (cx.store.shape(index), Value::instance(index));
        cx.tidy();
        let checks = &plan.shapes[cx.store.shape_id(index) as usize];
        for fault in &checks.subtype_faults {
            findings.push(Finding::error(FindingKind::Subtype, fault));
        }
        if checks.needs_user {
            findings.extend(standing_alone(cx, index));
        }
        for declarations in checks.typed_slots.chunk_by(|a, b| a.0 == b.0) {
            type_rules::check(&mut runner, plan, &this, declarations, &mut findings);
        }
        for check in checks
            .derived
            .iter()
            .filter(|it| !(it.is_proved && trust == Trust::Proofs))
        {
            derived::check(&mut runner, plan, &this, check, &mut findings);
        }
        for rule in &checks.rules {
            findings.extend(runner.check(rule, &this, || shape.name(cx.dictionary)));
        }
        for inverse in &checks.inverses {
            findings.extend(inverse.check(&mut runner, index));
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

/// The finding of an instance that may only be part of another (11.2), if no other refers to it.
fn standing_alone(cx: &Context<'_>, index: Index) -> Option<Finding> {
    let (users, _) = cx.model.reverse_index().uses(index);
    let is_used = users.iter().any(|&it| it != index && cx.is_member(it));
    (!is_used).then(|| {
        let schema = &cx.dictionary.schemas[cx.view.schema as usize].name;
        let message = format!(
            "nothing refers to this {}, but it cannot exist independently: schema {schema} \
             neither declares its entity nor imports it with USE FROM",
            cx.store.shape(index).name(cx.dictionary)
        );
        Finding::error(FindingKind::Subtype, message)
    })
}
