//! What is worked out from a model's store on demand, and dropped when it changes.

mod populations;
mod reverse;

use std::sync::OnceLock;

use populations::Populations;
pub(crate) use reverse::{ReverseIndex, for_each_reference};

use crate::Model;
use crate::access::ComputedInstances;
use crate::store::Index;
use crate::tables::EntityId;

#[derive(Default)]
pub(crate) struct Indexes {
    reverse: OnceLock<ReverseIndex>,
    populations: OnceLock<Populations>,
    pub computed: ComputedInstances,
}

impl Model {
    #[inline]
    pub(crate) fn reverse_index(&self) -> &ReverseIndex {
        self.indexes
            .reverse
            .get_or_init(|| ReverseIndex::new(&self.store))
    }

    fn populations(&self) -> &Populations {
        self.indexes
            .populations
            .get_or_init(|| Populations::new(self))
    }

    /// The instances of an entity and of its subtypes, in order.
    pub(crate) fn population(&self, entity: EntityId) -> &[Index] {
        self.populations().of_entity(&self.store, entity)
    }

    /// The instances that have this shape id, in order.
    pub(crate) fn of_shape(&self, shape: usize) -> &[Index] {
        self.populations().of_shape(shape)
    }
}
