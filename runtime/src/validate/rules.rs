//! Runs the rules on each population, and merges what they find.

use std::collections::{BTreeSet, HashSet};
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use rustc_hash::FxHashSet;

use super::derived::Trust;
use super::instances::Runner;
use super::plan::ValidationPlan;
use super::populations::{RulePopulation, SectionGroup};
use super::{PlacedFinding, Timings, ValidateOptions, global, instances, run_in_order, unique};
use crate::dictionary::{GlobalRule, UniqueRule};
use crate::eval::Context;
use crate::store::Index;
use crate::tables::EntityId;
use crate::{Finding, FindingKind, Model, Schema, Severity};

enum Task<'m> {
    Global(&'m GlobalRule),
    Unique(EntityId, &'m UniqueRule),
    Instances(Range<u32>),
}

#[derive(Default)]
pub(super) struct RuleOutcome {
    pub findings: Vec<PlacedFinding>,
    pub skipped: BTreeSet<Box<str>>,
}

pub(super) struct RuleRun<'m> {
    pub model: &'m Model,
    pub options: &'m ValidateOptions,
    pub faulty: &'m FxHashSet<(Index, u32)>,
    pub ranges: &'m [Range<u32>],
    pub trust: Trust,
    pub timings: &'m Timings,
}

impl<'m> RuleRun<'m> {
    pub(super) fn on(
        &self,
        population: &RulePopulation<'_>,
        plan: ValidationPlan<'_>,
        progress: &(dyn Fn(usize, usize) + Sync),
    ) -> RuleOutcome {
        // Global rules go first, since one of them can outlast all the rest.
        let tasks: Vec<_> = (plan.globals.iter().map(|rule| Task::Global(rule)))
            .chain(
                plan.unique
                    .iter()
                    .map(|&(entity, rule)| Task::Unique(entity, rule)),
            )
            .chain(self.ranges.iter().cloned().map(Task::Instances))
            .collect();
        let (done, total) = (AtomicUsize::new(0), tasks.len());
        let is_faulty = |index, slot| self.faulty.contains(&(index, slot));
        let run = |tasks: &[Task<'_>], trust| {
            run_in_order(tasks, |task, overruns| {
                let cx = Context::new(self.model, self.options.limits)
                    .under(population.schema)
                    .among(population.members.as_ref())
                    .hiding((!self.faulty.is_empty()).then_some(&is_faulty));
                let runner = Runner::new(&cx, overruns, self.timings);
                let findings = match task {
                    Task::Global(rule) => global::check(&cx, rule, self.options, self.timings),
                    Task::Unique(entity, rule) => unique::check(&cx, *entity, rule, self.timings),
                    Task::Instances(range) => {
                        instances::check(runner, &plan, range.clone().map(Index), trust)
                    }
                };
                let done = done.fetch_add(1, Ordering::Relaxed) + 1;
                progress(done.min(total), total);
                findings
            })
        };
        let mut found = run(&tasks, self.trust);
        let is_premise =
            |(_, it): &PlacedFinding| it.rule().is_some_and(|it| plan.premises.contains(it));
        let relies = plan
            .shapes
            .iter()
            .flat_map(|it| &it.derived)
            .any(|it| it.is_proved);
        if self.trust == Trust::Proofs && relies && found.iter().flatten().any(is_premise) {
            found.truncate(total - self.ranges.len());
            found.extend(run(&tasks[found.len()..], Trust::Nothing));
        }
        let omitted = plan.omitted_findings();
        RuleOutcome {
            findings: found.into_iter().flatten().chain(omitted).collect(),
            skipped: plan.skipped,
        }
    }

    fn quietly_on(&self, population: &RulePopulation<'_>) -> RuleOutcome {
        let plan = ValidationPlan::new(self.model, population, self.options);
        self.on(population, plan, &|_, _| {})
    }

    /// What only the bounds of a population cause is a warning: many readers do not know of them.
    pub(super) fn on_each(&self, groups: &[SectionGroup<'m>]) -> RuleOutcome {
        let mut all = RuleOutcome::default();
        let mut seen = HashSet::new();
        let mut unbounded = Unbounded {
            run: self,
            broken: Vec::new(),
        };
        for (done, group) in groups.iter().enumerate() {
            let outcome = self.quietly_on(&group.population(self.model));
            all.skipped.extend(outcome.skipped);
            for (index, mut finding) in outcome.findings {
                let is_excused = unbounded.excuses(group.schema, index, &finding);
                if is_excused {
                    finding = finding.with_severity(Severity::Warning);
                }
                if is_excused || (index.is_none() && groups.len() > 1) {
                    finding = finding.with_note(&format!("in the population of {}", group.name()));
                }
                if seen.insert((index, finding.kind(), finding.message().to_owned())) {
                    all.findings.push((index, finding));
                }
            }
            self.options.report_progress(done + 1, groups.len());
        }
        all
    }
}

/// A rule's name, and the instance that breaks it.
type BrokenRule = (String, Option<Index>);

/// The rules that the file breaks when it is taken as one population, worked out on demand.
struct Unbounded<'r, 'm> {
    run: &'r RuleRun<'m>,
    broken: Vec<(&'m Schema, HashSet<BrokenRule>)>,
}

impl<'m> Unbounded<'_, 'm> {
    fn excuses(&mut self, schema: &'m Schema, index: Option<Index>, finding: &Finding) -> bool {
        use FindingKind::{Global, Informal, Inverse, Where};
        let (Where | Inverse | Global | Informal, Some(rule)) = (finding.kind(), finding.rule())
        else {
            return false;
        };
        let known = self.broken.iter().position(|(it, _)| *it == schema);
        let position = known.unwrap_or_else(|| {
            self.broken.push((schema, self.broken_under(schema)));
            self.broken.len() - 1
        });
        !self.broken[position].1.contains(&(rule.to_owned(), index))
    }

    /// A reader that knows no sections takes the model's own schema for all, if that can be done.
    fn broken_under(&self, schema: &Schema) -> HashSet<BrokenRule> {
        let model = self.run.model;
        let mut population = RulePopulation::widest(model, model.schema());
        if population.members.is_some() {
            population = RulePopulation::widest(model, schema);
        }
        let findings = self.run.quietly_on(&population).findings.into_iter();
        findings
            .filter_map(|(index, it)| Some((it.rule()?.to_owned(), index)))
            .collect()
    }
}
