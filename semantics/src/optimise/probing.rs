//! A recursive search that only asks "is it this one?" of a parameter can be remembered without it.
//!
//! Two kinds of parameter are like that: a set of visited instances, which is only added to and
//! tested with IN, and an instance that is looked for through `SIZEOF(a * sought.inverse) > 0`.
//! Each test is marked with the instances that would have made it TRUE. A result in which no test
//! was TRUE then holds for every argument that has none of those instances.
//!
//! ```text
//! FUNCTION users(item, visited)
//!   seen := visited + item;              -- `seen` carries `visited`
//!   REPEAT ...
//!     IF NOT (Probe(next) IN seen) THEN  -- the mark notes `next` as it passes
//!       result := result + users(next, seen);
//! ```
//!
//! `users(#5, [#1])` notes #6 and #7, and finds neither in `[#1]`. `users(#5, [#2, #3])` would ask
//! the same two questions and get the same answers, so it is not run. Had the body also read
//! `SIZEOF(seen)`, the parameter would escape, and the function would be left as it is.

use rustc_hash::{FxHashMap, FxHashSet};

use super::take;
use crate::ir::{Body, Builtin, Expr, Intrinsic, Operator, Relation, Stmt, VariableKind};
use crate::{AttributeId, AttributeKind, FunctionId, Program, VariableId, guarded};

/// For each INVERSE attribute, the one attribute that it and all its redeclarations invert.
pub(super) struct Inverses(FxHashMap<AttributeId, AttributeId>);

impl Inverses {
    pub(super) fn inverted(&self, inverse: AttributeId) -> Option<AttributeId> {
        self.0.get(&inverse).copied()
    }

    pub(super) fn new(program: &Program) -> Self {
        let inverted = |id: AttributeId| match &program[id].kind {
            AttributeKind::Inverse(inverse) => Some(program[inverse.attribute].original),
            _ => None,
        };
        let differing = program
            .attributes()
            .filter(|(id, it)| inverted(*id) != inverted(it.original));
        let differing: FxHashSet<_> = differing.map(|(_, it)| it.original).collect();
        let agreed = program
            .attributes()
            .filter(|(_, it)| !differing.contains(&it.original));
        Self(
            agreed
                .filter_map(|(id, _)| Some((id, inverted(id)?)))
                .collect(),
        )
    }
}

pub(super) fn run(program: &mut Program, inverses: &Inverses) {
    let ids: Vec<_> = program.functions().map(|(id, _)| id).collect();
    for (id, function) in ids.into_iter().zip(&mut program.functions) {
        function.probed = apply(id, &mut function.body, inverses);
    }
}

/// Marks the tests, and gives the parameter, if the function has such a one.
fn apply(function: FunctionId, body: &mut Body, inverses: &Inverses) -> Option<VariableId> {
    let mut is_recursive = false;
    for stmt in &body.statements {
        stmt.walk_exprs(&mut |expr| {
            is_recursive |= matches!(expr, Expr::Call(it, _) if *it == function)
        });
    }
    let parameters = body
        .frame
        .ids()
        .filter(|&id| body.frame[id].kind == VariableKind::Parameter);
    let parameters: Vec<_> = parameters.collect();
    if !is_recursive || !super::is_pure(body) || parameters.len() < 2 {
        return None;
    }
    let (mut assignments, mut edited) = (Vec::new(), FxHashSet::default());
    for stmt in &body.statements {
        stmt.walk(&mut |stmt| match stmt {
            Stmt::Assign(place, value) if place.path.is_empty() => {
                assignments.push((place.variable, value))
            }
            _ => edited.extend(stmt.targets().iter().map(|place| place.variable)),
        });
    }
    let is_fixed =
        |id: &VariableId| !edited.contains(id) && assignments.iter().all(|(to, _)| to != id);
    let fixed: Vec<_> = parameters.iter().copied().filter(is_fixed).collect();
    let (parameter, marked) = parameters.iter().find_map(|&parameter| {
        let mut marker = ProbeMarker {
            function,
            parameter,
            fixed: &fixed,
            inverses,
            carriers: vec![parameter],
            tests: 0,
            escapes: false,
        };
        for &(variable, value) in &assignments {
            if marker.carries(value) {
                marker.carriers.push(variable);
            }
        }
        let mut marked = body.statements.clone();
        marker.block(&mut marked);
        let is_edited = marker.carriers.iter().any(|id| edited.contains(id));
        (marker.tests > 0 && !marker.escapes && !is_edited).then_some((parameter, marked))
    })?;
    body.statements = marked;
    Some(parameter)
}

struct ProbeMarker<'a> {
    function: FunctionId,
    parameter: VariableId,
    /// The parameters that never change.
    fixed: &'a [VariableId],
    inverses: &'a Inverses,
    /// The parameter, and the variables that hold it with other values added.
    carriers: Vec<VariableId>,
    tests: usize,
    /// Whether a carrier is read in any other way.
    escapes: bool,
}

impl ProbeMarker<'_> {
    fn carries(&self, mut expr: &Expr) -> bool {
        loop {
            expr = match expr {
                Expr::Variable(id) => return self.carriers.contains(id),
                Expr::AsAggregate(operand, kind, None)
                    if *kind != crate::ir::AggregateKind::Array =>
                {
                    operand
                }
                Expr::Intrinsic(Intrinsic::WithBounds, operands)
                    if (operands[1..].iter())
                        .all(|it| matches!(it, Expr::Integer(_) | Expr::Indeterminate)) =>
                {
                    &operands[0]
                }
                Expr::Operator(Operator::Add, pair) => &pair[0],
                _ => return false,
            }
        }
    }

    /// Looks into what is added to the carrier in an expression that [carries](Self::carries) it.
    fn additions(&mut self, carrying: &mut Expr) {
        let mut is_first = true;
        carrying.for_each_operand_mut(|operand| match std::mem::take(&mut is_first) {
            true => guarded(|| self.additions(operand)),
            false => self.expr(operand),
        });
    }

    fn block(&mut self, block: &mut [Stmt]) {
        for stmt in block {
            match stmt {
                Stmt::Assign(place, value)
                    if self.carriers.contains(&place.variable) && self.carries(value) =>
                {
                    self.additions(value)
                }
                Stmt::If(condition, ..) => match self.intersected(condition) {
                    Some((users, attribute)) => self.mark(users, Some(attribute)),
                    None => self.expr(condition),
                },
                _ => stmt.for_each_expr_mut(|expr| self.expr(expr)),
            }
            guarded(|| stmt.for_each_block_mut(|inner| self.block(inner)));
        }
    }

    /// The `users` of `SIZEOF(users * parameter.inverse) > 0`, and the attribute that is inverted.
    fn intersected<'e>(&self, condition: &'e mut Expr) -> Option<(&'e mut Expr, AttributeId)> {
        let Expr::Relation(Relation::Greater, comparison) = condition else {
            return None;
        };
        let [Expr::Builtin(Builtin::Sizeof, argument), Expr::Integer(0)] = &mut **comparison else {
            return None;
        };
        let Expr::Operator(Operator::Multiply, pair) = &mut argument[0] else {
            return None;
        };
        let inverted = |expr: &Expr| match expr {
            Expr::Attribute(owner, id) if **owner == Expr::Variable(self.parameter) => {
                self.inverses.inverted(*id)
            }
            _ => None,
        };
        let (side, attribute) = (0..2).find_map(|side| Some((side, inverted(&pair[side])?)))?;
        self.fixed
            .contains(&self.parameter)
            .then_some((&mut pair[1 - side], attribute))
    }

    fn mark(&mut self, expr: &mut Expr, through: Option<AttributeId>) {
        self.expr(expr);
        self.tests += 1;
        *expr = Expr::Probe(Box::new(take(expr)), through);
    }

    fn expr(&mut self, expr: &mut Expr) {
        guarded(|| match expr {
            Expr::Variable(id) => self.escapes |= self.carriers.contains(id),
            Expr::Relation(Relation::In, pair) if self.carries(&pair[1]) => {
                self.mark(&mut pair[0], None);
                self.additions(&mut pair[1]);
            }
            Expr::Call(function, arguments) if *function == self.function => {
                for (position, argument) in arguments.iter_mut().enumerate() {
                    match position == self.parameter.index() && self.carries(argument) {
                        true => self.additions(argument),
                        false => self.expr(argument),
                    }
                }
            }
            _ => expr.for_each_operand_mut(|operand| self.expr(operand)),
        });
    }
}
