//! What is worked out from a model's store on demand, and kept up to date as it changes.

mod extents;
mod members;
mod reverse;
mod sorted;
mod upkeep;

use std::sync::OnceLock;

pub(crate) use extents::Extents;
pub(crate) use members::PopulationMembers;
pub(crate) use reverse::{
    ReverseIndex, for_each_reference, for_each_reference_in, for_each_reference_through,
};
pub(crate) use upkeep::ListSlot;

use crate::Model;
use crate::access::ComputedInstances;
use crate::store::Index;
use crate::tables::EntityId;

#[derive(Default)]
pub(crate) struct Indexes {
    reverse: OnceLock<ReverseIndex>,
    extents: OnceLock<Extents>,
    pub computed: ComputedInstances,
}

impl Model {
    #[inline]
    pub(crate) fn reverse_index(&self) -> &ReverseIndex {
        self.indexes
            .reverse
            .get_or_init(|| ReverseIndex::new(&self.store))
    }

    pub(crate) fn extents(&self) -> &Extents {
        self.indexes
            .extents
            .get_or_init(|| Extents::new(self, self.store.indices()))
    }

    /// The instances of an entity and of its subtypes, in order.
    pub(crate) fn population(&self, entity: EntityId) -> &[Index] {
        self.extents().of_entity(&self.store, entity)
    }
}
