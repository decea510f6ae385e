//! Remembered results of a search, which hold for any argument that the search never asked about.
//!
//! Take `reaches(n, sought)`, which follows `n.next` until a node holds `sought`, on the nodes
//! A → B that hold #1 and #2. `reaches(A, #9)` is FALSE, with the [probes](super::probes) {#1, #2}.
//! It is stored under A alone, and answers `reaches(A, #8)` at once, since #8 is no probe.
//! `reaches(A, #2)` meets a probe, so it runs, and is not stored here.
//!
//! Run with `?` for `sought`, the search lists all that it could find. So
//! `QUERY(i <* item | reaches(A, i))` need try only #1 and #2, not every item.

use rustc_hash::FxHashMap;

use super::keys::{KeyParts, key_parts};
use super::probes::Probes;
use super::recall::MAX_REMEMBERED;
use super::{Context, Kind, Value};
use crate::store::Index;
use crate::tables::EntityId;

/// A population this small is quicker to try than to narrow down.
const SMALL_POPULATION: usize = 8;

/// The function, its other arguments, and whether the probed one is an aggregate.
type SearchKey = (u32, KeyParts, bool);

#[derive(Default)]
pub(super) struct Searches<'m> {
    results: FxHashMap<SearchKey, (Value<'m>, Probes)>,
    spilled_probes: usize,
}

impl<'m> Searches<'m> {
    fn insert(&mut self, key: SearchKey, value: Value<'m>, probes: Probes) {
        if self.results.len() == MAX_REMEMBERED / 4 || self.spilled_probes > MAX_REMEMBERED * 8 {
            self.results.clear();
            self.spilled_probes = 0;
        }
        self.spilled_probes += probes.spilled();
        self.results.insert(key, (value, probes));
    }
}

impl<'m> Context<'m> {
    /// Like [`function`](Self::function), for a body that reads the argument at `probed` only in
    /// tests that it marks with [`Value::probe`] or [`Value::probe_through`].
    pub fn search(
        &self,
        number: u32,
        arguments: &[&Value<'m>],
        probed: usize,
        body: &mut dyn FnMut() -> Value<'m>,
    ) -> Value<'m> {
        let (subject, remembers) = (arguments[probed], self.remembers());
        let others = arguments
            .iter()
            .enumerate()
            .filter(|(position, _)| *position != probed);
        let others = others.map(|(_, argument)| *argument);
        let key = remembers.then(|| key_parts(others, |it| self.numbered(it)));
        let key = key
            .flatten()
            .map(|parts| (number, parts, subject.kind().is_some()));
        if let Some(key) = key
            && let Some((known, probes)) = self.searches.borrow().results.get(&key)
            && probes.miss(self, subject)
        {
            self.probes.borrow_mut().merge(self, probes);
            return known.clone();
        }
        // A result that is recalled for these very arguments comes without its probes.
        let outer = self.probes.replace(Probes::Everything);
        let mut run = || {
            self.probes.replace(Probes::NONE);
            body()
        };
        let value = match subject.exists() {
            true => self.function(number, arguments, &mut run),
            false => self.call(run),
        };
        let probes = self.resume(outer);
        if let Some(key) = key
            && probes.miss(self, subject)
            && self.fault().is_none()
            && !value.has_new_instance(self)
        {
            self.searches
                .borrow_mut()
                .insert(key, value.clone(), probes);
        }
        value
    }

    /// A subset of an entity's population that has each instance for which a search is TRUE.
    /// `search` runs it with `?` for that instance.
    pub fn candidates(&self, entity: EntityId, search: &dyn Fn() -> Value<'m>) -> Value<'m> {
        if self.extent(entity).len() <= SMALL_POPULATION {
            return self.population(entity);
        }
        let outer = self.probes.replace(Probes::NONE);
        let is_true_for_most = self.speculate(|| search().is_true());
        let probed = self.resume(outer).exactly();
        let Some(probed) =
            probed.filter(|it| is_true_for_most == Some(false) && self.spend_spare(it.len() / 4))
        else {
            return self.population(entity);
        };
        let mut found: Vec<_> = probed
            .iter()
            .filter(|&&index| self.is_member(Index(index)))
            .map(|&index| Value::instance(Index(index)))
            .collect();
        found.retain(|instance| instance.is(self, entity));
        found.sort_by_key(Value::index);
        self.aggregate(Kind::Set, found)
    }

    /// Ends an inner search, whose probes are returned and count for the outer one too.
    fn resume(&self, outer: Probes) -> Probes {
        let inner = self.probes.replace(outer);
        self.probes.borrow_mut().merge(self, &inner);
        inner
    }
}
