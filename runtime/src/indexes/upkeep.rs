//! Each change to a model's store, with what it does to the indexes that have been built.
//!
//! An edit makes these changes only once it cannot fail, and then calls [`Model::finish_edit`].

use super::for_each_reference_in;
use super::sorted::Change;
use crate::Model;
use crate::store::{Cell, Index, ListPlace};

impl Model {
    pub(crate) fn add_record(&mut self, shape_id: u32, values: &[Cell]) -> Index {
        (self.sections).continue_under(&self.schema, self.store.capacity());
        let index = self.store.push(shape_id, values);
        self.index_record(index, Change::Added);
        index
    }

    pub(crate) fn overwrite_record(&mut self, index: Index, shape_id: u32, values: &[Cell]) {
        self.mend(index);
        self.index_record(index, Change::Removed);
        self.store.overwrite(index, shape_id, values);
        self.index_record(index, Change::Added);
    }

    pub(crate) fn remove_record(&mut self, index: Index) {
        self.end_read_findings(index);
        self.index_record(index, Change::Removed);
        let number = self.store.number(index);
        self.sections.forget(index, number);
        let owner = self.store.find(number);
        self.store.remove(index);
        // A later record of the same number is no longer a repeat.
        if let Some(heir) = self.store.find(number).filter(|&it| Some(it) != owner)
            && self.store.verbatim(heir).is_none()
        {
            self.end_read_findings(heir);
        }
    }

    /// Has a faulty record of known shape written from its values from now on.
    pub(crate) fn regularise(&mut self, index: Index) {
        if self.store.verbatim(index).is_some() {
            self.mend(index);
            self.index_record(index, Change::Removed);
            self.store.regularise(index);
            self.index_record(index, Change::Added);
        }
    }

    pub(crate) fn set_value(&mut self, index: Index, slot: usize, new: Cell) {
        let old = self.store.set(index, slot, new);
        let Some(reverse) = self.indexes.reverse.get_mut() else {
            return;
        };
        let (old, new) = ([old], [new]);
        let (removed, added) = match (self.store.list(old[0]), self.store.list(new[0])) {
            (Some(old), Some(new)) => differing(old, new),
            _ => (&old[..], &new[..]),
        };
        for (cells, change) in [(removed, Change::Removed), (added, Change::Added)] {
            for_each_reference_in(&self.store, cells, &mut |target| {
                reverse.change(target, index, slot as u32, change);
            });
        }
    }

    pub(crate) fn insert_item(&mut self, list: ListSlot, position: usize, item: Cell) {
        self.store.insert_item(list.place, position, item);
        self.index_value(list.owner, list.slot, item, Change::Added);
    }

    pub(crate) fn remove_item(&mut self, list: ListSlot, position: usize) {
        let item = self.store.remove_item(list.place, position);
        self.index_value(list.owner, list.slot, item, Change::Removed);
    }

    /// No cell may be held across this call.
    pub(crate) fn finish_edit(&mut self) {
        self.indexes.computed.clear();
        self.store.reclaim();
        if (self.indexes.reverse.get()).is_some_and(|it| it.is_worn(&self.store)) {
            self.indexes.reverse.take();
        }
    }

    /// What was wrong with a record's text ends with that text. That it has another's number does not.
    fn mend(&mut self, index: Index) {
        if self.store.verbatim(index).is_some() && self.store.owns_number(index) {
            self.end_read_findings(index);
        }
    }

    fn end_read_findings(&mut self, index: Index) {
        (self.read_findings).mend((self.store.number(index), self.store.line(index)));
    }

    fn index_record(&mut self, index: Index, change: Change) {
        if let Some(extents) = self.indexes.extents.get_mut() {
            extents.change(&self.store, index, change);
        }
        for slot in 0..self.store.values(index).len() {
            self.index_value(index, slot, self.store.values(index)[slot], change);
        }
    }

    fn index_value(&mut self, user: Index, slot: usize, cell: Cell, change: Change) {
        if let Some(reverse) = self.indexes.reverse.get_mut() {
            for_each_reference_in(&self.store, &[cell], &mut |target| {
                reverse.change(target, user, slot as u32, change);
            });
        }
    }
}

/// A value of a record that is a list.
#[derive(Clone, Copy)]
pub(crate) struct ListSlot {
    pub owner: Index,
    pub slot: usize,
    pub place: ListPlace,
}

/// Two lists without the items that they start and end with alike.
fn differing<'a>(old: &'a [Cell], new: &'a [Cell]) -> (&'a [Cell], &'a [Cell]) {
    let is_same = |(a, b): &(&Cell, &Cell)| a == b;
    let head = old.iter().zip(new).take_while(is_same).count();
    let (old, new) = (&old[head..], &new[head..]);
    let backwards = old.iter().rev().zip(new.iter().rev());
    let tail = backwards.take_while(is_same).count();
    (&old[..old.len() - tail], &new[..new.len() - tail])
}
