//! The instances of each entity.

use std::sync::OnceLock;

use crate::Model;
use crate::store::{Index, Store};
use crate::tables::EntityId;

pub(crate) struct Extents {
    by_shape: Vec<Vec<Index>>,
    by_entity: Box<[OnceLock<Vec<Index>>]>,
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
            by_shape,
            by_entity: entities.iter().map(|_| OnceLock::new()).collect(),
        }
    }

    pub(crate) fn of_shape(&self, shape: usize) -> &[Index] {
        &self.by_shape[shape]
    }

    pub(crate) fn of_entity(&self, store: &Store, entity: EntityId) -> &[Index] {
        self.by_entity[entity.0 as usize].get_or_init(|| {
            let shapes = store.shapes().iter().zip(&self.by_shape);
            let runs: Vec<_> = shapes
                .filter(|(shape, _)| shape.is(entity))
                .map(|(_, run)| &run[..])
                .collect();
            let mut extent = runs.concat();
            // The stable sort merges the runs that it finds.
            extent.sort();
            extent
        })
    }
}
