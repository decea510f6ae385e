//! The instances that a search has looked for in its probed argument.
//!
//! `optimise/probing.rs` marks each test on that argument. Say that `users(#5, visited)` asks
//! `#6 IN visited` and `#7 IN visited`, and that both are FALSE. Its probes are {#6, #7}. Any other
//! `visited` that has neither gives the same answers, so the function takes the same path to the
//! same result.
//!
//! The list is exact. One that only guessed would now and then run a search again, and in a graph
//! whose paths multiply, each of those runs would do the same.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{Context, Kind, Repr, Value};
use crate::indexes::for_each_reference_through;
use crate::store::Index;
use crate::tables::AttributeId;

/// Up to this many probes are listed without allocating.
const FEW: usize = 7;

/// The instances that would have made one of a search's tests TRUE.
#[derive(Clone, Default)]
pub(super) enum Probes {
    Few {
        count: u8,
        indexes: [u32; FEW],
    },
    Many(Rc<FxHashSet<u32>>),
    /// Where no search is running, or its probes could not be listed.
    #[default]
    Everything,
}

impl Probes {
    pub(super) const NONE: Self = Self::Few {
        count: 0,
        indexes: [0; FEW],
    };

    /// In no particular order.
    pub(super) fn exactly(&self) -> Option<Vec<u32>> {
        match self {
            Self::Few { count, indexes } => Some(indexes[..usize::from(*count)].to_vec()),
            Self::Many(many) => Some(many.iter().copied().collect()),
            Self::Everything => None,
        }
    }

    /// How many are kept on the heap.
    pub(super) fn spilled(&self) -> usize {
        match self {
            Self::Many(many) => many.len(),
            _ => 0,
        }
    }

    fn has(&self, index: u32) -> bool {
        match self {
            Self::Few { count, indexes } => indexes[..usize::from(*count)].contains(&index),
            Self::Many(many) => many.contains(&index),
            Self::Everything => true,
        }
    }

    fn add(&mut self, cx: &Context<'_>, index: u32) {
        if self.has(index) {
            return;
        }
        match self {
            Self::Few { count, indexes } if usize::from(*count) < FEW => {
                indexes[usize::from(*count)] = index;
                *count += 1;
            }
            Self::Few { indexes, .. } => {
                *self = Self::Many(Rc::new(indexes.iter().copied().chain([index]).collect()));
            }
            Self::Many(many) => match Rc::strong_count(many) == 1 || cx.spend_spare(many.len() / 4)
            {
                true => drop(Rc::make_mut(many).insert(index)),
                false => *self = Self::Everything,
            },
            Self::Everything => {}
        }
    }

    pub(super) fn merge(&mut self, cx: &Context<'_>, other: &Self) {
        match (&*self, other) {
            (Self::Everything, _) => {}
            (_, Self::Few { count, indexes }) => {
                let few = &indexes[..usize::from(*count)];
                few.iter().for_each(|&index| self.add(cx, index));
            }
            (Self::Few { .. }, Self::Many(_)) => {
                let few = std::mem::replace(self, other.clone());
                self.merge(cx, &few);
            }
            (Self::Many(ours), Self::Many(theirs)) if Rc::ptr_eq(ours, theirs) => {}
            (_, Self::Many(many)) if cx.spend_spare(many.len() / 4) => {
                many.iter().for_each(|&index| self.add(cx, index));
            }
            _ => *self = Self::Everything,
        }
    }

    /// Whether the value is `?`, or an instance or a collection of them that no test could have met.
    pub(super) fn miss<'m>(&self, cx: &Context<'m>, value: &Value<'m>) -> bool {
        let is_absent = |index: Index| !self.has(index.0);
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
            Repr::Instance(index) => cx.probes.borrow_mut().add(cx, index.0),
            Repr::Indeterminate => {}
            _ => drop(cx.probes.replace(Probes::Everything)),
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
            *probes = Probes::Everything;
            return self;
        }
        for user in elements.iter(cx) {
            match user.index() {
                Some(user) => {
                    for_each_reference_through(cx.store, user, attribute, &mut |target| {
                        probes.add(cx, target.0)
                    })
                }
                // A constructed instance may hold anything.
                None if user.holds_constructed() => *probes = Probes::Everything,
                None => {}
            }
        }
        self
    }
}
