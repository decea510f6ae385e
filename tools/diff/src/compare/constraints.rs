//! SUPERTYPE OF and SUBTYPE_CONSTRAINT: whether each combination of entities is still allowed.
//!
//! Combinations are too many to try. A ONEOF is met if every two entities that it keeps apart were
//! kept apart before, by any constraint. An AND is met if an old one asked for at least as much.

use std::collections::BTreeSet;

use express_semantics::{EntityId, Named, SupertypeExpr};
use rustc_hash::FxHashSet;

use super::usage::kept_heirs;
use super::{Comparer, Refusal, listed};
use crate::view::{View, as_entity, operands};
use crate::{Change, Construct, Pair, Place, guarded};

/// A supertype expression as it bears on old files, in no order.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Demand {
    /// An instance is of one of these old entities, none of which is below another. If there are none,
    /// no old file has such an instance.
    Is(Vec<EntityId>),
    OneOf(Vec<Demand>),
    And(Vec<Demand>),
    AndOr(Vec<Demand>),
}

/// What the constraints on one entity say.
#[derive(Default, PartialEq, Eq)]
struct Demands {
    /// Each expression as the operands of its outer ANDOR.
    expressions: BTreeSet<Vec<Demand>>,
    totals: BTreeSet<Vec<EntityId>>,
}

impl Demand {
    const NEVER: Self = Self::Is(Vec::new());

    fn new(expression: &SupertypeExpr, highest: &dyn Fn(EntityId) -> Vec<EntityId>) -> Self {
        let all = operands(expression)
            .iter()
            .map(|it| guarded(|| Self::new(it, highest)));
        let mut all = Vec::from_iter(all.flat_map(|operand| match (expression, operand) {
            (SupertypeExpr::And(_), Self::And(inner))
            | (SupertypeExpr::AndOr(_), Self::AndOr(inner)) => inner,
            (_, operand) => vec![operand],
        }));
        if !matches!(expression, SupertypeExpr::And(_)) {
            all.retain(|it| *it != Self::NEVER);
        }
        all.sort();
        match expression {
            SupertypeExpr::Entity(id) => Self::Is(highest(*id)),
            _ if all.iter().all(|it| *it == Self::NEVER) => Self::NEVER,
            _ if all.len() == 1 => all.remove(0),
            SupertypeExpr::OneOf(_) => Self::OneOf(all),
            SupertypeExpr::And(_) => Self::And(all),
            SupertypeExpr::AndOr(_) => Self::AndOr(all),
        }
    }

    /// Itself and all inside it.
    fn nodes(&self) -> Vec<&Self> {
        let (mut nodes, mut done) = (vec![self], 0);
        while let Some(node) = nodes.get(done) {
            if let Self::OneOf(all) | Self::And(all) | Self::AndOr(all) = node {
                nodes.extend(all);
            }
            done += 1;
        }
        nodes
    }

    fn entities(&self) -> Vec<EntityId> {
        let leaves = self.nodes().into_iter().filter_map(|it| match it {
            Self::Is(entities) => Some(entities),
            _ => None,
        });
        leaves.flatten().copied().collect()
    }

    fn has_and(&self) -> bool {
        self.nodes().iter().any(|it| matches!(it, Self::And(_)))
    }
}

impl Demands {
    fn new(view: &View<'_>, id: EntityId, highest: &dyn Fn(EntityId) -> Vec<EntityId>) -> Self {
        let mut demands = Self::default();
        for constraint in view.constraints(id) {
            let mut all = match constraint
                .expression
                .as_ref()
                .map(|it| Demand::new(it, highest))
            {
                Some(Demand::AndOr(all)) => all,
                other => Vec::from_iter(other),
            };
            // Where a subtype is named twice, one operand of ANDOR may excuse the AND of another.
            let entities = Vec::from_iter(all.iter().flat_map(Demand::entities));
            if all.iter().any(Demand::has_and)
                && FxHashSet::from_iter(&entities).len() < entities.len()
            {
                demands.expressions.insert(all);
            } else {
                all.retain(|it| !matches!(it, Demand::Is(_)));
                demands
                    .expressions
                    .extend(all.into_iter().map(|it| vec![it]));
            }
            let known = Vec::from_iter(
                constraint
                    .total_over
                    .iter()
                    .filter(|&&it| view.knows(Named::Entity(it))),
            );
            if !known.is_empty() {
                let members = BTreeSet::from_iter(known.into_iter().flat_map(|&it| highest(it)));
                demands.totals.insert(members.into_iter().collect());
            }
        }
        demands
    }
}

impl Comparer<'_, '_> {
    pub(super) fn constraints(&mut self) {
        let (old, new) = (self.old, self.new);
        for id in new.entities() {
            let former = self.pairing.former_entity(id);
            if new.constraints(id).is_empty()
                && former.is_none_or(|it| old.constraints(it).is_empty())
            {
                continue;
            }
            let before = former.map(|it| self.old_demands(it)).unwrap_or_default();
            let after = Demands::new(new, id, &|it| self.highest_in_new(it));
            let refusal = Refusal::worst([
                after
                    .expressions
                    .iter()
                    .find_map(|it| self.refusal_of_expression(it, &before)),
                after
                    .totals
                    .iter()
                    .find_map(|it| self.refusal_of_total(id, it)),
            ]);
            // A new subtype in a ONEOF is part of that addition.
            let is_restated = |from| before != after && self.is_restated(Pair::of(from, id));
            if refusal.is_none() && !former.is_some_and(is_restated) {
                continue;
            }
            let places = (former.map(|it| quotation(old, it)), quotation(new, id));
            let name = former.map_or(new.name(id), |it| old.name(it));
            let change = Change::new(
                Construct::Entity,
                name,
                "the constraints on its subtypes changed",
                places.0,
                places.1,
            );
            self.changes.push(change.refused(refusal));
        }
    }

    /// Whether the constraints differ in the entities of both editions, wherever those stand.
    fn is_restated(&self, ids: Pair<EntityId>) -> bool {
        let kept = |it| Vec::from_iter(self.pairing.kept_entity(it).map(|_| it));
        let former = |it| Vec::from_iter(self.pairing.former_entity(it));
        Demands::new(self.old, ids.old, &kept) != Demands::new(self.new, ids.new, &former)
    }

    fn old_demands(&self, id: EntityId) -> Demands {
        Demands::new(
            self.old,
            id,
            &|it| match self.old.knows(Named::Entity(it)) {
                true => self.highest(kept_heirs(self.pairing, it)),
                false => Vec::new(),
            },
        )
    }

    /// The old entities that are this new one or its subtypes, and that are below no other such.
    fn highest_in_new(&self, id: EntityId) -> Vec<EntityId> {
        let heirs = self.new.heirs(id).into_iter();
        self.highest(
            heirs
                .filter_map(|it| self.pairing.former_entity(it))
                .collect(),
        )
    }

    fn highest(&self, mut entities: Vec<EntityId>) -> Vec<EntityId> {
        let all = FxHashSet::from_iter(entities.iter().copied());
        entities.retain(|&it| {
            !self.old.program[it]
                .ancestors
                .iter()
                .any(|it| all.contains(it))
        });
        entities.sort_unstable();
        entities
    }

    fn refusal_of_expression(&self, expression: &Vec<Demand>, before: &Demands) -> Option<Refusal> {
        if before.expressions.contains(expression) {
            return None;
        }
        // Only an expression that names no subtype twice is sure to hold in each of its parts.
        let plain = before.expressions.iter().filter(|it| {
            let entities = Vec::from_iter(it.iter().flat_map(Demand::entities));
            FxHashSet::from_iter(&entities).len() == entities.len()
        });
        let old_nodes = Vec::from_iter(plain.flatten().flat_map(Demand::nodes));
        let is_old =
            |it: &&Demand| !it.has_and() && before.expressions.iter().any(|all| all.contains(it));
        let mut nodes = expression
            .iter()
            .filter(|it| !is_old(it))
            .flat_map(Demand::nodes);
        nodes.find_map(|node| match node {
            Demand::OneOf(all) => self.refusal_of_one_of(all),
            Demand::And(all) => {
                let asks_as_much = |it: &&Demand| matches!(it, Demand::And(old) if all.iter().all(|it| old.contains(it)));
                let names = listed(node.entities().into_iter().map(|it| self.old.name(it)));
                (!old_nodes.iter().any(asks_as_much)).then(|| Refusal::invalid(format!("AND may no longer allow {names} apart")))
            }
            Demand::Is(_) | Demand::AndOr(_) => None,
        })
    }

    fn refusal_of_one_of(&self, operands: &[Demand]) -> Option<Refusal> {
        let (old, groups) = (
            self.old,
            Vec::from_iter(operands.iter().map(Demand::entities)),
        );
        let has_instances = |&&it: &&EntityId| !old.values(Named::Entity(it)).is_empty();
        let groups = Vec::from_iter(
            groups
                .iter()
                .map(|it| Vec::from_iter(it.iter().filter(has_instances).copied())),
        );
        groups.iter().enumerate().find_map(|(position, group)| {
            let mut pairs = group.iter().flat_map(|a| {
                groups[position + 1..]
                    .iter()
                    .flatten()
                    .map(move |b| (*a, *b))
            });
            let (a, b) = pairs.find(|&(a, b)| !old.are_exclusive(a, b))?;
            Some(Refusal::invalid(match a == b {
                true => format!("ONEOF may no longer allow {}", old.name(a)),
                false => format!(
                    "an instance may no longer be both {} and {}",
                    old.name(a),
                    old.name(b)
                ),
            }))
        })
    }

    /// `members` are the old entities that meet a TOTAL_OVER on the new entity `id`.
    fn refusal_of_total(&self, id: EntityId, members: &[EntityId]) -> Option<Refusal> {
        let old = self.old;
        let is_member = |entity| members.iter().any(|&it| old.program.is_a(entity, it));
        let was_total = |entity| {
            let totals = old
                .lineage(entity)
                .flat_map(|it| self.old_demands(it).totals);
            totals.into_iter().any(|it| it.into_iter().all(is_member))
        };
        let instances = self.pairing.old_values_in(Named::Entity(id));
        let strays = instances
            .into_iter()
            .filter_map(as_entity)
            .filter(|&it| !is_member(it) && !was_total(it));
        Some(Refusal::invalid(format!(
            "TOTAL_OVER may no longer allow {} by itself",
            old.name(strays.min()?)
        )))
    }
}

/// Where the constraints on an entity stand, and what they say.
fn quotation(view: &View<'_>, id: EntityId) -> Place {
    let texts = Vec::from_iter(view.constraints(id).iter().map(|it| &*it.text));
    match view.constraints(id).first() {
        Some(first) => view.place(first.location).quoting(&texts.join(" ")),
        None => view.place_of(id),
    }
}
