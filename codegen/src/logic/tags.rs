//! Which variables must keep the defined type of their value.
//!
//! With `n := v.dim`, n is a `dimension_count`. `TYPEOF(n)` could tell, and so could whatever n is
//! passed to. But `REPEAT i := 1 TO n` cannot, so if that is all, n can be a plain `Integer`.

use express_semantics::ir::{Builtin, Expr, Intrinsic, Relation, Stmt, VariableKind};

use crate::inference::{Inferred, Kinds, Unit};

pub(super) struct ObservedTags<'a> {
    inferred: &'a Inferred,
    pub variables: Vec<bool>,
    pub this: bool,
}

impl<'a> ObservedTags<'a> {
    pub(super) fn new(unit: &Unit<'_>, inferred: &'a Inferred) -> Self {
        let variables = unit.frame.variables.iter();
        let mut tags = Self {
            inferred,
            variables: variables
                .map(|it| it.kind == VariableKind::VarParameter)
                .collect(),
            this: false,
        };
        unit.exprs.iter().for_each(|expr| tags.expr(expr, true));
        loop {
            let before = tags.variables.clone();
            for stmt in unit.statements.iter().rev() {
                stmt.walk(&mut |stmt| tags.statement(stmt));
            }
            if tags.variables == before {
                return tags;
            }
        }
    }

    fn statement(&mut self, stmt: &Stmt) {
        match stmt {
            Stmt::Assign(place, value) => {
                self.expr(
                    value,
                    !place.path.is_empty() || self.variables[place.variable.index()],
                );
                place.for_each_expr(|index| self.expr(index, false));
            }
            Stmt::Repeat(repeat) => {
                stmt.for_each_expr(|expr| self.expr(expr, false));
                if let Some(counter) = &repeat.counter {
                    self.expr(&counter.from, self.variables[counter.variable.index()]);
                }
            }
            Stmt::If(..) | Stmt::Case(..) => stmt.for_each_expr(|expr| self.expr(expr, false)),
            _ => stmt.for_each_expr(|expr| self.expr(expr, true)),
        }
    }

    fn expr(&mut self, expr: &Expr, is_observed: bool) {
        let operands_are_observed = match expr {
            Expr::This => return self.this |= is_observed,
            Expr::Variable(id) | Expr::Take(id) => {
                return self.variables[id.index()] |= is_observed;
            }
            Expr::Operator(..) => self.inferred.expr(expr).may_be(Kinds::AGGREGATE),
            Expr::Relation(Relation::In, _)
            | Expr::Builtin(Builtin::Typeof | Builtin::ValueIn, _) => true,
            Expr::Builtin(Builtin::Abs | Builtin::Nvl, _)
            | Expr::Intrinsic(Intrinsic::ToReal, _)
            | Expr::Once(..) => is_observed,
            Expr::Relation(..)
            | Expr::Interval(..)
            | Expr::Builtin(..)
            | Expr::Index(_)
            | Expr::Slice(_)
            | Expr::Negate(_)
            | Expr::Not(_)
            | Expr::Connective(..)
            | Expr::Query(_)
            | Expr::Count(..) => false,
            _ => true,
        };
        crate::guarded(|| expr.for_each_operand(|it| self.expr(it, operands_are_observed)));
    }
}
