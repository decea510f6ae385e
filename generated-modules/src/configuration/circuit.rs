//! Conditions on a variant, as one circuit of AND gates and negations.
//!
//! `a OR b` is `NOT (NOT a AND NOT b)`. A gate comes after its operands and is made once, so a shared
//! sub-assembly or expression costs nothing more, and nothing here recurses.

use std::collections::{HashMap, HashSet};
use std::ops::Not;

use express_runtime::{Instance, Logical};

use super::Date;

/// The output of a gate, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Signal {
    pub gate: usize,
    pub is_negated: bool,
}

impl Signal {
    pub const TRUE: Self = Self::of(0);
    pub const FALSE: Self = Self {
        gate: 0,
        is_negated: true,
    };

    pub const fn of(gate: usize) -> Self {
        Self {
            gate,
            is_negated: false,
        }
    }
}

impl Not for Signal {
    type Output = Self;

    fn not(mut self) -> Self {
        self.is_negated = !self.is_negated;
        self
    }
}

/// Something that a choice settles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Input<'m> {
    IsOfClass(Instance<'m>),
    HasOption(Instance<'m>),
    IsOnOrAfter(Date),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Gate<'m> {
    True,
    /// Stands for something that could not be read.
    Unknown,
    Input(Input<'m>),
    And(Signal, Signal),
}

#[derive(Debug)]
pub(super) struct Circuit<'m> {
    gates: Vec<Gate<'m>>,
    /// For each gate, whether an unknown one feeds it.
    is_doubtful: Vec<bool>,
    made: HashMap<Gate<'m>, Signal>,
}

impl<'m> Circuit<'m> {
    pub fn new() -> Self {
        Self {
            gates: vec![Gate::True],
            is_doubtful: vec![false],
            made: HashMap::new(),
        }
    }

    pub fn gate(&self, signal: Signal) -> Gate<'m> {
        self.gates[signal.gate]
    }

    pub fn is_doubtful(&self, signal: Signal) -> bool {
        self.is_doubtful[signal.gate]
    }

    /// Each day on which some effectivity starts or stops, in order.
    pub fn dates(&self) -> Vec<(Date, Signal)> {
        let mut dates = Vec::new();
        for (position, gate) in self.gates.iter().enumerate() {
            if let Gate::Input(Input::IsOnOrAfter(date)) = *gate {
                dates.push((date, Signal::of(position)));
            }
        }
        dates.sort();
        dates
    }

    /// A new one each time, since two unknown values need not be equal.
    pub fn unknown(&mut self) -> Signal {
        self.push(Gate::Unknown, true)
    }

    pub fn input(&mut self, input: Input<'m>) -> Signal {
        self.shared(Gate::Input(input), false)
    }

    pub fn existing(&self, input: Input<'m>) -> Option<Signal> {
        self.made.get(&Gate::Input(input)).copied()
    }

    pub fn and(&mut self, a: Signal, b: Signal) -> Signal {
        match (a.min(b), a.max(b)) {
            (Signal::TRUE, other) => other,
            (Signal::FALSE, _) => Signal::FALSE,
            _ if a == b => a,
            _ if a == !b => Signal::FALSE,
            (a, b) => self.shared(Gate::And(a, b), self.is_doubtful(a) || self.is_doubtful(b)),
        }
    }

    pub fn or(&mut self, a: Signal, b: Signal) -> Signal {
        !self.and(!a, !b)
    }

    pub fn all(&mut self, signals: impl IntoIterator<Item = Signal>) -> Signal {
        (signals.into_iter()).fold(Signal::TRUE, |all, it| self.and(all, it))
    }

    pub fn any(&mut self, signals: impl IntoIterator<Item = Signal>) -> Signal {
        !self.all(signals.into_iter().map(Not::not))
    }

    pub fn at_most_one(&mut self, signals: &[Signal]) -> Signal {
        let (mut some, mut several) = (Signal::FALSE, Signal::FALSE);
        for &signal in signals {
            let is_second = self.and(some, signal);
            several = self.or(several, is_second);
            some = self.or(some, signal);
        }
        !several
    }

    fn shared(&mut self, gate: Gate<'m>, is_doubtful: bool) -> Signal {
        if let Some(&signal) = self.made.get(&gate) {
            return signal;
        }
        let signal = self.push(gate, is_doubtful);
        self.made.insert(gate, signal);
        signal
    }

    fn push(&mut self, gate: Gate<'m>, is_doubtful: bool) -> Signal {
        self.gates.push(gate);
        self.is_doubtful.push(is_doubtful);
        Signal::of(self.gates.len() - 1)
    }

    /// The gates that feed `signal` and are not behind a known one, operands first.
    pub fn feeding(&self, signal: Signal, is_known: impl Fn(usize) -> bool) -> Vec<usize> {
        let (mut found, mut pending) = (HashSet::new(), vec![signal.gate]);
        while let Some(gate) = pending.pop() {
            if !is_known(gate)
                && found.insert(gate)
                && let Gate::And(a, b) = self.gates[gate]
            {
                pending.extend([a.gate, b.gate]);
            }
        }
        let mut found = Vec::from_iter(found);
        found.sort_unstable();
        found
    }

    pub fn evaluate(&self, input: impl Fn(Input<'m>) -> Logical) -> Outputs {
        let mut outputs = Outputs(Vec::with_capacity(self.gates.len()));
        for gate in &self.gates {
            let value = match *gate {
                Gate::True => Logical::True,
                Gate::Unknown => Logical::Unknown,
                Gate::Input(it) => input(it),
                Gate::And(a, b) => outputs.of(a).min(outputs.of(b)),
            };
            outputs.0.push(value);
        }
        outputs
    }
}

/// The value of every gate for one variant.
#[derive(Debug)]
pub(super) struct Outputs(Vec<Logical>);

impl Outputs {
    pub fn of(&self, signal: Signal) -> Logical {
        match signal.is_negated {
            true => !self.0[signal.gate],
            false => self.0[signal.gate],
        }
    }
}
