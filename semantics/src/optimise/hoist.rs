//! What a QUERY's condition works out without looking at the element is worked out once.
//!
//! In `QUERY(a <* xs | SIZEOF(QUERY(b <* ys | f(a) = g(b, h(SELF)))) > 0)`, `h(SELF)` is kept for the
//! whole outer QUERY, and `f(a)` for each run of the inner one. Each is worked out where it stands,
//! when it is first needed, so nothing runs that would not have run.

use super::cost::Cost;
use super::{Costs, take};
use crate::ir::{Expr, Frame, VariableKind};
use crate::{VariableId, guarded};

/// Outer queries go first, so an expression is kept for as long as it stays the same.
pub(super) fn apply(expr: &mut Expr, frame: &mut Frame, costs: &Costs) {
    let mut kept = Vec::new();
    if let Expr::Query(query) | Expr::Count(query, _) = expr {
        Hoist {
            varying: vec![query.variable],
            kept: &mut kept,
            frame,
            costs,
        }
        .search(&mut query.condition);
    }
    guarded(|| expr.for_each_operand_mut(|operand| apply(operand, frame, costs)));
    if !kept.is_empty() {
        *expr = Expr::Fresh(kept, Box::new(take(expr)));
    }
}

struct Hoist<'a> {
    /// The variables of the QUERY and of those between it and the expression at hand.
    varying: Vec<VariableId>,
    kept: &'a mut Vec<VariableId>,
    frame: &'a mut Frame,
    costs: &'a Costs,
}

impl Hoist<'_> {
    fn search(&mut self, expr: &mut Expr) {
        if matches!(expr, Expr::Once(..))
            || !expr.contains(&|inner| self.costs.of_node(inner) > Cost::Constant)
        {
            return;
        }
        if !expr.contains(&|inner| matches!(inner, Expr::Variable(id) if self.varying.contains(id)))
        {
            let variable = self.frame.declare("invariant", VariableKind::Kept);
            self.kept.push(variable);
            *expr = Expr::Once(variable, Box::new(take(expr)));
            return;
        }
        guarded(|| match expr {
            Expr::Query(query) | Expr::Count(query, _) => {
                self.search(&mut query.source);
                self.varying.push(query.variable);
                self.search(&mut query.condition);
                self.varying.pop();
            }
            // These may fail unnoticed, and what was kept from such a run would be wrong.
            Expr::Referrers(..) | Expr::Candidates(..) => {}
            _ => expr.for_each_operand_mut(|operand| self.search(operand)),
        });
    }
}
