//! Passes that make rules faster and leave their results alone. None knows any schema.

mod cost;
mod counting;
mod hoist;
mod in_place;
mod joins;
mod probing;

use cost::Costs;

use crate::ir::{Body, Builtin, Expr, Frame, Operator, Stmt};
use crate::{AttributeKind, Program, VariableId, guarded};

/// Whether the passes that only gain speed are run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Passes {
    Required,
    All,
}

struct Optimiser {
    passes: Passes,
    costs: Costs,
    /// By function.
    probed: Vec<Option<VariableId>>,
}

pub(crate) fn run(program: &mut Program, passes: Passes) {
    if passes == Passes::All {
        probing::run(program);
    }
    let optimiser = Optimiser {
        passes,
        probed: program.functions.iter().map(|it| it.probed).collect(),
        costs: Costs::new(program),
    };
    let entity_rules = program
        .entities
        .iter_mut()
        .flat_map(|entity| &mut entity.where_rules);
    let type_rules = program.types.iter_mut().flat_map(|ty| &mut ty.where_rules);
    let derivations =
        program
            .attributes
            .iter_mut()
            .filter_map(|attribute| match &mut attribute.kind {
                AttributeKind::Derived(derivation) => Some(&mut derivation.formula),
                _ => None,
            });
    let constants = program
        .constants
        .iter_mut()
        .map(|constant| &mut constant.formula);
    for formula in entity_rules
        .chain(type_rules)
        .map(|rule| &mut rule.formula)
        .chain(derivations)
        .chain(constants)
    {
        optimiser.root(&mut formula.expr, &mut formula.frame);
    }
    for function in &mut program.functions {
        optimiser.body(&mut function.body);
    }
    for rule in &mut program.rules {
        optimiser.body(&mut rule.body);
        for clause in &mut rule.clauses {
            optimiser.root(&mut clause.expr, &mut rule.body.frame);
        }
    }
}

impl Optimiser {
    fn body(&self, body: &mut Body) {
        self.block(&mut body.statements, &mut body.frame);
    }

    fn block(&self, block: &mut [Stmt], frame: &mut Frame) {
        for stmt in block {
            stmt.for_each_expr_mut(|expr| self.root(expr, frame));
            guarded(|| stmt.for_each_block_mut(|inner| self.block(inner, frame)));
            if self.passes == Passes::All {
                in_place::apply(stmt, frame);
            }
        }
    }

    fn root(&self, expr: &mut Expr, frame: &mut Frame) {
        self.bottom_up(expr);
        if self.passes == Passes::All {
            hoist::apply(expr, frame, &self.costs);
        }
    }

    fn bottom_up(&self, expr: &mut Expr) {
        guarded(|| expr.for_each_operand_mut(|operand| self.bottom_up(operand)));
        mark_parts(expr);
        if self.passes == Passes::All {
            joins::apply(expr, &self.costs, &self.probed);
            counting::apply(expr);
            self.costs.put_cheap_operand_first(expr);
        }
    }
}

/// `x\entity` keeps x's identity, except directly under TYPEOF and `||`.
fn mark_parts(expr: &mut Expr) {
    if matches!(
        expr,
        Expr::IsA(..)
            | Expr::CountTypes(..)
            | Expr::Builtin(Builtin::Typeof, _)
            | Expr::Operator(Operator::Join, _)
    ) {
        expr.for_each_operand_mut(|operand| {
            if let Expr::Group(whole, entity) = operand {
                *operand = Expr::Part(Box::new(take(whole)), *entity);
            }
        });
    }
}

fn take(expr: &mut Expr) -> Expr {
    std::mem::replace(expr, Expr::Indeterminate)
}
