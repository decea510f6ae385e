//! What hangs on an instance and on all that a walk reaches from it, worked out once for each.
//!
//! Take the representations of a point, which are those of all items above it:
//!
//! ```text
//! point #1 ─▶ face #3 ─▶ solid #5 ─▶ in representation A
//! point #2 ─▶ face #4 ─┘        └──▶ styled item #6 ─▶ in representation B
//! ```
//!
//! The walk from #1 gives #6 the set {B}, and #5 the union {A, B}. #3 and #1 add nothing, so they get
//! the number of that same set. The walk from #2 then ends at #5. The items on the way are never
//! listed, so a solid with a million styled items costs a million steps once, not for each point.
//!
//! On a ring the order of a union depends on where the walk came in. Whatever leads to a ring
//! therefore gets no set, and the function runs as it is written.

use rustc_hash::FxHashMap;

use super::links::{Distinct, Link};
use super::{Context, Value};
use crate::indexes::for_each_reference_through;
use crate::store::Index;
use crate::tables::{AttributeId, EntityId};

const PAGE: usize = 512;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Walk {
    along: Link,
    taking: Link,
    /// Gives, in place of each instance taken, the instances of an entity in one of its attributes.
    holding: Option<(AttributeId, EntityId)>,
}

/// The number of a set, or the reason that an instance has none.
#[derive(Clone, Copy, PartialEq, Eq)]
struct SetId(u32);

impl SetId {
    const EMPTY: Self = Self(0);
    const NOT_VISITED: Self = Self(u32::MAX);
    /// The walk has not come back to it yet, or never did since it met a ring.
    const OPEN: Self = Self(u32::MAX - 1);
}

enum Task {
    Enter(Index),
    /// With where its parts start.
    Leave(Index, usize),
}

/// The results of each walk. None for one that has exceeded its allowance.
#[derive(Default)]
pub(super) struct Gatherings<'m>(Vec<(Walk, Option<Box<Gathering<'m>>>)>);

#[derive(Default)]
struct Gathering<'m> {
    /// In pages, so that validating one instance of a large model stays cheap.
    by_instance: Vec<Option<Box<[SetId; PAGE]>>>,
    /// Whether `along` and `taking` admit each shape.
    admitted: Vec<[bool; 2]>,
    sets: Vec<Value<'m>>,
    singletons: FxHashMap<Index, SetId>,
    unions: FxHashMap<Box<[u32]>, SetId>,
    tasks: Vec<Task>,
    parts: Vec<SetId>,
}

impl<'m> Gathering<'m> {
    fn new(cx: &Context<'m>, walk: &Walk) -> Box<Self> {
        let shapes = cx.store.shapes().iter();
        Box::new(Self {
            admitted: shapes
                .map(|shape| [walk.along, walk.taking].map(|it| it.admits(shape)))
                .collect(),
            sets: vec![cx.set_of(&[])],
            ..Self::default()
        })
    }

    #[inline]
    fn of(&mut self, Index(index): Index) -> &mut SetId {
        let (page, position) = (index as usize / PAGE, index as usize % PAGE);
        if self.by_instance.len() <= page {
            self.by_instance.resize_with(page + 1, || None);
        }
        let new = || Box::new([SetId::NOT_VISITED; PAGE]);
        &mut self.by_instance[page].get_or_insert_with(new)[position]
    }

    #[inline]
    fn set(&self, id: SetId) -> Value<'m> {
        self.sets.get(id.0 as usize).cloned().unwrap_or_default()
    }

    fn walk(&mut self, cx: &Context<'m>, walk: &Walk, start: Index) -> SetId {
        self.parts.clear();
        self.tasks.clear();
        self.enter(cx, walk, start);
        while let Some(task) = self.tasks.pop().filter(|_| cx.fault().is_none()) {
            match task {
                Task::Enter(index) => match *self.of(index) {
                    SetId::OPEN => return SetId::OPEN,
                    SetId::NOT_VISITED => self.enter(cx, walk, index),
                    known => self.parts.push(known),
                },
                Task::Leave(index, first_part) => {
                    let union = self.union(cx, walk, first_part);
                    self.parts.truncate(first_part);
                    self.parts.push(union);
                    *self.of(index) = union;
                }
            }
        }
        *self.of(start)
    }

    #[inline]
    fn enter(&mut self, cx: &Context<'m>, walk: &Walk, index: Index) {
        let (users, slots) = cx.model.reverse_index().uses(index);
        cx.spend(1 + users.len() / 2);
        *self.of(index) = SetId::OPEN;
        self.tasks.push(Task::Leave(index, self.parts.len()));
        let first_task = self.tasks.len();
        for (&user, &slot) in users.iter().zip(slots) {
            let [leads_on, is_taken] = self.admitted[cx.store.shape_id(user) as usize];
            if leads_on && walk.along.holds(cx, user, slot) {
                self.tasks.push(Task::Enter(user));
            }
            if is_taken && walk.taking.holds(cx, user, slot) {
                self.take(cx, walk, user);
            }
        }
        self.tasks[first_task..].reverse();
    }

    fn take(&mut self, cx: &Context<'m>, walk: &Walk, taken: Index) {
        let Some((attribute, entity)) = walk.holding else {
            return self.add_part(cx, taken);
        };
        for_each_reference_through(cx.store, taken, attribute, &mut |held| {
            if cx.step() && cx.store.shape(held).is(entity) && cx.is_member(held) {
                self.add_part(cx, held);
            }
        });
    }

    fn add_part(&mut self, cx: &Context<'m>, instance: Index) {
        let singleton = self.singletons.entry(instance).or_insert_with(|| {
            self.sets.push(cx.set_of(&[instance.0]));
            SetId(self.sets.len() as u32 - 1)
        });
        self.parts.push(*singleton);
    }

    #[inline]
    fn union(&mut self, cx: &Context<'m>, walk: &Walk, first_part: usize) -> SetId {
        let mut parts = (self.parts[first_part..].iter()).filter(|it| **it != SetId::EMPTY);
        let Some(&first) = parts.next() else {
            return SetId::EMPTY;
        };
        if parts.clone().all(|&it| it == first) {
            return first;
        }
        let mut distinct = Distinct::default();
        distinct.add(first.0);
        parts.for_each(|it| _ = distinct.add(it.0));
        self.union_of_several(cx, walk, distinct.list)
    }

    fn union_of_several(&mut self, cx: &Context<'m>, walk: &Walk, parts: Vec<u32>) -> SetId {
        if let Some(&known) = self.unions.get(&*parts) {
            return known;
        }
        let mut all = Distinct::default();
        for &part in &parts {
            let elements = self.sets[part as usize].elements(cx);
            let elements = elements.filter(|it| cx.spend(it.len())).into_iter();
            let indexes = elements
                .flat_map(|it| it.iter(cx))
                .filter_map(|it| it.index());
            indexes.for_each(|it| _ = all.add(it.0));
        }
        let mut union = SetId(parts[0]);
        if self.set(union).size_of(cx).0 != Some(all.list.len() as i64) {
            if walk.holding.is_some() {
                all.list.sort_unstable();
            }
            union = SetId(self.sets.len() as u32);
            self.sets.push(cx.set_of(&all.list));
        }
        self.unions.insert(parts.into(), union);
        union
    }
}

impl<'m> Gatherings<'m> {
    #[inline]
    fn of(&mut self, cx: &Context<'m>, walk: &Walk) -> &mut Option<Box<Gathering<'m>>> {
        let known = self.0.iter().position(|(it, _)| it == walk);
        let position = known.unwrap_or_else(|| {
            self.0.push((*walk, Some(Gathering::new(cx, walk))));
            self.0.len() - 1
        });
        &mut self.0[position].1
    }
}

impl<'m> Value<'m> {
    /// The SET of what `taking` leads to from this instance, and from each that it has
    /// [reached](Self::reached). It is `?` where the function has to run after all.
    #[inline]
    pub fn gathered(&self, cx: &Context<'m>, along: Link, taking: Link) -> Self {
        let holding = None;
        self.gather(
            cx,
            &Walk {
                along,
                taking,
                holding,
            },
        )
        .unwrap_or_default()
    }

    /// The instances of `entity` that those of [`gathered`](Self::gathered) hold in `attribute`, in
    /// the order of their population.
    #[inline]
    pub fn held_by_gathered(
        &self,
        cx: &Context<'m>,
        along: Link,
        taking: Link,
        attribute: AttributeId,
        entity: EntityId,
    ) -> Self {
        let walk = Walk {
            along,
            taking,
            holding: Some((attribute, entity)),
        };
        // A search for offenders must see which populations are read.
        let found = (!cx.has_trials.get()).then(|| self.gather(cx, &walk));
        found.flatten().unwrap_or_default()
    }

    fn gather(&self, cx: &Context<'m>, walk: &Walk) -> Option<Self> {
        let start = self.index().filter(|_| cx.remembers())?;
        // It is taken out for the walk, during which a lack of memory may empty the context.
        let mut gathering = {
            let mut all = cx.gatherings.borrow_mut();
            let kept = all.of(cx, walk);
            let gathering = kept.as_mut()?;
            match *gathering.of(start) {
                SetId::NOT_VISITED if cx.fault().is_none() => kept.take()?,
                known => return Some(gathering.set(known)),
            }
        };
        let mut is_whole = true;
        let found = cx.speculate(|| {
            let found = gathering.walk(cx, walk, start);
            is_whole = cx.fault().is_none();
            gathering.set(found)
        });
        *cx.gatherings.borrow_mut().of(cx, walk) = is_whole.then_some(gathering);
        found
    }
}
