//! A loop ends after its first pass if every pass would do the same.
//!
//! ```text
//! REPEAT i := 1 TO SIZEOF(parts);          -- nothing below reads i
//!   named := QUERY(p <* parts | ...);      -- set before it is read
//!   REPEAT j ...  is_fine := FALSE;        -- never read here
//! ```
//!
//! A pass reads nothing that an earlier pass has set, so it sets the same variables to the same values.

use super::effects::{changed, shares_instance};
use crate::ir::{Expr, Repeat, Stmt};
use crate::{VariableId, guarded};

pub(super) fn apply(repeat: &mut Repeat) {
    let Some(counter) = &repeat.counter else {
        return;
    };
    // Only a pass that has a loop of its own is worth saving.
    if !repeat.body.iter().any(|it| matches!(it, Stmt::Repeat(_))) {
        return;
    }
    let mut carried = changed(&repeat.body);
    carried.push(counter.variable);
    if reads_none(&repeat.body, carried) {
        repeat.body.push(Stmt::Escape);
    }
}

/// Whether each of the variables is set before it is read, and nothing else is changed.
fn reads_none(block: &[Stmt], mut carried: Vec<VariableId>) -> bool {
    block.iter().all(|stmt| {
        let mut is_fresh = stmt.targets().is_empty()
            || matches!(stmt, Stmt::Assign(place, _) if place.path.is_empty());
        stmt.for_each_expr(|expr| {
            is_fresh &= !expr.contains(&|it| match it {
                Expr::Variable(id) | Expr::Take(id) => carried.contains(id),
                _ => shares_instance(it),
            })
        });
        stmt.for_each_block(|inner| {
            is_fresh = is_fresh && guarded(|| reads_none(inner, carried.clone()))
        });
        if let Stmt::Assign(place, _) = stmt {
            carried.retain(|&it| it != place.variable);
        }
        is_fresh
    })
}
