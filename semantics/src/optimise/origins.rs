//! Follows a value back through calls and variables, for the [proofs](super::proofs).
//!
//! A call is followed with its literal arguments in mind: in `axes(3, ..)`, the ELSE of
//! `IF dim = 3` gives no value.

use rustc_hash::FxHashSet;

use super::effects::changed;
use crate::ir::*;
use crate::{Program, TypeId, VariableId};

/// The expressions that a value may come from unchanged, without `?`, which misses no constraint.
#[derive(Default)]
pub(super) struct Origins<'p> {
    pub leaves: Vec<&'p Expr>,
    /// The defined types that it is given on the way.
    pub declared: Vec<TypeId>,
    /// Whether it may lose repeated elements on the way.
    pub may_shrink: bool,
}

impl<'p> Origins<'p> {
    pub(super) fn of(program: &'p Program, formula: &'p Expr) -> Self {
        let mut origins = Self::default();
        let (mut pending, mut seen) = (vec![(formula, None::<CallSite<'p>>)], FxHashSet::default());
        while let Some((expr, site)) = pending.pop() {
            let mut follow = |inner: &'p Expr| pending.push((inner, site));
            match (expr, site) {
                (Expr::Indeterminate, _) => {}
                (Expr::Fresh(_, inner), _) => follow(inner),
                (Expr::Intrinsic(Intrinsic::WithBounds, operands), _) => follow(&operands[0]),
                (Expr::Builtin(Builtin::Nvl, operands), _) => operands.iter().for_each(follow),
                (Expr::AsDefined(inner, ty), _) => {
                    origins.declared.push(*ty);
                    follow(inner);
                }
                (Expr::AsAggregate(inner, kind, _), _) => {
                    origins.may_shrink |= *kind == AggregateKind::Set;
                    follow(inner);
                }
                (Expr::Call(callee, arguments), _)
                    if seen.insert((std::ptr::from_ref(expr), None)) =>
                {
                    let site = CallSite {
                        call: expr,
                        body: &program[*callee].body,
                        arguments,
                    };
                    site.each_statement(&site.body.statements, &mut |stmt| {
                        if let Stmt::Return(Some(value)) = stmt {
                            pending.push((value, Some(site)));
                        }
                    });
                }
                (Expr::Call(..), _) => {}
                (&Expr::Variable(id), Some(site))
                    if seen.insert((std::ptr::from_ref(site.call), Some(id))) =>
                {
                    match site.assigned_to(id) {
                        Some(values) => values.into_iter().for_each(follow),
                        None => origins.leaves.push(expr),
                    }
                }
                (Expr::Variable(_), Some(_)) => {}
                _ => origins.leaves.push(expr),
            }
        }
        origins
    }
}

#[derive(Clone, Copy)]
struct CallSite<'p> {
    call: &'p Expr,
    body: &'p Body,
    arguments: &'p [Expr],
}

impl<'p> CallSite<'p> {
    /// Those that this call may reach.
    fn each_statement(&self, block: &'p [Stmt], visit: &mut impl FnMut(&'p Stmt)) {
        for stmt in block {
            visit(stmt);
            crate::guarded(|| match stmt {
                Stmt::If(condition, then, otherwise) => {
                    let truth = self.truth_of(condition);
                    for (block, taken_on) in [(then, true), (otherwise, false)] {
                        if truth != Some(!taken_on) {
                            self.each_statement(block, visit);
                        }
                    }
                }
                _ => stmt.for_each_block(|inner| self.each_statement(inner, visit)),
            });
        }
    }

    /// Of `parameter = 3`, where the argument is a literal.
    fn truth_of(&self, condition: &Expr) -> Option<bool> {
        let Expr::Relation(Relation::Equal, pair) = condition else {
            return None;
        };
        let [Expr::Variable(parameter), Expr::Integer(compared)] = **pair else {
            return None;
        };
        let &Expr::Integer(argument) = self.arguments.get(parameter.index())? else {
            return None;
        };
        let is_fixed =
            super::is_pure(self.body) && !changed(&self.body.statements).contains(&parameter);
        is_fixed.then_some(argument == compared)
    }

    /// All that a local variable is given, unless it is also changed in another way. A change
    /// to an instance that it holds does not count.
    fn assigned_to(&self, variable: VariableId) -> Option<Vec<&'p Expr>> {
        let mut values = (self.body.frame[variable].kind == VariableKind::Local).then(Vec::new);
        self.each_statement(&self.body.statements, &mut |stmt| match stmt {
            _ if stmt.targets().iter().all(|it| it.variable != variable) => {}
            Stmt::Assign(place, value) if place.path.is_empty() => {
                values.iter_mut().for_each(|it| it.push(value))
            }
            Stmt::Assign(place, _) if place.is_in_instance() => {}
            Stmt::Rebind(_) => {}
            _ => values = None,
        });
        values
    }
}
