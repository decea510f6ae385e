//! Turns options, expressions and effectivities into signals.

use std::collections::HashMap;
use std::fmt::Display;

use express_runtime::{FindingKind, Instance, Severity};

use super::circuit::{Circuit, Input, Signal};
use super::order::{Dependencies, order};
use super::problem::listed;
use super::records::{Assignment, Expression, Operator, Reading, Records};
use super::{Configurations, Problem, ProblemKind};

/// A subtype may derive a reference, and make its target.
pub(super) const NOT_STORED: &str = "this instance is derived, and is not in the model";

pub(super) struct Conditions<'r, 'm> {
    pub records: &'r Records<'m>,
    pub circuit: Circuit<'m>,
    pub problems: Vec<Problem<'m>>,
    role: Option<&'r str>,
    expressions: HashMap<Instance<'m>, Signal>,
    /// The effectivity assignments that list each instance.
    assignments: HashMap<Instance<'m>, Vec<Instance<'m>>>,
    /// Filled on demand, so that an effectivity on something unrelated is no problem.
    periods: HashMap<Instance<'m>, Signal>,
}

impl<'r, 'm> Conditions<'r, 'm> {
    pub fn new(configurations: &'r Configurations<'m>) -> Self {
        let mut conditions = Self {
            records: &configurations.records,
            circuit: Circuit::new(),
            problems: Vec::new(),
            role: configurations.role.as_deref(),
            expressions: HashMap::new(),
            assignments: HashMap::new(),
            periods: HashMap::new(),
        };
        conditions.report_faulty_text();
        conditions.add_expressions();
        conditions.index_assignments();
        conditions
    }

    /// A record that did not load may have been a configuration or an effectivity.
    fn report_faulty_text(&mut self) {
        let mut findings = self.records.model.read_findings().iter();
        let fault = findings
            .find(|it| it.severity() == Severity::Error && it.kind() != FindingKind::Header);
        if let Some(fault) = fault {
            let message =
                format!("the file has errors, so a configuration may be missing: {fault}");
            self.problems
                .push(ProblemKind::NotEvaluated.of([], message));
        }
    }

    /// Reports an instance as not evaluated, and gives the signal that stands for it.
    pub fn unreadable(&mut self, instance: Instance<'m>, reason: impl Display) -> Signal {
        (self.problems).push(ProblemKind::NotEvaluated.of([instance], reason));
        self.circuit.unknown()
    }

    /// Orders instances after their dependencies, and reports the cycles among `what`.
    pub fn sorted(&mut self, dependencies: &Dependencies<'m>, what: &str) -> Vec<Instance<'m>> {
        let order = order(dependencies);
        for cycle in order.cycles {
            let message = format!("this {what} contains itself, through {}", listed(&cycle));
            self.problems.push(ProblemKind::Cycle.of(cycle, message));
        }
        order.sorted
    }

    fn add_expressions(&mut self) {
        let expressions = &self.records.expressions;
        let operands = |it: &Reading<Expression<'m>>| match it {
            Ok(expression) => expression.operands.clone(),
            Err(_) => Vec::new(),
        };
        let dependencies = expressions.iter().map(|(&it, read)| (it, operands(read)));
        for instance in self.sorted(&dependencies.collect(), "expression") {
            let signal = match &expressions[&instance] {
                Ok(it) if it.operands.is_empty() => self.unreadable(instance, "it has no operand"),
                Ok(expression) => self.expression(expression),
                Err(reason) => self.unreadable(instance, reason),
            };
            self.expressions.insert(instance, signal);
        }
    }

    fn expression(&mut self, expression: &Expression<'m>) -> Signal {
        let operands = Vec::from_iter(expression.operands.iter().map(|&it| self.operand(it)));
        match expression.operator {
            Operator::AndOperator => self.circuit.all(operands),
            Operator::OrOperator => self.circuit.any(operands),
            Operator::NotOperator => !self.circuit.any(operands),
            Operator::OneofOperator => {
                let at_most_one = self.circuit.at_most_one(&operands);
                let at_least_one = self.circuit.any(operands);
                self.circuit.and(at_most_one, at_least_one)
            }
        }
    }

    /// Whether a variant has an option, or satisfies an expression.
    pub fn operand(&mut self, operand: Instance<'m>) -> Signal {
        if self.records.options.contains_key(&operand) {
            return self.circuit.input(Input::HasOption(operand));
        }
        match self.expressions.get(&operand) {
            Some(&known) => known,
            // Only a cycle, which is reported, leaves an expression to be made later.
            None if self.records.expressions.contains_key(&operand) => self.circuit.unknown(),
            None => self.unreadable(operand, NOT_STORED),
        }
    }

    /// Whether a variant is of `class`, at a time when `association` is effective.
    pub fn in_force(&mut self, association: Instance<'m>, class: Instance<'m>) -> Signal {
        let is_of_class = match self.records.classes.contains_key(&class) {
            true => self.circuit.input(Input::IsOfClass(class)),
            false => self.unreadable(class, NOT_STORED),
        };
        let is_effective = self.effective(association);
        self.circuit.and(is_of_class, is_effective)
    }

    fn index_assignments(&mut self) {
        for (&instance, assignment) in &self.records.assignments {
            let items = match assignment {
                Ok(assignment) => assignment.items.clone(),
                Err(_) => instance.references().collect(),
            };
            for item in items {
                self.assignments.entry(item).or_default().push(instance);
            }
        }
    }

    /// Whether the date is in one of the periods of `item`, if it has any.
    pub fn effective(&mut self, item: Instance<'m>) -> Signal {
        let Some(assignments) = self.assignments.get(&item).cloned() else {
            return Signal::TRUE;
        };
        let periods = Vec::from_iter(assignments.into_iter().map(|it| self.period(it)));
        self.circuit.any(periods)
    }

    fn period(&mut self, instance: Instance<'m>) -> Signal {
        if let Some(&known) = self.periods.get(&instance) {
            return known;
        }
        let signal = match &self.records.assignments[&instance] {
            Err(reason) => self.unreadable(instance, reason),
            Ok(it) if self.role.is_some_and(|role| role != it.role) => Signal::FALSE,
            Ok(Assignment {
                first_day,
                last_day,
                ..
            }) => {
                let mut from = |day| self.circuit.input(Input::IsOnOrAfter(day));
                let has_begun = first_day.map_or(Signal::TRUE, &mut from);
                let has_ended = last_day.map_or(Signal::FALSE, |day| from(day.next_day()));
                self.circuit.and(has_begun, !has_ended)
            }
        };
        self.periods.insert(instance, signal);
        signal
    }
}
