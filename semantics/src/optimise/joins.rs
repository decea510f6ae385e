//! A QUERY that searches a whole population for the users of one instance asks the reverse index.
//!
//! `QUERY(y <* b | y.a :=: x)` inside a QUERY over `x` is the usual quadratic global rule. The
//! condition stays as it is, and only the source shrinks.

use super::Costs;
use crate::ir::{Connective, Expr, Relation, Role};
use crate::{AttributeId, VariableId};

pub(super) fn apply(expr: &mut Expr, costs: &Costs) {
    if let Expr::Query(query) = expr
        && let Expr::Population(entity) = query.source
        && let Some((attribute, target)) =
            required_reference(&query.condition, query.variable, costs)
    {
        query.source = Expr::Referrers(Box::new(target.clone()), Role { entity, attribute });
    }
}

/// An attribute of `user` that must refer to some value for the condition to be TRUE, and that value.
fn required_reference<'a>(
    condition: &'a Expr,
    user: VariableId,
    costs: &Costs,
) -> Option<(AttributeId, &'a Expr)> {
    let link = |holder: &Expr, target: &'a Expr| {
        let Expr::Attribute(owner, attribute) = holder else {
            return None;
        };
        let owner = match &**owner {
            Expr::Group(whole, _) => whole,
            _ => owner,
        };
        // A copy of a QUERY would bind its variable twice.
        let can_copy = !target.contains(&|expr| matches!(expr, Expr::Query(_) | Expr::Count(..)));
        let attribute = costs.always_stored(*attribute)?;
        (**owner == Expr::Variable(user) && can_copy && !target.reads(user))
            .then_some((attribute, target))
    };
    match condition {
        Expr::Connective(Connective::And, operands) => operands
            .iter()
            .find_map(|operand| crate::guarded(|| required_reference(operand, user, costs))),
        Expr::Relation(Relation::Same, pair) => {
            link(&pair[0], &pair[1]).or_else(|| link(&pair[1], &pair[0]))
        }
        Expr::Relation(Relation::In, pair) => link(&pair[1], &pair[0]),
        _ => None,
    }
}
