//! Which instance a constructed value is, for `:=:`.
//!
//! Each run of a constructor makes a new one (12.8). But a derived attribute or a constant has one
//! value, however often it is worked out, so the instances made for it are named after it instead.
//! With `DERIVE ends : LIST OF point := [point(0), point(1)]`, the second point of #7 is
//! "number 1 in `ends` of #7" on every reading. Nothing has to be remembered for that to hold.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::construct::Constructed;
use super::memory::Charge;
use super::{Context, Elements, Repr, Value};
use crate::store::Index;
use crate::tables::AttributeId;

/// A reading of the clock that each new instance advances.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Moment(u64);

impl Moment {
    /// When an instance counts as made once it belongs to the population.
    pub(super) const ALWAYS: Self = Self(0);
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Identity {
    Stored(Index),
    Made(Moment),
    /// By its position among those that were made for the attribute or constant.
    Derived(Index, AttributeId, u32),
    Constant(u32, u32),
}

/// The identities that stand for those in the derived attributes of constructed values.
#[derive(Default)]
pub(super) struct Descendants(FxHashMap<(Identity, AttributeId, u32), (Moment, Charge)>);

impl<'m> Context<'m> {
    pub(super) fn tick(&self) -> Moment {
        self.clock.set(Moment(self.clock.get().0 + 1));
        self.clock.get()
    }

    /// Works out a value whose new instances then have these names, and count as made at `made`.
    #[inline]
    pub(super) fn settled(
        &self,
        made: Moment,
        name: impl Fn(u32) -> Identity,
        compute: impl FnOnce() -> Value<'m>,
    ) -> Value<'m> {
        let start = self.clock.get();
        let value = self.nested(compute);
        if self.clock.get() != start && value.holds_constructed() {
            let mut count = 0;
            value.visit_constructed(self, start, &mut |instance| {
                instance.identity.set(name(count));
                instance.made.set(made);
                count += 1;
            });
        }
        value
    }

    pub(super) fn descendant(&self, owner: Identity, attribute: AttributeId, at: u32) -> Identity {
        if let Identity::Stored(index) = owner {
            return Identity::Derived(index, attribute, at);
        }
        let Descendants(known) = &mut *self.descendants.borrow_mut();
        let new = || (self.tick(), Charge::new(4 * size_of::<Identity>()));
        Identity::Made(known.entry((owner, attribute, at)).or_insert_with(new).0)
    }
}

impl<'m> Value<'m> {
    #[inline]
    pub(super) fn identity(&self) -> Option<Identity> {
        match &self.0 {
            Repr::Instance(index) => Some(Identity::Stored(*index)),
            Repr::Constructed(constructed) => Some(constructed.identity()),
            _ => None,
        }
    }

    /// Whether it holds an instance that working it out again would make anew.
    pub(super) fn has_new_instance(&self, cx: &Context<'m>) -> bool {
        let mut found = false;
        if self.holds_constructed() {
            self.visit_constructed(cx, Moment::ALWAYS, &mut |_| found = true);
        }
        found
    }

    /// Visits each instance that was made after `since`, and that aggregates and such instances lead
    /// to. The visitor may change its identity, so the hash indexes on the way are dropped.
    pub(super) fn visit_constructed(
        &self,
        cx: &Context<'m>,
        since: Moment,
        visit: &mut dyn FnMut(&Rc<Constructed<'m>>),
    ) {
        let (mut pending, mut seen) = (vec![self.clone()], FxHashSet::default());
        while let Some(value) = pending.pop() {
            let inner = |it: &&Value<'m>| it.holds_constructed();
            match (&value.0, value.elements(cx)) {
                (Repr::Constructed(it), _)
                    if it.made.get() > since && seen.insert(Rc::as_ptr(it).addr()) =>
                {
                    visit(it);
                    pending.extend(it.values.borrow().iter().filter(inner).cloned());
                }
                (Repr::Aggregate(_, it), Some(Elements::Computed(elements)))
                    if seen.insert(Rc::as_ptr(it).addr()) =>
                {
                    it.drop_index();
                    pending.extend(elements.iter().filter(inner).cloned());
                }
                _ => {}
            }
        }
    }
}
