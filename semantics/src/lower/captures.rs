//! The variables that a nested function or procedure takes from the algorithms around it.
//!
//! Each becomes a further parameter. A caller must have what its callee captures, so a family of
//! nested algorithms is lowered again until none of them learns of a new one.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;

use super::{Lowerer, Typed};
use crate::diagnose::Code;
use crate::ir::Expr;
use crate::resolve::{ScopeId, VariableRole, literal_bound};
use crate::*;

#[derive(Clone, Copy)]
pub(super) struct Capture {
    pub scope: ScopeId,
    pub position: usize,
    pub assigned: bool,
}

#[derive(Default)]
pub(super) struct Captures {
    by_function: RefCell<FxHashMap<FunctionId, Vec<Capture>>>,
    changed: Cell<bool>,
}

impl Captures {
    pub fn of(&self, function: FunctionId) -> Vec<Capture> {
        let captures = self.by_function.borrow();
        captures.get(&function).cloned().unwrap_or_default()
    }

    pub fn record(&self, function: FunctionId, capture: Capture) {
        let mut captures = self.by_function.borrow_mut();
        let captures = captures.entry(function).or_default();
        let is_same =
            |it: &&mut Capture| (it.scope, it.position) == (capture.scope, capture.position);
        match captures.iter_mut().find(is_same) {
            Some(known) if known.assigned || !capture.assigned => return,
            Some(known) => known.assigned = true,
            None => captures.push(capture),
        }
        self.changed.set(true);
    }

    /// Whether anything was recorded since this was last asked.
    pub fn changed(&self) -> bool {
        self.changed.take()
    }
}

impl Lowerer<'_, '_> {
    /// A variable of this algorithm or of one around it, used at `span`.
    pub(super) fn variable(&mut self, scope: ScopeId, position: usize, span: Span) -> Typed {
        let syntax = &self.cx.scopes[scope.0].variables[position];
        let Some(algorithm) = &mut self.algorithm else {
            if let VariableRole::Constant(value) = syntax.role
                && let Some(Bound::Constant(value)) = literal_bound(value)
            {
                return Expr::Integer(value).typed(Type::Integer);
            }
            let message = format!(
                "an entity or type cannot use the variable `{}`",
                syntax.name
            );
            self.complain(Code::Misplaced, span, message);
            return Typed::UNKNOWN;
        };
        if let Some((id, ty)) = algorithm.variables.get(&(scope, position)) {
            return Expr::Variable(*id).typed(ty.clone());
        }
        let capture = Capture {
            scope,
            position,
            assigned: false,
        };
        if let Some(function) = algorithm.function {
            self.shared.captures.record(function, capture);
        }
        // Out of order among the parameters, but this attempt is thrown away.
        let id = self.declare_variable(scope, position, ir::VariableKind::Parameter);
        Expr::Variable(id).typed(syntax.ty.clone())
    }
}
