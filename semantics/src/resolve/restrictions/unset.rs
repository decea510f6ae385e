//! Assignments to a part of a local variable that cannot have that part yet (13.3.2).
//!
//! Branches are not told apart. A variable may have a value from the first statement that can give
//! it one, or from the start of the outermost loop around that statement.

use express_parser::ast::{self, ExprKind, Ident, StatementKind};

use super::written::for_each_inner;
use crate::diagnose::Code;
use crate::resolve::{Meaning, Resolver, ScopeId, VariableRole};
use crate::*;

/// The offsets in the text from which a variable may have a value, and may have elements.
#[derive(Clone, Copy)]
struct Since {
    value: u32,
    elements: u32,
}

struct AssignmentWalk<'w, 'a> {
    cx: &'w Resolver<'a>,
    scope: ScopeId,
    /// By variable.
    since: Vec<Since>,
    /// The assignments to parts: the variable, and the whole target.
    parts: Vec<(usize, Span)>,
}

fn root(mut expr: &ast::Expr) -> Option<&Ident> {
    loop {
        match &expr.kind {
            ExprKind::Name(name) => return Some(name),
            ExprKind::Attribute { base, .. }
            | ExprKind::Group { base, .. }
            | ExprKind::Index { base, .. }
            | ExprKind::Parenthesized(base) => expr = base,
            _ => return None,
        }
    }
}

impl Since {
    const NEVER: Self = Self {
        value: u32::MAX,
        elements: u32::MAX,
    };

    fn assign(&mut self, value: Option<&ast::Expr>, at: u32) {
        match value.map(|it| &it.unparenthesized().kind) {
            Some(ExprKind::Indeterminate) => return,
            Some(ExprKind::Aggregate(elements)) if elements.is_empty() => {}
            _ => self.elements = self.elements.min(at),
        }
        self.value = self.value.min(at);
    }
}

impl AssignmentWalk<'_, '_> {
    fn assign(&mut self, name: Option<&Ident>, value: Option<&ast::Expr>, at: u32) {
        if let Some(position) = name.and_then(|it| self.cx.own_variable(self.scope, it)) {
            self.since[position].assign(value, at);
        }
    }

    /// `repeats_from` is the start of the outermost loop around the statement.
    fn visit(&mut self, statement: &ast::Statement, mut repeats_from: Option<u32>) {
        let at = repeats_from.unwrap_or(statement.span.start);
        match &statement.kind {
            StatementKind::Assignment { target, value } => match &target.kind {
                ExprKind::Name(name) => self.assign(Some(name), Some(value), at),
                _ => {
                    let variable = root(target).and_then(|it| self.cx.own_variable(self.scope, it));
                    self.parts.extend(variable.map(|it| (it, target.span)));
                }
            },
            StatementKind::Call { arguments, .. } => {
                arguments
                    .iter()
                    .for_each(|it| self.assign(root(it), None, at));
            }
            StatementKind::BuiltInCall { arguments, .. } => {
                self.assign(arguments.first().and_then(root), None, at);
            }
            StatementKind::Alias { name, target, .. } => {
                self.assign(root(target), None, at);
                self.assign(Some(name), None, at);
                self.restrict_alias(target);
            }
            StatementKind::Repeat(_) => repeats_from = Some(at),
            _ => {}
        }
        for_each_inner(statement, |it| self.visit(it, repeats_from));
    }

    /// A nested algorithm may be called at any time.
    fn visit_nested(&mut self, body: &ast::Algorithm) {
        for declaration in &body.declarations {
            let (ast::Declaration::Function(ast::Function { body, .. })
            | ast::Declaration::Procedure(ast::Procedure { body, .. })) = declaration
            else {
                continue;
            };
            body.statements
                .iter()
                .for_each(|it| self.visit(it, Some(0)));
            guarded(|| self.visit_nested(body));
        }
    }

    fn restrict_alias(&self, target: &ast::Expr) {
        let cx = self.cx;
        let Some(name) = root(target) else { return };
        if let Some(Meaning::Item(Item::Constant(_))) = cx.lookup(self.scope, cx.symbol(name)) {
            let message = format!("`{name}` is a constant, but an ALIAS must refer to a variable");
            cx.forbid(Code::IllegalName, "13.2", self.scope, name.span, message);
        }
    }
}

impl Resolver<'_> {
    pub(super) fn restrict_unset_variables(&self, scope: ScopeId, body: &ast::Algorithm) {
        let variables = &self.scopes[scope.0].variables;
        let mut since = vec![Since::NEVER; variables.len()];
        for (variable, since) in variables.iter().zip(&mut since) {
            match variable.role {
                VariableRole::Local(None) => {}
                VariableRole::Local(value) => since.assign(value, 0),
                _ => since.assign(None, 0),
            }
        }
        let mut walk = AssignmentWalk {
            cx: self,
            scope,
            since,
            parts: Vec::new(),
        };
        body.statements.iter().for_each(|it| walk.visit(it, None));
        let parts = std::mem::take(&mut walk.parts);
        if !parts.is_empty() {
            walk.visit_nested(body);
        }
        for (position, span) in parts {
            let (name, ty) = (variables[position].name, &variables[position].ty);
            let is_list = matches!(self.program.underlying(ty), Type::Aggregate(it) if it.kind == AggregateKind::List);
            let since = &mut walk.since[position];
            let message = if span.start < since.value {
                format!("`{name}` has no value yet, so no part of it can be assigned to")
            } else if span.start < since.elements && is_list {
                format!("`{name}` is empty here, so it has no element to replace")
            } else {
                continue;
            };
            // Once is enough for each variable.
            since.assign(None, 0);
            self.forbid(Code::IllegalAssignment, "13.3.2", scope, span, message);
        }
    }
}
