//! Who refers to an instance: USEDIN, ROLESOF, INVERSE attributes, and populations.

use super::aggregate::SmallBounds;
use super::control::CallKey;
use super::{Alphabet, Context, Kind, Repr, Value};
use crate::dictionary::Type;
use crate::store::Index;
use crate::tables::{AggregateKind, AttributeId, AttributeKind, EntityId, Named};

/// From this many users on, picking those of one role is worth remembering.
const MANY_USERS: usize = 48;

impl<'m> Context<'m> {
    /// Every instance of the entity, as a SET.
    pub fn population(&self, entity: EntityId) -> Value<'m> {
        let narrowed = self.has_trials.get().then(|| self.narrowed(entity));
        (narrowed.flatten()).unwrap_or_else(|| Value::instances(Kind::Set, self.extent(entity)))
    }

    /// The instances at the positions that pass. While they are adjacent nothing is copied.
    #[inline]
    pub(super) fn select_instances(
        &self,
        kind: Kind,
        sorted: &'m [Index],
        mut keep: impl FnMut(usize) -> bool,
    ) -> Value<'m> {
        let mut kept = (0..sorted.len()).filter(|&position| keep(position));
        let Some(start) = kept.next() else {
            return Value::empty(kind);
        };
        let mut end = start + 1;
        while let Some(position) = kept.next() {
            if position != end {
                let positions = (start..end).chain([position]).chain(kept);
                return self.aggregate(
                    kind,
                    positions.map(|at| Value::instance(sorted[at])).collect(),
                );
            }
            end += 1;
        }
        Value::instances(kind, &sorted[start..end])
    }

    /// The instances of `entity` that refer to `target` through `attribute`. A SET has each once.
    pub(crate) fn users(
        &self,
        target: &Value<'m>,
        kind: Kind,
        entity: EntityId,
        attribute: AttributeId,
    ) -> Value<'m> {
        let Repr::Instance(target) = target.0 else {
            return Value::empty(kind);
        };
        let (users, slots) = self.model.reverse_index().uses(target);
        let find = || {
            self.spend(users.len() / 4);
            let mut last = None;
            self.select_instances(kind, users, |position| {
                let user = users[position];
                let shape = self.store.shape(user);
                shape.is(entity)
                    && shape.slots[slots[position] as usize].attribute == attribute
                    && self.is_member(user)
                    && (last.replace(user) != Some(user) || kind != Kind::Set)
            })
        };
        if users.len() < MANY_USERS {
            return find();
        }
        self.remembered(CallKey::Users(target, kind, entity, attribute), find)
    }
}

impl<'m> Value<'m> {
    #[inline]
    pub(super) fn instances(kind: Kind, sorted: &'m [Index]) -> Self {
        Self(Repr::Instances(kind, SmallBounds::UNBOUNDED, sorted))
    }

    /// `USEDIN(self, '')`
    pub fn users(&self, cx: &Context<'m>) -> Self {
        match self.0 {
            Repr::Instance(index) => {
                let users = cx.model.reverse_index().uses(index).0;
                let Some(members) = cx.members else {
                    return Self::instances(Kind::Bag, users);
                };
                cx.spend(users.len() / 4);
                cx.select_instances(Kind::Bag, users, |position| members.has(users[position]))
            }
            _ => Self::empty(Kind::Bag),
        }
    }

    /// `USEDIN(self, 'SCHEMA.ENTITY.ATTRIBUTE')`
    pub fn used_in(&self, cx: &Context<'m>, entity: EntityId, attribute: AttributeId) -> Self {
        cx.users(self, Kind::Bag, entity, attribute)
    }

    /// The instances of `entity` that may hold this value in `attribute`.
    pub fn referrers(&self, cx: &Context<'m>, entity: EntityId, attribute: AttributeId) -> Self {
        match self.0 {
            Repr::Instance(_) | Repr::Indeterminate => cx.users(self, Kind::Set, entity, attribute),
            _ => cx.population(entity),
        }
    }

    /// USEDIN with a role that is only known now.
    pub fn used_in_role(&self, cx: &Context<'m>, role: &Self) -> Self {
        match role.as_str() {
            Some("") => self.users(cx),
            role => match role.and_then(|role| cx.resolve_role(role)) {
                Some((entity, attribute)) => self.used_in(cx, entity, attribute),
                None => Self::empty(Kind::Bag),
            },
        }
    }

    /// ROLESOF.
    pub fn roles_of(&self, cx: &Context<'m>) -> Self {
        let Repr::Instance(index) = self.0 else {
            return Self::empty(Kind::Set);
        };
        let (users, slots) = cx.model.reverse_index().uses(index);
        cx.spend(users.len());
        let role = |(&user, &slot): (&Index, &u32)| cx.store.shape(user).slots.get(slot as usize);
        let mut roles: Vec<_> = users
            .iter()
            .zip(slots)
            .filter(|&(&user, _)| cx.is_member(user))
            .filter_map(role)
            .map(|slot| slot.attribute)
            .collect();
        roles.sort_unstable();
        roles.dedup();
        let mut names = Vec::new();
        for role in roles {
            let attribute = cx.dictionary[role].name.to_ascii_uppercase();
            for entity in cx
                .view
                .qualified_names(cx.dictionary, Named::Entity(role.0))
            {
                names.push(cx.text(Alphabet::String, &[entity, ".", &attribute]));
            }
        }
        cx.aggregate(Kind::Set, names)
    }

    pub(super) fn inverse(&self, cx: &Context<'m>, attribute: AttributeId) -> Self {
        let users = self.inverse_users(cx, attribute);
        let Type::Aggregate(ty) = &cx.dictionary[attribute].ty else {
            return if users.size_of(cx).0 == Some(1) {
                users.at(cx, 1)
            } else {
                Self::INDETERMINATE
            };
        };
        let bounds = ty.bounds.map(|bound| cx.bound(bound, self));
        match (&users.0, SmallBounds::new(bounds)) {
            (Repr::Instances(kind, _, sorted), Some(small)) => {
                Self(Repr::Instances(*kind, small, sorted))
            }
            _ => users.bounded(cx, bounds),
        }
    }

    /// The users that an INVERSE attribute counts, however many they are.
    pub(crate) fn inverse_users(&self, cx: &Context<'m>, attribute: AttributeId) -> Self {
        let declaration = &cx.dictionary[attribute];
        let (kind, element) = match &declaration.ty {
            Type::Aggregate(ty) if ty.kind == AggregateKind::Bag => (Kind::Bag, &ty.element),
            Type::Aggregate(ty) => (Kind::Set, &ty.element),
            single => (Kind::Set, single),
        };
        let (AttributeKind::Inverse(through), Type::Entity(entity)) = (declaration.kind, element)
        else {
            return Self::INDETERMINATE;
        };
        cx.users(self, kind, *entity, through)
    }
}

impl Context<'_> {
    fn resolve_role(&self, role: &str) -> Option<(EntityId, AttributeId)> {
        let (entity, attribute) = self.scan(role).rsplit_once('.')?;
        let Named::Entity(entity) = self.view.lookup_qualified(self.dictionary, entity)? else {
            return None;
        };
        let found = self
            .part_shape(entity)
            .attributes_named(self.dictionary, attribute)
            .last()?;
        Some((entity, self.dictionary.original(found)))
    }
}
