//! Constants: their order, their cycles, and their values where those are literals.

use super::convert::Destination;
use super::{Lowerer, Shared};
use crate::diagnose::Code;
use crate::graph;
use crate::ir::{Element, Expr, Intrinsic, Operator};
use crate::resolve::Resolver;
use crate::*;

/// The longest string, and the longest list, that a constant is folded to. A chain of constants
/// that each double the one before would otherwise exhaust memory.
const LONGEST_FOLDED: usize = 4096;

/// The constants, each after those that it uses.
pub(super) fn order(cx: &mut Resolver, shared: &mut Shared) -> Vec<usize> {
    let count = cx.program.constants.len();
    shared.literals = vec![None; count];
    let uses = |&(scope, ast): &(_, &express_parser::ast::Constant)| {
        let mut lowerer = Lowerer::new(cx, shared, scope, None);
        let ty = lowerer.declared_type(&ast.ty);
        let value = lowerer.value_for(&ast.value, &ty, Destination::Other);
        let mut used = Vec::new();
        value.walk(&mut |expr| {
            if let Expr::Constant(id) = expr {
                used.push(id.index());
            }
        });
        used
    };
    let edges: Vec<_> = cx.syntax.constants.iter().map(uses).collect();
    let order = graph::order(&edges, cx.max_depth);
    cx.report_cuts(Code::CyclicConstant, &order.cuts, |index| {
        Item::Constant(ConstantId::new(index))
    });
    order.nodes
}

pub(super) fn lower(cx: &mut Resolver, shared: &mut Shared, order: &[usize]) {
    for &index in order {
        let (scope, ast) = cx.syntax.constants[index];
        let mut lowerer = Lowerer::new(cx, shared, scope, None);
        let ty = lowerer.declared_type(&ast.ty);
        let expr = lowerer.value_for(&ast.value, &ty, Destination::Other);
        let expr = lowerer.rounded_in(expr, scope, &ast.ty, &ty);
        let literal = lowerer.literal(&expr);
        let formula = lowerer.formula(expr);
        shared.literals[index] = literal;
        let constant = &mut cx.program.constants[index];
        (constant.ty, constant.formula) = (ty, formula);
    }
}

/// Finds the constants that a function which they call, or a bound of their type, needs in turn.
pub(super) fn check_cycles_through_functions(cx: &Resolver) {
    let program = &cx.program;
    let first_function = program.constants.len();
    let calls = |expr: &Expr, used: &mut Vec<usize>| match expr {
        Expr::Constant(id) => used.push(id.index()),
        Expr::Call(id, _) => used.push(first_function + id.index()),
        _ => {}
    };
    let mut edges = vec![Vec::new(); first_function + program.functions.len()];
    for (constant, used) in program.constants.iter().zip(&mut edges) {
        constant.formula.expr.walk(&mut |expr| calls(expr, used));
    }
    if edges.iter().flatten().all(|&node| node < first_function) {
        return;
    }
    for (function, used) in program.functions.iter().zip(&mut edges[first_function..]) {
        for statement in &function.body.statements {
            statement.walk_exprs(&mut |expr| calls(expr, used));
            statement.walk(&mut |statement| {
                if let ir::Stmt::Call(id, _) = statement {
                    used.push(first_function + id.index());
                }
            });
        }
    }
    // Any such cycle has a step from a constant to a function, so those are the places to start.
    for (index, constant) in program.constants.iter().enumerate() {
        let mut called = edges[index].iter().filter(|&&node| node >= first_function);
        let leads_back = |node: &&usize| graph::reachable(&edges, [**node]).contains(&index);
        if let Some(node) = called.find(leads_back) {
            let function = Item::Function(FunctionId::new(node - first_function));
            let Location { schema, span } = constant.location;
            let message = format!("`{}` is defined in terms of itself", constant.name);
            let diagnostic = cx
                .diagnostic(Code::CyclicConstant, schema.into(), span, message)
                .with_label(format!("through `{}`", program.name_of(function)));
            cx.report.add(cx.with_declaration(diagnostic, function));
        }
    }
}

impl Lowerer<'_, '_> {
    /// The value of an expression that is a constant integer, string, list of strings or `?`.
    pub(super) fn literal(&self, expr: &Expr) -> Option<Expr> {
        let integer = |expr| match guarded(|| self.literal(expr))? {
            Expr::Integer(value) => Some(value),
            _ => None,
        };
        match expr {
            Expr::Indeterminate | Expr::Integer(_) | Expr::String(_) => Some(expr.clone()),
            Expr::Constant(id) => self.shared.literals[id.index()].clone(),
            Expr::Variable(id) => self.algorithm.as_ref()?.literals.get(id).cloned(),
            Expr::AsDefined(inner, _) | Expr::AsAggregate(inner, ..) => self.literal(inner),
            Expr::Intrinsic(Intrinsic::ToReal | Intrinsic::WithBounds, operands) => {
                self.literal(&operands[0])
            }
            Expr::Negate(operand) => integer(operand)?.checked_neg().map(Expr::Integer),
            Expr::Operator(operator, operands) => {
                let right = integer(&operands[1])?;
                arithmetic(*operator, integer(&operands[0])?, right).map(Expr::Integer)
            }
            Expr::Aggregate(elements) if elements.len() <= LONGEST_FOLDED => {
                let string = |element: &Element| {
                    let text = self.string(&element.value);
                    Some(plain(Expr::String(
                        text.filter(|_| element.repetition.is_none())?,
                    )))
                };
                let strings: Option<_> = elements.iter().map(string).collect();
                strings.map(Expr::Aggregate)
            }
            _ => None,
        }
    }

    pub(super) fn string(&self, expr: &Expr) -> Option<String> {
        let may_be_string = !matches!(expr, Expr::Operator(..) | Expr::Aggregate(_));
        match may_be_string.then(|| self.literal(expr))?? {
            Expr::String(text) => Some(text),
            _ => None,
        }
    }

    /// `left + right`, if both are constant strings.
    pub(super) fn concatenation(&self, left: &Expr, right: &Expr) -> Option<Expr> {
        let joined = self.string(left)? + &self.string(right)?;
        (joined.len() <= LONGEST_FOLDED).then_some(Expr::String(joined))
    }
}

pub(super) fn plain(value: Expr) -> Element {
    Element {
        value,
        repetition: None,
    }
}

/// Only the cases whose meaning is beyond doubt; the rest are left to the runtime.
fn arithmetic(operator: Operator, left: i64, right: i64) -> Option<i64> {
    match operator {
        Operator::Add => left.checked_add(right),
        Operator::Subtract => left.checked_sub(right),
        Operator::Multiply => left.checked_mul(right),
        Operator::Div if left >= 0 && right > 0 => Some(left / right),
        Operator::Mod if left >= 0 && right > 0 => Some(left % right),
        Operator::Power if right > 0 => left.checked_pow(right.try_into().ok()?),
        _ => None,
    }
}
