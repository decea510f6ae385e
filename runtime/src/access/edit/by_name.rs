//! Creating and setting by name, for programs without generated code. Names match in any letter case.

use super::{AttributeValues, ListMut};
use crate::access::{AccessErrorKind, Data, Encode, Entity, Key};
use crate::tables::AttributeId;
use crate::{Error, Model, Schema};

impl Model {
    /// Adds an instance of one entity, or a complex instance of several. An OPTIONAL attribute may be
    /// left out; a required one may be given as [`Data::Unset`] and set later. Types, bounds and
    /// rules are left to [`validate`](Self::validate).
    ///
    /// # Errors
    ///
    /// If a name is unknown, a required attribute is left out, a key is not valid here, or a value
    /// cannot be written in Part 21.
    pub fn create_named<'a>(
        &mut self,
        entities: &[&str],
        attributes: impl IntoIterator<Item = (&'a str, Data)>,
    ) -> Result<Key, Error> {
        let (shape_id, values) = self.named_values(&self.schema.clone(), entities, attributes)?;
        self.insert(shape_id, &values)
    }

    /// The shape that combines these entities, and the attribute that each value is for.
    pub(super) fn named_values<'a>(
        &mut self,
        schema: &Schema,
        entities: &[&str],
        attributes: impl IntoIterator<Item = (&'a str, Data)>,
    ) -> Result<(u32, AttributeValues), Error> {
        let entities = entities
            .iter()
            .map(|name| schema.entity_named(name))
            .collect::<Result<Vec<_>, _>>()?;
        if entities.is_empty() {
            return Err(
                AccessErrorKind::UnknownName.because("an instance needs at least one entity")
            );
        }
        let shape_id = self.shape_combining(&entities);
        let shape = &self.store.shapes()[shape_id as usize];
        let mut values = Vec::new();
        for (name, data) in attributes {
            let attribute = schema.attribute_named(shape, name)?;
            self.stored_slot(shape, attribute)?;
            values.push((attribute, data.encode()));
        }
        Ok((shape_id, values))
    }

    /// Sets an explicit attribute, named `name` or `Entity.name`.
    ///
    /// # Errors
    ///
    /// If there is no such explicit attribute, a key is not valid here, or the value cannot be written
    /// in Part 21.
    pub fn set(
        &mut self,
        instance: impl Entity<Ref = Key>,
        attribute: &str,
        value: impl Into<Data>,
    ) -> Result<(), Error> {
        let key = instance.reference();
        let attribute = self.attribute_of(key, attribute)?;
        key.__set(self, attribute, &value.into())
    }

    /// An explicit attribute that is a LIST, SET, BAG or ARRAY, to change in place.
    ///
    /// # Errors
    ///
    /// If there is no such attribute, or the key is not valid here.
    pub fn list_mut(
        &mut self,
        instance: impl Entity<Ref = Key>,
        attribute: &str,
    ) -> Result<ListMut<'_, Data>, Error> {
        let key = instance.reference();
        let attribute = self.attribute_of(key, attribute)?;
        Ok(key.__list(self, attribute))
    }

    fn attribute_of(&self, key: Key, name: &str) -> Result<AttributeId, Error> {
        let index = self.resolve(key)?;
        (self.schema_of(index)).attribute_named(self.store.shape(index), name)
    }
}
