//! Where the time of a validation goes.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

use crate::finding::RuleText;

/// The standard library has no clock there, and asking for one panics.
const HAS_CLOCK: bool = !cfg!(all(target_family = "wasm", target_os = "unknown"));

/// The time that one rule took, as [`Report::timings`](crate::Report::timings) lists it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct RuleTiming {
    /// `Declaration.Label`, or the name of a global rule, whose clauses run together.
    pub rule: String,
    /// On how many instances or values it ran. A global rule runs once.
    pub runs: u64,
    /// The sum over all threads. Work that rules share counts for the first that needs it.
    pub time: Duration,
}

#[derive(Clone, Copy, Default)]
struct Tally {
    runs: u64,
    time: Duration,
}

impl Tally {
    fn add(&mut self, more: Self) {
        self.runs += more.runs;
        self.time += more.time;
    }

    fn of_run<T>(run: impl FnOnce() -> T) -> (T, Self) {
        let start = HAS_CLOCK.then(Instant::now);
        let result = run();
        let time = start.map(|it| it.elapsed()).unwrap_or_default();
        (result, Self { runs: 1, time })
    }
}

/// The totals of all threads. None if nobody asked for them.
pub(super) struct Timings(Option<Mutex<BTreeMap<String, Tally>>>);

impl Timings {
    pub(super) fn new(is_wanted: bool) -> Self {
        Self(is_wanted.then(Mutex::default))
    }

    pub(super) fn stopwatch(&self) -> Stopwatch<'_> {
        Stopwatch {
            totals: self,
            laps: FxHashMap::default(),
        }
    }

    /// Times work that is done once.
    pub(super) fn time<T>(&self, rule: &str, run: impl FnOnce() -> T) -> T {
        if self.0.is_none() {
            return run();
        }
        let (result, tally) = Tally::of_run(run);
        self.add(rule, tally);
        result
    }

    fn add(&self, rule: &str, tally: Tally) {
        if let Some(totals) = &self.0 {
            let mut totals = totals.lock().unwrap_or_else(PoisonError::into_inner);
            totals.entry(rule.into()).or_default().add(tally);
        }
    }

    pub(super) fn slowest_first(self) -> Vec<RuleTiming> {
        let totals = self.0.and_then(|it| it.into_inner().ok());
        let timing = |(rule, Tally { runs, time })| RuleTiming { rule, runs, time };
        let mut all: Vec<_> = totals.into_iter().flatten().map(timing).collect();
        all.sort_by_key(|it| std::cmp::Reverse(it.time));
        all
    }
}

/// Times the rules of one piece of work without a lock, and hands them in when it is dropped.
pub(super) struct Stopwatch<'t> {
    totals: &'t Timings,
    /// By the address of the text.
    laps: FxHashMap<usize, (Arc<RuleText>, Tally)>,
}

impl Stopwatch<'_> {
    #[inline]
    pub(super) fn time<T>(&mut self, rule: &Arc<RuleText>, run: impl FnOnce() -> T) -> T {
        if self.totals.0.is_none() {
            return run();
        }
        let (result, tally) = Tally::of_run(run);
        self.note(rule, tally);
        result
    }

    fn note(&mut self, rule: &Arc<RuleText>, tally: Tally) {
        let lap = self.laps.entry(Arc::as_ptr(rule).addr());
        let (_, total) = lap.or_insert_with(|| (Arc::clone(rule), Tally::default()));
        total.add(tally);
    }
}

impl Drop for Stopwatch<'_> {
    fn drop(&mut self) {
        for (rule, tally) in self.laps.values() {
            self.totals.add(&rule.name, *tally);
        }
    }
}
