//! From an instance number to its record, in memory that follows the count of instances.

use std::collections::HashMap;

use super::Index;

const VACANT: u32 = u32::MAX;
/// The table may have this many entries for each instance. A hash map takes about as much.
const SPARSENESS: u64 = 6;

#[derive(Clone, Debug, Default)]
pub(super) struct Numbering {
    first: u64,
    /// The numbers from `first` on.
    table: Vec<u32>,
    /// The others. A file chooses these keys, so the hash is the one that resists collisions.
    scattered: HashMap<u64, Index>,
}

impl Numbering {
    /// An empty numbering whose table suits these numbers.
    pub(super) fn sized_for(numbers: &[u64]) -> Self {
        let first = numbers.iter().copied().min().unwrap_or(0);
        let reach = numbers.len() as u64 * SPARSENESS + 1024;
        let offsets = numbers.iter().map(|number| number - first);
        let len = offsets
            .filter(|&offset| offset < reach)
            .max()
            .map_or(0, |last| last + 1);
        Self {
            first,
            table: vec![VACANT; len as usize],
            scattered: HashMap::new(),
        }
    }

    #[inline]
    fn position(&self, number: u64) -> usize {
        usize::try_from(number.wrapping_sub(self.first)).unwrap_or(usize::MAX)
    }

    #[inline]
    pub(super) fn get(&self, number: u64) -> Option<Index> {
        match self.table.get(self.position(number)) {
            Some(&VACANT) | None => self.scattered.get(&number).copied(),
            Some(&index) => Some(Index(index)),
        }
    }

    /// Adds a number that is not there yet.
    #[inline]
    pub(super) fn insert(&mut self, number: u64, index: Index) {
        if self.table.is_empty() {
            self.first = number;
        }
        let position = self.position(number);
        if let Some(entry) = self.table.get_mut(position) {
            *entry = index.0;
        } else if position == self.table.len() {
            self.table.push(index.0);
        } else {
            self.scattered.insert(number, index);
        }
    }

    pub(super) fn remove(&mut self, number: u64) {
        let position = self.position(number);
        if let Some(entry) = self.table.get_mut(position) {
            *entry = VACANT;
        }
        self.scattered.remove(&number);
    }
}
