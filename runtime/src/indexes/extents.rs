//! The instances of each entity.

use std::sync::OnceLock;

use super::sorted::{Change, SortedInstances};
use crate::Model;
use crate::store::{Index, Store};
use crate::tables::EntityId;

pub(crate) struct Extents {
    /// The last shapes are missing until they have an instance.
    by_shape: Vec<SortedInstances<()>>,
    by_entity: Box<[OnceLock<Box<SortedInstances<()>>>]>,
}

impl Extents {
    pub(crate) fn new(model: &Model, members: impl Iterator<Item = Index>) -> Self {
        let store = &model.store;
        let mut by_shape = vec![Vec::new(); store.shapes().len()];
        for index in members {
            by_shape[store.shape_id(index) as usize].push(index);
        }
        let entities = &model.schema().dictionary().entities;
        Self {
            by_shape: by_shape.into_iter().map(Into::into).collect(),
            by_entity: entities.iter().map(|_| OnceLock::new()).collect(),
        }
    }

    pub(crate) fn has_shape(&self, shape: usize) -> bool {
        self.by_shape.get(shape).is_some_and(|it| it.len() > 0)
    }

    pub(crate) fn of_entity(&self, store: &Store, entity: EntityId) -> &[Index] {
        let extent = self.by_entity[entity.0 as usize].get_or_init(|| {
            let shapes = store.shapes().iter().zip(&self.by_shape);
            let runs: Vec<_> = shapes
                .filter(|(shape, _)| shape.is(entity))
                .map(|(_, run)| run.get().0)
                .collect();
            let mut extent = runs.concat();
            // The stable sort merges the runs that it finds.
            extent.sort();
            Box::new(extent.into())
        });
        extent.get().0
    }

    /// Adds or removes a record, with the shape that it has in the store.
    pub(super) fn change(&mut self, store: &Store, index: Index, change: Change) {
        (self.by_shape).resize_with(store.shapes().len(), || Vec::new().into());
        self.by_shape[store.shape_id(index) as usize].change((index, ()), change);
        for entity in &store.shape(index).lineage {
            if let Some(extent) = self.by_entity[entity.0 as usize].get_mut() {
                extent.change((index, ()), change);
            }
        }
    }
}
