//! Which attribute of the new edition stands for which of the old.
//!
//! That depends on the entity. If `id` moves up from `bolt` to `part`, the new `part.id` is the old
//! `bolt.id` in a bolt, the old `nut.id` in a nut, and new in a washer. So each entity has a link for
//! each of its attributes, and shares it with its supertype where they are alike.

use express_semantics::{AttributeId, EntityId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Pairing;
use crate::Pair;
use crate::view::View;

/// One attribute of one entity.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Declarations {
    /// The first declaration, and each redeclaration that the entity has or inherits.
    pub all: Vec<AttributeId>,
    pub original: AttributeId,
    pub in_force: AttributeId,
}

pub(crate) struct Link {
    /// The highest entity that has it.
    pub entity: Pair<EntityId>,
    /// That entity and the subtypes that share it, in the old edition.
    pub heirs: Vec<EntityId>,
    pub old: Option<Declarations>,
    pub new: Option<Declarations>,
}

#[derive(Default)]
pub(crate) struct Links {
    /// Those of supertypes come first.
    pub all: Vec<Link>,
    /// Positions in `all`, by old entity.
    of_entity: FxHashMap<EntityId, Vec<usize>>,
    /// Positions in `all`, by first declaration.
    by_original: Pair<FxHashMap<AttributeId, Vec<usize>>>,
    /// Positions in `all`, by the lower-case name of any declaration.
    by_name: FxHashMap<String, Vec<usize>>,
    /// The first declarations that are linked in any entity.
    pairs: FxHashSet<Pair<AttributeId>>,
}

type Sides = Pair<Option<Declarations>>;

impl Links {
    pub(super) fn new(pairing: &Pairing<'_>) -> Self {
        let mut this = Self::default();
        let mut made = FxHashMap::<Sides, Vec<usize>>::default();
        for entity in pairing.kept_entities() {
            for sides in this.align(pairing, entity) {
                let alike = made.entry(sides.clone()).or_default();
                let is_inherited = |&it: &usize| {
                    pairing
                        .old
                        .program
                        .is_a(entity.old, this.all[it].entity.old)
                };
                let position = alike.iter().copied().find(is_inherited).unwrap_or_else(|| {
                    alike.push(this.all.len());
                    this.add(pairing, entity, sides)
                });
                this.all[position].heirs.push(entity.old);
                this.of_entity.entry(entity.old).or_default().push(position);
            }
        }
        this
    }

    fn add(&mut self, pairing: &Pairing<'_>, entity: Pair<EntityId>, sides: Sides) -> usize {
        let position = self.all.len();
        for (side, view, index) in [
            (&sides.old, &pairing.old, &mut self.by_original.old),
            (&sides.new, &pairing.new, &mut self.by_original.new),
        ] {
            let Some(side) = side else { continue };
            index.entry(side.original).or_default().push(position);
            for &id in &side.all {
                let name = view.program[id].name.to_ascii_lowercase();
                let links = self.by_name.entry(name).or_default();
                links.extend(Some(position).filter(|it| links.last() != Some(it)));
            }
        }
        if let (Some(old), Some(new)) = (&sides.old, &sides.new) {
            self.pairs.insert(Pair::of(old.original, new.original));
        }
        self.all.push(Link {
            entity,
            heirs: Vec::new(),
            old: sides.old,
            new: sides.new,
        });
        position
    }

    /// Pairs the attributes of an entity: as in its supertypes, then by name, then by position.
    fn align(&self, pairing: &Pairing<'_>, entity: Pair<EntityId>) -> Vec<Sides> {
        let (old, new) = (pairing.old.program, pairing.new.program);
        let layouts = Pair::of(&old[entity.old].layout, &new[entity.new].layout);
        let has_one_owner =
            |a: AttributeId, b: AttributeId| pairing.are_paired(old[a].owner, new[b].owner);
        let has_one_name = |a: AttributeId, b: AttributeId| {
            old[a].name.eq_ignore_ascii_case(&new[b].name)
                && pairing.old.is_explicit(a) == pairing.new.is_explicit(b)
                && pairing.old.is_derived(a) == pairing.new.is_derived(b)
        };
        let has_one_position = |a, b| {
            let mut slots = layouts.old.iter().zip(layouts.new);
            layouts.old.len() == layouts.new.len()
                && slots.any(|it| (it.0.original, it.1.original) == (a, b))
        };
        let tests: [&dyn Fn(AttributeId, AttributeId) -> bool; 4] = [
            &|a, b| has_one_name(a, b) && has_one_owner(a, b),
            &|a, b| self.pairs.contains(&Pair::of(a, b)),
            &has_one_name,
            &has_one_position,
        ];
        let olds = attributes(&pairing.old, entity.old).into_iter();
        let mut aligned = Vec::from_iter(olds.map(|it| Pair::of(Some(it), None)));
        let mut unused = std::collections::VecDeque::from(attributes(&pairing.new, entity.new));
        for test in tests {
            for sides in aligned.iter_mut().filter(|it| it.new.is_none()) {
                let fits =
                    |new: &Declarations| sides.old.iter().any(|it| test(it.original, new.original));
                sides.new = unused
                    .iter()
                    .position(fits)
                    .and_then(|it| unused.remove(it));
            }
        }
        aligned.extend(unused.into_iter().map(|it| Pair::of(None, Some(it))));
        aligned
    }

    fn at<'l>(&'l self, positions: Option<&'l Vec<usize>>) -> impl Iterator<Item = &'l Link> {
        positions.into_iter().flatten().map(|&it| &self.all[it])
    }

    pub fn of_entity(&self, old: EntityId) -> impl Iterator<Item = &Link> {
        self.at(self.of_entity.get(&old))
    }

    pub fn with_old(&self, original: AttributeId) -> impl Iterator<Item = &Link> {
        self.at(self.by_original.old.get(&original))
    }

    pub fn with_new(&self, original: AttributeId) -> impl Iterator<Item = &Link> {
        self.at(self.by_original.new.get(&original))
    }

    pub fn named(&self, lower_case: &str) -> impl Iterator<Item = &Link> {
        self.at(self.by_name.get(lower_case))
    }

    pub fn are_linked(&self, originals: Pair<AttributeId>) -> bool {
        self.pairs.contains(&originals)
    }
}

fn attributes(view: &View<'_>, entity: EntityId) -> Vec<Declarations> {
    let program = view.program;
    let mut all = FxHashMap::<_, Vec<_>>::default();
    for &id in view.lineage(entity).flat_map(|it| &program[it].attributes) {
        all.entry(program[id].original).or_default().push(id);
    }
    let declarations = |&in_force: &AttributeId| {
        let original = program[in_force].original;
        Declarations {
            all: all.remove(&original).unwrap_or_default(),
            original,
            in_force,
        }
    };
    program[entity].visible.iter().map(declarations).collect()
}
