//! The instances that a search has looked for in its probed argument.
//!
//! `optimise/probing.rs` marks each test on that argument. Say that `users(#5, visited)` asks
//! `#6 IN visited` and `#7 IN visited`, and that both are FALSE. Its probes are {#6, #7}. Any other
//! `visited` that has neither gives the same answers, so the function takes the same path to the
//! same result.
//!
//! The probes are kept twice. A Bloom filter is always complete, and can err only by taking an
//! instance for probed, which costs a second run. A list is exact, and is given up once it is long,
//! except where it is to become the source of a QUERY.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{Context, Kind, Repr, Value};
use crate::indexes::for_each_reference;
use crate::store::Index;
use crate::tables::AttributeId;

/// Up to this many probes are listed without allocating.
const FEW: usize = 7;

/// The instances that would have made one of a search's tests TRUE.
#[derive(Clone, Default)]
pub(super) struct Probes {
    bloom_filter: [u64; 8],
    listing: Listing,
    /// Only a search for candidates has a use for a long list.
    lists_many: bool,
}

#[derive(Clone)]
enum Listing {
    Few { count: u8, indexes: [u32; FEW] },
    Many(Rc<FxHashSet<u32>>),
    Lost,
}

impl Default for Listing {
    fn default() -> Self {
        let (count, indexes) = Default::default();
        Self::Few { count, indexes }
    }
}

impl Probes {
    pub(super) const EVERYTHING: Self = Self {
        bloom_filter: [u64::MAX; 8],
        listing: Listing::Lost,
        lists_many: false,
    };

    /// None yet, for a search that has `subject` as its probed argument.
    pub(super) fn of(subject: &Value<'_>) -> Self {
        Self {
            lists_many: !subject.exists(),
            ..Self::default()
        }
    }

    fn bits(index: Index) -> [(usize, u64); 2] {
        let hash = u64::from(index.0).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        [hash >> 55, (hash >> 46) & 511].map(|bit| (bit as usize / 64, 1 << (bit % 64)))
    }

    /// In no particular order.
    pub(super) fn exactly(&self) -> Option<Vec<u32>> {
        match &self.listing {
            Listing::Few { count, indexes } => Some(indexes[..usize::from(*count)].to_vec()),
            Listing::Many(many) => Some(many.iter().copied().collect()),
            Listing::Lost => None,
        }
    }

    /// How many are kept on the heap.
    pub(super) fn spilled(&self) -> usize {
        match &self.listing {
            Listing::Many(many) => many.len(),
            _ => 0,
        }
    }

    fn add(&mut self, index: Index) {
        for (word, bit) in Self::bits(index) {
            self.bloom_filter[word] |= bit;
        }
        self.list(index.0);
    }

    fn list(&mut self, index: u32) {
        match &mut self.listing {
            Listing::Few { count, indexes } if indexes[..usize::from(*count)].contains(&index) => {}
            Listing::Few { count, indexes } if usize::from(*count) < FEW => {
                indexes[usize::from(*count)] = index;
                *count += 1;
            }
            Listing::Few { indexes, .. } if self.lists_many => {
                let many = indexes.iter().copied().chain([index]).collect();
                self.listing = Listing::Many(Rc::new(many));
            }
            Listing::Many(many) if many.contains(&index) => {}
            Listing::Many(many) => drop(Rc::make_mut(many).insert(index)),
            _ => self.listing = Listing::Lost,
        }
    }

    pub(super) fn merge(&mut self, cx: &Context<'_>, other: &Self) {
        for (word, more) in self.bloom_filter.iter_mut().zip(other.bloom_filter) {
            *word |= more;
        }
        match (&self.listing, &other.listing) {
            (Listing::Lost, _) => {}
            (_, Listing::Few { count, indexes }) => {
                let few = &indexes[..usize::from(*count)];
                few.iter().for_each(|&index| self.list(index));
            }
            (Listing::Few { count: 0, .. }, Listing::Many(_)) if self.lists_many => {
                self.listing = other.listing.clone();
            }
            (Listing::Many(ours), Listing::Many(theirs)) if Rc::ptr_eq(ours, theirs) => {}
            (_, Listing::Many(many)) if self.lists_many && cx.spend_spare(many.len() / 4) => {
                many.iter().for_each(|&index| self.list(index));
            }
            _ => self.listing = Listing::Lost,
        }
    }

    /// Whether the value is `?`, or an instance or a collection of them that no test could have met.
    pub(super) fn miss<'m>(&self, cx: &Context<'m>, value: &Value<'m>) -> bool {
        let is_absent = |index| {
            Self::bits(index)
                .iter()
                .any(|&(word, bit)| self.bloom_filter[word] & bit == 0)
        };
        match value.elements(cx) {
            Some(elements) => {
                value.kind() != Some(Kind::Array)
                    && cx.spend_spare(elements.len() / 8)
                    && elements
                        .iter(cx)
                        .all(|element| element.index().is_some_and(is_absent))
            }
            None => !value.exists() || value.index().is_some_and(is_absent),
        }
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
        let Some(elements) = self.elements(cx) else {
            return self;
        };
        let mut probes = cx.probes.borrow_mut();
        if !cx.spend_spare(elements.len() / 4) {
            *probes = Probes::EVERYTHING;
            return self;
        }
        for user in elements.iter(cx) {
            let Some(user) = user.index() else {
                // A constructed instance may hold anything.
                if user.holds_constructed() {
                    *probes = Probes::EVERYTHING;
                }
                continue;
            };
            // The stored value, as the reverse index has it, even where rules read it as `?`.
            let slots = cx.store.shape(user).slots.iter().zip(cx.store.values(user));
            for (_, &cell) in slots.filter(|(slot, _)| slot.attribute == attribute) {
                for_each_reference(cx.store, cell, &mut |target| probes.add(target));
            }
        }
        self
    }
}
