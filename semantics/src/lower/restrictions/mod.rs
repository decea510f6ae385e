//! What ISO 10303-11 forbids in expressions and statements, but has a meaning all the same.
//!
//! Lowering calls these checks with the types that it has worked out. They change nothing in the
//! IR, and each is silent unless it is certain.

mod arguments;
mod hiding;
mod instances;
mod items;
mod literals;
mod numbers;
mod operands;
mod places;
mod qualifiers;
mod values;

pub(super) use numbers::Whole;

use super::Lowerer;
use crate::diagnose::Code;
use crate::ir::{Expr, Intrinsic};
use crate::*;

impl Lowerer<'_, '_> {
    fn forbid(&self, code: Code, clause: &str, span: Span, message: impl Into<String>) {
        self.cx.forbid(code, clause, self.scope, span, message);
    }

    /// The type of a value, where a declaration gives it. What lowering infers can be narrower
    /// than what the standard does: the result of USEDIN takes the type of its role.
    pub(super) fn type_as_declared(&self, expr: &Expr) -> Option<&Type> {
        let program = &self.cx.program;
        match expr {
            Expr::Variable(id) => {
                let state = self.algorithm.as_ref()?;
                Some(&state.variables.get(state.origins.get(id)?)?.1)
            }
            Expr::Attribute(_, id) => Some(&program[*id].ty),
            Expr::Constant(id) => Some(&program[*id].ty),
            Expr::Index(parts) => program
                .underlying(guarded(|| self.type_as_declared(&parts[0]))?)
                .element(),
            _ => None,
        }
    }

    /// An expression without its conversions, or the definition of the constant that it is.
    fn plain_value<'e>(&'e self, expr: &'e Expr) -> &'e Expr {
        fn unconverted(mut expr: &Expr) -> &Expr {
            loop {
                expr = match expr {
                    Expr::AsDefined(inner, _) | Expr::AsAggregate(inner, ..) => inner,
                    Expr::Intrinsic(Intrinsic::ToReal | Intrinsic::WithBounds, operands) => {
                        &operands[0]
                    }
                    _ => return expr,
                };
            }
        }
        match unconverted(expr) {
            Expr::Constant(id) => unconverted(&self.cx.program[*id].formula.expr),
            expr => expr,
        }
    }
}
