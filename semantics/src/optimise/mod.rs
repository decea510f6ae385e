//! Passes that make rules faster and leave their results alone. None knows any schema.
//!
//! None may make a rule fail that would finish as it is written. So a pass either only leaves work
//! out, or moves forward only what cannot fail, or has the runtime treat it as speculation.

mod bounds;
mod cost;
mod counting;
mod hoist;
mod in_place;
mod joins;
mod probing;
mod proofs;

use cost::Costs;
pub(crate) use proofs::{Proof, proofs};

use crate::ir::{Body, Expr, Frame, Holding, Intrinsic, Stmt};
use crate::{Program, VariableId, guarded};

struct Optimiser {
    costs: Costs,
    /// By function.
    probed: Vec<Option<VariableId>>,
}

pub(crate) fn run(program: &mut Program) {
    bounds::run(program);
    probing::run(program);
    let optimiser = Optimiser {
        probed: program.functions.iter().map(|it| it.probed).collect(),
        costs: Costs::new(program),
    };
    for formula in program.formulas_mut() {
        optimiser.root(&mut formula.expr, &mut formula.frame);
    }
    for function in program.functions.iter_mut().filter(|it| is_pure(&it.body)) {
        optimiser.body(&mut function.body);
    }
    for rule in program.rules.iter_mut().filter(|it| is_pure(&it.body)) {
        optimiser.body(&mut rule.body);
        for clause in &mut rule.clauses {
            optimiser.root(&mut clause.expr, &mut rule.body.frame);
        }
    }
}

/// Whether no expression in it changes a variable, as the call of a nested function can.
fn is_pure(body: &Body) -> bool {
    (body.frame.variables.iter()).all(|it| it.holds != Holding::Place)
}

impl Optimiser {
    fn body(&self, body: &mut Body) {
        self.block(&mut body.statements, &mut body.frame);
    }

    fn block(&self, block: &mut [Stmt], frame: &mut Frame) {
        for stmt in block {
            stmt.for_each_expr_mut(|expr| self.root(expr, frame));
            guarded(|| stmt.for_each_block_mut(|inner| self.block(inner, frame)));
            in_place::apply(stmt, frame);
        }
    }

    fn root(&self, expr: &mut Expr, frame: &mut Frame) {
        self.bottom_up(expr);
        hoist::apply(expr, frame, &self.costs);
    }

    fn bottom_up(&self, expr: &mut Expr) {
        guarded(|| expr.for_each_operand_mut(|operand| self.bottom_up(operand)));
        if let Expr::Intrinsic(Intrinsic::ToReal, operands) = expr
            && let [Expr::Integer(literal)] = operands[..]
        {
            *expr = Expr::Real(literal as f64);
        }
        joins::apply(expr, &self.costs, &self.probed);
        counting::apply(expr);
        self.costs.put_cheap_operand_first(expr);
    }
}

fn take(expr: &mut Expr) -> Expr {
    std::mem::replace(expr, Expr::Indeterminate)
}
