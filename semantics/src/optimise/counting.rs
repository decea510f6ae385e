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
                *enough = count(*limit, u32::from(!settles_at_limit));
            }
            [Expr::Integer(limit), Expr::Count(_, enough)] => {
                *enough = count(*limit, 1);
            }
            _ => {}
        },
        _ => {}
    }
}

/// Kept to 32 bits, since generated code may run where a `usize` has no more.
fn count(limit: i64, more: u32) -> Option<usize> {
    Some(u32::try_from(limit).ok()?.checked_add(more)? as usize)
}
