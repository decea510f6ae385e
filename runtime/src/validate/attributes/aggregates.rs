//! The elements, size and uniqueness of a stored aggregate.

use hashbrown::HashTable;

use super::{AttributeChecker, Gravity, missed_bound};
use crate::dictionary::{AggregateType, Type};
use crate::eval::Value;
use crate::store::Cell;
use crate::tables::AggregateKind;

impl<'m> AttributeChecker<'_, 'm> {
    pub(super) fn aggregate(&mut self, cells: &[Cell], ty: &'m AggregateType) {
        self.path.push(0);
        let (level, allows_holes) = (self.path.len() - 1, ty.allows_holes());
        for (position, &cell) in cells.iter().enumerate() {
            if !(allows_holes && cell == Cell::UNSET) {
                self.path[level] = position + 1;
                self.value(cell, &ty.element);
            }
        }
        self.path.pop();

        let mut bounds = ty.bounds.map(|bound| self.cx.bound(bound, &self.owner));
        if ty.kind == AggregateKind::Array {
            let size = bounds[0]
                .zip(bounds[1])
                .map(|(first, last)| last.saturating_sub(first).saturating_add(1));
            bounds = [size, size];
        }
        if let Some(expected) = missed_bound(cells.len(), bounds) {
            self.report(Gravity::Constraint, &|| {
                format!("has size {}, but must have {expected}", cells.len())
            });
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

    fn duplicate(&self, cells: &[Cell], ty: &'m Type) -> Option<Cell> {
        let cx = self.cx;
        // In a SELECT, equal numbers of two types are different members.
        let are_same = |a: &Value<'m>, b: &Value<'m>| a.tag() == b.tag() && a.same(cx, b).is_true();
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
                .find(hash, |&(_, other)| are_same(&cx.decode(other, ty), &value))
                .is_some();
            if value.exists() {
                seen.insert_unique(hash, (hash, cell), |entry| entry.0);
            }
            is_repeated
        })
    }
}
