//! A rough cost for each expression, and the order of operands that follows from it.

use crate::ir::{Builtin, Connective, Expr};
use crate::{AttributeId, AttributeKind, Program};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Cost {
    /// Reads a few stored values.
    Constant,
    /// Builds or searches an aggregate.
    Linear,
    /// Runs other code, which may walk the whole model.
    Unbounded,
}

pub(super) struct Costs {
    /// Of reading each attribute, in the subtype where that costs most.
    attributes: Vec<Cost>,
    originals: Vec<AttributeId>,
}

impl Costs {
    pub(super) fn new(program: &Program) -> Self {
        let originals: Vec<_> = program
            .attributes()
            .map(|(_, attribute)| attribute.original)
            .collect();
        let mut attributes = vec![Cost::Constant; originals.len()];
        for (_, attribute) in program.attributes() {
            let cost = &mut attributes[attribute.original.index()];
            *cost = (*cost).max(match attribute.kind {
                AttributeKind::Explicit => Cost::Constant,
                AttributeKind::Inverse(_) => Cost::Linear,
                AttributeKind::Derived(_) => Cost::Unbounded,
            });
        }
        Self {
            attributes,
            originals,
        }
    }

    /// The first declaration of an attribute that every subtype stores.
    pub(super) fn always_stored(&self, attribute: AttributeId) -> Option<AttributeId> {
        Some(self.originals[attribute.index()])
            .filter(|original| self.attributes[original.index()] == Cost::Constant)
    }

    /// Of the node, without its operands.
    pub(super) fn of_node(&self, expr: &Expr) -> Cost {
        match expr {
            Expr::Call(..) => Cost::Unbounded,
            Expr::Attribute(_, attribute) => {
                self.attributes[self.originals[attribute.index()].index()]
            }
            Expr::Query(_)
            | Expr::Count(..)
            | Expr::UsedIn(_, Some(_))
            | Expr::Referrers(..)
            | Expr::Aggregate(_)
            | Expr::Construct(..)
            | Expr::Builtin(
                Builtin::Typeof
                | Builtin::Usedin
                | Builtin::Rolesof
                | Builtin::ValueIn
                | Builtin::ValueUnique,
                _,
            ) => Cost::Linear,
            _ => Cost::Constant,
        }
    }

    fn of(&self, expr: &Expr) -> Cost {
        let mut cost = Cost::Constant;
        expr.walk(&mut |inner| cost = cost.max(self.of_node(inner)));
        cost
    }

    /// Functions change nothing, so AND and OR may look at their operands in any order.
    pub(super) fn put_cheap_operand_first(&self, expr: &mut Expr) {
        if let Expr::Connective(Connective::And | Connective::Or, operands) = expr {
            let right = self.of(&operands[1]);
            if right < Cost::Unbounded && operands[0].contains(&|inner| self.of_node(inner) > right)
            {
                operands.swap(0, 1);
            }
        }
    }
}
