//! What a variable or result takes from an argument: the kind of aggregate that shares its type label
//! (9.5.3.4), or the indices of an ARRAY parameter that declares none (9.5.3.5).

use express_parser::ast::{self, AggregationKind, TypeKind};

use super::Lowerer;
use crate::ir::{Expr, Intrinsic, Place};
use crate::resolve::ScopeId;

fn label_of(ty: &ast::Type) -> Option<&ast::Ident> {
    match &ty.kind {
        TypeKind::Aggregate { label, .. } | TypeKind::Generic(label) => label.as_ref(),
        _ => None,
    }
}

impl Lowerer<'_, '_> {
    pub(super) fn shaped_for_place(&mut self, value: Expr, place: &Place) -> Expr {
        let mut leftmost = &value;
        while let Expr::Operator(_, operands) = leftmost {
            leftmost = &operands[0];
        }
        // `r := r + x` keeps its kind anyway, and can then be done in place.
        let takes_shape = place.path.is_empty() && *leftmost != Expr::Variable(place.variable);
        let origin = self.state().origins.get(&place.variable).copied();
        let Some((scope, position)) = origin.filter(|_| takes_shape) else {
            return value;
        };
        let variable = &self.cx.scopes[scope.0].variables[position];
        let is_open_array = matches!(&variable.written.kind,
            TypeKind::Aggregation(it) if it.kind == AggregationKind::Array && it.bounds.is_none());
        if is_open_array && variable.role.is_parameter() {
            return Intrinsic::Shaped.of([value, Expr::Variable(place.variable)]);
        }
        self.shaped_by_label(value, scope, variable.written)
    }

    /// For a type that is written in the algorithm with this scope.
    pub(super) fn shaped_by_label(&mut self, value: Expr, scope: ScopeId, ty: &ast::Type) -> Expr {
        let Some(label) = label_of(ty) else {
            return value;
        };
        let declares = |it: &ast::Ident| it.as_str().eq_ignore_ascii_case(label.as_str());
        let found = (self.cx.scopes[scope.0].variables.iter())
            .position(|it| it.role.is_parameter() && label_of(it.written).is_some_and(declares));
        match found.map(|position| self.variable(scope, position, label.span).expr) {
            Some(parameter) if parameter != value => Intrinsic::Shaped.of([value, parameter]),
            _ => value,
        }
    }
}
