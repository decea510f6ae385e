//! Frees the values that edits have overwritten or removed.
//!
//! The store counts their bytes. Once those are half as many as the live ones, it copies what is live
//! to a new heap. Each copy is thus paid for by the edits since the last.

use super::cell::tag;
use super::{Cell, Heap, Index, Run, Store};

/// A small model is not worth copying often.
const LEAST_DEAD: usize = 32 << 10;

impl Store {
    /// The bytes of a record's values.
    pub(crate) fn footprint(&self, index: Index) -> usize {
        self.heap.footprint(self.values(index))
    }

    /// No cell may be held across this call.
    pub(crate) fn reclaim(&mut self) {
        let extent = self.heap.extent();
        let live = (extent.cells * size_of::<Cell>() + extent.text).saturating_sub(self.dead);
        if self.dead < LEAST_DEAD + (live + size_of_val(&self.runs[..])) / 2 {
            return;
        }
        let (old, new) = (std::mem::take(&mut self.heap), &mut self.heap);
        for run in &mut self.runs {
            *run = new.adopt_run(&old, old.run(*run));
        }
        self.verbatim.retain(|record| record.text != Cell::UNSET);
        for record in &mut self.verbatim {
            (record.text, record.name) =
                (new.adopt(&old, record.text), new.adopt(&old, record.name));
        }
        self.dead = 0;
    }
}

impl Heap {
    /// The bytes of these cells, and of all that they point to.
    pub(super) fn footprint(&self, cells: &[Cell]) -> usize {
        let pointed_to = |&cell: &Cell| match cell.tag() {
            tag::LIST => {
                let items = self.items(cell);
                let spare = self.room(cell).map_or(0, |room| room + 1 - items.len());
                self.footprint(items) + spare * size_of::<Cell>()
            }
            tag::TYPED | tag::SPELLED => self.footprint(self.typed_parts(cell)),
            tag::STRING.. => self.text(cell).len(),
            _ => 0,
        };
        size_of_val(cells) + cells.iter().map(pointed_to).sum::<usize>()
    }

    /// The cells that a typed value points to, of which the first is what stands in its brackets.
    fn typed_parts(&self, typed: Cell) -> &[Cell] {
        let count = if typed.tag() == tag::SPELLED { 3 } else { 1 };
        &self.cells[typed.payload() as u32 as usize..][..count]
    }

    /// A value with the keyword of `typed`.
    pub(super) fn push_like_typed(&mut self, typed: Cell, inner: Cell) -> Cell {
        let mut parts = self.typed_parts(typed).to_vec();
        parts[0] = inner;
        pointing_to(typed, self.push_run(&parts))
    }

    fn adopt_run(&mut self, from: &Self, cells: &[Cell]) -> Run {
        let run = self.push_run(cells);
        self.adopt_each(from, run.start as usize, cells);
        run
    }

    /// Has the copies of these cells, which begin at `start`, point into this heap.
    fn adopt_each(&mut self, from: &Self, start: usize, cells: &[Cell]) {
        for (offset, &cell) in cells.iter().enumerate() {
            if cell.tag() >= tag::LIST {
                self.cells[start + offset] = self.adopt(from, cell);
            }
        }
    }

    fn adopt(&mut self, from: &Self, cell: Cell) -> Cell {
        match cell.tag() {
            tag::LIST => {
                let items = from.items(cell);
                // Without its room, the next push would move the list and so ask for another copy.
                let list = match from.room(cell) {
                    Some(_) => self.push_roomy_list(items),
                    None => self.push_list(items),
                };
                let end = self.cells.len() - self.room(list).map_or(0, |room| room - items.len());
                self.adopt_each(from, end - items.len(), items);
                list
            }
            tag::TYPED | tag::SPELLED => {
                pointing_to(cell, self.adopt_run(from, from.typed_parts(cell)))
            }
            tag::STRING => self.push_string_of(from, cell),
            other @ tag::BINARY.. => self.push_text(other, from.text(cell)),
            _ => cell,
        }
    }
}

fn pointing_to(typed: Cell, parts: Run) -> Cell {
    let type_bits = typed.payload() >> 32 << 32;
    Cell::tagged(typed.tag(), type_bits | u64::from(parts.start))
}
