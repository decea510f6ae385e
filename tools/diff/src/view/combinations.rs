//! Which entities one instance can combine. Where it is in doubt, they can.

use express_semantics::{EntityId, Named, Program, Schema, SupertypeExpr};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{View, as_entity};
use crate::{guarded, reachable};

/// An entity stands in this operand of this ONEOF, and in no other.
#[derive(Clone, Copy)]
struct Seat {
    one_of: usize,
    operand: usize,
}

#[derive(Default)]
pub(super) struct Exclusions {
    seats: FxHashMap<EntityId, Vec<Seat>>,
    one_ofs: usize,
    /// The same for all entities that supertypes and subtypes connect.
    islands: FxHashMap<EntityId, EntityId>,
}

pub(crate) fn operands(expression: &SupertypeExpr) -> &[SupertypeExpr] {
    match expression {
        SupertypeExpr::Entity(_) => &[],
        SupertypeExpr::OneOf(all) | SupertypeExpr::And(all) | SupertypeExpr::AndOr(all) => all,
    }
}

/// The entities in an expression, as often as it names them.
fn mentioned(expression: &SupertypeExpr) -> Vec<EntityId> {
    match expression {
        SupertypeExpr::Entity(id) => vec![*id],
        _ => guarded(|| operands(expression).iter().flat_map(mentioned).collect()),
    }
}

impl Exclusions {
    pub(super) fn new(program: &Program, schema: &Schema) -> Self {
        let mut this = Self::default();
        let constraints = schema.constraints.iter();
        for expression in constraints.flat_map(|&it| &program[it].expression) {
            let all = mentioned(expression);
            this.seat(expression, FxHashSet::from_iter(&all).len() < all.len());
        }
        for start in schema.known.iter().filter_map(|it| as_entity(it.item)) {
            if !this.islands.contains_key(&start) {
                let island = reachable([start], |id| {
                    let relatives = program[id].supertypes.iter().chain(&program[id].subtypes);
                    (relatives.copied()).filter(|&it| schema.knows(Named::Entity(it)))
                });
                this.islands
                    .extend(island.into_iter().map(|it| (it, start)));
            }
        }
        this
    }

    /// Where a subtype is named twice, an inner ONEOF need not bind, as in `ONEOF(ONEOF(a, b), a AND b)`.
    fn seat(&mut self, expression: &SupertypeExpr, has_repeats: bool) {
        if let SupertypeExpr::OneOf(all) = expression {
            let mut places = FxHashMap::default();
            for (operand, inner) in all.iter().enumerate() {
                for id in mentioned(inner) {
                    let place = places.entry(id).or_insert(Some(operand));
                    *place = place.filter(|&it| it == operand);
                }
            }
            let one_of = self.one_ofs;
            self.one_ofs += 1;
            for (id, operand) in places {
                let seat = operand.map(|operand| Seat { one_of, operand });
                self.seats.entry(id).or_default().extend(seat);
            }
        }
        if !has_repeats || matches!(expression, SupertypeExpr::AndOr(_)) {
            for inner in operands(expression) {
                guarded(|| self.seat(inner, has_repeats));
            }
        }
    }
}

impl View<'_> {
    /// Whether it is certain that no valid instance is of both.
    pub fn are_exclusive(&self, a: EntityId, b: EntityId) -> bool {
        let Exclusions { seats, islands, .. } = &self.exclusions;
        let seats_of = |id| self.lineage(id).filter_map(|it| seats.get(&it)).flatten();
        islands.get(&a) != islands.get(&b)
            || seats_of(a)
                .any(|a| seats_of(b).any(|b| a.one_of == b.one_of && a.operand != b.operand))
    }

    /// Whether an instance may be of this entity, of none of its subtypes, and of an entity that is
    /// not its supertype. Part 21 writes such an instance as one part for each entity.
    pub fn may_be_in_complex(&self, id: EntityId) -> bool {
        let joins = |other| !self.program.is_a(id, other) && !self.are_exclusive(id, other);
        let mut ancestors = self.program[id].ancestors.iter();
        !self.is_abstract(id)
            && ancestors.any(|&it| {
                (self.subtypes(it)).any(|other| !self.program.is_a(other, id) && joins(other))
            })
    }

    /// Whether a value that is declared as `declared` may also be of `other`.
    pub fn may_also_be(&self, declared: Option<Named>, other: Named) -> bool {
        match (declared, other) {
            (None, _) => true,
            (Some(Named::Entity(declared)), Named::Entity(other)) => {
                !self.are_exclusive(declared, other)
            }
            (Some(declared), Named::Entity(other)) => {
                let values = self.values(declared);
                let mut entities = values.iter().copied().filter_map(as_entity);
                entities.any(|it| !self.are_exclusive(it, other))
            }
            (Some(declared), Named::Type(_)) => matches!(declared, Named::Type(_)),
        }
    }
}
