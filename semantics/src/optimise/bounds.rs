//! Where no rule calls LOBOUND or HIBOUND, no value needs the bounds of its variable.
//!
//! `s := t`, with `s : SET [1:3] OF INTEGER`, must copy t to give it the bounds 1 and 3. Only those
//! two functions could tell, and most schemas have neither.

use super::take;
use crate::ir::{Builtin, Expr, Intrinsic, for_each_root_mut};
use crate::{Bound, Program, Type, TypeKind, guarded};

pub(super) fn run(program: &mut Program) {
    let defined = program.types.iter().filter_map(|it| match &it.kind {
        TypeKind::Defined(ty) => Some(ty),
        _ => None,
    });
    let mut is_asked = (defined.chain(program.attributes.iter().map(|it| &it.ty))).any(type_asks);
    each_root(program, &mut |expr| is_asked = is_asked || asks(expr));
    if !is_asked {
        each_root(program, &mut strip);
    }
}

fn asks(expr: &Expr) -> bool {
    expr.contains(&|it| matches!(it, Expr::Builtin(Builtin::Lobound | Builtin::Hibound, _)))
}

fn type_asks(ty: &Type) -> bool {
    let bound_asks = |it: &Bound| matches!(it, Bound::Computed(formula) if asks(&formula.expr));
    std::iter::successors(Some(ty), |ty| ty.element()).any(|ty| match ty {
        Type::Aggregate(it) => bound_asks(&it.bounds.low) || bound_asks(&it.bounds.high),
        Type::String(width) | Type::Binary(width) => bound_asks(&width.limit),
        _ => false,
    })
}

fn strip(expr: &mut Expr) {
    guarded(|| expr.for_each_operand_mut(strip));
    if let Expr::Intrinsic(Intrinsic::WithBounds, operands) = expr {
        *expr = take(&mut operands[0]);
    }
}

fn each_root(program: &mut Program, visit: &mut impl FnMut(&mut Expr)) {
    program.formulas_mut().for_each(|it| visit(&mut it.expr));
    let clauses = program.rules.iter_mut().flat_map(|it| &mut it.clauses);
    clauses.for_each(|it| visit(&mut it.expr));
    let of_functions = program.functions.iter_mut().map(|it| &mut it.body);
    for body in of_functions.chain(program.rules.iter_mut().map(|it| &mut it.body)) {
        for_each_root_mut(&mut body.statements, visit);
    }
}
