//! The variables that a nested function assigns to (9.5.1 e).
//!
//! A procedure takes such a variable as a VAR parameter, but a function is called in the middle of an
//! expression. So the runtime holds the value, and each algorithm that uses it is given its place:
//!
//! ```text
//! n := n + 1;     becomes    n := Load(n_place) + 1;
//!                            n_place := Store(n_place, n);
//! ```

use super::Lowerer;
use super::algorithm::assign;
use super::captures::Captured;
use crate::ir::*;
use crate::{VariableId, guarded};

/// A variable and the one that holds its place.
type SharedVariable = (VariableId, VariableId);

fn load(place: VariableId) -> Expr {
    Intrinsic::Load.of([Expr::Variable(place)])
}

fn read_through_places(expr: &mut Expr, shared: &[SharedVariable]) {
    match shared
        .iter()
        .find(|(variable, _)| *expr == Expr::Variable(*variable))
    {
        Some(&(_, place)) => *expr = load(place),
        None => guarded(|| expr.for_each_operand_mut(|it| read_through_places(it, shared))),
    }
}

impl Lowerer<'_, '_> {
    fn shared_variables(&mut self) -> Vec<SharedVariable> {
        let state = self.state();
        let pairs = state
            .carriers
            .iter()
            .filter_map(|(captured, &place)| match captured {
                Captured::Variable(key) => Some((state.variables.get(key)?.0, place)),
                Captured::Bound(..) => None,
            });
        let mut pairs: Vec<_> = pairs.collect();
        pairs.sort_unstable();
        pairs
    }

    /// For a clause of a global rule.
    pub(super) fn share_in_clause(&mut self, clause: &mut Expr) {
        read_through_places(clause, &self.shared_variables());
    }

    pub(super) fn share(&mut self, statements: &mut Vec<Stmt>) {
        let shared = self.shared_variables();
        if shared.is_empty() {
            return;
        }
        let frame = &mut self.frame;
        let returned = shared
            .iter()
            .filter(|it| frame[it.0].kind == VariableKind::VarParameter);
        let epilogue: Vec<_> = returned
            .map(|&(variable, place)| assign(variable, load(place)))
            .collect();
        rewrite(statements, &mut |mut stmt, block| {
            stmt.for_each_expr_mut(|expr| read_through_places(expr, &shared));
            let is_target =
                |it: &&SharedVariable| stmt.targets().iter().any(|to| to.variable == it.0);
            let changed: Vec<_> = shared.iter().filter(is_target).copied().collect();
            match &mut stmt {
                Stmt::Return(_) => block.extend_from_slice(&epilogue),
                // The value may change another part of the same variable.
                Stmt::Assign(to, value) if !(changed.is_empty() || to.path.is_empty()) => {
                    let temporary = frame.declare("value", VariableKind::Local);
                    block.push(assign(
                        temporary,
                        std::mem::replace(value, Expr::Variable(temporary)),
                    ));
                }
                _ => {}
            }
            if !matches!(&stmt, Stmt::Assign(to, _) if to.path.is_empty()) {
                block.extend(
                    changed
                        .iter()
                        .map(|&(variable, place)| assign(variable, load(place))),
                );
            }
            block.push(stmt);
            block.extend(changed.iter().map(|&(variable, place)| {
                assign(
                    place,
                    Intrinsic::Store.of([place, variable].map(Expr::Variable)),
                )
            }));
        });
        let own = shared
            .iter()
            .filter(|it| frame[it.1].kind == VariableKind::Local);
        let prologue = own.map(|&(variable, place)| {
            assign(place, Intrinsic::Shared.of([Expr::Variable(variable)]))
        });
        statements.splice(..0, prologue);
        statements.extend(epilogue);
    }
}
