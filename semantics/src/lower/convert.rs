//! The conversions that a value undergoes when it is stored in something with a declared type.

use express_parser::ast;

use super::{Lowerer, Typed};
use crate::diagnose::Code;
use crate::ir::{AggregateKind, Builtin, Expr, Formula, Intrinsic, VariableKind};
use crate::resolve::aggregate_of;
use crate::*;

/// What a value goes into.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Destination {
    /// An attribute of SELF, so that `SELF` in its bounds can be used.
    OwnAttribute,
    /// A formal parameter, through which the value keeps the type of the actual one (15.25).
    Parameter,
    Other,
}

impl Lowerer<'_, '_> {
    /// Lowers an expression whose value goes into a destination of type `to`.
    pub(super) fn value_for(
        &mut self,
        ast: &ast::Expr,
        to: &Type,
        destination: Destination,
    ) -> Expr {
        self.value_and_type_for(ast, to, destination).expr
    }

    /// As [`Self::value_for`], with the type that the value had before it was converted.
    pub(super) fn value_and_type_for(
        &mut self,
        ast: &ast::Expr,
        to: &Type,
        destination: Destination,
    ) -> Typed {
        let program = &self.cx.program;
        let value = match (
            &ast.unparenthesized().kind,
            program.underlying(to).element(),
        ) {
            (ast::ExprKind::Aggregate(elements), Some(element)) => self
                .aggregate(elements, |this, ast| {
                    guarded(|| this.value_and_type_for(ast, element, destination))
                }),
            _ => {
                let value = self.expr_like(ast, Some(to));
                self.check_fits(&value.ty, to, ast.span);
                value
            }
        };
        self.restrict_value(ast, &value, to);
        let expr = self.convert(value.expr, &value.ty, to, destination);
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
        destination: Destination,
    ) -> Expr {
        if matches!(expr, Expr::Indeterminate) {
            return expr;
        }
        let underlying = self.cx.program.underlying(to);
        let is_as_declared = from == to && self.has_declared_type(&expr);
        let carried = match (self.defined_type(to), underlying) {
            _ if destination == Destination::Parameter || is_as_declared => None,
            (Some(id), _) => Some(id),
            // In a SELECT, a value must say which member it is.
            (None, Type::Named(Named::Type(_))) if !self.has_declared_type(&expr) => {
                self.defined_type(from)
            }
            (None, _) => None,
        };
        match underlying {
            Type::Aggregate(aggregate) => {
                expr = self.as_aggregate(expr, from, aggregate, destination)
            }
            Type::Real
                if destination != Destination::Parameter && !self.is_surely_real(&expr, from) =>
            {
                expr = Intrinsic::ToReal.of([expr]);
            }
            _ => {}
        }
        match carried {
            Some(id) => Expr::AsDefined(Box::new(expr), id),
            None => expr,
        }
    }

    fn as_aggregate(
        &mut self,
        mut expr: Expr,
        from: &Type,
        to: &Aggregate,
        destination: Destination,
    ) -> Expr {
        let (kind, differs) = (to.kind, self.kind_of(from) != Some(to.kind));
        let bounds = self.bounds(to, destination);
        if kind == AggregateKind::Array {
            return match differs || bounds.is_some() {
                true => Expr::AsAggregate(Box::new(expr), kind, bounds),
                false => expr,
            };
        }
        if differs {
            expr = Expr::AsAggregate(Box::new(expr), kind, None);
        }
        match bounds {
            None if destination == Destination::Parameter => expr,
            _ => {
                let [low, high] = bounds.map_or([Expr::Integer(0), Expr::Indeterminate], |it| *it);
                Intrinsic::WithBounds.of([expr, low, high])
            }
        }
    }

    /// Whether the value was converted to its static type when it was stored. An element or a
    /// parameter need not have been.
    fn has_declared_type(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Attribute(..) | Expr::Constant(_) | Expr::Item(..) => true,
            Expr::Variable(id) => self.frame[*id].kind == VariableKind::Local,
            Expr::Call(id, _) => {
                let result = &self.cx.syntax.functions[id.index()].result;
                result.as_ref().is_some_and(|(_, ty)| *ty != Type::Generic)
            }
            _ => false,
        }
    }

    /// Whether the value is certain to be no integer.
    pub(super) fn is_surely_real(&self, expr: &Expr, ty: &Type) -> bool {
        *self.cx.program.underlying(ty) == Type::Real
            && match expr {
                Expr::Builtin(builtin, _) => !matches!(builtin, Builtin::Abs | Builtin::Nvl),
                _ => {
                    matches!(expr, Expr::Real(_) | Expr::Operator(..))
                        || self.has_declared_type(expr)
                }
            }
    }

    /// The defined type that values of `ty` carry. Entities carry their own.
    pub(super) fn defined_type(&self, ty: &Type) -> Option<TypeId> {
        let is_value = !matches!(self.cx.program.underlying(ty), Type::Named(_))
            || self.cx.enumeration_of(ty).is_some();
        match ty {
            Type::Named(Named::Type(id)) if is_value => Some(*id),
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
        destination: Destination,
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
                (destination == Destination::OwnAttribute || !uses_self)
                    .then(|| self.inline(formula))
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
