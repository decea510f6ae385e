//! A sorted list of instances that is read as a slice, and that costs little to change anywhere.
//!
//! A change near either end is made at once. One in the middle of a long list is only noted, and the
//! next reader merges what was noted. So removing 10,000 of the 200,000 users of one instance, in any
//! order, shifts the list once and not 10,000 times.

use std::hash::Hash;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use crate::store::Index;

/// Shifting this many entries costs about as much as noting a change.
const NEAR: usize = if cfg!(test) { 2 } else { 128 };

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Change {
    Added,
    Removed,
}

/// Each instance has a `T` beside it, which orders repeats.
pub(super) struct SortedInstances<T> {
    settled: Columns<T>,
    /// The entries before this have been removed.
    start: usize,
    len: usize,
    backlog: Option<Box<Backlog<T>>>,
}

type Columns<T> = (Vec<Index>, Vec<T>);

struct Backlog<T> {
    /// How many more of each entry there are than among the settled ones.
    surplus: FxHashMap<(Index, T), isize>,
    merged: OnceLock<Columns<T>>,
}

impl From<Vec<Index>> for SortedInstances<()> {
    fn from(instances: Vec<Index>) -> Self {
        let nothing = vec![(); instances.len()];
        Self::new((instances, nothing))
    }
}

impl<T: Copy + Ord + Hash> SortedInstances<T> {
    pub(super) fn new(settled: Columns<T>) -> Self {
        Self {
            len: settled.0.len(),
            settled,
            start: 0,
            backlog: None,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub(super) fn get(&self) -> (&[Index], &[T]) {
        let Some(backlog) = &self.backlog else {
            return self.settled();
        };
        let (instances, extras) = backlog.merged.get_or_init(|| self.merged_with(backlog));
        (instances, extras)
    }

    /// Some of the first instances, without the cost of a merge.
    pub(super) fn sample(&self, most: usize) -> impl Iterator<Item = Index> {
        let (instances, extras) = self.settled();
        let entries = instances.iter().copied().zip(extras.iter().copied());
        (entries.take(most).filter(|&entry| !self.is_noted(entry))).map(|entry| entry.0)
    }

    /// An entry that is removed must be there.
    pub(super) fn change(&mut self, entry: (Index, T), change: Change) {
        if (self.backlog.as_ref()).is_some_and(|it| it.merged.get().is_some()) {
            self.settle();
        }
        let step = if change == Change::Added { 1 } else { -1 };
        self.len = self.len.wrapping_add_signed(step);
        if self.is_noted(entry) || !self.change_at_once(entry, change) {
            let backlog = self.backlog.get_or_insert_with(|| {
                let (surplus, merged) = Default::default();
                Box::new(Backlog { surplus, merged })
            });
            *backlog.surplus.entry(entry).or_default() += step;
        }
        let noted = self.backlog.as_ref().map_or(0, |it| it.surplus.len());
        if noted + self.start > self.len {
            self.settle();
        }
    }

    fn settled(&self) -> (&[Index], &[T]) {
        (&self.settled.0[self.start..], &self.settled.1[self.start..])
    }

    fn is_noted(&self, entry: (Index, T)) -> bool {
        (self.backlog.as_ref()).is_some_and(|it| it.surplus.contains_key(&entry))
    }

    fn change_at_once(&mut self, entry: (Index, T), change: Change) -> bool {
        let (start, at) = (self.start, self.start + position(self.settled(), entry));
        let (instances, extras) = &mut self.settled;
        match change {
            Change::Added if instances.len() - at <= NEAR => {
                instances.insert(at, entry.0);
                extras.insert(at, entry.1);
            }
            Change::Removed if instances.len() - at <= NEAR => {
                instances.remove(at);
                extras.remove(at);
            }
            Change::Removed if at - start <= NEAR => {
                instances.copy_within(start..at, start + 1);
                extras.copy_within(start..at, start + 1);
                self.start += 1;
            }
            _ => return false,
        }
        true
    }

    fn settle(&mut self) {
        if let Some(mut backlog) = self.backlog.take() {
            let merged = backlog.merged.take();
            self.settled = merged.unwrap_or_else(|| self.merged_with(&backlog));
        } else {
            self.settled.0.drain(..self.start);
            self.settled.1.drain(..self.start);
        }
        self.start = 0;
    }

    #[cold]
    fn merged_with(&self, backlog: &Backlog<T>) -> Columns<T> {
        let mut changes = Vec::from_iter(&backlog.surplus);
        changes.sort_unstable();
        let (mut instances, mut extras) = self.settled();
        let mut merged = (Vec::with_capacity(self.len), Vec::with_capacity(self.len));
        for (&entry, &surplus) in changes {
            let before = position((instances, extras), entry);
            merged.0.extend(&instances[..before]);
            merged.1.extend(&extras[..before]);
            merged.extend((0..surplus).map(|_| entry));
            let next = before + surplus.min(0).unsigned_abs();
            (instances, extras) = (&instances[next..], &extras[next..]);
        }
        merged.0.extend(instances);
        merged.1.extend(extras);
        merged
    }
}

/// How many entries come before this one.
fn position<T: Copy + Ord>((instances, extras): (&[Index], &[T]), entry: (Index, T)) -> usize {
    if instances.last().is_none_or(|&last| last < entry.0) {
        return instances.len();
    }
    let first = instances.partition_point(|&it| it < entry.0);
    let same = instances[first..].partition_point(|&it| it == entry.0);
    first + extras[first..first + same].partition_point(|&it| it < entry.1)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn it_equals_a_sorted_vector(steps in prop::collection::vec((0..40_u32, 0..3_u32, 0..8), 0..400)) {
            let (mut list, mut plain) = (SortedInstances::new(Columns::default()), Vec::new());
            for (instance, extra, action) in steps {
                match action {
                    0 => {
                        let (instances, extras) = list.get();
                        let entries = instances.iter().copied().zip(extras.iter().copied());
                        prop_assert_eq!(&Vec::from_iter(entries), &plain);
                    }
                    1..=3 if !plain.is_empty() => {
                        list.change(plain.remove(instance as usize % plain.len()), Change::Removed);
                    }
                    _ => {
                        list.change((Index(instance), extra), Change::Added);
                        plain.push((Index(instance), extra));
                        plain.sort();
                    }
                }
                prop_assert_eq!(list.len(), plain.len());
                prop_assert!(list.sample(9).all(|it| plain.iter().any(|entry| entry.0 == it)));
            }
        }
    }
}
