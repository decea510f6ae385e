//! Tells an aggregate that is one element from one that is several, beside `+` and `-`.
//!
//! The values alone cannot: an empty list of lists looks like any other empty list.

use super::convert::Destination;
use super::{Lowerer, Typed};
use crate::ir::{Expr, Operator};
use crate::resolve::aggregate_of;
use crate::*;

/// Ends the walk over a type that contains itself.
const DEEPEST: usize = 64;

impl Lowerer<'_, '_> {
    /// Wraps an operand that is both an aggregate and an element of the other operand.
    pub(super) fn wrap_element(&mut self, operator: Operator, operands: [Typed; 2]) -> [Typed; 2] {
        let [left, right] = operands;
        if matches!(operator, Operator::Add | Operator::Subtract)
            && let Some(element) = self.as_element(&right, &left.ty)
        {
            [left, self.singleton(right, element)]
        } else if operator == Operator::Add
            && let Some(element) = self.as_element(&left, &right.ty)
        {
            [self.singleton(left, element), right]
        } else {
            [left, right]
        }
    }

    fn singleton(&mut self, value: Typed, element: Type) -> Typed {
        let value = self.convert(value.expr, &value.ty, &element, Destination::Other);
        Expr::Singleton(Box::new(value)).typed(aggregate_of(None, element))
    }

    /// The element type of `aggregate`, if `value` is an aggregate of that type.
    fn as_element(&self, value: &Typed, aggregate: &Type) -> Option<Type> {
        let element = self.cx.program.underlying(aggregate).element()?;
        let (rank, is_generic) = self.rank(&value.ty);
        let fits = match (self.cx.domain_of(element), &value.ty) {
            (Some(select), Type::Named(Named::Type(id))) => select.values.contains(id),
            // `[]` is of every rank.
            _ if is_generic && matches!(value.expr, Expr::Aggregate(_)) => false,
            _ if is_generic => self.rank(element) == (rank, true),
            _ => self.rank(element).0 == rank,
        };
        (rank > 0 && fits).then(|| element.clone())
    }

    /// How many aggregates lie around the innermost type, and whether that is GENERIC.
    fn rank(&self, ty: &Type) -> (usize, bool) {
        let (mut ty, mut rank) = (ty, 0);
        while let Some(element) = self.cx.program.underlying(ty).element()
            && rank < DEEPEST
        {
            (ty, rank) = (element, rank + 1);
        }
        (rank, *ty == Type::Generic)
    }
}
