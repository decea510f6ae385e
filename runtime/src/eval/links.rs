//! The steps of a walk from an instance to those that use it, and what such a walk reaches.

use rustc_hash::FxHashSet;

use super::keys::CallKey;
use super::{Context, Kind, Value};
use crate::dictionary::Shape;
use crate::store::Index;
use crate::tables::{AttributeId, EntityId};

/// Up to this many instances, a search through them beats a hash.
const FEW: usize = 16;

/// Some of the users of an instance.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Link {
    /// `USEDIN(x, 'SCHEMA.ENTITY.ATTRIBUTE')`
    Role(EntityId, AttributeId),
    /// `USEDIN(x, '')`
    AnyUser,
    /// Those of `USEDIN(x, '')` that are of one of these entities, which may repeat.
    UserAmong([EntityId; 4]),
}

impl Link {
    /// The users that are of one of these entities: at most four, and any user if there is none.
    #[inline]
    pub fn user_among(entities: impl IntoIterator<Item = EntityId>) -> Self {
        let mut entities = entities.into_iter();
        let Some(first) = entities.next() else {
            return Self::AnyUser;
        };
        let mut next = || entities.next().unwrap_or(first);
        Self::UserAmong([first, next(), next(), next()])
    }

    /// Whether an instance of this shape can be such a user.
    #[inline]
    pub(super) fn admits(self, shape: &Shape) -> bool {
        match self {
            Self::Role(entity, _) => shape.is(entity),
            Self::AnyUser => true,
            Self::UserAmong(entities) => entities.iter().any(|&it| shape.is(it)),
        }
    }

    /// Whether a user that it admits is linked by its reference in this slot.
    #[inline]
    pub(super) fn holds(self, cx: &Context<'_>, user: Index, slot: u32) -> bool {
        let is_in_role = match self {
            Self::Role(_, attribute) => cx.store.shape(user).holds_at(slot, attribute),
            _ => true,
        };
        is_in_role && cx.is_member(user)
    }

    /// In the order that USEDIN gives them, once for each reference.
    #[inline]
    pub(crate) fn users<'c>(
        self,
        cx: &'c Context<'_>,
        target: Index,
    ) -> impl DoubleEndedIterator<Item = Index> + 'c {
        let (users, slots) = cx.model.reverse_index().uses(target);
        let is_linked = move |&(&user, &slot): &_| {
            self.admits(cx.store.shape(user)) && self.holds(cx, user, slot)
        };
        users
            .iter()
            .zip(slots)
            .filter(is_linked)
            .map(|(&user, _)| user)
    }
}

/// Numbers in the order in which they first came.
#[derive(Default)]
pub(super) struct Distinct {
    pub list: Vec<u32>,
    /// Empty while they are few.
    seen: FxHashSet<u32>,
}

impl Distinct {
    /// Whether it is new.
    #[inline]
    pub(super) fn add(&mut self, number: u32) -> bool {
        if self.list.len() == FEW && self.seen.is_empty() {
            self.seen.extend(&self.list);
        }
        let is_new = match self.seen.is_empty() {
            true => !self.list.contains(&number),
            false => self.seen.insert(number),
        };
        if is_new {
            self.list.push(number);
        }
        is_new
    }
}

impl<'m> Context<'m> {
    /// The SET of the instances with these indexes.
    pub(super) fn set_of(&self, indexes: &[u32]) -> Value<'m> {
        let instances = indexes.iter().map(|&it| Value::instance(Index(it)));
        self.aggregate(Kind::Set, instances.collect())
    }
}

impl<'m> Value<'m> {
    /// The SET of the other instances that links lead to, depth first. It is `?` where the model
    /// alone does not tell.
    pub fn reached(&self, cx: &Context<'m>, along: Link) -> Self {
        let Some(start) = self.index().filter(|_| cx.remembers()) else {
            return Self::INDETERMINATE;
        };
        cx.remembered(CallKey::Reached(start, along), || {
            let (mut found, mut pending) = (Distinct::default(), vec![start]);
            while let Some(index) = pending.pop().filter(|_| cx.fault().is_none()) {
                if found.add(index.0) {
                    cx.spend(1 + cx.model.reverse_index().count(index) / 4);
                    pending.extend(along.users(cx, index).rev());
                }
            }
            cx.set_of(found.list.get(1..).unwrap_or_default())
        })
    }
}
