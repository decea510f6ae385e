//! IN (12.2.3), with a hash index for an aggregate that is searched often.
//!
//! An index finds only what is certainly there. `[1, ?] IN [[1, 1], [2, 2]]` is UNKNOWN, and
//! `[1, ?]` has neither's hash. So a value with `?` in it is always compared one by one, whether it
//! is the one that is looked for or an element.

use std::cell::{Cell, RefCell};

use hashbrown::HashTable;

use super::aggregate::any;
use super::keys::CallKey;
use super::{Context, Logical, Repr, Value};

/// Up to this size a search through the elements beats a hash index.
const SMALL: usize = 24;

/// The searches after which an index is made.
const OFTEN: u8 = 3;

/// What one aggregate keeps to be searched quickly.
#[derive(Default)]
pub(super) struct Lookup {
    searches: Cell<u8>,
    index: RefCell<Option<Box<HashIndex>>>,
}

/// Positions of elements.
#[derive(Default)]
struct HashIndex {
    by_hash: HashTable<u32>,
    with_holes: Vec<u32>,
}

impl Lookup {
    #[inline]
    pub(super) fn reset(&self) {
        if self.searches.take() >= OFTEN {
            self.index.take();
        }
    }

    #[inline]
    pub(super) fn add_last<'m>(&mut self, cx: &Context<'m>, elements: &[Value<'m>]) {
        if let Some(index) = self.index.get_mut() {
            index.add(cx, elements, elements.len() - 1);
        }
    }

    pub(super) fn find<'m>(
        &self,
        cx: &Context<'m>,
        elements: &[Value<'m>],
        wanted: &Value<'m>,
    ) -> Logical {
        if elements.len() > SMALL && !cx.is_plain {
            self.searches.set(self.searches.get().saturating_add(1));
        }
        if self.searches.get() < OFTEN || wanted.has_hole(cx) {
            // The plain evaluator pays more than copying and indexing can ever cost the fast one.
            cx.spend(if cx.is_plain {
                2 * elements.len()
            } else {
                elements.len() / SMALL
            });
            return any(elements.iter().map(|element| element.same(cx, wanted)));
        }
        let mut kept = self.index.borrow_mut();
        let index = kept.take().unwrap_or_else(|| HashIndex::of(cx, elements));
        let found = index.find(cx, elements, wanted);
        // A constant outlives the rule, and an index that was cut short would mislead the next.
        *kept = cx.fault().is_none().then_some(index);
        found
    }
}

impl HashIndex {
    fn of<'m>(cx: &Context<'m>, elements: &[Value<'m>]) -> Box<Self> {
        let mut index = Box::<Self>::default();
        cx.spend(elements.len());
        (0..elements.len()).for_each(|position| index.add(cx, elements, position));
        index
    }

    fn find<'m>(&self, cx: &Context<'m>, elements: &[Value<'m>], wanted: &Value<'m>) -> Logical {
        let compare = |&position: &u32| elements[position as usize].same(cx, wanted);
        match (self.by_hash).find(wanted.identity_hash(cx), |it| compare(it).is_true()) {
            Some(_) => Logical::True,
            None => any((self.with_holes.iter().take_while(|_| cx.step())).map(compare)),
        }
    }

    fn add<'m>(&mut self, cx: &Context<'m>, elements: &[Value<'m>], position: usize) {
        let element = &elements[position];
        if element.has_hole(cx) {
            return self.with_holes.push(position as u32);
        }
        let at = |position: &u32| &elements[*position as usize];
        let is_repeat = |it: &u32| at(it).repeats(cx, element);
        self.by_hash
            .entry(element.identity_hash(cx), is_repeat, |it| {
                at(it).identity_hash(cx)
            })
            .or_insert(position as u32);
    }
}

impl<'m> Value<'m> {
    /// `self IN aggregate`
    pub fn is_in(&self, cx: &Context<'m>, aggregate: &Self) -> Logical {
        match (&self.0, &aggregate.0) {
            (Repr::Indeterminate, _) => Logical::Unknown,
            (Repr::Instance(index), Repr::Instances(_, _, sorted)) => {
                sorted.binary_search(index).is_ok().into()
            }
            (_, Repr::Instances(..)) => Logical::False,
            (_, Repr::Aggregate(_, computed)) => computed.contains(cx, self),
            (_, Repr::Stored(..)) if cx.is_plain => self.is_in_copy(cx, aggregate),
            (_, Repr::Stored(_, cell, _)) => match aggregate.elements(cx) {
                Some(elements) if elements.len() > 4 * SMALL => {
                    let copy = || aggregate.copied(cx).unwrap_or_default();
                    self.is_in(cx, &cx.remembered(CallKey::Indexed(*cell), copy))
                }
                Some(elements) => any(elements.iter(cx).map(|element| element.same(cx, self))),
                None => Logical::Unknown,
            },
            _ => Logical::Unknown,
        }
    }

    #[cold]
    fn is_in_copy(&self, cx: &Context<'m>, aggregate: &Self) -> Logical {
        self.is_in(cx, &aggregate.copied(cx).unwrap_or_default())
    }

    /// Whether it is `?`, or an aggregate with `?` at some depth.
    #[inline]
    fn has_hole(&self, cx: &Context<'m>) -> bool {
        match self.elements(cx) {
            Some(elements) => elements.iter(cx).any(|it| !cx.step() || it.has_hole(cx)),
            None => !self.exists(),
        }
    }
}
