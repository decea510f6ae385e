//! Asks a SAT solver whether a signal holds in any valid variant.
//!
//! An answer costs as much as the solver holds. It is therefore given only the gates that feed the signals
//! asked about, and is emptied when they pile up.

use std::collections::{HashMap, HashSet};

use batsat::{Callbacks, ClauseKind, Lit, SolverInterface, SolverOpts, lbool};

use super::circuit::{Circuit, Gate, Signal};

/// One hard question leaves steps for the others.
const CONFLICTS_PER_QUESTION: u64 = 20_000;
const STEPS_PER_CONFLICT: u64 = 200;

/// Whether a signal can hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Answer {
    Possible,
    Impossible,
    /// It can if what could not be read allows it.
    Doubtful,
    OverBudget,
}

#[derive(Default)]
struct ConflictsLeft(u64);

impl Callbacks for ConflictsLeft {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        if matches!(kind, ClauseKind::Learnt) {
            self.0 = self.0.saturating_sub(1);
        }
    }

    fn stop(&self) -> bool {
        self.0 == 0
    }
}

pub(super) struct Solver<'c, 'm> {
    circuit: &'c Circuit<'m>,
    is_valid: Signal,
    steps_left: u64,
    sat: batsat::Solver<ConflictsLeft>,
    /// The solver's variable for each gate that it holds.
    loaded: HashMap<usize, Lit>,
    /// How many gates it may hold before it is emptied.
    capacity: usize,
    /// All that holds in some variant that was found.
    possible: HashSet<Signal>,
    impossible: HashSet<Signal>,
}

impl<'c, 'm> Solver<'c, 'm> {
    pub fn new(circuit: &'c Circuit<'m>, is_valid: Signal, steps: u64) -> Self {
        Self {
            circuit,
            is_valid,
            steps_left: steps,
            sat: batsat::Solver::default(),
            loaded: HashMap::new(),
            capacity: 0,
            possible: HashSet::new(),
            impossible: HashSet::from([Signal::FALSE]),
        }
    }

    /// Like [`search`](Self::search), but an earlier variant will do.
    pub fn ask(&mut self, signal: Signal) -> Answer {
        match self.possible.contains(&signal) {
            true => self.possible_unless_doubtful(signal),
            false => self.search(signal),
        }
    }

    /// Looks for a valid variant in which `signal` holds, which [`found`](Self::found) then describes.
    pub fn search(&mut self, signal: Signal) -> Answer {
        if self.impossible.contains(&signal) {
            return Answer::Impossible;
        }
        if self.steps_left == 0 {
            return Answer::OverBudget;
        }
        let is_emptied = self.loaded.len() >= self.capacity;
        let already_spent = if is_emptied { 0 } else { self.spent() };
        if is_emptied {
            self.sat = batsat::Solver::new(SolverOpts::default(), ConflictsLeft::default());
            self.loaded.clear();
            self.load(self.is_valid);
            self.add_clause(&[self.literal(self.is_valid)]);
        }
        let added = self.load(signal);
        if is_emptied {
            self.capacity = 2 * self.loaded.len() + 256;
        }
        self.sat.cb_mut().0 = CONFLICTS_PER_QUESTION.min(1 + self.steps_left / STEPS_PER_CONFLICT);
        let outcome = self.sat.solve_limited(&[self.literal(signal)]);
        self.steps_left = self.steps_left.saturating_sub(self.spent() - already_spent);

        if outcome == lbool::TRUE {
            for gate in added.into_iter().map(Signal::of) {
                let holds = self.found(gate) == Some(true);
                self.possible.insert(if holds { gate } else { !gate });
            }
            self.possible.insert(signal);
            self.possible_unless_doubtful(signal)
        } else if outcome == lbool::FALSE {
            self.impossible.insert(signal);
            Answer::Impossible
        } else {
            Answer::OverBudget
        }
    }

    /// The value of a signal in the variant that was last found, if it has a bearing on it.
    pub fn found(&self, signal: Signal) -> Option<bool> {
        let is_loaded = self.loaded.contains_key(&signal.gate);
        is_loaded.then(|| self.sat.value_lit(self.literal(signal)) == lbool::TRUE)
    }

    fn possible_unless_doubtful(&self, signal: Signal) -> Answer {
        match self.circuit.is_doubtful(signal) || self.circuit.is_doubtful(self.is_valid) {
            true => Answer::Doubtful,
            false => Answer::Possible,
        }
    }

    fn spent(&self) -> u64 {
        let conflicts = self.sat.num_conflicts() * STEPS_PER_CONFLICT;
        self.sat.num_propagations() + conflicts + self.loaded.len() as u64
    }

    fn literal(&self, signal: Signal) -> Lit {
        let literal = self.loaded[&signal.gate];
        if signal.is_negated { !literal } else { literal }
    }

    /// Gives the gates that were new to the solver.
    fn load(&mut self, signal: Signal) -> Vec<usize> {
        let gates = (self.circuit).feeding(signal, |gate| self.loaded.contains_key(&gate));
        for &gate in &gates {
            let output = Lit::new(self.sat.new_var_default(), true);
            self.loaded.insert(gate, output);
            match self.circuit.gate(Signal::of(gate)) {
                Gate::True => self.add_clause(&[output]),
                Gate::And(a, b) => {
                    let (a, b) = (self.literal(a), self.literal(b));
                    self.add_clause(&[!output, a]);
                    self.add_clause(&[!output, b]);
                    self.add_clause(&[output, !a, !b]);
                }
                Gate::Input(_) | Gate::Unknown => {}
            }
        }
        gates
    }

    fn add_clause(&mut self, literals: &[Lit]) {
        // A solver that this makes unsatisfiable says so when it is next asked.
        self.sat.add_clause_reuse(&mut literals.to_vec());
    }
}
