//! A QUERY over a whole population starts from the few instances that can meet its condition.
//!
//! `QUERY(y <* b | y.a :=: x)` or `QUERY(y <* b | is_in(x, y))` inside a QUERY over `x` is the usual
//! quadratic global rule. The condition stays as it is, and only the source shrinks:
//!
//! ```text
//! QUERY(v <* version | (v.id <> '') AND (v.of_product :=: p))
//! QUERY(v <* [the versions that refer to p in of_product] | ...the same...)
//! ```
//!
//! The new source is worked out before the condition, even where that would have skipped it. So the
//! runtime takes it as speculation, and uses the population if it fails.

use super::Costs;
use super::walks::Walks;
use crate::ir::{Connective, Expr, Relation, Role};
use crate::{EntityId, VariableId};

pub(super) fn apply(expr: &mut Expr, costs: &Costs, probed: &[Option<VariableId>], walks: &Walks) {
    if let Expr::Query(query) = expr
        && let Expr::Population(entity) = query.source
        && let join = (ReverseJoin {
            entity,
            element: query.variable,
            costs,
            probed,
            walks,
        })
        && let Some(source) = join.source(&query.condition)
    {
        query.source = source;
    }
}

struct ReverseJoin<'a> {
    entity: EntityId,
    element: VariableId,
    costs: &'a Costs,
    /// By function.
    probed: &'a [Option<VariableId>],
    walks: &'a Walks,
}

impl ReverseJoin<'_> {
    /// A smaller source that has every element for which the condition is TRUE.
    fn source(&self, condition: &Expr) -> Option<Expr> {
        match condition {
            Expr::Connective(Connective::And, operands) => operands
                .iter()
                .find_map(|operand| crate::guarded(|| self.source(operand))),
            Expr::Relation(Relation::Same, pair) => self
                .referrers(&pair[0], &pair[1])
                .or_else(|| self.referrers(&pair[1], &pair[0])),
            Expr::Relation(Relation::In, pair) => self.referrers(&pair[1], &pair[0]),
            Expr::Call(function, arguments) => {
                let position = self.probed[function.index()]?.index();
                let mut arguments = arguments.clone();
                let sought = super::take(&mut arguments[position]);
                let start = arguments[0].clone();
                let search = Expr::Call(*function, arguments);
                (sought == Expr::Variable(self.element) && self.can_go_before(&search))
                    .then(|| Expr::Candidates(Box::new(search), self.entity))
                    .map(|it| self.walks.findable(*function, &start, self.entity, it))
            }
            _ => None,
        }
    }

    /// Where `holder` is a stored attribute of the element, those that refer to `target` through it.
    fn referrers(&self, holder: &Expr, target: &Expr) -> Option<Expr> {
        let Expr::Attribute(owner, attribute) = holder else {
            return None;
        };
        let owner = match &**owner {
            Expr::Group(whole, _) => whole,
            _ => owner,
        };
        let role = Role {
            entity: self.entity,
            attribute: self.costs.always_stored(*attribute)?,
        };
        (**owner == Expr::Variable(self.element) && self.can_go_before(target))
            .then(|| Expr::Referrers(Box::new(target.clone()), role))
    }

    /// A copy of a QUERY would bind its variable twice.
    fn can_go_before(&self, expr: &Expr) -> bool {
        !expr.reads(self.element)
            && !expr.contains(&|it| matches!(it, Expr::Query(_) | Expr::Count(..)))
    }
}
