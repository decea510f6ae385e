//! Passes that make rules faster and leave their results alone. None knows any schema.
//!
//! None may make a rule fail that would finish as it is written. So a pass either only leaves work
//! out, or moves forward only what cannot fail, or has the runtime treat it as speculation.

mod bounds;
mod cost;
mod counting;
mod effects;
mod hoist;
mod in_place;
mod joins;
mod keys;
mod matching;
mod one_pass;
mod openings;
mod origins;
mod outline;
mod probing;
mod proofs;
mod subsets;
mod walks;

use cost::Costs;
use probing::Inverses;
pub(crate) use proofs::{Proof, proofs};
use walks::Walks;

use crate::ir::{Body, Expr, Frame, Holding, Intrinsic, Stmt};
use crate::{Function, FunctionId, Program, VariableId, guarded};

#[derive(Clone, Copy)]
struct Optimiser<'p> {
    walks: &'p Walks,
    costs: &'p Costs,
    /// By function.
    probed: &'p [Option<VariableId>],
    /// Only in the parts of a global rule that run once.
    functions: Option<&'p [Function]>,
}

pub(crate) fn run(program: &mut Program) {
    bounds::run(program);
    let inverses = Inverses::new(program);
    let walks = Walks::new(program, &inverses);
    probing::run(program, &inverses);
    let (costs, probed) = (
        Costs::new(program),
        Vec::from_iter(program.functions.iter().map(|it| it.probed)),
    );
    let optimiser = Optimiser {
        walks: &walks,
        costs: &costs,
        probed: &probed,
        functions: None,
    };
    for formula in program.formulas_mut() {
        optimiser.root(&mut formula.expr, &mut formula.frame);
    }
    for (position, function) in program.functions.iter_mut().enumerate() {
        if is_pure(&function.body) {
            optimiser.body(&mut function.body);
            keys::apply(FunctionId::new(position), function, &costs);
        }
    }
    let optimiser = Optimiser {
        functions: Some(&program.functions),
        ..optimiser
    };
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

impl Optimiser<'_> {
    fn body(&self, body: &mut Body) {
        self.block(&mut body.statements, &mut body.frame);
    }

    fn block(&self, block: &mut [Stmt], frame: &mut Frame) {
        for stmt in block {
            let mut within = *self;
            if let Stmt::Repeat(repeat) = stmt {
                matching::narrow_loop(repeat, frame, self.costs);
                one_pass::apply(repeat);
                within.functions = None;
            }
            stmt.for_each_expr_mut(|expr| within.root(expr, frame));
            guarded(|| stmt.for_each_block_mut(|inner| within.block(inner, frame)));
            in_place::apply(stmt, frame);
        }
    }

    fn root(&self, expr: &mut Expr, frame: &mut Frame) {
        self.bottom_up(expr, frame);
        hoist::apply(expr, frame, self.costs);
    }

    fn bottom_up(&self, expr: &mut Expr, frame: &mut Frame) {
        guarded(|| expr.for_each_operand_mut(|operand| self.bottom_up(operand, frame)));
        if let Expr::Intrinsic(Intrinsic::ToReal, operands) = expr
            && let [Expr::Integer(literal)] = operands[..]
        {
            *expr = Expr::Real(literal as f64);
        }
        self.walks.apply(expr);
        joins::apply(expr, self.costs, self.probed, self.walks);
        matching::narrow_query(expr, frame, self.costs);
        if let Some(functions) = self.functions {
            subsets::apply(expr, frame, self.costs, functions);
        }
        counting::apply(expr);
        self.costs.put_cheap_operand_first(expr);
    }
}

fn take(expr: &mut Expr) -> Expr {
    std::mem::replace(expr, Expr::Indeterminate)
}
