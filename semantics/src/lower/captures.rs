//! The variables that a nested function or procedure takes from the algorithms around it.
//!
//! Each becomes a further parameter. A caller must have what its callee captures, so a family of
//! nested algorithms is lowered again until none of them learns of a new one.
//!
//! Say that `outer` has `a : ARRAY [0:n-1] OF REAL`, and that its `middle` calls its `inner`, which
//! says `a := [7, 8]`. The first round finds that `inner` needs a, and the value that `n-1` had when
//! `outer` started. The second gives `middle` both to pass on, and the third finds nothing new.

use std::cell::{Cell, RefCell};

use rustc_hash::{FxHashMap, FxHashSet};

use super::algorithm::computed_in;
use super::{Lowerer, Typed};
use crate::diagnose::Code;
use crate::ir::{Expr, VariableKind};
use crate::resolve::{ScopeId, VariableRole, literal_bound};
use crate::*;

/// A variable, by its scope and its position there.
pub(super) type VariableKey = (ScopeId, usize);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Captured {
    Variable(VariableKey),
    /// Counted among those in the variable's type that are no literals.
    Bound(VariableKey, usize),
}

#[derive(Clone, Copy)]
pub(super) struct Capture {
    pub captured: Captured,
    /// Whether a procedure takes it as a VAR parameter.
    pub assigned: bool,
}

#[derive(Default)]
pub(super) struct Captures {
    by_function: RefCell<FxHashMap<FunctionId, Vec<Capture>>>,
    bounds: RefCell<FxHashMap<ScopeId, Vec<Captured>>>,
    /// Those that a function assigns to. See `shared_variables.rs`.
    shared: RefCell<FxHashSet<VariableKey>>,
    changed: Cell<bool>,
}

impl Captures {
    pub fn of(&self, function: FunctionId) -> Vec<Capture> {
        let mut captures = self
            .by_function
            .borrow()
            .get(&function)
            .cloned()
            .unwrap_or_default();
        for capture in &mut captures {
            capture.assigned &=
                !matches!(capture.captured, Captured::Variable(key) if self.is_shared(key));
        }
        captures
    }

    pub fn record(&self, function: FunctionId, capture: Capture) {
        let mut captures = self.by_function.borrow_mut();
        let captures = captures.entry(function).or_default();
        match captures
            .iter_mut()
            .find(|it| it.captured == capture.captured)
        {
            Some(known) if known.assigned || !capture.assigned => return,
            Some(known) => known.assigned = true,
            None => captures.push(capture),
        }
        if let Captured::Bound((scope, _), _) = capture.captured {
            self.bounds
                .borrow_mut()
                .entry(scope)
                .or_default()
                .push(capture.captured);
        }
        self.changed.set(true);
    }

    /// The bounds of this scope's variables that any algorithm captures.
    pub fn bounds_in(&self, scope: ScopeId) -> Vec<Captured> {
        self.bounds
            .borrow()
            .get(&scope)
            .cloned()
            .unwrap_or_default()
    }

    pub fn share(&self, variable: VariableKey) {
        if self.shared.borrow_mut().insert(variable) {
            self.changed.set(true);
        }
    }

    pub fn is_shared(&self, variable: VariableKey) -> bool {
        self.shared.borrow().contains(&variable)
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
        self.learn_of(Captured::Variable((scope, position)));
        // Out of order among the parameters, but this attempt is thrown away.
        let id = self.declare_variable((scope, position), VariableKind::Parameter);
        Expr::Variable(id).typed(syntax.ty.clone())
    }

    fn learn_of(&mut self, captured: Captured) {
        if let Some(function) = self.state().function {
            let assigned = false;
            self.shared
                .captures
                .record(function, Capture { captured, assigned });
        }
    }

    /// The argument for what a callee captures.
    pub(super) fn captured(&mut self, captured: Captured, span: Span) -> Expr {
        let carrier = self
            .algorithm
            .as_ref()
            .and_then(|it| it.carriers.get(&captured));
        match (carrier, captured) {
            (Some(&carrier), _) => Expr::Variable(carrier),
            (None, Captured::Variable((scope, position))) => {
                self.variable(scope, position, span).expr
            }
            (None, Captured::Bound(..)) => {
                if self.algorithm.is_some() {
                    self.learn_of(captured);
                }
                Expr::Indeterminate
            }
        }
    }

    /// Declares a variable that holds a bound, or the place of a shared variable.
    pub(super) fn declare_carrier(&mut self, captured: Captured, kind: VariableKind) {
        let (((scope, position), suffix), holds) = match captured {
            Captured::Variable(key) => ((key, "place"), ir::Holding::Place),
            Captured::Bound(key, _) => ((key, "bound"), ir::Holding::Values),
        };
        if !self.state().carriers.contains_key(&captured) {
            let name = self.cx.scopes[scope.0].variables[position].name;
            let id = self.frame.declare(format!("{name}_{suffix}"), kind);
            let id = self.frame.holding(id, holds);
            self.state().carriers.insert(captured, id);
        }
    }

    /// Gives a captured variable its type, with the bounds that its own algorithm worked out.
    pub(super) fn type_captured(&mut self, key @ (scope, position): VariableKey) {
        let syntax = &self.cx.scopes[scope.0].variables[position];
        let mut count = 0;
        let ty = self.cx.resolve_type(scope, syntax.written, &mut |ast| {
            literal_bound(ast).unwrap_or_else(|| {
                count += 1;
                computed_in(self.captured(Captured::Bound(key, count - 1), ast.span))
            })
        });
        if let Some((_, known)) = self.state().variables.get_mut(&key) {
            *known = ty;
        }
    }
}
