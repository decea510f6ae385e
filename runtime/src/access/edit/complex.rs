//! Creating an instance of several entities at once.

use std::marker::PhantomData;

use super::AttributeValues;
use crate::access::{Declaration, Draft, Entity, Key, NewEntity};
use crate::dictionary::RecordForm;
use crate::tables::EntityId;
use crate::{Error, Model, Schema};

/// Entities, each with its values in Part 21 order, or with none.
type Parts = Vec<(Declaration, Vec<Draft<Key>>)>;

/// The parts of a new complex instance, for [`Model::create_complex`].
///
/// A millimetre is `Complex::new(NewSiUnit { prefix, name }).and::<LengthUnit>()`. Parts that share
/// a supertype must agree on its values.
#[derive(Clone, Debug)]
#[must_use]
pub struct Complex<T> {
    parts: Parts,
    first: PhantomData<T>,
}

impl<T: Entity<Ref = Key>> Complex<T> {
    /// Starts with the entity as which the instance is returned.
    pub fn new(first: impl NewEntity<Entity = T>) -> Self {
        Self {
            parts: vec![(T::DECLARATION, first.values())],
            first: PhantomData,
        }
    }

    /// Adds an entity with its values.
    pub fn with<N: NewEntity>(mut self, part: N) -> Self {
        self.parts.push((N::Entity::DECLARATION, part.values()));
        self
    }

    /// Adds an entity whose attributes the other parts give or derive.
    pub fn and<E: Entity<Ref = Key>>(mut self) -> Self {
        self.parts.push((E::DECLARATION, Vec::new()));
        self
    }
}

impl Model {
    /// Adds a complex instance.
    ///
    /// # Errors
    ///
    /// As [`create`](Self::create), and if the parts disagree or leave a required attribute out.
    pub fn create_complex<T: Entity<Ref = Key>>(
        &mut self,
        complex: Complex<T>,
    ) -> Result<T, Error> {
        self.create_parts(complex.parts).map(T::wrap)
    }

    fn create_parts(&mut self, parts: Parts) -> Result<Key, Error> {
        let (entities, values) = self.values_of_parts(&self.schema.clone(), parts)?;
        let shape = self.shape_combining(&entities);
        self.insert(shape, &values)
    }

    /// The entities, and the attribute that each value is for.
    pub(super) fn values_of_parts(
        &mut self,
        schema: &Schema,
        parts: Parts,
    ) -> Result<(Vec<EntityId>, AttributeValues), Error> {
        let (mut entities, mut values) = (Vec::new(), Vec::new());
        for (declaration, drafts) in parts {
            let entity = self.entity_known_to(schema, declaration)?;
            let shape = self.intern(RecordForm::Simple(entity));
            let slots = self.store.shapes()[shape as usize]
                .slots
                .iter()
                .filter(|slot| !slot.is_derived);
            values.extend(slots.map(|slot| slot.attribute).zip(drafts));
            entities.push(entity);
        }
        Ok((entities, values))
    }
}
