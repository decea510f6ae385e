//! `x := x + e` hands x over instead of sharing it, so a loop that fills an aggregate is linear.
//!
//! An aggregate that two hold is copied before it changes, and here x itself would be the second.
//! `x := x + SIZEOF(x)` is left alone, since it reads x after it would have been handed over.

use crate::ir::{Expr, Frame, Intrinsic, Operator, Stmt, VariableKind};

pub(super) fn apply(stmt: &mut Stmt, frame: &Frame) {
    let Stmt::Assign(place, value) = stmt else {
        return;
    };
    let variable = place.variable;
    let mut reads = 0;
    value.walk(&mut |expr| reads += usize::from(*expr == Expr::Variable(variable)));
    if reads != 1 || !place.path.is_empty() || frame[variable].kind == VariableKind::VarParameter {
        return;
    }
    let (mut leftmost, mut grows) = (value, false);
    loop {
        match leftmost {
            Expr::AsAggregate(operand, ..) | Expr::AsDefined(operand, _) => leftmost = operand,
            Expr::Intrinsic(Intrinsic::WithBounds, operands) => leftmost = &mut operands[0],
            Expr::Operator(Operator::Add | Operator::Subtract, operands) => {
                (leftmost, grows) = (&mut operands[0], true);
            }
            Expr::Variable(id) if grows && *id == variable => {
                return *leftmost = Expr::Take(variable);
            }
            _ => return,
        }
    }
}
