//! Whether two types have any value in common.
//!
//! The answers lean to yes: a no becomes a diagnostic, so it must be certain.

use std::ops::BitOr;

use rustc_hash::FxHashSet;

use super::Resolver;
use crate::*;

/// A set of the broad classes of value, between which no operator converts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Classes(u8);

impl Classes {
    pub const NONE: Self = Self(0);
    pub const NUMBER: Self = Self(1);
    pub const LOGICAL: Self = Self(2);
    pub const STRING: Self = Self(4);
    pub const BINARY: Self = Self(8);
    pub const ENUMERATION: Self = Self(16);
    pub const ENTITY: Self = Self(32);
    pub const AGGREGATE: Self = Self(64);
    pub const ANY: Self = Self(127);

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn common(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Classes {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// What a SELECT can hold in this build, through nested SELECTs and extensions.
pub(crate) struct Domain {
    /// Sorted.
    pub entities: Vec<EntityId>,
    /// The members that are neither entities nor SELECTs.
    pub values: Vec<TypeId>,
    /// Another build, or this one without its errors, could have more members.
    pub open: bool,
    pub classes: Classes,
}

impl Resolver<'_> {
    /// The SELECT or ENUMERATION that a type is, or renames.
    fn constructed(&self, ty: &Type) -> Option<(TypeId, &TypeKind)> {
        match *self.program.underlying(ty) {
            Type::Named(Named::Type(id)) => Some((id, &self.program[id].kind)),
            _ => None,
        }
    }

    pub fn enumeration_of(&self, ty: &Type) -> Option<TypeId> {
        let (id, kind) = self.constructed(ty)?;
        matches!(kind, TypeKind::Enumeration(_)).then_some(id)
    }

    fn select_of(&self, ty: &Type) -> Option<TypeId> {
        let (id, kind) = self.constructed(ty)?;
        matches!(kind, TypeKind::Select(_)).then_some(id)
    }

    pub fn entity_of(&self, ty: &Type) -> Option<EntityId> {
        match *self.program.underlying(ty) {
            Type::Named(Named::Entity(id)) => Some(id),
            _ => None,
        }
    }

    /// The first of the chain of types that `id` is BASED_ON, or itself.
    pub fn first_base(&self, mut id: TypeId) -> TypeId {
        while let Some(base) = self.program[id].kind.extension().and_then(|it| it.based_on) {
            id = base;
        }
        id
    }

    /// The domain of a type that is a SELECT.
    pub fn domain_of(&self, ty: &Type) -> Option<&Domain> {
        let id = self.select_of(ty)?;
        Some(self.domains[id.index()].get_or_init(|| self.flatten(id)))
    }

    fn flatten(&self, select: TypeId) -> Domain {
        let mut domain = Domain {
            entities: Vec::new(),
            values: Vec::new(),
            open: false,
            classes: Classes::NONE,
        };
        let mut seen = FxHashSet::from_iter([select]);
        let mut pending = vec![select];
        while let Some(select) = pending.pop() {
            for id in self.program.family(select) {
                domain.open |= self.incomplete_types.contains(&id);
                let TypeKind::Select(select) = &self.program[id].kind else {
                    continue;
                };
                domain.open |= select.extension.extensible;
                for &member in &select.members {
                    let ty = Type::Named(member);
                    match (member, self.select_of(&ty)) {
                        (_, Some(nested)) => pending.extend(seen.insert(nested).then_some(nested)),
                        (Named::Entity(entity), _) => domain.entities.push(entity),
                        (Named::Type(value), _) => {
                            domain.classes = domain.classes | self.classes(&ty);
                            domain.entities.extend(self.entity_of(&ty));
                            domain.values.push(value);
                        }
                    }
                }
            }
        }
        domain.entities.sort_unstable();
        domain.entities.dedup();
        if domain.open || domain.classes == Classes::ANY {
            (domain.open, domain.classes) = (true, Classes::ANY);
        } else if !domain.entities.is_empty() {
            domain.classes = domain.classes | Classes::ENTITY;
        }
        domain
    }

    pub fn classes(&self, ty: &Type) -> Classes {
        match self.program.underlying(ty) {
            Type::Integer | Type::Real | Type::Number => Classes::NUMBER,
            Type::Boolean | Type::Logical => Classes::LOGICAL,
            Type::String(_) => Classes::STRING,
            Type::Binary(_) => Classes::BINARY,
            Type::Aggregate(_) | Type::GenericAggregate(_) => Classes::AGGREGATE,
            Type::Named(Named::Entity(_)) | Type::GenericEntity => Classes::ENTITY,
            Type::Generic => Classes::ANY,
            ty @ Type::Named(Named::Type(_)) => self
                .domain_of(ty)
                .map_or(Classes::ENUMERATION, |it| it.classes),
        }
    }

    /// The entities that a value of this type is one of, if the type says.
    pub fn entities_of<'t>(&'t self, ty: &'t Type) -> Option<&'t [EntityId]> {
        match self.program.underlying(ty) {
            Type::Named(Named::Entity(id)) => Some(std::slice::from_ref(id)),
            ty => Some(&self.domain_of(ty).filter(|it| !it.open)?.entities),
        }
    }

    /// A long form repeats the items of an extension in its base, and drops the link between them.
    fn has_items_of(&self, whole: TypeId, part: TypeId) -> bool {
        let TypeKind::Enumeration(part) = &self.program[part].kind else {
            return false;
        };
        let listers = |it: &EnumerationItem| &self.enumerations_by_item[&self.symbols.of(&it.name)];
        part.items.iter().all(|item| listers(item).contains(&whole))
    }

    pub fn compatible<'t>(&'t self, mut a: &'t Type, mut b: &'t Type) -> bool {
        loop {
            (a, b) = (self.program.underlying(a), self.program.underlying(b));
            match (a.element(), b.element()) {
                (Some(x), Some(y)) => (a, b) = (x, y),
                _ => break,
            }
        }
        if let (Some(a), Some(b)) = (self.enumeration_of(a), self.enumeration_of(b)) {
            return self.first_base(a) == self.first_base(b)
                || self.has_items_of(a, b)
                || self.has_items_of(b, a);
        }
        let common = self.classes(a).common(self.classes(b));
        if common == Classes::ENTITY
            && let (Some(a), Some(b)) = (self.entities_of(a), self.entities_of(b))
        {
            return a.iter().any(|&a| b.iter().any(|&b| self.may_overlap(a, b)));
        }
        common != Classes::NONE
    }
}
