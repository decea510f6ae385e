//! The code that a build without rules still needs.

use express_semantics::ir::{Expr, Stmt};
use express_semantics::{AttributeKind, Bound, Named, Program, Type, TypeKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{CodeItem, Selection};

/// The code that accessors, requested functions, computed bounds and UNIQUE rules can run.
pub(super) fn reached_code(program: &Program, selection: &Selection) -> FxHashSet<CodeItem> {
    let mut derivations = FxHashMap::<_, Vec<_>>::default();
    let mut pending = selection.requested.clone();
    for (_, attribute) in program.attributes() {
        if let AttributeKind::Derived(derivation) = &attribute.kind {
            derivations
                .entry(attribute.original)
                .or_default()
                .push(&derivation.formula.expr);
            if selection.has_type(Named::Entity(program[attribute.original].owner)) {
                pending.push(CodeItem::Derived(attribute.original));
            }
        }
    }
    let unique = program
        .entities()
        .flat_map(|(_, entity)| &entity.unique_rules)
        .flat_map(|rule| &rule.attributes);
    pending.extend(unique.map(|&attribute| CodeItem::Derived(program[attribute].original)));
    let defined = program.types().filter_map(|(_, ty)| match &ty.kind {
        TypeKind::Defined(underlying) => Some(underlying),
        _ => None,
    });
    for bound in program
        .attributes()
        .map(|(_, attribute)| &attribute.ty)
        .chain(defined)
        .flat_map(bounds)
    {
        if let Bound::Computed(formula) = bound {
            formula
                .expr
                .walk(&mut |expr| needs(program, expr, &mut pending));
        }
    }

    if selection.is_interpreted {
        pending.clone_from(&selection.requested);
        derivations.clear();
    }

    let mut reached = FxHashSet::default();
    while let Some(routine) = pending.pop() {
        let mut visit = |expr: &Expr| needs(program, expr, &mut pending);
        match routine {
            _ if !reached.insert(routine) => {}
            CodeItem::Derived(id) => derivations
                .get(&id)
                .into_iter()
                .flatten()
                .for_each(|expr| expr.walk(&mut visit)),
            CodeItem::Constant(id) => program[id].formula.expr.walk(&mut visit),
            CodeItem::Function(id) => {
                let statements = &program[id].body.statements;
                statements
                    .iter()
                    .for_each(|stmt| stmt.walk_exprs(&mut visit));
                for stmt in statements {
                    stmt.walk(&mut |stmt| {
                        if let Stmt::Call(procedure, _) = stmt {
                            pending.push(CodeItem::Function(*procedure));
                        }
                    });
                }
            }
        }
    }
    reached
}

fn bounds(ty: &Type) -> impl Iterator<Item = &Bound> {
    std::iter::successors(Some(ty), |ty| ty.element()).flat_map(|ty| match ty {
        Type::Aggregate(aggregate) => vec![&aggregate.bounds.low, &aggregate.bounds.high],
        Type::String(width) | Type::Binary(width) => vec![&width.limit],
        _ => Vec::new(),
    })
}

fn needs(program: &Program, expr: &Expr, pending: &mut Vec<CodeItem>) {
    match expr {
        Expr::Call(function, _) => pending.push(CodeItem::Function(*function)),
        Expr::Constant(constant) => pending.push(CodeItem::Constant(*constant)),
        Expr::Attribute(_, attribute) => {
            pending.push(CodeItem::Derived(program[*attribute].original))
        }
        Expr::AttributeByName(_, name) => {
            let candidates = program
                .attributes()
                .filter(|(_, it)| it.name.eq_ignore_ascii_case(name));
            pending.extend(candidates.map(|(_, attribute)| CodeItem::Derived(attribute.original)));
        }
        Expr::PartsEqual(entity, _) => {
            let attributes = program[*entity].attributes.iter();
            pending.extend(attributes.map(|&it| CodeItem::Derived(program[it].original)));
        }
        _ => {}
    }
}
