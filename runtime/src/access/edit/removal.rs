//! Removing instances.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::access::{AccessErrorKind, Entity, Key};
use crate::indexes::for_each_reference_in;
use crate::store::Index;
use crate::{Error, Model};

/// How many users to look at, in the hope of showing cheaply that an instance stays.
const MOST_USERS_TRIED: usize = 64;

impl Model {
    /// Removes an instance. Its number is not given out again.
    ///
    /// # Errors
    ///
    /// If another instance or an anchor still refers to it, or the key is not valid here.
    /// [`detach`](Self::detach) and [`replace`](Self::replace) end such references.
    pub fn remove(&mut self, instance: impl Entity<Ref = Key>) -> Result<(), Error> {
        let index = self.resolve(instance.reference())?;
        self.check_unused(index, |user| user == index)?;
        self.remove_record(index);
        self.finish_edit();
        Ok(())
    }

    /// Removes an instance with all that only it uses, at any depth, and tells how many went.
    ///
    /// An instance stays if an anchor names it, or if one that stays refers to it.
    ///
    /// # Errors
    ///
    /// If an anchor or an instance that would stay refers to it, or the key is not valid here.
    pub fn remove_deep(&mut self, instance: impl Entity<Ref = Key>) -> Result<usize, Error> {
        let root = self.resolve(instance.reference())?;
        let doomed = self.used_only_by(root);
        self.check_unused(root, |user| doomed.contains(&user))?;
        let mut doomed = Vec::from_iter(doomed);
        doomed.sort_unstable();
        doomed.iter().for_each(|&index| self.remove_record(index));
        self.finish_edit();
        Ok(doomed.len())
    }

    fn check_unused(&self, index: Index, goes_too: impl Fn(Index) -> bool) -> Result<(), Error> {
        let (users, _) = self.reverse_index().uses(index);
        let user = match users.iter().find(|&&user| !goes_too(user)) {
            Some(&user) => format!("#{}", self.store.number(user)),
            None if self.is_anchored(index) => "an anchor".to_owned(),
            None => return Ok(()),
        };
        let number = self.store.number(index);
        Err(AccessErrorKind::StillReferenced
            .because(format!("#{number} cannot be removed: {user} refers to it")))
    }

    /// The root, and what nothing would use without it. Counting alone would miss rings, so this
    /// collects what the root leads to, and then takes out what is also reached from outside.
    ///
    /// With `wall → shape → context`, `wall → placement ⇄ grid` and `project → context`, all but the
    /// project are collected. The context has two users and one of them is collected, so it stays.
    fn used_only_by(&self, root: Index) -> FxHashSet<Index> {
        let (store, reverse) = (&self.store, self.reverse_index());
        let mut reached = FxHashSet::from_iter([root]);
        let mut references = FxHashMap::<Index, usize>::default();
        let mut pending = vec![root];
        while let Some(user) = pending.pop() {
            for_each_reference_in(store, store.values(user), &mut |target| {
                let count = references.entry(target).or_default();
                *count += 1;
                let is_shared = || reverse.count(target) > 1 && self.surely_stays(target, &reached);
                if *count == 1 && !is_shared() && reached.insert(target) {
                    pending.push(target);
                }
            });
        }
        let is_held = |&index: &Index| {
            index != root && (reverse.count(index) > references[&index] || self.is_anchored(index))
        };
        pending.extend(reached.iter().copied().filter(is_held));
        while let Some(kept) = pending.pop() {
            if kept != root && reached.remove(&kept) {
                for_each_reference_in(store, store.values(kept), &mut |it| pending.push(it));
            }
        }
        reached
    }

    /// Whether a short way up through its users ends at one that nothing uses. That spares a walk
    /// through all of a shape that a thousand other instances share.
    fn surely_stays(&self, index: Index, reached: &FxHashSet<Index>) -> bool {
        let (reverse, mut tried, mut pending) = (self.reverse_index(), Vec::new(), Vec::new());
        reverse.sample_users(index, &mut pending);
        while let Some(user) = pending.pop().filter(|_| tried.len() < MOST_USERS_TRIED) {
            if reached.contains(&user) || tried.contains(&user) {
                continue;
            }
            if reverse.count(user) == 0 {
                return true;
            }
            tried.push(user);
            reverse.sample_users(user, &mut pending);
        }
        false
    }
}
