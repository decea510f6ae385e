//! Which declaration of the new edition stands for which of the old.

mod links;

use express_semantics::{EntityId, Item, Named, Schema};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Pair;
use crate::view::{View, as_entity};
pub(crate) use links::{Declarations, Link, Links};

pub(crate) struct Pairing<'e> {
    pub old: View<'e>,
    pub new: View<'e>,
    pub links: Links,
    successors: FxHashMap<Item, Item>,
    predecessors: FxHashMap<Item, Item>,
}

/// What two declarations can be paired by, in the order in which it is tried.
#[derive(Clone, Copy)]
enum Likeness {
    /// A file, or the text of the compared schema, calls them the same.
    NameInSchema,
    /// Schemas of one name declare them under one name.
    QualifiedName,
    /// Only one on each side is left with that name.
    DeclaredName,
}

impl<'e> Pairing<'e> {
    pub fn new(old: View<'e>, new: View<'e>) -> Self {
        let mut this = Self {
            old,
            new,
            links: Links::default(),
            successors: FxHashMap::default(),
            predecessors: FxHashMap::default(),
        };
        this.pair_by(Likeness::NameInSchema);
        this.pair_by(Likeness::QualifiedName);
        this.pair_by(Likeness::DeclaredName);
        this.links = Links::new(&this);
        this
    }

    fn pair_by(&mut self, likeness: Likeness) {
        let mut candidates = FxHashMap::<_, Pair<Vec<Item>>>::default();
        let key = |name, item: &Item| (name, std::mem::discriminant(item));
        for (name, item) in names(&self.old, likeness) {
            if !self.successors.contains_key(&item) {
                candidates
                    .entry(key(name, &item))
                    .or_default()
                    .old
                    .push(item);
            }
        }
        for (name, item) in names(&self.new, likeness) {
            if !self.predecessors.contains_key(&item) {
                candidates
                    .entry(key(name, &item))
                    .or_default()
                    .new
                    .push(item);
            }
        }
        let mut candidates = Vec::from_iter(candidates);
        candidates.sort_by(|a, b| a.0.0.cmp(&b.0.0));
        for (_, Pair { old, new }) in candidates {
            if let (&[old], &[new]) = (&old[..], &new[..])
                && !self.successors.contains_key(&old)
                && !self.predecessors.contains_key(&new)
            {
                self.successors.insert(old, new);
                self.predecessors.insert(new, old);
            }
        }
    }

    /// What stands for it in any schema of the new edition.
    pub fn successor(&self, old: impl Into<Item>) -> Option<Item> {
        self.successors.get(&old.into()).copied()
    }

    pub fn predecessor(&self, new: impl Into<Item>) -> Option<Item> {
        self.predecessors.get(&new.into()).copied()
    }

    pub fn are_paired<T: Into<Item>>(&self, old: T, new: T) -> bool {
        self.successor(old) == Some(new.into())
    }

    /// Its successor, if files of both editions can have it.
    pub fn kept(&self, old: Named) -> Option<Named> {
        let new = self.successor(old)?.named()?;
        (self.old.knows(old) && self.new.knows(new)).then_some(new)
    }

    /// The reverse of [`Self::kept`].
    pub fn former(&self, new: Named) -> Option<Named> {
        let old = self.predecessor(new)?.named()?;
        self.kept(old).map(|_| old)
    }

    pub fn kept_entity(&self, old: EntityId) -> Option<EntityId> {
        as_entity(self.kept(Named::Entity(old))?)
    }

    pub fn former_entity(&self, new: EntityId) -> Option<EntityId> {
        as_entity(self.former(Named::Entity(new))?)
    }

    /// The entities and types that files of both editions can have.
    pub fn all_kept(&self) -> impl Iterator<Item = Pair<Named>> {
        (self.old.known()).filter_map(|old| Some(Pair::of(old, self.kept(old)?)))
    }

    /// The entities that files of both editions can have, each after its old supertypes.
    pub fn kept_entities(&self) -> Vec<Pair<EntityId>> {
        let entities = self.old.entities();
        let mut all =
            Vec::from_iter(entities.filter_map(|old| Some(Pair::of(old, self.kept_entity(old)?))));
        all.sort_by_key(|it| self.old.program[it.old].ancestors.len());
        all
    }

    /// What an old file can name, if the new edition still has it and takes it for one of `new`.
    pub fn old_values_in(&self, new: Named) -> FxHashSet<Named> {
        let all = crate::reachable([new], |it| self.new.alternatives(it));
        let former = all.into_iter().filter_map(|it| self.former(it));
        former.filter(|&it| self.old.is_value(it)).collect()
    }

    pub fn is_schema_renamed(&self) -> bool {
        !(self.old.schema.name).eq_ignore_ascii_case(&self.new.schema.name)
    }
}

/// What a schema is paired by. The compared one may have any name.
pub(crate) fn schema_key(view: &View<'_>, schema: &Schema) -> String {
    match std::ptr::eq(schema, view.schema) {
        true => String::new(),
        false => schema.name.to_ascii_uppercase(),
    }
}

/// What the schema and all that it imports from declare, but for nested functions.
pub(crate) fn declared<'e>(view: &View<'e>) -> impl Iterator<Item = Item> + use<'e> {
    let program = view.program;
    view.schemas().flat_map(move |schema| {
        let all = &schema.declarations;
        let functions = all.functions.iter().filter(move |&&it| !program[it].nested);
        (all.types.iter().map(|&it| Item::from(it)))
            .chain(all.entities.iter().map(|&it| it.into()))
            .chain(functions.map(|&it| it.into()))
            .chain(all.constants.iter().map(|&it| it.into()))
    })
}

fn names(view: &View<'_>, likeness: Likeness) -> Vec<(String, Item)> {
    let name = |item: Item| view.program.name_of(item).to_ascii_uppercase();
    match likeness {
        Likeness::NameInSchema => {
            let known = view.schema.known.iter();
            let known = known.map(|it| (it.name.to_ascii_uppercase(), it.item));
            let keywords = known.filter(|it| view.keywords.get(&it.0) == Some(&it.1));
            let algorithms = (view.schema.names.iter()).filter(|it| it.item.named().is_none());
            (keywords.map(|it| (it.0, it.1.into())))
                .chain(algorithms.map(|it| (it.name.to_ascii_uppercase(), it.item)))
                .collect()
        }
        Likeness::QualifiedName => {
            let qualified = |it| format!("{}.{}", schema_key(view, view.home(it)), name(it));
            // Algorithms may each declare a type of one name.
            let mut counts = FxHashMap::<_, usize>::default();
            let numbered = declared(view).map(|item| {
                let name = qualified(item);
                let count = counts.entry(name.clone()).or_default();
                *count += 1;
                (format!("{name} {count}"), item)
            });
            numbered.collect()
        }
        Likeness::DeclaredName => declared(view).map(|it| (name(it), it)).collect(),
    }
}
