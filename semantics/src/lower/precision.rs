//! Rounds what goes into a `REAL(p)` (12.1). A [`Type`] does not keep p, so it is read off the syntax.

use express_parser::ast;

use super::Lowerer;
use crate::ir::{Expr, Intrinsic, Place, Step};
use crate::resolve::{ScopeId, literal_bound};
use crate::*;

/// A type as it is written, and where.
#[derive(Clone, Copy)]
struct WrittenType<'t> {
    scope: ScopeId,
    this: Option<Named>,
    syntax: &'t ast::Type,
    resolved: &'t Type,
}

impl<'r> Lowerer<'r, '_> {
    pub(super) fn rounded_for_attribute(&mut self, value: Expr, id: AttributeId) -> Expr {
        let (syntax, attribute) = (&self.cx.syntax.attributes[id.index()], &self.cx.program[id]);
        self.rounded(
            value,
            WrittenType {
                scope: syntax.scope,
                this: Some(Named::Entity(attribute.owner)),
                syntax: syntax.ty,
                resolved: &attribute.ty,
            },
        )
    }

    pub(super) fn rounded_for_place(&mut self, value: Expr, place: &Place) -> Expr {
        let is_index = |step: &&Step| matches!(step, Step::Index(_));
        match place.path.iter().rfind(|step| !is_index(step)) {
            Some(Step::Attribute(id)) => self.rounded_for_attribute(value, *id),
            Some(_) => value,
            None => match self.state().origins.get(&place.variable).copied() {
                Some((scope, position)) => {
                    let variable = &self.cx.scopes[scope.0].variables[position];
                    self.rounded_in(value, scope, variable.written, &variable.ty)
                }
                None => value,
            },
        }
    }

    /// For a type that is written outside any entity.
    pub(super) fn rounded_in(
        &mut self,
        value: Expr,
        scope: ScopeId,
        syntax: &ast::Type,
        resolved: &Type,
    ) -> Expr {
        self.rounded(
            value,
            WrittenType {
                scope,
                this: None,
                syntax,
                resolved,
            },
        )
    }

    fn rounded(&mut self, value: Expr, ty: WrittenType<'_>) -> Expr {
        match self.precision(ty) {
            Some(precision) => Intrinsic::Rounded.of([value, precision]),
            None => value,
        }
    }

    /// That of the REAL inside all aggregates and defined types.
    fn precision<'t>(&mut self, mut ty: WrittenType<'t>) -> Option<Expr>
    where
        'r: 't,
    {
        loop {
            ty = match (&ty.syntax.kind, ty.resolved.element(), ty.resolved) {
                (ast::TypeKind::Real(precision), ..) => {
                    return self.digits(precision.as_ref()?, ty);
                }
                (ast::TypeKind::Aggregation(it), Some(resolved), _) => WrittenType {
                    syntax: &it.element,
                    resolved,
                    ..ty
                },
                (ast::TypeKind::Aggregate { element, .. }, Some(resolved), _) => WrittenType {
                    syntax: element,
                    resolved,
                    ..ty
                },
                (_, _, &Type::Named(Named::Type(id))) => {
                    let (scope, declaration) = self.cx.syntax.types[id.index()];
                    match (&declaration.underlying, &self.cx.program[id].kind) {
                        (ast::UnderlyingType::Concrete(syntax), TypeKind::Defined(resolved)) => {
                            WrittenType {
                                scope,
                                this: None,
                                syntax,
                                resolved,
                            }
                        }
                        _ => return None,
                    }
                }
                _ => return None,
            };
        }
    }

    /// None where it depends on what is out of reach here.
    fn digits(&mut self, precision: &ast::Expr, of: WrittenType<'_>) -> Option<Expr> {
        let bound = if (of.scope, of.this) == (self.scope, self.this) {
            let bindings = std::mem::take(&mut self.bindings);
            let bound = self.bound(precision);
            self.bindings = bindings;
            match bound {
                Ok(constant) => constant,
                Err(computed) => return Some(computed),
            }
        } else if self.cx.scopes[of.scope.0].parent.is_none() {
            Lowerer::new(self.cx, self.shared, of.scope, of.this)
                .bound(precision)
                .ok()?
        } else {
            literal_bound(precision)?
        };
        match bound {
            Bound::Constant(digits) => Some(Expr::Integer(digits)),
            _ => None,
        }
    }
}
