//! `SIZEOF(QUERY(..))` needs no aggregate, and against a literal it can stop early.
//!
//! For `= 0` one match settles it, and for `<= 2` three do: all counts from there up compare alike.
//! For `< 2` and `>= 2`, two are enough.

use super::take;
use crate::ir::{Builtin, Expr, Relation};

pub(super) fn apply(expr: &mut Expr) {
    match expr {
        Expr::Builtin(Builtin::Sizeof, arguments) if matches!(arguments[..], [Expr::Query(_)]) => {
            if let Expr::Query(query) = take(&mut arguments[0]) {
                *expr = Expr::Count(query, None);
            }
        }
        Expr::Relation(relation, operands) => match &mut **operands {
            [Expr::Count(_, enough), Expr::Integer(limit)] => {
                let settles_at_limit =
                    matches!(relation, Relation::Less | Relation::GreaterOrEqual);
                *enough = usize::try_from(*limit)
                    .ok()
                    .map(|limit| limit + usize::from(!settles_at_limit));
            }
            [Expr::Integer(limit), Expr::Count(_, enough)] => {
                *enough = usize::try_from(*limit).ok().map(|limit| limit + 1);
            }
            _ => {}
        },
        _ => {}
    }
}
