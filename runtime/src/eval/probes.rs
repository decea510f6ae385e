//! Remembered results of a search, which hold for any argument that the search never asked about.

use rustc_hash::FxHashMap;

use super::control::{CallKey, MAX_REMEMBERED};
use super::{Context, Kind, Repr, Value};
use crate::indexes::for_each_reference;
use crate::store::Index;
use crate::tables::{AttributeId, EntityId};

/// Up to this many probes are also kept exactly.
const FEW: usize = 7;
/// A population this small is quicker to try than to narrow down.
const SMALL_POPULATION: usize = 8;

/// The instances that would have made one of a search's tests TRUE.
#[derive(Clone, Copy, Default)]
pub(super) struct Probes {
    bloom_filter: [u64; 8],
    few: [u32; FEW],
    /// How many of `few` are used, or more than it holds.
    count: u32,
}

/// By the other arguments, and by whether the probed one is an aggregate.
pub(super) type Searches<'m> = FxHashMap<(CallKey, bool), (Value<'m>, Probes)>;

impl Probes {
    const MANY: u32 = u32::MAX;
    const EVERYTHING: Self = Self {
        bloom_filter: [u64::MAX; 8],
        few: [0; FEW],
        count: Self::MANY,
    };

    fn bits(index: Index) -> [(usize, u64); 2] {
        let hash = u64::from(index.0).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        [hash >> 55, (hash >> 46) & 511].map(|bit| (bit as usize / 64, 1 << (bit % 64)))
    }

    fn exactly(&self) -> Option<&[u32]> {
        self.few.get(..self.count as usize)
    }

    fn add(&mut self, index: Index) {
        for (word, bit) in Self::bits(index) {
            self.bloom_filter[word] |= bit;
        }
        match self.exactly() {
            Some(few) if few.contains(&index.0) => {}
            Some(few) if few.len() < FEW => {
                self.few[self.count as usize] = index.0;
                self.count += 1;
            }
            _ => self.count = Self::MANY,
        }
    }

    fn merge(&mut self, other: &Self) {
        if let Some(few) = other.exactly() {
            return few.iter().for_each(|&index| self.add(Index(index)));
        }
        self.count = Self::MANY;
        for (word, more) in self.bloom_filter.iter_mut().zip(other.bloom_filter) {
            *word |= more;
        }
    }

    /// Whether the value is `?`, or an instance or a collection of them that no test could have met.
    fn miss<'m>(&self, cx: &Context<'m>, value: &Value<'m>) -> bool {
        let is_absent = |index| {
            Self::bits(index)
                .iter()
                .any(|&(word, bit)| self.bloom_filter[word] & bit == 0)
        };
        match value.elements(cx) {
            Some(elements) => {
                value.kind() != Some(Kind::Array)
                    && cx.spend(elements.len() / 8)
                    && elements
                        .iter(cx)
                        .all(|element| element.index().is_some_and(is_absent))
            }
            None => !value.exists() || value.index().is_some_and(is_absent),
        }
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
        let subject = arguments[probed];
        let others = arguments
            .iter()
            .enumerate()
            .filter(|(position, _)| *position != probed);
        let key = CallKey::of_call(number, others.map(|(_, argument)| *argument));
        let key = key.map(|key| (key, subject.kind().is_some()));
        if let Some(key) = key
            && let Some((known, probes)) = self.searches.borrow().get(&key)
            && probes.miss(self, subject)
        {
            self.probes.borrow_mut().merge(probes);
            return known.clone();
        }
        // A result that is recalled for these very arguments comes without its probes.
        let outer = self.probes.replace(Probes::EVERYTHING);
        let mut run = || {
            self.probes.take();
            body()
        };
        let value = match subject.exists() {
            true => self.function(number, arguments, &mut run),
            false => self.nested(run),
        };
        let probes = *self.probes.borrow();
        self.probes.borrow_mut().merge(&outer);
        if let Some(key) = key
            && probes.miss(self, subject)
            && self.fault().is_none()
        {
            let mut searches = self.searches.borrow_mut();
            if searches.len() == MAX_REMEMBERED / 4 {
                searches.clear();
            }
            searches.insert(key, (value.clone(), probes));
        }
        value
    }

    /// A subset of an entity's population that has each instance for which a search is TRUE.
    /// `search` runs it with `?` for that instance.
    pub fn candidates(&self, entity: EntityId, search: &dyn Fn() -> Value<'m>) -> Value<'m> {
        if self.model.population(entity).len() <= SMALL_POPULATION {
            return self.population(entity);
        }
        let outer = self.probes.take();
        let is_true_for_most = search().is_true();
        let probes = *self.probes.borrow();
        self.probes.borrow_mut().merge(&outer);
        let Some(few) = probes.exactly().filter(|_| !is_true_for_most) else {
            return self.population(entity);
        };
        let mut found: Vec<_> = few
            .iter()
            .map(|&index| Value::instance(Index(index)))
            .collect();
        found.retain(|instance| instance.is(self, entity));
        found.sort_by_key(Value::index);
        self.aggregate(Kind::Set, found)
    }
}

impl<'m> Value<'m> {
    /// Notes that a search looks for this value in its probed argument.
    pub fn probe(self, cx: &Context<'m>) -> Self {
        match self.0 {
            Repr::Instance(index) => cx.probes.borrow_mut().add(index),
            Repr::Indeterminate => {}
            _ => drop(cx.probes.replace(Probes::EVERYTHING)),
        }
        self
    }

    /// Notes that a search asks whether one of these instances has its probed argument in `attribute`.
    pub fn probe_through(self, cx: &Context<'m>, attribute: AttributeId) -> Self {
        if let Some(elements) = self
            .elements(cx)
            .filter(|elements| cx.spend(elements.len() / 4))
        {
            let mut probes = cx.probes.borrow_mut();
            for user in elements.iter(cx).filter_map(|element| element.index()) {
                // The stored value, as the reverse index has it, even where rules read it as `?`.
                let slots = cx.store.shape(user).slots.iter().zip(cx.store.values(user));
                for (_, &cell) in slots.filter(|(slot, _)| slot.attribute == attribute) {
                    for_each_reference(cx.store, cell, &mut |target| probes.add(target));
                }
            }
        }
        self
    }
}
