//! Where the attributes of one shape get their values.
//!
//! Every attribute that a rule reads is looked up here, and the next read mostly waits for it. This
//! table answers with one load, where a general hash map needs three in a row.

use super::Access;
use crate::tables::AttributeId;

/// Open addressing. At least half of the entries are empty, and their number is a power of two.
#[derive(Debug)]
pub(super) struct AccessTable(Box<[Option<(AttributeId, Access)>]>);

impl AccessTable {
    /// No attribute may come twice.
    pub(super) fn new(entries: impl ExactSizeIterator<Item = (AttributeId, Access)>) -> Self {
        let mut table = Self(vec![None; (4 * entries.len()).next_power_of_two()].into());
        for entry in entries {
            table.0[table.place_of(entry.0)] = Some(entry);
        }
        table
    }

    #[inline]
    pub(super) fn get(&self, attribute: AttributeId) -> Option<Access> {
        self.0[self.place_of(attribute)].map(|(_, access)| access)
    }

    /// Its entry, or the empty one where it would be.
    #[inline]
    fn place_of(&self, attribute: AttributeId) -> usize {
        let (AttributeId(entity, position), mask) = (attribute, self.0.len() - 1);
        let hash =
            (u64::from(entity.0) << 16 ^ u64::from(position)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let mut place = (hash >> 40) as usize & mask;
        while self.0[place].is_some_and(|(other, _)| other != attribute) {
            place = (place + 1) & mask;
        }
        place
    }
}
