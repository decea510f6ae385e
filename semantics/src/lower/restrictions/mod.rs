//! What ISO 10303-11 forbids in expressions and statements, but has a meaning all the same.

use express_parser::ast::{self, BuiltInProcedure, Ident};

use super::{Lowerer, Typed};
use crate::ir::{Builtin, Expr, Operator, Relation};
use crate::resolve::VariableSyntax;
use crate::*;

/// A place where a number must be an integer.
#[derive(Clone, Copy)]
#[expect(dead_code)]
pub(super) enum Whole<'t> {
    Bound,
    Repetition,
    /// Into a value of this type.
    Index(&'t Type),
    Position(BuiltInProcedure),
}

impl Lowerer<'_, '_> {
    pub(super) fn whole_number(&mut self, ast: &ast::Expr, _: Whole) -> Expr {
        self.number(ast)
    }
    pub(super) fn restrict_operands(
        &self,
        _: Operator,
        _: [&ast::Expr; 2],
        _: [&Typed; 2],
        _: Option<&Type>,
    ) {
    }
    pub(super) fn restrict_relation(&self, _: Relation, _: [&ast::Expr; 2], _: [&Typed; 2]) {}
    pub(super) fn restrict_comparison(&self, _: &Type, _: &Type, _: Span) {}
    pub(super) fn restrict_interval(&self, _: &ast::Interval, _: &Type, _: &Type) {}
    pub(super) fn restrict_builtin(&self, _: Builtin, _: &[ast::Expr], _: &[Expr], _: &[Type]) {}
    pub(super) fn restrict_literal(&self, _: &ast::Literal, _: Span) {}
    pub(super) fn restrict_element(&self, _: &ast::Expr) {}
    pub(super) fn restrict_attribute(
        &self,
        _: &ast::Expr,
        _: &Typed,
        _: &Ident,
        _: Option<EntityId>,
        _: Option<AttributeId>,
    ) {
    }
    pub(super) fn restrict_value(&self, _: &ast::Expr, _: &Typed, _: &Type) {
        let _ = self.assigned;
    }
    pub(super) fn restrict_arguments<'t>(
        &self,
        _: &[VariableSyntax],
        _: &[ast::Expr],
        _: impl Iterator<Item = &'t Type>,
    ) {
    }
    pub(super) fn restrict_constructor_argument(&self, _: &Attribute, _: &ast::Expr) {}
    pub(super) fn restrict_place(&self, _: &ast::Expr, _: &Expr) {}
    pub(super) fn restrict_edited(&self, _: BuiltInProcedure, _: &ast::Expr, _: &Type) {}
}
