//! The conversions that a value undergoes when it is stored in something with a declared type.

use express_parser::ast;

use super::{Lowerer, Typed};
use crate::diagnose::Code;
use crate::ir::{AggregateKind, Expr, Formula};
use crate::resolve::aggregate_of;
use crate::*;

/// Whose attribute the destination is, which decides whether `SELF` in its bounds can be used.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum DestinationOwner {
    This,
    Other,
}

impl Lowerer<'_, '_> {
    /// Lowers an expression whose value goes into a destination of type `to`.
    pub(super) fn value_for(
        &mut self,
        ast: &ast::Expr,
        to: &Type,
        owner: DestinationOwner,
    ) -> Expr {
        self.value_and_type_for(ast, to, owner).expr
    }

    /// As [`Self::value_for`], with the type that the value had before it was converted.
    pub(super) fn value_and_type_for(
        &mut self,
        ast: &ast::Expr,
        to: &Type,
        owner: DestinationOwner,
    ) -> Typed {
        let program = &self.cx.program;
        let value = match (
            &ast.unparenthesized().kind,
            program.underlying(to).element(),
        ) {
            (ast::ExprKind::Aggregate(elements), Some(element)) => self
                .aggregate(elements, |this, ast| {
                    guarded(|| this.value_and_type_for(ast, element, owner))
                }),
            _ => {
                let value = self.expr_like(ast, Some(to));
                self.check_fits(&value.ty, to, ast.span);
                value
            }
        };
        self.restrict_value(ast, &value, to);
        let expr = self.convert(value.expr, &value.ty, to, owner);
        expr.typed(value.ty)
    }

    pub(super) fn check_fits(&self, from: &Type, to: &Type, span: Span) {
        if !self.cx.compatible(from, to) {
            let (to, from) = (self.cx.describe(to), self.cx.describe(from));
            self.complain(
                Code::TypeMismatch,
                span,
                format!("expected `{to}`, found `{from}`"),
            );
        }
    }

    pub(super) fn convert(
        &mut self,
        mut expr: Expr,
        from: &Type,
        to: &Type,
        owner: DestinationOwner,
    ) -> Expr {
        if matches!(expr, Expr::Indeterminate) {
            return expr;
        }
        let program = &self.cx.program;
        if let Type::Aggregate(aggregate) = program.underlying(to) {
            let kind = aggregate.kind;
            let differs = self.kind_of(from) != Some(kind);
            if differs || kind == AggregateKind::Array {
                let bounds = self.bounds(aggregate, owner);
                if differs || bounds.is_some() {
                    expr = Expr::AsAggregate(Box::new(expr), kind, bounds);
                }
            }
        }
        match self.defined_type(to) {
            Some(id) if self.defined_type(from).is_none() => Expr::AsDefined(Box::new(expr), id),
            _ => expr,
        }
    }

    /// The defined type that values of `ty` carry. Entities and items carry their own.
    fn defined_type(&self, ty: &Type) -> Option<TypeId> {
        match (ty, self.cx.program.underlying(ty)) {
            (Type::Named(Named::Type(id)), inner) if !matches!(inner, Type::Named(_)) => Some(*id),
            _ => None,
        }
    }

    pub(super) fn kind_of(&self, ty: &Type) -> Option<AggregateKind> {
        match self.cx.program.underlying(ty) {
            Type::Aggregate(aggregate) => Some(aggregate.kind),
            _ => None,
        }
    }

    /// The bounds of a type as expressions here, unless they say nothing or are out of reach.
    pub(super) fn bounds(
        &mut self,
        aggregate: &Aggregate,
        owner: DestinationOwner,
    ) -> Option<Box<[Expr; 2]>> {
        let Bounds { low, high } = &aggregate.bounds;
        match (aggregate.kind, low, high) {
            (_, Bound::Unbounded, _)
            | (AggregateKind::Array, _, Bound::Unbounded)
            | (_, Bound::Constant(0), Bound::Unbounded) => return None,
            _ => {}
        }
        let mut as_expr = |bound: &Bound| match bound {
            Bound::Unbounded => Some(Expr::Indeterminate),
            Bound::Constant(value) => Some(Expr::Integer(*value)),
            Bound::Computed(formula) => {
                let mut uses_self = false;
                formula.expr.walk(&mut |it| uses_self |= *it == Expr::This);
                (owner == DestinationOwner::This || !uses_self).then(|| self.inline(formula))
            }
        };
        Some(Box::new([as_expr(low)?, as_expr(high)?]))
    }

    /// Copies a formula into this frame. One with no variables of its own may use this frame's.
    fn inline(&mut self, formula: &Formula) -> Expr {
        fn rename(expr: &mut Expr, names: &[VariableId]) {
            match expr {
                Expr::Variable(id) => *id = names[id.index()],
                Expr::Query(query) => query.variable = names[query.variable.index()],
                _ => {}
            }
            expr.for_each_operand_mut(|operand| guarded(|| rename(operand, names)));
        }
        let variables = formula.frame.variables.iter();
        let names: Vec<_> = variables
            .map(|it| self.frame.declare(&it.name, it.kind))
            .collect();
        let mut expr = formula.expr.clone();
        if !names.is_empty() {
            rename(&mut expr, &names);
        }
        expr
    }

    /// A type that holds the values of both.
    pub(super) fn unify(&self, a: &Type, b: &Type) -> Type {
        if a == b {
            return a.clone();
        }
        let program = &self.cx.program;
        match (program.underlying(a), program.underlying(b)) {
            (&Type::Named(Named::Entity(a)), &Type::Named(Named::Entity(b))) => {
                let mut upwards = program[a].ancestors.iter().copied().chain([a]).rev();
                let common = upwards.find(|&it| program.is_a(b, it));
                common.map_or(Type::GenericEntity, |it| Type::Named(Named::Entity(it)))
            }
            (Type::String(_), Type::String(_)) => Type::String(Width::ANY),
            (Type::Boolean | Type::Logical, Type::Boolean | Type::Logical) => Type::Logical,
            (a, b) if a == b => a.clone(),
            (
                Type::Integer | Type::Real | Type::Number,
                Type::Integer | Type::Real | Type::Number,
            ) => Type::Number,
            (a, b) => match (a.element(), b.element()) {
                (Some(x), Some(y)) => {
                    let kind = self.kind_of(a).filter(|&it| Some(it) == self.kind_of(b));
                    aggregate_of(kind, guarded(|| self.unify(x, y)))
                }
                _ => Type::Generic,
            },
        }
    }
}
