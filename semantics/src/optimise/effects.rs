//! What statements read and change.

use crate::VariableId;
use crate::ir::{Expr, Intrinsic, Stmt};

/// The variables that the statements change, at any depth.
pub(super) fn changed(block: &[Stmt]) -> Vec<VariableId> {
    let mut variables = Vec::new();
    for stmt in block {
        stmt.walk(&mut |it| variables.extend(it.targets().iter().map(|place| place.variable)));
    }
    variables
}

/// Whether the node lets a constructed instance count as a user, or be changed by another algorithm.
pub(super) fn shares_instance(expr: &Expr) -> bool {
    matches!(expr, Expr::Intrinsic(Intrinsic::Known | Intrinsic::Lent, _))
}

/// Whether any expression in the statements passes the test.
pub(super) fn has(block: &[Stmt], test: &impl Fn(&Expr) -> bool) -> bool {
    let mut found = false;
    block
        .iter()
        .for_each(|stmt| stmt.walk_exprs(&mut |it| found |= test(it)));
    found
}
