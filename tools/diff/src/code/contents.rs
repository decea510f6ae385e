//! What an expression can give, as far as declarations tell.

use express_semantics::ir::{Builtin, Expr, Holding, Intrinsic, Operator, VariableKind};
use express_semantics::{Named, Program, Type, TypeKind};

use super::outliner::Outliner;
use super::{Aspects, Uses};
use crate::{guarded, reachable};

/// What a value is, or what it has inside any aggregates.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Contents {
    /// Numbers, strings, binaries or logical values.
    Simple,
    /// Those, or the items of an enumeration.
    NoInstance,
    /// The values of an entity or a SELECT.
    Of(Named),
    Unknown,
}

impl Contents {
    fn of_type(program: &Program, ty: &Type) -> Self {
        let inside = |named| match named {
            Named::Type(id) => match &program[id].kind {
                TypeKind::Defined(underlying) => underlying.named(),
                _ => None,
            },
            Named::Entity(_) => None,
        };
        let innermost = |ty: &Type| match std::iter::successors(Some(ty), |it| it.element()).last()
        {
            Some(Type::Generic | Type::GenericEntity) => Self::Unknown,
            _ => Self::Simple,
        };
        match reachable(ty.named(), inside).pop() {
            Some(Named::Type(id)) => match &program[id].kind {
                TypeKind::Defined(underlying) => innermost(underlying),
                TypeKind::Enumeration(_) => Self::NoInstance,
                TypeKind::Select(_) => Self::Of(Named::Type(id)),
            },
            Some(entity) => Self::Of(entity),
            None => innermost(ty),
        }
    }

    /// Validation checks which entity a stored value is of, and not a computed one.
    fn unchecked(self) -> Self {
        match self {
            Self::Of(_) => Self::Unknown,
            other => other,
        }
    }

    fn may_be_instance(self) -> bool {
        matches!(self, Self::Of(_) | Self::Unknown)
    }

    fn may_be_item(self) -> bool {
        !matches!(self, Self::Simple | Self::Of(Named::Entity(_)))
    }
}

/// The operand of a conversion, at any depth.
pub(super) fn unconverted(mut expr: &Expr) -> &Expr {
    loop {
        expr = match expr {
            Expr::AsAggregate(inner, ..) | Expr::AsDefined(inner, _) => inner,
            Expr::Intrinsic(Intrinsic::WithBounds, operands) => &operands[0],
            _ => return expr,
        }
    }
}

impl Outliner<'_> {
    fn contents(&self, expr: &Expr) -> Contents {
        let program = self.program;
        let of_type = |ty| Contents::of_type(program, ty);
        let inner = |expr| guarded(|| self.contents(expr));
        match unconverted(expr) {
            Expr::This => match self.this {
                Some(entity @ Named::Entity(_)) => Contents::Of(entity),
                Some(ty) => Contents::of_type(program, &Type::Named(ty)).unchecked(),
                None => Contents::Unknown,
            },
            Expr::Item(..) => Contents::NoInstance,
            Expr::Attribute(_, id) if self.derived.contains(&program[*id].original) => {
                of_type(&program[*id].ty).unchecked()
            }
            Expr::Attribute(_, id) => of_type(&program[*id].ty),
            Expr::Population(id) | Expr::Group(_, id) => Contents::Of(Named::Entity(*id)),
            Expr::Index(pair) => inner(&pair[0]),
            Expr::Query(query) => inner(&query.source),
            Expr::Constant(id) => of_type(&program[*id].ty).unchecked(),
            Expr::Call(id, _) => match &program[*id].result {
                Some(ty) => of_type(ty).unchecked(),
                None => Contents::Unknown,
            },
            Expr::Variable(id) => match (self.frame[*id].kind, self.frame[*id].holds) {
                (VariableKind::Element, _) => {
                    self.sources.get(id).copied().unwrap_or(Contents::Unknown)
                }
                (VariableKind::Counter, _) => Contents::Simple,
                (_, Holding::Values) => Contents::NoInstance,
                _ => Contents::Unknown,
            },
            Expr::Operator(Operator::Add | Operator::Subtract | Operator::Multiply, pair) => {
                match pair.each_ref().map(inner) {
                    [Contents::Simple, Contents::Simple] => Contents::Simple,
                    both if both.iter().any(|it| it.may_be_instance()) => Contents::Unknown,
                    _ => Contents::NoInstance,
                }
            }
            Expr::Builtin(Builtin::Nvl | Builtin::Usedin, _)
            | Expr::Operator(Operator::Join, _) => Contents::Unknown,
            Expr::Aggregate(elements) if elements.is_empty() => Contents::Simple,
            Expr::Logical(_)
            | Expr::Integer(_)
            | Expr::Real(_)
            | Expr::String(_)
            | Expr::Binary(_)
            | Expr::Slice(_)
            | Expr::Negate(_)
            | Expr::Not(_)
            | Expr::Operator(..)
            | Expr::Connective(..)
            | Expr::Relation(..)
            | Expr::Interval(..)
            | Expr::Builtin(..) => Contents::Simple,
            _ => Contents::Unknown,
        }
    }

    /// Notes what the variable of a QUERY holds.
    pub(super) fn bind(&mut self, query: &express_semantics::ir::Query) {
        let contents = self.contents(&query.source);
        self.sources.insert(query.variable, contents);
    }

    /// The entity or SELECT that it is declared as.
    pub(super) fn declared(&self, expr: &Expr) -> Option<Named> {
        match self.contents(expr) {
            Contents::Of(named) => Some(named),
            _ => None,
        }
    }

    pub(super) fn compares_by_value<'x>(&mut self, operands: impl IntoIterator<Item = &'x Expr>) {
        if (operands.into_iter()).all(|it| self.contents(it).may_be_instance()) {
            self.outline.notices |= Aspects::EQUALITY;
        }
    }

    fn is_surely_aggregate(&self, expr: &Expr) -> bool {
        let program = self.program;
        match expr {
            Expr::Attribute(_, id) if !self.derived.contains(&program[*id].original) => {
                program.underlying(&program[*id].ty).element().is_some()
            }
            Expr::Aggregate(_) | Expr::AsAggregate(..) | Expr::Query(_) | Expr::Population(_) => {
                true
            }
            _ => false,
        }
    }

    /// Between aggregates, `<=` asks for a subset, and no order matters.
    pub(super) fn compares_by_order(&mut self, operands: &[Expr]) {
        let may_be_item = |it| self.contents(it).may_be_item() && !self.is_surely_aggregate(it);
        if operands.iter().all(may_be_item) {
            self.outline.notices |= Aspects::ORDER;
        }
    }

    /// If it has only what TYPEOF or ROLESOF gave: what a string that is looked for in it is used
    /// as, and what the argument is declared as.
    pub(super) fn given_names(&self, expr: &Expr) -> Option<(Uses, Option<Named>)> {
        match unconverted(expr) {
            Expr::Builtin(Builtin::Typeof, subject) => {
                Some((Uses::TYPE_NAME, self.declared(&subject[0])))
            }
            Expr::TypeofDeclared(subject, _) => Some((Uses::TYPE_NAME, self.declared(subject))),
            Expr::Builtin(Builtin::Rolesof, _) => Some((Uses::ROLE_NAME, None)),
            Expr::Variable(id) => Some((*self.name_sets.get(id)?, None)),
            Expr::Operator(Operator::Add | Operator::Subtract | Operator::Multiply, pair) => {
                let right = guarded(|| self.given_names(&pair[1]))?;
                let left = guarded(|| self.given_names(&pair[0]))?;
                Some((left.0 | right.0, None))
            }
            _ => None,
        }
    }
}
