//! Changing the entity of an instance.

use super::AttributeValues;
use crate::access::{Data, Declaration, Draft, Entity, Key, NewEntity};
use crate::dictionary::{Access, Shape, Slot};
use crate::store::{Cell, Index};
use crate::validate::fits_slot;
use crate::{Error, Model};

impl Model {
    /// Makes an instance one of another entity. It keeps its number, its place and its users.
    ///
    /// It also keeps each value that the new entity has an attribute of the same name for, if the
    /// value is of that attribute's type. Other values are dropped. Its earlier keys still work where
    /// their type still fits.
    ///
    /// # Errors
    ///
    /// If a required attribute is left without a value, an attribute that refers to the instance cannot
    /// hold the new entity, the schema lacks that, or the key is not valid here.
    pub fn retype<T: Entity<Ref = Key>>(
        &mut self,
        instance: impl Entity<Ref = Key>,
    ) -> Result<T, Error> {
        (self.retype_as(instance.reference(), T::DECLARATION, Vec::new())).map(T::wrap)
    }

    /// Like [`retype`](Self::retype), with all values given anew.
    ///
    /// # Errors
    ///
    /// As for [`retype`](Self::retype) and [`create`](Self::create).
    pub fn retype_with<N: NewEntity>(
        &mut self,
        instance: impl Entity<Ref = Key>,
        new: N,
    ) -> Result<N::Entity, Error> {
        let key = self.retype_as(instance.reference(), N::Entity::DECLARATION, new.values())?;
        Ok(Entity::wrap(key))
    }

    /// Like [`retype`](Self::retype), to one entity or to a complex instance of several. The values that
    /// are given take the place of those that it would keep.
    ///
    /// # Errors
    ///
    /// As for [`retype`](Self::retype) and [`create_named`](Self::create_named).
    pub fn retype_named<'a>(
        &mut self,
        instance: impl Entity<Ref = Key>,
        entities: &[&str],
        attributes: impl IntoIterator<Item = (&'a str, Data)>,
    ) -> Result<Key, Error> {
        let index = self.resolve(instance.reference())?;
        let schema = self.schema_of(index).clone();
        let (shape_id, values) = self.named_values(&schema, entities, attributes)?;
        self.reshape(index, shape_id, &values)
    }

    fn retype_as(
        &mut self,
        key: Key,
        declaration: Declaration,
        drafts: Vec<Draft<Key>>,
    ) -> Result<Key, Error> {
        let index = self.resolve(key)?;
        let schema = self.schema_of(index).clone();
        let (entities, values) = self.values_of_parts(&schema, vec![(declaration, drafts)])?;
        let shape_id = self.shape_combining(&entities);
        self.reshape(index, shape_id, &values)
    }

    fn reshape(
        &mut self,
        index: Index,
        shape_id: u32,
        values: &AttributeValues,
    ) -> Result<Key, Error> {
        let shape = &self.store.shapes()[shape_id as usize];
        let uses = self.uses_of(index, index);
        self.check_users_admit(index, &uses, shape)?;
        let kept = self.values_kept(index, shape);
        let cells = self.store_values(shape_id, values, &kept)?;
        self.overwrite_record(index, shape_id, &cells);
        self.finish_edit();
        Ok(self.key_of(index))
    }

    /// For each slot of the new shape, the instance's value for it. No value serves twice.
    fn values_kept(&self, index: Index, new: &Shape) -> Vec<Option<Cell>> {
        let (dictionary, old) = (self.schema.dictionary(), self.store.shape(index));
        let mut unused: Vec<_> = self.store.values(index).iter().map(Some).collect();
        let name = |slot: &Slot| &*dictionary[slot.in_force()].name;
        let mut keep = |slot: &Slot| {
            let is_namesake = |it: &Slot| {
                new.access(it.attribute).is_none() && name(it).eq_ignore_ascii_case(name(slot))
            };
            let position = match old.access(slot.attribute) {
                Some(Access::Slot(position)) => position as usize,
                _ => old.slots.iter().position(is_namesake)?,
            };
            let cell = *unused[position].take()?;
            let is_as_before = old.slots[position].in_force() == slot.in_force();
            let is_value = !matches!(cell, Cell::UNSET | Cell::ABSENT | Cell::DERIVED);
            if self.refusing_declaration(slot, cell, index, new).is_some() {
                return None;
            }
            // A fault that the instance already had is left to validation.
            (is_as_before && cell == Cell::UNSET
                || is_value && (is_as_before || fits_slot(self, index, slot, cell)))
            .then_some(cell)
        };
        new.slots.iter().map(&mut keep).collect()
    }
}
