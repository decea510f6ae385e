//! Reads a short function as nested loops over elements, whatever its variables and guards.
//!
//! ```text
//! found := []; near := USEDIN(x, '');
//! IF SIZEOF(near) > 0 THEN                          Each(i, USEDIN(x, ''),
//!   REPEAT i := 1 TO HIINDEX(near);                   [Add(f(i))])
//!     found := found + f(near[i]);
//!   END_REPEAT;
//! END_IF;
//! RETURN (found);
//! ```
//!
//! Variables give way to their values, and the counter stands for the element. An outline is only
//! for recognising a function by: it is true to it where the loops are over no ARRAY.

use rustc_hash::FxHashMap;

use super::effects::changed;
use crate::VariableId;
use crate::ir::*;

/// Bounds the work, and what putting values for variables can grow to.
const MOST_STATEMENTS: usize = 24;
const MOST_NODES: usize = 64;

pub(super) enum Action {
    /// Adds to the SET that starts empty, and that the function returns at its end.
    Add(Expr),
    /// Adds each element of this to it.
    AddEach(Expr),
    Return(Expr),
    Each(VariableId, Expr, Vec<Action>),
    If(Expr, Vec<Action>),
}

pub(super) fn outline(body: &Body) -> Option<Vec<Action>> {
    let mut count = 0;
    for stmt in &body.statements {
        stmt.walk(&mut |_| count += 1);
    }
    if count > MOST_STATEMENTS {
        return None;
    }
    let parameters = body.frame.of_kind(VariableKind::Parameter);
    let mut reader = OutlineReader {
        frame: &body.frame,
        values: parameters.map(|it| (it, Expr::Variable(it))).collect(),
        loops: Vec::new(),
        collector: None,
    };
    let (Stmt::Return(Some(result)), before) = body.statements.split_last()? else {
        return reader.block(&body.statements);
    };
    let &Expr::Variable(collector) = as_set(result) else {
        return reader.block(&body.statements);
    };
    let start = before
        .iter()
        .position(|it| changed(std::slice::from_ref(it)).contains(&collector))?;
    let starts_empty = matches!(&before[start], Stmt::Assign(place, value)
        if place.path.is_empty() && is_empty_set(value));
    let mut actions = reader.block(&before[..start]).filter(|_| starts_empty)?;
    reader.values.remove(&collector);
    reader.collector = Some(collector);
    actions.extend(reader.block(&before[start + 1..])?);
    Some(actions)
}

/// Without the conversions that leave an unbounded SET as it is.
fn as_set(expr: &Expr) -> &Expr {
    match expr {
        Expr::AsAggregate(operand, AggregateKind::Set, None) => as_set(operand),
        _ => without_open_bounds(expr).map_or(expr, as_set),
    }
}

fn without_open_bounds(expr: &Expr) -> Option<&Expr> {
    match expr {
        Expr::Intrinsic(Intrinsic::WithBounds, operands) => match &operands[..] {
            [operand, Expr::Integer(0), Expr::Indeterminate] => Some(operand),
            _ => None,
        },
        _ => None,
    }
}

fn is_empty_set(expr: &Expr) -> bool {
    let converted = without_open_bounds(expr).unwrap_or(expr);
    matches!(converted, Expr::AsAggregate(_, AggregateKind::Set, None)) && is_empty(converted)
}

pub(super) fn is_empty(expr: &Expr) -> bool {
    matches!(unconverted(expr), Expr::Aggregate(elements) if elements.is_empty())
}

/// Without the conversions that keep an aggregate's distinct elements, in order.
pub(super) fn unconverted(expr: &Expr) -> &Expr {
    match expr {
        Expr::AsAggregate(operand, kind, None) if *kind != AggregateKind::Array => {
            unconverted(operand)
        }
        Expr::Intrinsic(Intrinsic::WithBounds, operands) => unconverted(&operands[0]),
        _ => expr,
    }
}

/// The `x` of `SIZEOF(x) > 0`.
pub(super) fn tested_for_elements(condition: &Expr) -> Option<&Expr> {
    let Expr::Relation(relation, pair) = condition else {
        return None;
    };
    match (relation, &pair[1]) {
        (Relation::Greater | Relation::NotEqual, Expr::Integer(0))
        | (Relation::GreaterOrEqual, Expr::Integer(1)) => measured(&pair[0]),
        _ => None,
    }
}

fn measured(size: &Expr) -> Option<&Expr> {
    match size {
        Expr::Builtin(Builtin::Sizeof | Builtin::Hiindex, arguments) => arguments.first(),
        _ => None,
    }
}

struct OutlineReader<'b> {
    frame: &'b Frame,
    /// Of the variables that are known here.
    values: FxHashMap<VariableId, Expr>,
    /// The counters around, each with what it is an index of.
    loops: Vec<(VariableId, Expr)>,
    collector: Option<VariableId>,
}

impl OutlineReader<'_> {
    fn block(&mut self, block: &[Stmt]) -> Option<Vec<Action>> {
        let mut actions = Vec::new();
        for stmt in block {
            match stmt {
                Stmt::Assign(place, _) if !place.path.is_empty() => return None,
                Stmt::Assign(place, sum) if Some(place.variable) == self.collector => {
                    self.sum(sum, &mut actions)?
                }
                Stmt::Assign(place, value) => {
                    self.values.insert(place.variable, self.value(value)?);
                }
                Stmt::Return(Some(value)) => actions.push(Action::Return(self.value(value)?)),
                Stmt::If(condition, then, otherwise) => {
                    self.choice(condition, then, otherwise, &mut actions)?
                }
                Stmt::Repeat(repeat) => actions.push(self.each(repeat)?),
                _ => return None,
            }
        }
        Some(actions)
    }

    fn sum(&self, sum: &Expr, actions: &mut Vec<Action>) -> Option<()> {
        match as_set(sum) {
            Expr::Operator(Operator::Add, pair) if actions.len() < MOST_STATEMENTS => {
                crate::guarded(|| self.sum(&pair[0], actions))?;
                actions.push(Action::Add(self.value(&pair[1])?));
                Some(())
            }
            &Expr::Variable(id) if Some(id) == self.collector => Some(()),
            _ => None,
        }
    }

    fn choice(
        &mut self,
        condition: &Expr,
        then: &[Stmt],
        otherwise: &[Stmt],
        actions: &mut Vec<Action>,
    ) -> Option<()> {
        let (condition, inner) = (self.value(condition)?, self.uncertain(then)?);
        let returns = matches!(inner.last(), Some(Action::Return(_)));
        match &inner[..] {
            [Action::Each(_, source, _) | Action::AddEach(source)]
                if tested_for_elements(&condition) == Some(source) =>
            {
                actions.extend(inner)
            }
            _ => actions.push(Action::If(condition, inner)),
        }
        actions.extend(
            self.block(otherwise)
                .filter(|_| returns || otherwise.is_empty())?,
        );
        Some(())
    }

    fn each(&mut self, repeat: &Repeat) -> Option<Action> {
        let Repeat {
            counter: Some(counter),
            while_condition: None,
            until_condition: None,
            body,
        } = repeat
        else {
            return None;
        };
        let source =
            self.value(measured(&counter.to).filter(|_| counter.counts_up_from() == Some(1))?)?;
        self.forget(body);
        self.loops.push((counter.variable, source));
        let inner = self.uncertain(body)?;
        let (element, source) = self.loops.pop()?;
        Some(match &inner[..] {
            [Action::Add(Expr::Variable(id))] if *id == element => Action::AddEach(source),
            _ => Action::Each(element, source, inner),
        })
    }

    /// A block that may not run.
    fn uncertain(&mut self, block: &[Stmt]) -> Option<Vec<Action>> {
        let actions = self.block(block);
        self.forget(block);
        actions
    }

    fn forget(&mut self, block: &[Stmt]) {
        changed(block)
            .iter()
            .for_each(|it| drop(self.values.remove(it)));
    }

    fn value(&self, expr: &Expr) -> Option<Expr> {
        let is_small = |expr: &Expr| {
            let mut nodes = 0;
            expr.walk(&mut |_| nodes += 1);
            nodes <= MOST_NODES
        };
        let mut value = is_small(expr).then(|| expr.clone())?;
        (self.substitute(&mut value) && is_small(&value)).then_some(value)
    }

    /// False if it reads a variable that is not known.
    fn substitute(&self, expr: &mut Expr) -> bool {
        let known = match expr {
            Expr::Variable(id) if self.frame[*id].kind == VariableKind::Element => return true,
            Expr::Variable(id) => self.values.get(id).cloned(),
            Expr::Index(pair) => {
                let is_known = self.substitute(&mut pair[0]);
                let is_element = |(counter, source): &&(VariableId, Expr)| {
                    pair[1] == Expr::Variable(*counter) && pair[0] == *source
                };
                let found = self.loops.iter().find(is_element).filter(|_| is_known);
                found.map(|(counter, _)| Expr::Variable(*counter))
            }
            _ => {
                let mut is_known = true;
                expr.for_each_operand_mut(|operand| is_known &= self.substitute(operand));
                return is_known;
            }
        };
        known.map(|value| *expr = value).is_some()
    }
}
