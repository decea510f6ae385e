//! The instances of each entity.

use std::sync::OnceLock;

use crate::Model;
use crate::store::{Index, Store};
use crate::tables::EntityId;

pub(super) struct Populations {
    by_shape: Vec<Vec<Index>>,
    by_entity: Box<[OnceLock<Vec<Index>>]>,
}

impl Populations {
    pub(super) fn new(model: &Model) -> Self {
        let store = &model.store;
        let mut by_shape = vec![Vec::new(); store.shapes().len()];
        for index in store.indices() {
            by_shape[store.shape_id(index) as usize].push(index);
        }
        let entities = &model.schema().dictionary().entities;
        Self {
            by_shape,
            by_entity: entities.iter().map(|_| OnceLock::new()).collect(),
        }
    }

    pub(super) fn of_shape(&self, shape: usize) -> &[Index] {
        &self.by_shape[shape]
    }

    pub(super) fn of_entity(&self, store: &Store, entity: EntityId) -> &[Index] {
        self.by_entity[entity.0 as usize].get_or_init(|| {
            let shapes = store.shapes().iter().zip(&self.by_shape);
            let runs: Vec<_> = shapes
                .filter(|(shape, _)| shape.is(entity))
                .map(|(_, run)| &run[..])
                .collect();
            let mut population = runs.concat();
            // The stable sort merges the runs that it finds.
            population.sort();
            population
        })
    }
}
