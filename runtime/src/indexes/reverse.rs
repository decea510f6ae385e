//! For each instance, who refers to it.

use rustc_hash::FxHashMap;

use super::sorted::{Change, SortedInstances};
use crate::store::{Cell, Index, Store, Stored};
use crate::tables::AttributeId;

/// One entry for each reference, grouped by target and then in order of user.
pub(crate) struct ReverseIndex {
    /// Where each target's entries start, and one more for the end.
    starts: Vec<u32>,
    users: Vec<Index>,
    /// The position, among its user's values, of the one that holds the reference.
    slots: Vec<u32>,
    /// The targets whose users have changed since, with all their entries.
    edited: FxHashMap<Index, SortedInstances<u32>>,
}

impl ReverseIndex {
    pub(super) fn new(store: &Store) -> Self {
        let mut starts = vec![0_u32; store.capacity() + 2];
        for user in store.indices() {
            for &cell in store.values(user) {
                for_each_reference(store, cell, &mut |target| {
                    starts[target.0 as usize + 2] += 1
                });
            }
        }
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let (mut users, mut slots) = (vec![Index(0); total as usize], vec![0; total as usize]);
        // Each target's cursor sits one place up, and ends as the start of the next target.
        for user in store.indices() {
            for (&cell, slot) in store.values(user).iter().zip(0..) {
                for_each_reference(store, cell, &mut |target| {
                    let cursor = &mut starts[target.0 as usize + 1];
                    users[*cursor as usize] = user;
                    slots[*cursor as usize] = slot;
                    *cursor += 1;
                });
            }
        }
        Self {
            starts,
            users,
            slots,
            edited: FxHashMap::default(),
        }
    }

    /// The users, once for each reference, and the slot of each.
    #[inline]
    pub(crate) fn uses(&self, target: Index) -> (&[Index], &[u32]) {
        match self.edited.get(&target) {
            Some(uses) => uses.get(),
            None => self.as_built(target),
        }
    }

    #[inline]
    fn as_built(&self, target: Index) -> (&[Index], &[u32]) {
        let target = target.0 as usize;
        let Some(&[start, end]) = self.starts.get(target..target + 2) else {
            return (&[], &[]);
        };
        let entries = start as usize..end as usize;
        (&self.users[entries.clone()], &self.slots[entries])
    }

    /// The number of references to an instance.
    pub(crate) fn count(&self, target: Index) -> usize {
        (self.edited.get(&target)).map_or_else(|| self.as_built(target).0.len(), |it| it.len())
    }

    /// Adds some of the first users, in the same time for any number of them.
    pub(crate) fn sample_users(&self, target: Index, found: &mut Vec<Index>) {
        const FEW: usize = 8;
        match self.edited.get(&target) {
            Some(uses) => found.extend(uses.sample(FEW)),
            None => found.extend(self.as_built(target).0.iter().take(FEW)),
        }
    }

    pub(super) fn change(&mut self, target: Index, user: Index, slot: u32, change: Change) {
        if !self.edited.contains_key(&target) {
            let (users, slots) = self.as_built(target);
            let uses = SortedInstances::new((users.to_vec(), slots.to_vec()));
            self.edited.insert(target, uses);
        }
        if let Some(uses) = self.edited.get_mut(&target) {
            uses.change((user, slot), change);
        }
    }

    /// Whether the edited targets take so much memory that it pays to build the index anew.
    pub(super) fn is_worn(&self, store: &Store) -> bool {
        self.edited.len() > 64 + (store.heap().extent().cells + store.capacity()) / 32
    }
}

/// Visits the references in a value, through lists and typed values.
#[inline]
pub(crate) fn for_each_reference(store: &Store, cell: Cell, visit: &mut impl FnMut(Index)) {
    match store.view(cell) {
        Stored::Reference(target) => visit(target),
        Stored::List(cells) => for_each_reference_in(store, cells, visit),
        Stored::Typed { value, .. } => for_each_reference_in(store, &[value], visit),
        _ => {}
    }
}

pub(crate) fn for_each_reference_in(store: &Store, cells: &[Cell], visit: &mut impl FnMut(Index)) {
    for &cell in cells {
        for_each_reference(store, cell, visit);
    }
}

/// Visits what a user refers to in an attribute, as this index has it, even where rules read it as `?`.
#[inline]
pub(crate) fn for_each_reference_through(
    store: &Store,
    user: Index,
    attribute: AttributeId,
    visit: &mut impl FnMut(Index),
) {
    let slots = store.shape(user).slots.iter().zip(store.values(user));
    for (_, &cell) in slots.filter(|(slot, _)| slot.attribute == attribute) {
        for_each_reference(store, cell, visit);
    }
}
