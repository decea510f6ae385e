//! Checks a model against everything that its schema requires.
//!
//! Attribute values are checked first, since a faulty one reads as `?` in the rules. The work is cut
//! into pieces that do not depend on the number of threads, each with a context of its own, so that
//! remembered results, and with them budgets and findings, are the same on any machine.

mod attributes;
pub(crate) mod derived;
mod explain;
mod global;
mod instances;
mod inverses;
mod offenders;
mod options;
mod overruns;
mod plan;
mod populations;
mod report;
mod rules;
mod subset;
mod subtypes;
mod timings;
mod type_rules;
mod unique;

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

pub(crate) use attributes::{fits_slot, fits_type};
use derived::Trust;
pub use explain::{Reading, Readings};
pub use options::{RuleLimits, ValidateOptions};
use overruns::Overruns;
use plan::ValidationPlan;
use populations::{RulePopulation, SectionGroup};
pub use report::Report;
use rules::RuleRun;
use rustc_hash::FxHashSet;
pub use timings::RuleTiming;
use timings::Timings;

use crate::eval::Context;
use crate::finding::RuleText;
use crate::store::{Index, Store};
use crate::tables::Formality;
use crate::{Finding, FindingKind, Model};

const INSTANCES_PER_PIECE: usize = 4096;
/// Each piece works out anew what all instances share, so a larger model gets larger pieces, not more.
const MOST_PIECES: usize = 32;

/// A finding, and the instance by which it is sorted.
type PlacedFinding = (Option<Index>, Finding);

impl Model {
    /// Checks attribute values, subtype constraints, and WHERE, UNIQUE, INVERSE and global rules.
    /// The report starts with what was wrong in the file's text.
    pub fn validate(&self) -> Report {
        self.validate_with(&ValidateOptions::default())
    }

    /// Like [`validate`](Self::validate), with a choice of rules and limits.
    pub fn validate_with(&self, options: &ValidateOptions) -> Report {
        let ranges = self.pieces();
        let whole = RulePopulation::whole(self.schema());
        let groups = SectionGroup::all(self);
        let (plan, checked) = join(
            || {
                self.reverse_index();
                (groups.is_empty()).then(|| ValidationPlan::new(self, &whole, options))
            },
            || {
                run_in_order(&ranges, |range, overruns| {
                    let schema = self.schema_of(Index(range.start));
                    let cx = Context::new(self, options.limits).under(schema);
                    attributes::check(&cx, range.clone().map(Index), overruns)
                })
            },
        );
        let mut placed = Vec::new();
        let mut faulty = FxHashSet::default();
        let mut trust = Trust::Proofs;
        for piece in checked {
            if piece.misses_bounds {
                trust = Trust::Nothing;
            }
            placed.extend(piece.findings);
            faulty.extend(piece.faulty);
        }

        let timings = Timings::new(options.times_rules);
        let run = RuleRun {
            timings: &timings,
            model: self,
            options,
            faulty: &faulty,
            ranges: &ranges,
            trust: match &plan {
                Some(plan) if !plan.skips_limits => trust,
                _ => Trust::Nothing,
            },
        };
        let outcome = match plan {
            Some(plan) => run.on(&whole, plan, &|done, total| {
                options.report_progress(done, total)
            }),
            None => run.on_each(&groups),
        };
        placed.extend(outcome.findings);
        Report::new(
            self,
            options,
            self.read_findings.standing().cloned(),
            placed,
            outcome.skipped,
            timings,
        )
    }

    /// The records, in runs that are each under one schema.
    fn pieces(&self) -> Vec<Range<u32>> {
        let end = self.store.capacity();
        let changes = self.sections.schema_changes.iter().map(|(start, _)| *start);
        let mut cuts: Vec<_> = (0..end)
            .step_by(INSTANCES_PER_PIECE.max(end.div_ceil(MOST_PIECES)))
            .chain(changes)
            .chain([end])
            .collect();
        cuts.sort_unstable();
        cuts.dedup();
        cuts.windows(2)
            .map(|it| it[0] as u32..it[1] as u32)
            .collect()
    }
}

/// Gives what doing the pieces one after another would, each with the overruns of those before it.
///
/// Overruns are rare, so all pieces start at once, and those after one that has any start again.
fn run_in_order<P: Sync, R: Send>(
    pieces: &[P],
    work: impl Fn(&P, &mut Overruns) -> R + Sync,
) -> Vec<R> {
    if let [only] = pieces {
        return vec![work(only, &mut Overruns::default())];
    }
    let numbered: Vec<_> = pieces.iter().enumerate().collect();
    let (mut pending, mut overruns, mut all) = (&numbered[..], Overruns::default(), Vec::new());
    while !pending.is_empty() {
        let first_to_overrun = AtomicUsize::new(usize::MAX);
        let results = map(pending, |&(position, piece)| {
            (position < first_to_overrun.load(Ordering::Relaxed)).then(|| {
                let mut own = overruns.clone();
                let findings = work(piece, &mut own);
                if own != overruns {
                    first_to_overrun.fetch_min(position, Ordering::Relaxed);
                }
                (findings, own)
            })
        });
        for (findings, own) in results.into_iter().map_while(|result| result) {
            all.push(findings);
            pending = &pending[1..];
            if own != overruns {
                overruns = own;
                break;
            }
        }
    }
    all
}

fn place(store: &Store, index: Index, finding: Finding) -> PlacedFinding {
    (
        Some(index),
        finding
            .on_instance(store.number(index))
            .on_line(store.line(index)),
    )
}

fn not_evaluated(rule: &Arc<RuleText>, reason: impl std::fmt::Display) -> Finding {
    let message = format!("{} was not evaluated: {reason}", rule.name);
    Finding::error(FindingKind::NotEvaluated, message).of_rule(rule)
}

pub(crate) fn kind_of(formality: Formality, formal: FindingKind) -> FindingKind {
    match formality {
        Formality::Formal => formal,
        Formality::Informal => FindingKind::Informal,
    }
}

#[cfg(feature = "threads")]
use rayon::join;

#[cfg(feature = "threads")]
fn map<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync + Send) -> Vec<R> {
    use rayon::prelude::*;
    items.par_iter().with_max_len(1).map(work).collect()
}

#[cfg(not(feature = "threads"))]
fn join<A, B>(first: impl FnOnce() -> A, second: impl FnOnce() -> B) -> (A, B) {
    (first(), second())
}

#[cfg(not(feature = "threads"))]
fn map<T, R>(items: &[T], work: impl Fn(&T) -> R) -> Vec<R> {
    items.iter().map(work).collect()
}
