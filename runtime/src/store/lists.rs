//! Lists that change in place.
//!
//! A list from a file has no room to grow. Its first change moves it to the end of the heap, behind a
//! cell with its length and its room, which is a power of two. So `(a,b,c)` becomes `[3 of 4] a b c _`.
//! The next push fills the gap, and the one after that moves the list again, to a room of 8.

use super::cell::tag;
use super::heap::LONG_LIST;
use super::{Cell, Heap, Index, Store, Stored};
use crate::tables::TypeId;

/// Where in the heap the cell of a list is.
#[derive(Clone, Copy)]
pub(crate) struct ListPlace {
    position: usize,
    /// The type that it is written with, if it is in a SELECT.
    pub keyword: Option<TypeId>,
}

/// The high half of the cell before the items is 0 for a list with no room, or else 1 + log2(room).
fn heading(len: usize, room: usize) -> Cell {
    Cell::tagged(tag::INTEGER, u64::from(room.ilog2() + 1) << 32 | len as u64)
}

impl Heap {
    /// How many items fit, if the list has been changed in place.
    pub(super) fn room(&self, list: Cell) -> Option<usize> {
        let is_headed = (list.payload() >> 32) as usize == LONG_LIST;
        let heading = is_headed.then(|| self.cells[list.payload() as u32 as usize])?;
        Some(1 << (heading.payload() >> 32).checked_sub(1)?)
    }

    /// A list with room for at least one more.
    pub(super) fn push_roomy_list(&mut self, items: &[Cell]) -> Cell {
        let (start, room) = (self.cells.len(), (items.len() + 1).next_power_of_two());
        self.cells.push(heading(items.len(), room));
        self.cells.extend_from_slice(items);
        self.cells.resize(start + 1 + room, Cell::UNSET);
        Cell::tagged(tag::LIST, (LONG_LIST as u64) << 32 | start as u64)
    }
}

impl Store {
    /// The list that a value of a record is, inside any keywords.
    pub(crate) fn list_place(&self, index: Index, slot: usize) -> Option<ListPlace> {
        let mut place = ListPlace {
            position: self.runs[index.0 as usize].start as usize + slot,
            keyword: None,
        };
        loop {
            let cell = self.heap.cells[place.position];
            match self.view(cell) {
                Stored::List(_) => return Some(place),
                Stored::Typed { ty, .. } => {
                    (place.position, place.keyword) = (cell.payload() as u32 as usize, ty);
                }
                _ => return None,
            }
        }
    }

    pub(crate) fn items_at(&self, place: ListPlace) -> &[Cell] {
        self.heap.items(self.heap.cells[place.position])
    }

    pub(crate) fn insert_item(&mut self, place: ListPlace, position: usize, item: Cell) {
        let items = self.resized(place, self.items_at(place).len() + 1);
        items.copy_within(position..items.len() - 1, position + 1);
        items[position] = item;
    }

    /// Gives the item, which can be read until the heap is compacted.
    pub(crate) fn remove_item(&mut self, place: ListPlace, position: usize) -> Cell {
        let len = self.items_at(place).len();
        let items = self.resized(place, len);
        let item = items[position];
        items.copy_within(position + 1.., position);
        self.resized(place, len - 1);
        self.dead += self.heap.footprint(&[item]);
        item
    }

    /// Sets the length, to at most one more than it is.
    fn resized(&mut self, place: ListPlace, len: usize) -> &mut [Cell] {
        let heap = &mut self.heap;
        let mut list = heap.cells[place.position];
        if heap.room(list).is_none_or(|room| room < len) {
            let items = heap.items(list).to_vec();
            self.dead += size_of_val(&items[..]);
            list = heap.push_roomy_list(&items);
            heap.cells[place.position] = list;
        }
        let start = list.payload() as u32 as usize;
        heap.cells[start] = heading(len, heap.room(list).unwrap_or(1));
        &mut heap.cells[start + 1..][..len]
    }
}
