//! Which declarations have a say in whether an old file is valid.

use express_semantics::{AttributeId, EntityId, Named, Type, TypeId, TypeKind};
use rustc_hash::FxHashSet;

use crate::code::{Reference, Selector, Unit, bounds_in, where_rules};
use crate::pairing::{Link, Pairing};
use crate::reachable;
use crate::view::{View, as_type};

pub(super) struct Usage {
    /// The old types that an attribute's value can be of.
    pub held: FxHashSet<TypeId>,
    /// Those that a file can name, as in `LENGTH(2.5)`.
    pub typed: FxHashSet<TypeId>,
    /// The new entities and types that an attribute or another type is declared with.
    pub wanted: FxHashSet<Named>,
    /// The new code that the validation of an old file can run.
    pub live: FxHashSet<Unit>,
}

impl Usage {
    pub fn new(pairing: &Pairing<'_>) -> Self {
        let Pairing { old, new, .. } = pairing;
        let held = old.types_within(attributes(old).map(|it| &old.program[it].ty));
        let members = held.iter().flat_map(|&it| old.members(it));
        let members = members.filter_map(|it| as_type(it.0).filter(|&it| !old.is_choice(it)));
        let typed = reachable(members.map(Named::Type), |it| old.alternatives(it));
        let inside = new
            .known()
            .filter_map(as_type)
            .flat_map(|id| match &new.program[id].kind {
                TypeKind::Defined(underlying) => Vec::from_iter(underlying.named()),
                _ => new.members(id).into_iter().map(|it| it.0).collect(),
            });
        let stored = attributes(new).filter(|&it| new.is_explicit(it));
        Self {
            held: held.into_iter().collect(),
            typed: typed.into_iter().filter_map(as_type).collect(),
            wanted: inside
                .chain(stored.filter_map(|it| new.program[it].ty.named()))
                .collect(),
            live: reached_in_new(pairing, checks(pairing))
                .into_iter()
                .collect(),
        }
    }
}

fn attributes<'e>(view: &View<'e>) -> impl Iterator<Item = AttributeId> + use<'e> {
    let program = view.program;
    view.entities()
        .flat_map(move |it| &program[it].attributes)
        .copied()
}

/// The WHERE rules of an entity or type, and then its UNIQUE rules.
pub(super) fn rules_of(view: &View<'_>, owner: Named) -> Vec<Unit> {
    let mut units = Vec::from_iter(
        (0..where_rules(view.program, owner).len()).map(|it| Unit::Where(owner, it)),
    );
    if let Named::Entity(id) = owner {
        units.extend((0..view.program[id].unique_rules.len()).map(|it| Unit::Unique(id, it)));
    }
    units
}

fn global_clauses<'e>(view: &View<'e>) -> impl Iterator<Item = Unit> + use<'e> {
    let (program, rules) = (view.program, view.schema.rules.iter());
    rules.flat_map(move |&id| (0..program[id].clauses.len()).map(move |it| Unit::Clause(id, it)))
}

/// The rules and computed bounds of an entity or type, and those of its derived attributes that are wanted.
fn code_of(view: &View<'_>, owner: Named, is_wanted: impl Fn(AttributeId) -> bool) -> Vec<Unit> {
    let (program, mut units) = (view.program, rules_of(view, owner));
    let computed = |ty| bounds_in(ty).filter_map(Unit::of_bound);
    match owner {
        Named::Entity(id) => {
            for &it in &program[id].attributes {
                units.extend(computed(&program[it].ty));
                units.extend((view.is_derived(it) && is_wanted(it)).then_some(Unit::Derived(it)));
            }
        }
        Named::Type(id) => {
            if let TypeKind::Defined(underlying) = &program[id].kind {
                units.extend(computed(underlying));
            }
        }
    }
    units
}

/// Whether validation works a derived value of this type out, to check it.
pub(super) fn is_constrained(view: &View<'_>, ty: &Type) -> bool {
    use express_semantics::Bound::{Constant, Unbounded};
    let has_limits = |ty: &Type| {
        let mut levels = std::iter::successors(Some(ty), |it| it.element());
        bounds_in(ty).any(|it| !matches!(it, Unbounded | Constant(0)))
            || levels.any(|it| matches!(it, Type::Aggregate(it) if it.unique))
    };
    has_limits(ty)
        || view
            .types_within([ty])
            .into_iter()
            .map(|it| &view.program[it])
            .any(|it| {
                !it.where_rules.is_empty()
                    || matches!(&it.kind, TypeKind::Defined(it) if has_limits(it))
            })
}

/// What validation runs under the new edition, on the entities and types of the old.
fn checks(pairing: &Pairing<'_>) -> Vec<Unit> {
    let new = &pairing.new;
    let owners = pairing.all_kept().flat_map(|it| match it.new {
        Named::Entity(id) => new.lineage(id).map(Named::Entity).collect(),
        ty => vec![ty],
    });
    let is_checked = |id: AttributeId| {
        let attribute = &new.program[id];
        is_constrained(new, &attribute.ty)
            || is_constrained(new, &new.program[attribute.original].ty)
    };
    let owners = FxHashSet::from_iter(owners).into_iter();
    (owners.flat_map(|it| code_of(new, it, is_checked)))
        .chain(global_clauses(new))
        .collect()
}

/// These pieces of the new edition, and all the code that they can run on an old file.
pub(super) fn reached_in_new(pairing: &Pairing<'_>, starts: Vec<Unit>) -> Vec<Unit> {
    let Pairing { new, links, .. } = pairing;
    let derivation = |link: &Link| {
        let in_force = link.new.as_ref()?.in_force;
        new.is_derived(in_force).then_some(Unit::Derived(in_force))
    };
    let mut read = FxHashSet::default();
    reachable(starts, |unit| {
        let mut next = Vec::new();
        for reference in &new.outlines[unit].references {
            match reference {
                Reference::Code(callee) => next.push(*callee),
                Reference::Attribute { selector, .. } if read.insert(selector) => match selector {
                    Selector::Original(id) => {
                        next.extend(links.with_new(*id).filter_map(derivation))
                    }
                    Selector::Name(name) => next.extend(links.named(name).filter_map(derivation)),
                },
                _ => {}
            }
        }
        next
    })
}

/// All the code of the entities, types and rules that a schema has, and what that calls.
pub(super) fn all_code(view: &View<'_>) -> Vec<Unit> {
    let own = view.known().flat_map(|it| code_of(view, it, |_| true));
    reachable(own.chain(global_clauses(view)), |unit| {
        view.outlines[unit]
            .references
            .iter()
            .filter_map(|it| match it {
                Reference::Code(callee) => Some(*callee),
                _ => None,
            })
    })
}

/// The entities that files of both editions can have: this old one and its subtypes.
pub(super) fn kept_heirs(pairing: &Pairing<'_>, old: EntityId) -> Vec<EntityId> {
    let mut heirs = pairing.old.heirs(old);
    heirs.retain(|&it| pairing.kept_entity(it).is_some());
    heirs
}
