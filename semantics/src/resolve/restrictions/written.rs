//! Questions about types, expressions and statements as they are written.

use express_parser::ast::{self, ExprKind, Ident, StatementKind, TypeKind};

use crate::guarded;

/// A type, the type of its elements, and so on.
pub(super) fn layers(ty: &ast::Type) -> impl Iterator<Item = &ast::Type> {
    std::iter::successors(Some(ty), |ty| match &ty.kind {
        TypeKind::Aggregation(aggregation) => Some(&aggregation.element),
        TypeKind::Aggregate { element, .. } => Some(element),
        _ => None,
    })
}

/// The keyword and the label of a type that can have a label.
pub(super) fn generic(ty: &ast::Type) -> Option<(&'static str, Option<&Ident>)> {
    match &ty.kind {
        TypeKind::Generic(label) => Some(("GENERIC", label.as_ref())),
        TypeKind::GenericEntity(label) => Some(("GENERIC_ENTITY", label.as_ref())),
        TypeKind::Aggregate { label, .. } => Some(("AGGREGATE", label.as_ref())),
        _ => None,
    }
}

pub(super) fn type_labels(ty: &ast::Type) -> impl Iterator<Item = &Ident> {
    layers(ty).filter_map(|it| generic(it)?.1)
}

/// The first part of a type that no value can be declared with, and the words for it.
pub(super) fn generalized(ty: &ast::Type) -> Option<(&ast::Type, &'static str)> {
    layers(ty).find_map(|layer| match &layer.kind {
        TypeKind::Aggregation(it)
            if it.kind == ast::AggregationKind::Array && it.bounds.is_none() =>
        {
            Some((layer, "an ARRAY without bounds"))
        }
        _ => Some((layer, generic(layer)?.0)),
    })
}

/// Whether `SELF`, or a name that no QUERY inside the expression declares, passes the test.
pub(super) fn mentions<'e>(
    expr: &'e ast::Expr,
    test: &mut impl FnMut(&'e ExprKind) -> bool,
) -> bool {
    search(expr, &mut Vec::new(), test)
}

fn search<'e>(
    expr: &'e ast::Expr,
    bound: &mut Vec<&'e Ident>,
    test: &mut impl FnMut(&'e ExprKind) -> bool,
) -> bool {
    let mut inside = |it| guarded(|| search(it, bound, test));
    match &expr.kind {
        ExprKind::Literal(_) | ExprKind::Indeterminate | ExprKind::Pi | ExprKind::ConstE => false,
        ExprKind::SelfValue => test(&expr.kind),
        ExprKind::Name(name) => !bound.iter().any(|it| it.is(&name.text)) && test(&expr.kind),
        ExprKind::Call { arguments, .. } | ExprKind::BuiltInCall { arguments, .. } => {
            arguments.iter().any(inside)
        }
        ExprKind::Attribute { base: operand, .. }
        | ExprKind::Group { base: operand, .. }
        | ExprKind::Unary { operand, .. }
        | ExprKind::Parenthesized(operand) => inside(operand),
        ExprKind::Index { base, index, end } => {
            [base, index].into_iter().chain(end).any(|it| inside(it))
        }
        ExprKind::Binary { left, right, .. } => inside(left) || inside(right),
        ExprKind::Aggregate(elements) => elements
            .iter()
            .any(|it| inside(&it.value) || it.repetition.iter().any(&mut inside)),
        ExprKind::Interval(it) => [&it.low, &it.item, &it.high].into_iter().any(inside),
        ExprKind::Query(query) => {
            inside(&query.source) || {
                bound.push(&query.variable);
                let found = guarded(|| search(&query.condition, bound, test));
                bound.pop();
                found
            }
        }
    }
}

/// Whether `name` is an attribute qualifier of the target of an assignment in the statement.
pub(super) fn assigns_through(statement: &ast::Statement, name: &Ident) -> bool {
    if !(statement.span.start..statement.span.end).contains(&name.span.start) {
        return false;
    }
    if let StatementKind::Assignment { target, .. } = &statement.kind {
        let mut qualified = std::iter::successors(Some(target), |it| match &it.kind {
            ExprKind::Attribute { base, .. }
            | ExprKind::Group { base, .. }
            | ExprKind::Index { base, .. } => Some(base),
            _ => None,
        });
        return qualified.any(
            |it| matches!(&it.kind, ExprKind::Attribute { name: own, .. } if own.span == name.span),
        );
    }
    let mut found = false;
    for_each_inner(statement, |it| found |= assigns_through(it, name));
    found
}

/// Visits the statements directly inside a statement.
pub(in crate::resolve) fn for_each_inner<'s>(
    statement: &'s ast::Statement,
    mut visit: impl FnMut(&'s ast::Statement),
) {
    let visit = |it| guarded(|| visit(it));
    match &statement.kind {
        StatementKind::Alias { body, .. } | StatementKind::Compound(body) => {
            body.iter().for_each(visit)
        }
        StatementKind::Repeat(repeat) => repeat.body.iter().for_each(visit),
        StatementKind::If {
            then_branch,
            else_branch,
            ..
        } => then_branch.iter().chain(else_branch).for_each(visit),
        StatementKind::Case {
            actions, otherwise, ..
        } => {
            let actions = actions.iter().map(|it| &it.statement);
            actions.chain(otherwise.as_deref()).for_each(visit);
        }
        _ => {}
    }
}
