//! The instances of a generated entity type.

use std::marker::PhantomData;
use std::{fmt, slice};

use super::{Entity, Instance, Key};
use crate::store::Index;
use crate::{Error, Model};

impl Model {
    /// The instances of an entity and of its subtypes, in order.
    ///
    /// # Errors
    ///
    /// If the model's schema lacks the entity, or the type was not generated together with that
    /// schema, as when an IFC4 model is asked for the walls of IFC2X3.
    pub fn try_all<T: Entity<Ref = Key>>(&self) -> Result<Instances<'_, T>, Error> {
        let entity = self.entity_of_any_schema(T::DECLARATION)?;
        Ok(Instances::new(self, self.population(entity)))
    }

    /// Like [`try_all`](Self::try_all), but it gives no instances where that gives an error.
    pub fn all<'m, T: Entity<Ref = Key>>(
        &'m self,
    ) -> impl DoubleEndedIterator<Item = T::With<Instance<'m>>> + ExactSizeIterator + Clone {
        let entity = T::DECLARATION.entity_in(self);
        Instances::<T>::new(self, entity.map_or(&[], |it| self.population(it)))
    }
}

/// The instances of an entity, from [`Model::try_all`].
#[derive(Clone)]
pub struct Instances<'m, T> {
    model: &'m Model,
    indices: slice::Iter<'m, Index>,
    entity: PhantomData<fn() -> T>,
}

impl<'m, T: Entity<Ref = Key>> Instances<'m, T> {
    fn new(model: &'m Model, indices: &'m [Index]) -> Self {
        Self {
            model,
            indices: indices.iter(),
            entity: PhantomData,
        }
    }

    /// Their keys, to loop over while the model is edited.
    pub fn keys(self) -> Vec<T> {
        let keys = self.indices.map(|&index| self.model.key_of(index));
        keys.map(T::wrap).collect()
    }

    #[inline]
    fn handle(&self, index: Option<&Index>) -> Option<T::With<Instance<'m>>> {
        Some(Entity::wrap(Instance::stored(self.model, *index?)))
    }
}

impl<'m, T: Entity<Ref = Key>> Iterator for Instances<'m, T> {
    type Item = T::With<Instance<'m>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let index = self.indices.next();
        self.handle(index)
    }

    #[inline]
    fn nth(&mut self, skipped: usize) -> Option<Self::Item> {
        let index = self.indices.nth(skipped);
        self.handle(index)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }
}

impl<T: Entity<Ref = Key>> DoubleEndedIterator for Instances<'_, T> {
    fn next_back(&mut self) -> Option<Self::Item> {
        let index = self.indices.next_back();
        self.handle(index)
    }
}

impl<T: Entity<Ref = Key>> ExactSizeIterator for Instances<'_, T> {}

impl<T> fmt::Debug for Instances<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Instances")
            .field("len", &self.indices.len())
            .finish()
    }
}
