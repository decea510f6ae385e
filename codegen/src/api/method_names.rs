//! The names of the methods of each handle, and which handle has them.

use express_semantics::{AttributeId, EntityId, Program};

use crate::idents::{Ident, LetterCase, Namespace};

/// An attribute, with the name of its accessor and of its constructor's field.
pub(super) type Accessor = (AttributeId, Ident);

/// Methods that every handle has, which would be found before a supertype's accessor.
const HANDLE_METHODS: &[&str] = &[
    "clone",
    "clone_from",
    "clone_into",
    "eq",
    "into",
    "ne",
    "to_key",
    "to_owned",
    "try_into",
];

/// The methods of `Ord` and `PartialOrd`.
pub(super) const ORDERING_METHODS: &[&str] = &[
    "clamp",
    "cmp",
    "ge",
    "gt",
    "le",
    "lt",
    "max",
    "min",
    "partial_cmp",
];

/// rustc follows only so many dereferences.
const MAX_WRAPPED: usize = 32;

fn attribute_names(program: &Program, id: EntityId) -> Vec<Accessor> {
    let mut taken = Namespace::reserving(HANDLE_METHODS);
    let visible = &program[id].visible;
    let is_qualified = |attribute: AttributeId| {
        let is_rival = |&other: &AttributeId| {
            other != attribute
                && program[other]
                    .name
                    .eq_ignore_ascii_case(&program[attribute].name)
                && !(program[attribute].owner != program[other].owner
                    && program.is_a(program[attribute].owner, program[other].owner)
                    && program[attribute].redeclares.is_none())
        };
        visible.iter().any(is_rival)
    };
    // A qualified name must not take the name of another attribute.
    let (qualified, plain): (Vec<_>, Vec<_>) = visible
        .iter()
        .copied()
        .enumerate()
        .partition(|&(_, it)| is_qualified(it));
    let mut names: Vec<_> = plain
        .into_iter()
        .map(|(at, it)| (at, it, taken.claim(&program[it].name, LetterCase::Snake)))
        .collect();
    for (at, it) in qualified {
        let name = format!(
            "{}_{}",
            program[program[program[it].original].owner].name, program[it].name
        );
        names.push((at, it, taken.claim(&name, LetterCase::Snake)));
    }
    names.sort();
    names
        .into_iter()
        .map(|(_, attribute, name)| (attribute, name))
        .collect()
}

pub(crate) struct AccessorNames {
    /// By entity.
    all: Vec<Vec<Accessor>>,
    parents: Vec<Option<EntityId>>,
}

impl AccessorNames {
    pub(crate) fn new(program: &Program) -> Self {
        let entities = || program.entities().map(|(id, _)| id);
        let all: Vec<_> = entities().map(|id| attribute_names(program, id)).collect();
        let parents = entities().map(|id| parent(program, &all, id)).collect();
        Self { all, parents }
    }

    /// Every attribute of an entity.
    pub(super) fn of(&self, id: EntityId) -> &[Accessor] {
        &self.all[id.index()]
    }

    /// The supertype that this entity's handle wraps and dereferences to.
    pub(super) fn parent(&self, id: EntityId) -> Option<EntityId> {
        self.parents[id.index()]
    }

    /// The entity, then those whose methods its handle lends.
    fn chain(&self, id: EntityId) -> impl Iterator<Item = EntityId> {
        std::iter::successors(Some(id), |&it| self.parent(it))
    }

    /// The attributes that need methods of their own.
    pub(super) fn own(&self, id: EntityId) -> impl Iterator<Item = &Accessor> {
        let lent = self.parent(id).map_or(&[][..], |parent| self.of(parent));
        self.of(id).iter().filter(|it| !lent.contains(it))
    }

    /// Whether the handle has or lends an accessor of one of these names. A trait with such a method
    /// would be found first, as in `span.max()` on a `&Span`.
    pub(super) fn has_any(&self, id: EntityId, names: &[&str]) -> bool {
        (self.chain(id).flat_map(|it| self.own(it))).any(|it| names.contains(&it.1.as_str()))
    }

    /// The entity whose handle has the method that this one's lends.
    pub(super) fn lender(&self, id: EntityId, accessor: &Accessor) -> EntityId {
        let having = self
            .chain(id)
            .take_while(|&it| self.of(it).contains(accessor));
        having.last().unwrap_or(id)
    }

    /// Every accessor and setter that the handle has or lends, which no other method may displace.
    pub(super) fn taken(&self, id: EntityId) -> Namespace {
        let names = self
            .chain(id)
            .flat_map(|it| self.own(it))
            .map(|it| it.1.as_str());
        names
            .flat_map(|name| [name.to_owned(), format!("set_{name}")])
            .collect()
    }
}

/// The first supertype, unless one of its accessors would stand for an attribute whose name is
/// ambiguous here.
fn parent(program: &Program, all: &[Vec<Accessor>], id: EntityId) -> Option<EntityId> {
    let parent = *program[id].supertypes.first()?;
    let depth =
        std::iter::successors(Some(parent), |&it| program[it].supertypes.first().copied()).count();
    let keeps_its_name = |(inherited, name): &Accessor| {
        let here = all[id.index()]
            .iter()
            .find(|(it, _)| program[*it].original == program[*inherited].original);
        here.is_some_and(|(it, new)| new == name || program[*it].name != program[*inherited].name)
    };
    (depth % MAX_WRAPPED != 0 && all[parent.index()].iter().all(keeps_its_name)).then_some(parent)
}
