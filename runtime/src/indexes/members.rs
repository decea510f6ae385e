//! Some of a model's instances, which rules see as if there were no others.

use fixedbitset::FixedBitSet;

use super::Extents;
use crate::Model;
use crate::store::Index;

pub(crate) struct PopulationMembers {
    set: FixedBitSet,
    pub extents: Extents,
}

impl PopulationMembers {
    /// The set has the position of each.
    pub(crate) fn new(model: &Model, set: FixedBitSet) -> Self {
        let extents = Extents::new(model, set.ones().map(|position| Index(position as u32)));
        Self { set, extents }
    }

    #[inline]
    pub(crate) fn has(&self, index: Index) -> bool {
        self.set.contains(index.0 as usize)
    }
}
