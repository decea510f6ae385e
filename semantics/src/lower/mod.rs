//! Type-checks expressions and statements, and lowers them to the IR.
//!
//! A faulty expression is reported and becomes `?` of type GENERIC, which fits everywhere.

mod algorithm;
mod attribute;
mod builtin;
mod call;
mod captures;
mod constants;
mod convert;
mod declarations;
mod elements;
mod expr;
mod labels;
mod name;
mod operator;
mod parts;
mod precision;
mod prefixes;
mod restrictions;
mod shared_variables;
mod statement;
#[cfg(test)]
mod tests;
mod type_strings;
mod typeof_forms;
mod unset;

use std::cell::RefCell;

use express_parser::{Span, ast};
use rustc_hash::FxHashMap;

use crate::diagnose::Code;
use crate::editing::Seen;
use crate::ir::{Expr, Formula, Frame};
use crate::resolve::{Classes, Resolver, ScopeId, Symbol};
use crate::*;
use algorithm::EnclosingAlgorithm;
use captures::Captures;

pub(crate) fn lower(resolver: &mut Resolver) {
    let mut shared = Shared::default();
    // Bounds may use constants, and constants are converted to types that have bounds.
    let order = constants::order(resolver, &mut shared);
    constants::lower(resolver, &mut shared, &order);
    declarations::lower_bounds(resolver, &shared);
    constants::lower(resolver, &mut shared, &order);
    if !resolver.loaded.is_known_sound {
        resolver.check_redeclarations();
    }

    algorithm::lower_all(resolver, &shared);
    declarations::lower_rules_and_derivations(resolver, &shared);
    constants::check_cycles_through_functions(resolver);
}

/// What lowering one body learns for the others.
#[derive(Default)]
struct Shared {
    /// By constant: its value, where that is a literal.
    literals: Vec<Option<Expr>>,
    captures: Captures,
    /// By SELECT: whether it is, or lists at any depth, a type that renames a SELECT.
    renaming: RefCell<FxHashMap<TypeId, bool>>,
}

/// An expression with what is known of its value before it runs.
#[derive(Clone)]
struct Typed {
    expr: Expr,
    ty: Type,
}

impl Typed {
    const UNKNOWN: Typed = Typed {
        expr: Expr::Indeterminate,
        ty: Type::Generic,
    };
}

impl Expr {
    fn typed(self, ty: Type) -> Typed {
        Typed { expr: self, ty }
    }
}

/// Lowers one formula or one algorithm.
struct Lowerer<'r, 'a> {
    cx: &'r Resolver<'a>,
    shared: &'r Shared,
    scope: ScopeId,
    /// What `SELF` is.
    this: Option<Named>,
    frame: Frame,
    /// What the QUERY, REPEAT and ALIAS constructs around here declare, innermost last.
    bindings: Vec<(Symbol, Typed, Span)>,
    algorithm: Option<EnclosingAlgorithm>,
    /// The right side of the latest assignment statement.
    assigned: Option<Span>,
    /// The entity of the group qualifier that ends the latest target, if one does.
    assigned_part: Option<EntityId>,
}

impl<'r, 'a> Lowerer<'r, 'a> {
    fn new(cx: &'r Resolver<'a>, shared: &'r Shared, scope: ScopeId, this: Option<Named>) -> Self {
        Self {
            cx,
            shared,
            scope,
            this,
            frame: Frame::default(),
            bindings: Vec::new(),
            algorithm: None,
            assigned: None,
            assigned_part: None,
        }
    }

    /// Ends a formula; the next one starts with no variables.
    fn formula(&mut self, mut expr: Expr) -> Formula {
        parts::mark(&mut expr);
        let frame = std::mem::take(&mut self.frame);
        Formula { frame, expr }
    }

    fn complain(&self, code: Code, span: Span, message: impl Into<String>) {
        self.cx.complain(code, self.scope, span, message);
    }

    /// Warns unless a value of type `ty` can be of one of the classes, which `wanted` names.
    fn require(&self, ty: &Type, classes: Classes, wanted: &str, span: Span) {
        if !self.cx.classes(ty).meets(classes) {
            let message = format!("expected {wanted}, found `{}`", self.cx.describe(ty));
            self.complain(Code::TypeMismatch, span, message);
        }
    }

    fn condition(&mut self, ast: &ast::Expr) -> Expr {
        let value = self.expr(ast);
        self.require(&value.ty, Classes::LOGICAL, "a logical value", ast.span);
        value.expr
    }

    fn number(&mut self, ast: &ast::Expr) -> Expr {
        let value = self.expr(ast);
        self.require(&value.ty, Classes::NUMBER, "a number", ast.span);
        value.expr
    }

    /// Lowers `body` with `name` standing for `value`.
    fn with_binding<T>(
        &mut self,
        name: &ast::Ident,
        value: Typed,
        body: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let declaration = || Seen::Declaration(self.cx.describe(&value.ty));
        self.cx.sight(self.scope, name.span, declaration);
        self.bindings.push((self.cx.symbol(name), value, name.span));
        let result = body(self);
        self.bindings.pop();
        result
    }
}
