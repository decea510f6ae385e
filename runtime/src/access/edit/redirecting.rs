//! Changing every reference to an instance.

use super::list::is_unset_when_empty;
use crate::access::{AccessErrorKind, Entity, Key};
use crate::dictionary::{Dictionary, Shape, Slot, Type};
use crate::part21::scan::renumbered;
use crate::store::{Cell, Index, Store, Stored};
use crate::tables::{AggregateKind, AttributeKind, Simple};
use crate::{Error, Model, Schema};

impl Model {
    /// Has all that refers to `old` refer to `new`, and gives the instances that changed. Unknown
    /// records and anchors change too. `old` stays in the model.
    ///
    /// `new` itself is left as it is, so it can wrap `old`. A SET that has both keeps `new` once.
    ///
    /// # Errors
    ///
    /// If an attribute that holds `old` cannot hold `new`, or a key is not valid here.
    pub fn replace(
        &mut self,
        old: impl Entity<Ref = Key>,
        new: impl Entity<Ref = Key>,
    ) -> Result<Vec<Key>, Error> {
        let (old, new) = (
            self.resolve(old.reference())?,
            self.resolve(new.reference())?,
        );
        if old == new {
            return Ok(Vec::new());
        }
        let mut uses = self.uses_of(old);
        uses.retain(|&(user, _)| user != new);
        let (from, to) = (self.store.number(old), self.store.number(new));
        if self.store.find(to) != Some(new) {
            return Err(AccessErrorKind::InvalidKey.because(format!(
                "nothing can refer to this #{to}: an earlier record has its number"
            )));
        }
        self.check_users_admit(old, &uses, self.store.shape(new))?;
        let schema = self.schema.clone();
        for &(user, slot) in &uses {
            let declared = self.store.shape(user).slots.get(slot).map(Slot::in_force);
            // The text of a faulty record keeps both references, and so must its values.
            let declared = declared.filter(|_| self.store.verbatim(user).is_none());
            let cell = self.store.values(user)[slot];
            let mut redirection = Redirection::new(&mut self.store, &schema, old, Some(new));
            let changed = redirection.apply(cell, declared.map(|it| &schema.dictionary()[it].ty));
            self.set_value(user, slot, changed.unwrap_or(cell));
        }
        let users = self.users_in(&uses);
        for user in uses.chunk_by(|a, b| a.0 == b.0).map(|same| same[0].0) {
            self.renumber_text(user, |number| if number == from { to } else { number });
        }
        if self.is_anchored(old) {
            self.sections.move_anchors(from, to);
        }
        self.finish_edit();
        Ok(users)
    }

    /// Takes an instance out of every list and OPTIONAL attribute that holds it, so that it can be
    /// removed, and gives the instances that changed. A required list may be left empty.
    ///
    /// # Errors
    ///
    /// If a required attribute, an ARRAY without OPTIONAL elements, an anchor, or an unknown or faulty
    /// record refers to it, or the key is not valid here.
    pub fn detach(&mut self, instance: impl Entity<Ref = Key>) -> Result<Vec<Key>, Error> {
        let index = self.resolve(instance.reference())?;
        let mut uses = self.uses_of(index);
        uses.retain(|&(user, _)| user != index);
        if self.is_anchored(index) {
            return Err(self.cannot_detach(index, "an anchor refers to it"));
        }
        let cells: Vec<_> = self.storing(|model| {
            let without = |&(user, slot): &_| model.without(user, slot, index);
            uses.iter().map(without).collect()
        })?;
        for (&(user, slot), cell) in uses.iter().zip(cells) {
            self.set_value(user, slot, cell);
        }
        self.finish_edit();
        Ok(self.users_in(&uses))
    }

    /// A value of `user` as it would be without its references to `target`.
    fn without(&mut self, user: Index, slot: usize, target: Index) -> Result<Cell, Error> {
        let (schema, number) = (self.schema.clone(), self.store.number(user));
        if self.store.verbatim(user).is_some() {
            let reason = format!("#{number} refers to it, and is an unknown or faulty record");
            return Err(self.cannot_detach(target, &reason));
        }
        let (dictionary, declared) = (schema.dictionary(), &self.store.shape(user).slots[slot]);
        let (attribute, may_be_empty) = (
            declared.in_force(),
            !is_unset_when_empty(dictionary, declared),
        );
        let cell = self.store.values(user)[slot];
        let mut redirection = Redirection::new(&mut self.store, &schema, target, None);
        match redirection.apply(cell, Some(&dictionary[attribute].ty)) {
            _ if redirection.breaks_array => {}
            Some(rest) if may_be_empty || self.store.list(rest) != Some(&[]) => return Ok(rest),
            _ if matches!(dictionary[attribute].kind, AttributeKind::Optional) => {
                return Ok(Cell::UNSET);
            }
            _ => {}
        }
        let name = dictionary.qualified_name(attribute);
        Err(self.cannot_detach(target, &format!("{name} of #{number} requires it")))
    }

    fn cannot_detach(&self, index: Index, reason: &str) -> Error {
        let number = self.store.number(index);
        AccessErrorKind::StillReferenced.because(format!("#{number} cannot be detached: {reason}"))
    }

    /// Each user and slot once.
    pub(super) fn uses_of(&self, index: Index) -> Vec<(Index, usize)> {
        let (users, slots) = self.reverse_index().uses(index);
        let slots = slots.iter().map(|&slot| slot as usize);
        let mut uses: Vec<_> = users.iter().copied().zip(slots).collect();
        uses.dedup();
        uses
    }

    fn users_in(&self, uses: &[(Index, usize)]) -> Vec<Key> {
        let by_user = uses.chunk_by(|a, b| a.0 == b.0);
        by_user.map(|same| self.key_of(same[0].0)).collect()
    }

    /// Fails if one of these attributes admits the instance `old`, and not one of this shape.
    pub(super) fn check_users_admit(
        &self,
        old: Index,
        uses: &[(Index, usize)],
        shape: &Shape,
    ) -> Result<(), Error> {
        let dictionary = self.schema.dictionary();
        for &(user, slot) in uses {
            let schema = self.schema_of(user);
            let slot = self.store.shape(user).slots.get(slot).into_iter();
            for &id in slot.flat_map(|slot| slot.narrowed.iter().chain([&slot.attribute])) {
                let ty = &dictionary[id].ty;
                if !admits(schema, ty, shape) && admits(schema, ty, self.store.shape(old)) {
                    let (name, number) = (dictionary.qualified_name(id), self.store.number(user));
                    let found = Some(shape.name(dictionary)).filter(|it| !it.is_empty());
                    return Err(AccessErrorKind::WrongType.because(format!(
                        "{name} of #{number} is {}, so it cannot refer to {}",
                        dictionary.type_name(ty),
                        found.as_deref().unwrap_or("an unknown record")
                    )));
                }
            }
        }
        Ok(())
    }

    fn renumber_text(&mut self, index: Index, replace: impl FnMut(u64) -> u64) {
        if let Some(text) = self.store.verbatim(index) {
            let text = renumbered(text, Some(self.store.count_numbers(index)), replace);
            let name = self.store.unknown_name(index).map(String::from);
            self.store.set_text(index, &text, name.as_deref());
        }
    }
}

/// Whether a value of the type can be, or have as an element, an instance of this shape.
fn admits(schema: &Schema, ty: &Type, shape: &Shape) -> bool {
    let dictionary = schema.dictionary();
    let is_member = |ty| match *dictionary.innermost(ty) {
        Type::Entity(entity) => shape.is(entity),
        Type::Named(select) => shape.is_in(dictionary.root(select)),
        Type::Simple(simple) => matches!(simple, Simple::Generic | Simple::GenericEntity),
        _ => false,
    };
    is_member(ty)
        || matches!(*dictionary.innermost(ty), Type::Named(select)
            if dictionary.alternatives(schema.view(), select).into_iter().any(is_member))
}

/// Makes values in which the references to one instance go to another, or are gone.
struct Redirection<'a> {
    store: &'a mut Store,
    dictionary: &'a Dictionary,
    from: Cell,
    to: Option<Cell>,
    /// Whether an element has gone whose position must be filled.
    breaks_array: bool,
}

impl<'a> Redirection<'a> {
    fn new(store: &'a mut Store, schema: &'a Schema, from: Index, to: Option<Index>) -> Self {
        Self {
            store,
            dictionary: schema.dictionary(),
            from: Cell::to(from),
            to: to.map(Cell::to),
            breaks_array: false,
        }
    }

    /// None if the value as a whole is gone.
    fn apply(&mut self, cell: Cell, ty: Option<&Type>) -> Option<Cell> {
        if cell == self.from {
            return self.to;
        }
        match self.store.view(cell) {
            Stored::List(items) => {
                let items = self.apply_to_items(items.to_vec(), ty);
                Some(self.store.heap_mut().push_list(&items))
            }
            Stored::Typed { ty: own, value, .. } => {
                let own = own.filter(|_| ty.is_some()).map(Type::Named);
                let inner = self.apply(value, own.as_ref())?;
                Some(self.store.rewrap(cell, inner))
            }
            _ => Some(cell),
        }
    }

    fn apply_to_items(&mut self, mut items: Vec<Cell>, ty: Option<&Type>) -> Vec<Cell> {
        let aggregate = ty.and_then(|ty| self.dictionary.aggregate(ty));
        let kind = aggregate.map(|it| it.kind);
        if kind == Some(AggregateKind::Set) && self.to.is_some_and(|to| items.contains(&to)) {
            items.retain(|&item| item != self.from);
        }
        items.retain_mut(|item| {
            let changed = self.apply(*item, aggregate.map(|it| &it.element));
            let is_hole = changed.is_none() && kind == Some(AggregateKind::Array);
            self.breaks_array |= is_hole && aggregate.is_some_and(|it| !it.allows_holes());
            *item = changed.unwrap_or(Cell::UNSET);
            changed.is_some() || is_hole
        });
        items
    }
}
