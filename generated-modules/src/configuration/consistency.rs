//! Whether each configuration agrees with the levels above it, in every valid variant and on every day.

use super::circuit::{Gate, Input, Signal};
use super::problem::listed;
use super::records::Inheritance;
use super::solver::{Answer, Solver};
use super::structure::PlacedConfiguration;
use super::{Date, Problem, ProblemKind, ProductStructure};

const DEFAULT_STEPS: u64 = 200_000_000;

/// Why a configuration has no verdict.
#[derive(Clone, Copy, PartialEq)]
enum Undecided {
    Doubtful,
    OverBudget,
}

impl<'m> ProductStructure<'m> {
    /// What could not be evaluated, and each configuration that is inconsistent in some valid variant on
    /// some day, or never applies. If this is empty, the structure is consistent.
    pub fn check(&self) -> Vec<Problem<'m>> {
        self.check_within(DEFAULT_STEPS)
    }

    /// Like [`check`](Self::check), which allows 200,000,000 steps. The configurations that are left
    /// when the step limit is exceeded are reported as not evaluated.
    pub fn check_within(&self, steps: u64) -> Vec<Problem<'m>> {
        let mut check = ConsistencyCheck {
            structure: self,
            solver: Solver::new(&self.circuit, self.is_valid, steps),
            dates: self.circuit.dates(),
        };
        // From the bottom up, since a variant that has a part shows that its assemblies can apply too.
        let verdicts = self.placed.iter().rev();
        let mut verdicts = Vec::from_iter(verdicts.map(|it| (it.instance, check.verdict(it))));
        verdicts.sort_by_key(|it| it.0);

        let mut problems = self.problems.clone();
        problems.extend(verdicts.iter().filter_map(|it| it.1.clone().ok()?));
        for (cause, reason) in [
            (
                Undecided::Doubtful,
                "depends on something that could not be evaluated",
            ),
            (
                Undecided::OverBudget,
                "could not be decided, because the search exceeded its limit of steps",
            ),
        ] {
            let undecided = verdicts.iter().filter(|it| it.1 == Err(cause));
            let undecided = Vec::from_iter(undecided.map(|it| it.0));
            if !undecided.is_empty() {
                let message = format!("the consistency of {} {reason}", listed(&undecided));
                problems.push(ProblemKind::NotEvaluated.of(undecided, message));
            }
        }
        problems
    }
}

struct ConsistencyCheck<'s, 'm> {
    structure: &'s ProductStructure<'m>,
    solver: Solver<'s, 'm>,
    dates: Vec<(Date, Signal)>,
}

fn is_possible(answer: Answer) -> Result<bool, Undecided> {
    match answer {
        Answer::Possible => Ok(true),
        Answer::Impossible => Ok(false),
        Answer::Doubtful => Err(Undecided::Doubtful),
        Answer::OverBudget => Err(Undecided::OverBudget),
    }
}

impl<'m> ConsistencyCheck<'_, 'm> {
    fn verdict(&mut self, it: &PlacedConfiguration<'m>) -> Result<Option<Problem<'m>>, Undecided> {
        match it.inheritance {
            Inheritance::FullInheritance if self.can_hold(it.agrees)? => Ok(None),
            Inheritance::NoInheritance if is_possible(self.solver.search(it.departs))? => {
                Ok(Some(it.departure(&self.found_variant(it.departs))))
            }
            _ if !self.can_hold(it.local)? => {
                let message = "does not apply to any valid variant on any day";
                Ok(Some(it.problem(ProblemKind::NeverApplies, message)))
            }
            // If the levels above can never apply, the fault is reported there.
            Inheritance::FullInheritance if self.can_hold(it.inherited)? => {
                let message = "has full_inheritance, but contradicts the levels above it: \
                    no valid variant satisfies both on the same day";
                Ok(Some(it.problem(ProblemKind::Inconsistent, message)))
            }
            _ => Ok(None),
        }
    }

    fn can_hold(&mut self, signal: Signal) -> Result<bool, Undecided> {
        is_possible(self.solver.ask(signal))
    }

    /// As "to CITY with BELT without MOTOR on 2026-01-01", naming only what `signal` depends on.
    fn found_variant(&self, signal: Signal) -> String {
        let (circuit, records) = (&self.structure.circuit, &self.structure.records);
        let (mut class, mut with, mut without) = (String::new(), Vec::new(), Vec::new());
        let mut is_dated = false;
        for gate in circuit
            .feeding(signal, |_| false)
            .into_iter()
            .map(Signal::of)
        {
            let holds = self.solver.found(gate) == Some(true);
            match circuit.gate(gate) {
                Gate::Input(Input::IsOfClass(it)) if holds => {
                    class = (records.classes[&it].as_ref()).map_or(it.to_string(), String::clone);
                }
                Gate::Input(Input::HasOption(it)) => {
                    let option = records.options[&it].as_ref();
                    let id = option.map_or(it.to_string(), |option| option.id.clone());
                    if holds { &mut with } else { &mut without }.push(id);
                }
                Gate::Input(Input::IsOnOrAfter(_)) => is_dated = true,
                _ => {}
            }
        }
        let mut text = format!("to {class}");
        for (word, options) in [("with", with), ("without", without)] {
            if !options.is_empty() {
                text += &format!(" {word} {}", listed(&options));
            }
        }
        if is_dated {
            let passed = (self.dates).partition_point(|it| self.solver.found(it.1) == Some(true));
            text += &match passed.checked_sub(1) {
                Some(last) => format!(" on {}", self.dates[last].0),
                None => format!(" before {}", self.dates[0].0),
            };
        }
        text
    }
}
