//! Which values each type holds.

use std::iter::successors;
use std::rc::Rc;

use express_semantics::{EnumerationItem, Named, Program, Schema, Type, TypeId, TypeKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{View, as_type};
use crate::reachable;

pub(super) fn specialisations(
    program: &Program,
    schema: &Schema,
) -> FxHashMap<TypeId, Vec<TypeId>> {
    let mut all = FxHashMap::<_, Vec<_>>::default();
    for id in schema.known.iter().filter_map(|it| as_type(it.item)) {
        if let TypeKind::Defined(Type::Named(Named::Type(base))) = program[id].kind {
            all.entry(base).or_default().push(id);
        }
    }
    all
}

impl<'e> View<'e> {
    /// A type, and then each that it is defined as.
    pub fn chain(&self, id: TypeId) -> impl Iterator<Item = TypeId> + use<'e> {
        let program = self.program;
        successors(Some(id), move |&it| match program[it].kind {
            TypeKind::Defined(Type::Named(Named::Type(base))) => Some(base),
            _ => None,
        })
    }

    pub fn root(&self, id: TypeId) -> TypeId {
        self.chain(id).last().unwrap_or(id)
    }

    /// Whether it is a SELECT, or another name for a SELECT or an entity.
    pub fn is_choice(&self, id: TypeId) -> bool {
        matches!(
            self.program[self.root(id)].kind,
            TypeKind::Select(_) | TypeKind::Defined(Type::Named(Named::Entity(_)))
        )
    }

    /// TYPEOF gives such a type only for what is declared as it.
    pub fn renames_select(&self, id: TypeId) -> bool {
        let root = self.root(id);
        root != id && matches!(self.program[root].kind, TypeKind::Select(_))
    }

    /// The bases of a SELECT or ENUMERATION, itself, and the extensions that the schema sees.
    pub fn family(&self, id: TypeId) -> Vec<TypeId> {
        let mut family = self.program.family(id);
        let mut is_extension = false;
        family.retain(|&it| {
            let is_kept = !is_extension || self.knows(Named::Type(it));
            is_extension |= it == id;
            is_kept
        });
        family
    }

    /// The members of a SELECT, each with the type that lists it.
    pub fn members(&self, id: TypeId) -> Vec<(Named, TypeId)> {
        let listed = |relative: TypeId| {
            let members = match &self.program[relative].kind {
                TypeKind::Select(select) => &select.members[..],
                _ => &[],
            };
            members.iter().map(move |&it| (it, relative))
        };
        self.family(id).into_iter().flat_map(listed).collect()
    }

    /// The items of an ENUMERATION, each with the type that lists it.
    pub fn items(&self, id: TypeId) -> Vec<(&'e EnumerationItem, TypeId)> {
        let program = self.program;
        let listed = |relative: TypeId| {
            let items = match &program[relative].kind {
                TypeKind::Enumeration(enumeration) => &enumeration.items[..],
                _ => &[],
            };
            items.iter().map(move |it| (it, relative))
        };
        self.family(id).into_iter().flat_map(listed).collect()
    }

    /// What a value of this entity or type can be in particular, one level down.
    pub fn alternatives(&self, named: Named) -> Vec<Named> {
        match named {
            Named::Entity(id) => self.subtypes(id).map(Named::Entity).collect(),
            Named::Type(id) => match self.program[id].kind {
                TypeKind::Select(_) => self.members(id).into_iter().map(|it| it.0).collect(),
                TypeKind::Defined(Type::Named(base)) if self.is_choice(id) => vec![base],
                _ => {
                    let special = self.specialisations.get(&id).into_iter().flatten();
                    special.copied().map(Named::Type).collect()
                }
            },
        }
    }

    /// Whether a file can name it, as a record or as a typed parameter.
    pub fn is_value(&self, named: Named) -> bool {
        self.knows(named)
            && match named {
                Named::Entity(id) => !self.is_abstract(id),
                Named::Type(id) => !self.is_choice(id),
            }
    }

    /// All that a file can name and that is of this entity or type.
    pub fn values(&self, named: Named) -> Rc<FxHashSet<Named>> {
        let find = || {
            let all = reachable([named], |it| self.alternatives(it));
            Rc::new(all.into_iter().filter(|&it| self.is_value(it)).collect())
        };
        Rc::clone(self.values.borrow_mut().entry(named).or_insert_with(find))
    }

    /// The SELECTs and their other names that lie inside this one at any depth, itself first.
    pub fn choices_in(&self, id: TypeId) -> Vec<TypeId> {
        reachable([id], |it| {
            let inner = self.alternatives(Named::Type(it)).into_iter();
            inner.filter_map(as_type).filter(|&it| self.is_choice(it))
        })
    }

    /// The types that a value of these may be of, or hold a value of, short of any instance.
    pub fn types_within<'t>(&self, types: impl IntoIterator<Item = &'t Type>) -> Vec<TypeId> {
        let named = |ty: &Type| ty.named().and_then(as_type);
        reachable(types.into_iter().filter_map(named), |id| {
            match &self.program[id].kind {
                TypeKind::Defined(underlying) => Vec::from_iter(named(underlying)),
                TypeKind::Enumeration(_) => Vec::new(),
                TypeKind::Select(_) => {
                    let members = self.members(id).into_iter().filter_map(|it| as_type(it.0));
                    let (nested, plain): (Vec<_>, Vec<_>) =
                        members.partition(|&it| self.is_choice(it));
                    let special = |it| self.specialisations.get(&it).into_iter().flatten().copied();
                    [nested, reachable(plain, special)].concat()
                }
            }
        })
    }
}
