//! Constraints on subtypes, pruned, and written as SUPERTYPE OF wherever that means the same.

use express_parser::ast::{self, Abstractness, SupertypeExprKind};
use express_semantics::*;

use crate::guarded;
use crate::names::FlatNames;
use crate::selection::KeptParts;

/// The constraints that apply under the root schema, and the clauses of the other entities.
fn constraints<'p>(selection: &KeptParts<'p>) -> impl Iterator<Item = &'p Constraint> {
    let applies = |(id, constraint): &(ConstraintId, &Constraint)| {
        selection.has(Item::Entity(constraint.entity))
            && (constraint.name.is_none() || selection.root.constraints.contains(id))
    };
    selection
        .program
        .constraints()
        .filter(applies)
        .map(|it| it.1)
}

fn operands(expression: &SupertypeExpr) -> &[SupertypeExpr] {
    match expression {
        SupertypeExpr::Entity(_) => &[],
        SupertypeExpr::OneOf(all) | SupertypeExpr::And(all) | SupertypeExpr::AndOr(all) => all,
    }
}

/// An expression and all those inside it.
fn nodes(expression: &SupertypeExpr) -> impl Iterator<Item = &SupertypeExpr> {
    let mut pending = vec![expression];
    std::iter::from_fn(move || {
        let next = pending.pop()?;
        pending.extend(operands(next).iter().rev());
        Some(next)
    })
}

fn entities(expression: &SupertypeExpr) -> impl Iterator<Item = EntityId> {
    nodes(expression).filter_map(|node| match node {
        SupertypeExpr::Entity(id) => Some(*id),
        _ => None,
    })
}

/// The entities without which pruning would lift a constraint: one for each side of an AND whose
/// other side stays, and one for each TOTAL_OVER.
pub(crate) fn indispensable(selection: &KeptParts) -> Vec<EntityId> {
    let has = |entity| selection.has(Item::Entity(entity));
    let mut needed = Vec::new();
    for constraint in constraints(selection) {
        if !constraint.total_over.iter().copied().any(has) {
            needed.extend(constraint.total_over.first());
        }
        for node in constraint.expression.iter().flat_map(nodes) {
            if matches!(node, SupertypeExpr::And(_)) && entities(node).any(has) {
                let lost = operands(node).iter().filter(|it| !entities(it).any(has));
                needed.extend(lost.filter_map(|it| entities(it).next()));
            }
        }
    }
    needed
}

pub(crate) struct SubtypeConstraints<'p> {
    constraints: Vec<&'p Constraint>,
}

impl<'p> SubtypeConstraints<'p> {
    pub fn new(selection: &KeptParts<'p>) -> Self {
        let mut constraints: Vec<_> = constraints(selection).collect();
        constraints.sort_by_key(|it| (it.entity, it.name.is_some()));
        Self { constraints }
    }

    /// Gives an entity its constraints, and returns those that SUPERTYPE OF cannot express.
    pub fn constrain(
        &self,
        id: EntityId,
        entity: &mut ast::Entity,
        names: &FlatNames,
    ) -> Vec<ast::SubtypeConstraint> {
        let first = self.constraints.partition_point(|it| it.entity < id);
        let own = self.constraints[first..]
            .iter()
            .take_while(|it| it.entity == id);
        let has_and = |it: &&Constraint| {
            let mut nodes = it.expression.iter().flat_map(nodes);
            nodes.any(|node| matches!(node, SupertypeExpr::And(_)))
        };
        // ANDOR makes ONEOFs hold together, but offers a way round an AND.
        let can_merge = !own.clone().any(has_and);
        let mut merged = Vec::new();
        let mut left_over = Vec::new();
        for constraint in own {
            if constraint.is_abstract {
                entity.abstractness = Abstractness::AbstractSupertype;
            }
            let mut expression = constraint
                .expression
                .as_ref()
                .and_then(|it| pruned(it, names));
            if can_merge || merged.is_empty() {
                merged.extend(expression.take());
            }
            let total_over = constraint.total_over.iter();
            let total_over: Vec<_> = total_over
                .flat_map(|&it| names.ident(Item::Entity(it)))
                .collect();
            if let Some(name) = &constraint.name
                && (expression.is_some() || !total_over.is_empty())
            {
                left_over.push(ast::SubtypeConstraint {
                    name: name.as_str().into(),
                    entity: entity.name.clone(),
                    is_abstract: false,
                    total_over,
                    expression,
                    span: Span::default(),
                });
            }
        }
        if entity.abstractness == Abstractness::Abstract {
            entity.abstractness = Abstractness::AbstractSupertype;
        }
        entity.supertype_of = combined(merged, SupertypeExprKind::AndOr);
        left_over
    }
}

fn combined(
    mut operands: Vec<ast::SupertypeExpr>,
    combine: fn(Vec<ast::SupertypeExpr>) -> SupertypeExprKind,
) -> Option<ast::SupertypeExpr> {
    match operands.len() {
        0 | 1 => operands.pop(),
        _ => Some(combine(operands).into()),
    }
}

fn pruned(expression: &SupertypeExpr, names: &FlatNames) -> Option<ast::SupertypeExpr> {
    let combine = match expression {
        SupertypeExpr::Entity(id) => {
            return Some(SupertypeExprKind::Entity(names.ident(Item::Entity(*id))?).into());
        }
        SupertypeExpr::OneOf(_) => SupertypeExprKind::OneOf,
        SupertypeExpr::And(_) => SupertypeExprKind::And,
        SupertypeExpr::AndOr(_) => SupertypeExprKind::AndOr,
    };
    let kept = operands(expression).iter();
    combined(
        kept.filter_map(|it| guarded(|| pruned(it, names)))
            .collect(),
        combine,
    )
}
