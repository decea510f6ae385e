//! Changing every reference to an instance.

use super::list::is_unset_when_empty;
use super::redirection::Redirection;
use crate::access::{AccessErrorKind, Entity, Key};
use crate::dictionary::Slot;
use crate::indexes::ListSlot;
use crate::part21::scan::renumbered;
use crate::store::{Cell, Index};
use crate::tables::{AggregateKind, AttributeKind};
use crate::{Error, Model};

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
        let old = self.resolve(old.reference())?;
        let new = self.resolve_referable(new.reference())?;
        if old == new {
            return Ok(Vec::new());
        }
        let uses = self.uses_of(old, new);
        let (from, to) = (self.store.number(old), self.store.number(new));
        self.check_users_admit(old, &uses, self.store.shape(new))?;
        let schema = self.schema.clone();
        let places = uses
            .iter()
            .map(|&(user, slot)| self.only_place_in_list(user, slot, old));
        for (&(user, slot), place) in uses.iter().zip(Vec::from_iter(places)) {
            if let Some((list, position)) = place {
                let items = self.store.items_at(list.place);
                let is_repeat = self.kind_of(list) == Some(AggregateKind::Set)
                    && items.contains(&Cell::to(new));
                self.remove_item(list, position);
                if !is_repeat {
                    self.insert_item(list, position, Cell::to(new));
                }
                continue;
            }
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
    /// removed, and gives the instances that changed. A required or inner list may be left empty.
    ///
    /// # Errors
    ///
    /// If a required attribute, an ARRAY without OPTIONAL elements, an anchor, or an unknown or faulty
    /// record refers to it, or the key is not valid here.
    pub fn detach(&mut self, instance: impl Entity<Ref = Key>) -> Result<Vec<Key>, Error> {
        let index = self.resolve(instance.reference())?;
        let uses = self.uses_of(index, index);
        if self.is_anchored(index) {
            return Err(self.cannot_detach(index, "an anchor refers to it"));
        }
        let (mut in_place, mut whole) = (Vec::new(), Vec::new());
        for &(user, slot) in &uses {
            let is_plain = |&(list, _): &(ListSlot, _)| {
                self.kind_of(list) != Some(AggregateKind::Array)
                    && self.store.items_at(list.place).len() > 1
            };
            match self.only_place_in_list(user, slot, index).filter(is_plain) {
                Some(place) => in_place.push(place),
                None => whole.push((user, slot)),
            }
        }
        let cells: Vec<_> = self.storing(|model| {
            let without = |&(user, slot): &_| model.without(user, slot, index);
            whole.iter().map(without).collect()
        })?;
        for ((user, slot), cell) in whole.into_iter().zip(cells) {
            self.set_value(user, slot, cell);
        }
        (in_place.into_iter()).for_each(|(list, position)| self.remove_item(list, position));
        self.finish_edit();
        Ok(self.users_in(&uses))
    }

    /// The list and the position, if a value of a sound record has `target` once, and as an element.
    /// That is the usual case, and needs no copy of a list that may be long.
    fn only_place_in_list(
        &self,
        owner: Index,
        slot: usize,
        target: Index,
    ) -> Option<(ListSlot, usize)> {
        let items = self.store.list(self.store.values(owner)[slot])?;
        let (users, slots) = self.reverse_index().uses(target);
        let own = users.partition_point(|&it| it < owner)..users.partition_point(|&it| it <= owner);
        let is_once = slots[own].iter().filter(|&&it| it as usize == slot).count() == 1;
        let place = self
            .store
            .list_place(owner, slot)
            .filter(|_| is_once && self.store.verbatim(owner).is_none())?;
        let position = items.iter().position(|&it| it == Cell::to(target))?;
        Some((ListSlot { owner, slot, place }, position))
    }

    fn kind_of(&self, list: ListSlot) -> Option<AggregateKind> {
        let dictionary = self.schema.dictionary();
        let attribute = self.store.shape(list.owner).slots[list.slot].in_force();
        Some(dictionary.aggregate(&dictionary[attribute].ty)?.kind)
    }

    /// A value of `user` as it would be without its references to `target`.
    fn without(&mut self, user: Index, slot: usize, target: Index) -> Result<Cell, Error> {
        let (schema, number) = (self.schema.clone(), self.store.number(user));
        if self.store.verbatim(user).is_some() {
            let reason = format!(
                "#{number} refers to it, and cannot be edited because its \
                entity is unknown or its text has an error"
            );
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

    /// Each user and slot once, but for those of the `spared` user.
    pub(super) fn uses_of(&self, index: Index, spared: Index) -> Vec<(Index, usize)> {
        let (users, slots) = self.reverse_index().uses(index);
        let slots = slots.iter().map(|&slot| slot as usize);
        let mut uses: Vec<_> = users.iter().copied().zip(slots).collect();
        uses.retain(|&(user, _)| user != spared);
        uses.dedup();
        uses
    }

    fn users_in(&self, uses: &[(Index, usize)]) -> Vec<Key> {
        let by_user = uses.chunk_by(|a, b| a.0 == b.0);
        by_user.map(|same| self.key_of(same[0].0)).collect()
    }

    fn renumber_text(&mut self, index: Index, replace: impl FnMut(u64) -> u64) {
        if let Some(text) = self.store.verbatim(index) {
            let text = renumbered(text, Some(self.store.count_numbers(index)), replace);
            let name = self.store.unknown_name(index).map(String::from);
            self.store.set_text(index, &text, name.as_deref());
        }
    }
}
