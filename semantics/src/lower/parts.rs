//! `x\entity` keeps x's identity, except directly under `=`, `<>`, `||` and TYPEOF (12.7.4).

use crate::guarded;
use crate::ir::{Builtin, Expr, Operator, Relation};

pub(super) fn mark(expr: &mut Expr) {
    guarded(|| expr.for_each_operand_mut(mark));
    match expr {
        Expr::Relation(relation @ (Relation::Equal | Relation::NotEqual), pair) => {
            let entity = match &**pair {
                [Expr::Group(_, a), Expr::Group(_, b)] if a != b => {
                    return pair.iter_mut().for_each(cut_down);
                }
                [Expr::Group(_, entity), _] | [_, Expr::Group(_, entity)] => *entity,
                _ => return,
            };
            let pair = std::mem::replace(&mut **pair, [Expr::Indeterminate, Expr::Indeterminate]);
            let equal = Expr::PartsEqual(entity, Box::new(pair));
            *expr = match relation {
                Relation::Equal => equal,
                _ => Expr::Not(Box::new(equal)),
            };
        }
        Expr::IsA(..)
        | Expr::CountTypes(..)
        | Expr::Builtin(Builtin::Typeof, _)
        | Expr::Operator(Operator::Join, _) => expr.for_each_operand_mut(cut_down),
        _ => {}
    }
}

fn cut_down(operand: &mut Expr) {
    if let Expr::Group(whole, entity) = operand {
        let whole = std::mem::replace(&mut **whole, Expr::Indeterminate);
        *operand = Expr::Part(Box::new(whole), *entity);
    }
}
