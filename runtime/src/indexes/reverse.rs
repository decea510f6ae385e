//! For each instance, who refers to it.

use crate::store::{Cell, Index, Store, Stored};

/// One entry for each reference, grouped by target and then in order of user.
pub(crate) struct ReverseIndex {
    /// Where each target's entries start, and one more for the end.
    starts: Vec<u32>,
    users: Vec<Index>,
    /// The position, among its user's values, of the one that holds the reference.
    slots: Vec<u32>,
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
        }
    }

    /// The users, once for each reference, and the slot of each.
    #[inline]
    pub(crate) fn uses(&self, target: Index) -> (&[Index], &[u32]) {
        let target = target.0 as usize;
        let entries = self.starts[target] as usize..self.starts[target + 1] as usize;
        (&self.users[entries.clone()], &self.slots[entries])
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

fn for_each_reference_in(store: &Store, cells: &[Cell], visit: &mut impl FnMut(Index)) {
    for &cell in cells {
        for_each_reference(store, cell, visit);
    }
}
