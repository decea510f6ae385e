//! The elements, size and uniqueness of a stored aggregate.

use hashbrown::HashTable;

use super::{AttributeChecker, Gravity, are_plainly_of, missed_size};
use crate::dictionary::{AggregateType, Type};
use crate::store::Cell;

impl<'m> AttributeChecker<'_, 'm> {
    pub(super) fn aggregate(&mut self, cells: &[Cell], ty: &'m AggregateType) {
        if !are_plainly_of(self.cx, cells, &ty.element) {
            self.elements(cells, ty);
        }
        if let Some(what) = missed_size(self.cx, &self.owner, cells.len(), ty) {
            self.misses_bounds = true;
            self.report(Gravity::Constraint, &|| what.clone());
        }
        if cells.len() > 1
            && ty.forbids_duplicates()
            && let Some(duplicate) = self.duplicate(cells, &ty.element)
        {
            let cx = self.cx;
            self.report(Gravity::Constraint, &|| {
                format!("has {} twice", cx.describe_cell(duplicate))
            });
        }
    }

    fn elements(&mut self, cells: &[Cell], ty: &'m AggregateType) {
        self.path.push(0);
        let (level, allows_holes) = (self.path.len() - 1, ty.allows_holes());
        for (position, &cell) in cells.iter().enumerate() {
            if !(allows_holes && cell == Cell::UNSET) {
                self.path[level] = position + 1;
                self.value(cell, &ty.element);
            }
        }
        self.path.pop();
    }

    fn duplicate(&self, cells: &[Cell], ty: &'m Type) -> Option<Cell> {
        let cx = self.cx;
        if cells.len() <= 8 && cells.iter().all(|cell| cell.reference().is_some()) {
            return (1..cells.len())
                .find(|&at| cells[..at].contains(&cells[at]))
                .map(|at| cells[at]);
        }
        let mut seen = HashTable::<(u64, Cell)>::with_capacity(cells.len());
        cells.iter().copied().find(|&cell| {
            let value = cx.decode(cell, ty);
            let hash = value.identity_hash(cx);
            let is_repeated = seen
                .find(hash, |&(_, other)| cx.decode(other, ty).repeats(cx, &value))
                .is_some();
            if value.exists() {
                seen.insert_unique(hash, (hash, cell), |entry| entry.0);
            }
            is_repeated
        })
    }
}
