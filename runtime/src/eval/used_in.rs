//! Who refers to an instance: USEDIN, ROLESOF, INVERSE attributes, and populations.

use std::rc::Rc;

use super::keys::CallKey;
use super::{Alphabet, Context, Kind, Link, Repr, Value};
use crate::dictionary::Type;
use crate::store::Index;
use crate::tables::{AttributeId, EntityId, Named};

/// From this many users on, picking those of one role is worth remembering.
const MANY_USERS: usize = 48;
/// A rule could spell one role in any number of ways.
const MOST_ROLES: usize = 1024;

impl<'m> Context<'m> {
    /// Every instance of the entity, as a SET.
    pub fn population(&self, entity: EntityId) -> Value<'m> {
        let narrowed = self.has_trials.get().then(|| self.narrowed(entity));
        (narrowed.flatten()).unwrap_or_else(|| self.instances(Kind::Set, self.extent(entity)))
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
            return self.instances(kind, &[]);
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
        self.instances(kind, &sorted[start..end])
    }

    /// The instances of `entity` that refer to `target` through `attribute`. A SET has each once.
    pub(crate) fn users(
        &self,
        target: &Value<'m>,
        kind: Kind,
        entity: EntityId,
        attribute: AttributeId,
    ) -> Value<'m> {
        let plays_role = |user: &Value<'m>, used| used == attribute && user.is(self, entity);
        (self.stored_users(target, kind, entity, attribute)).and_known_users(
            self,
            target,
            &plays_role,
        )
    }

    #[inline]
    fn stored_users(
        &self,
        target: &Value<'m>,
        kind: Kind,
        entity: EntityId,
        attribute: AttributeId,
    ) -> Value<'m> {
        let Repr::Instance(target) = target.0 else {
            return self.instances(kind, &[]);
        };
        let (users, slots) = self.model.reverse_index().uses(target);
        let find = || {
            self.spend(users.len() / 4);
            let (role, mut last) = (Link::Role(entity, attribute), None);
            self.select_instances(kind, users, |position| {
                let user = users[position];
                role.admits(self.store.shape(user))
                    && role.holds(self, user, slots[position])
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
    /// `USEDIN(self, '')`
    pub fn users(&self, cx: &Context<'m>) -> Self {
        let users = (self.index()).map_or(&[][..], |index| cx.model.reverse_index().uses(index).0);
        let stored = match cx.members {
            None => cx.instances(Kind::Bag, users),
            Some(members) => {
                cx.spend(users.len() / 4);
                cx.select_instances(Kind::Bag, users, |position| members.has(users[position]))
            }
        };
        stored.and_known_users(cx, self, &|_, _| true)
    }

    /// Adds the constructed instances that refer to `target` in a wanted role, to those of the model.
    #[inline]
    fn and_known_users(
        mut self,
        cx: &Context<'m>,
        target: &Self,
        is_wanted: &dyn Fn(&Self, AttributeId) -> bool,
    ) -> Self {
        if cx.ownership.knows_any() {
            for (user, attribute) in target.known_uses(cx) {
                if is_wanted(&user, attribute)
                    && let Some(users) = self.aggregate_mut(cx)
                {
                    users.add(cx, user);
                }
            }
        }
        self
    }

    /// One user and attribute for each reference that a running algorithm's instances make to this.
    #[cold]
    fn known_uses(&self, cx: &Context<'m>) -> Vec<(Self, AttributeId)> {
        let mut uses = Vec::new();
        for user in cx.ownership.known() {
            let slots = user.shape.slots.iter().zip(user.values.borrow().clone());
            for (slot, held) in slots.filter(|(slot, _)| !slot.is_derived) {
                let mut pending = vec![held];
                while let Some(value) = pending.pop().filter(|_| cx.step()) {
                    pending.extend(value.elements(cx).into_iter().flat_map(|it| it.iter(cx)));
                    if value.identity().is_some() && value.identity() == self.identity() {
                        uses.push((Self(Repr::Constructed(Rc::clone(&user))), slot.attribute));
                    }
                }
            }
        }
        uses
    }

    /// `USEDIN(self, 'SCHEMA.ENTITY.ATTRIBUTE')`
    pub fn used_in(&self, cx: &Context<'m>, entity: EntityId, attribute: AttributeId) -> Self {
        cx.users(self, Kind::Bag, entity, attribute)
    }

    /// The instances of `entity` that may hold this value in `attribute`.
    pub fn referrers(&self, cx: &Context<'m>, entity: EntityId, attribute: AttributeId) -> Self {
        match self.0 {
            Repr::Instance(_) | Repr::Indeterminate => {
                cx.stored_users(self, Kind::Set, entity, attribute)
            }
            _ => cx.population(entity),
        }
    }

    /// USEDIN with a role that is only known now.
    pub fn used_in_role(&self, cx: &Context<'m>, role: &Self) -> Self {
        match role.as_str() {
            Some("") => self.users(cx),
            role => match role.and_then(|role| cx.resolve_role(role)) {
                Some((entity, attribute)) => self.used_in(cx, entity, attribute),
                None => cx.instances(Kind::Bag, &[]),
            },
        }
    }

    /// ROLESOF.
    pub fn roles_of(&self, cx: &Context<'m>) -> Self {
        let uses = self.index().map(|it| cx.model.reverse_index().uses(it));
        let (users, slots) = uses.unwrap_or_default();
        cx.spend(users.len());
        let role = |(&user, &slot): (&Index, &u32)| cx.store.shape(user).slots.get(slot as usize);
        let mut roles: Vec<_> = users
            .iter()
            .zip(slots)
            .filter(|&(&user, _)| cx.is_member(user))
            .filter_map(role)
            .map(|slot| slot.attribute)
            .chain(self.known_uses(cx).into_iter().map(|(_, role)| role))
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
        users.bounded(cx, ty.bounds.map(|bound| cx.bound(bound, self)))
    }

    /// The users that an INVERSE attribute counts, however many they are.
    pub(crate) fn inverse_users(&self, cx: &Context<'m>, attribute: AttributeId) -> Self {
        let Some((kind, entity, through)) = cx.dictionary.inverted(attribute) else {
            return Self::INDETERMINATE;
        };
        cx.users(self, kind.map_or(Kind::Set, Kind::from), entity, through)
    }

    /// One of those that refers to this more than once.
    pub(crate) fn repeated_user(&self, cx: &Context<'m>, attribute: AttributeId) -> Option<Self> {
        let (_, entity, through) = cx.dictionary.inverted(attribute)?;
        let users = cx.stored_users(self, Kind::Bag, entity, through);
        let mut last = None;
        (users.elements(cx)?.iter(cx)).find(|user| last.replace(user.index()) == Some(user.index()))
    }
}

impl Context<'_> {
    fn resolve_role(&self, role: &str) -> Option<(EntityId, AttributeId)> {
        if let Some(&known) = self.roles.borrow().get(self.scan(role)) {
            return Some(known);
        }
        let found = self.look_up_role(role)?;
        let roles = &mut *self.roles.borrow_mut();
        if roles.len() < MOST_ROLES {
            roles.insert(role.into(), found);
        }
        Some(found)
    }

    fn look_up_role(&self, role: &str) -> Option<(EntityId, AttributeId)> {
        let (entity, attribute) = role.rsplit_once('.')?;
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
