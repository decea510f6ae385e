//! Which instances a running algorithm may change, and which it knows of.
//!
//! Variables hold instances by reference (13.3.1), yet a function changes nothing for its caller
//! (9.5.1 d), and no statement changes the population (13). So an algorithm changes in place only
//! what was made since it started. Anything older is copied first:
//!
//! ```text
//! FUNCTION f(p : cell) ...
//!   q := p;      -- both hold the caller's cell
//!   q.x := 5;    -- it is older than f, so q gets a copy; `rebind` then gives p that copy too
//!   q.x := 6;    -- the copy is f's own, and p.x is 6 as well
//! ```

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::construct::Constructed;
use super::identity::{Identity, Moment};
use super::{Context, Repr, Value};

#[derive(Default)]
pub(super) struct Ownership<'m> {
    /// When the running algorithm started, and when its caller did.
    starts: Cell<[Moment; 2]>,
    /// What the last assignment had to copy.
    copies: RefCell<Vec<(Identity, Value<'m>)>>,
    /// The constructed instances that USEDIN must look at, those of the outermost algorithm first.
    known: RefCell<Vec<Rc<Constructed<'m>>>>,
    known_count: Cell<usize>,
    /// See `shared.rs`.
    pub shared: RefCell<Vec<Value<'m>>>,
    pub shared_count: Cell<usize>,
    /// Those that were changed to hold others, and so may form a ring that would never be freed.
    linked: RefCell<Vec<Weak<Constructed<'m>>>>,
}

impl<'m> Ownership<'m> {
    #[inline]
    pub(super) fn knows_any(&self) -> bool {
        self.known_count.get() > 0
    }

    pub(super) fn known(&self) -> Vec<Rc<Constructed<'m>>> {
        self.known.borrow().clone()
    }

    pub(super) fn forget_copies(&self) {
        self.copies.borrow_mut().clear();
    }

    pub(super) fn note_link(&self, instance: &Rc<Constructed<'m>>) {
        let linked = &mut *self.linked.borrow_mut();
        if linked.len() == linked.capacity() {
            linked.retain(|it| it.strong_count() > 0);
            linked.reserve(linked.len());
        }
        if Rc::weak_count(instance) == 0 {
            linked.push(Rc::downgrade(instance));
        }
    }

    /// Only for when no value is in use any more.
    pub(super) fn break_rings(&self) {
        for instance in self.linked.take().iter().filter_map(Weak::upgrade) {
            instance.values.take();
        }
    }
}

impl Drop for Ownership<'_> {
    fn drop(&mut self) {
        self.break_rings();
    }
}

impl<'m> Context<'m> {
    /// Runs the statements of a function, a procedure or a global rule.
    #[inline]
    pub(super) fn algorithm<T>(&self, run: impl FnOnce() -> T) -> T {
        let ownership = &self.ownership;
        let (starts, known) = (ownership.starts.get(), ownership.known_count.get());
        ownership.starts.set([self.clock.get(), starts[0]]);
        let shared = ownership.shared_count.get();
        let result = run();
        if ownership.shared_count.replace(shared) > shared {
            ownership.shared.borrow_mut().truncate(shared);
        }
        ownership.starts.set(starts);
        if ownership.known_count.replace(known) > known {
            let forgotten = ownership.known.borrow_mut().split_off(known);
            forgotten.iter().for_each(|it| it.is_known.set(false));
        }
        result
    }

    /// Whether [`Self::rebind`] has anything to do.
    pub fn has_copied(&self) -> bool {
        !self.ownership.copies.borrow().is_empty()
    }

    /// Follows an assignment to an attribute: what that copied takes the original's place in these.
    pub fn rebind(&self, variables: &mut [&mut Value<'m>]) {
        let copies = self.ownership.copies.take();
        if copies.is_empty() {
            return;
        }
        let mut rebinding = Rebinding {
            cx: self,
            copies: &copies,
            seen: FxHashSet::default(),
            pending: Vec::new(),
        };
        variables.iter_mut().for_each(|it| rebinding.apply(it));
        while let Some(holder) = rebinding.pending.pop() {
            let mut values = holder.values.borrow_mut();
            values.iter_mut().for_each(|it| rebinding.apply(it));
            self.ownership.note_link(&holder);
        }
    }

    fn owns(&self, instance: &Constructed<'m>) -> bool {
        instance.made.get() > self.ownership.starts.get()[0]
    }
}

impl<'m> Value<'m> {
    /// The entity value to change in place, copied first unless the running algorithm made it.
    pub(super) fn owned(&mut self, cx: &Context<'m>) -> Option<Rc<Constructed<'m>>> {
        let shape = match &self.0 {
            Repr::Constructed(own) if cx.owns(own) => return Some(Rc::clone(own)),
            Repr::Constructed(older) => &older.shape,
            Repr::Instance(index) => &cx.store.shapes()[cx.store.shape_id(*index) as usize],
            _ => return None,
        };
        let original = self.identity()?;
        let copies = cx.ownership.copies.borrow().clone();
        *self = copy_of(&copies, original).cloned().unwrap_or_else(|| {
            let values = (0..shape.slots.len() as u32).map(|slot| self.slot(cx, shape, slot));
            let copy = cx.constructed(Arc::clone(shape), values.collect());
            (cx.ownership.copies.borrow_mut()).push((original, copy.clone()));
            copy
        });
        self.owned(cx)
    }

    /// A VAR parameter as its procedure starts: what the caller may change, so may the procedure.
    pub fn lent(&self, cx: &Context<'m>) -> Self {
        let [_, of_caller] = cx.ownership.starts.get();
        self.visit_constructed(cx, of_caller, &mut |it| {
            cx.step();
            it.made.set(cx.tick());
        });
        self.clone()
    }

    /// A variable whose new instances count as users until the running algorithm ends (12.8).
    pub fn known(&self, cx: &Context<'m>) -> Self {
        let known = &mut *cx.ownership.known.borrow_mut();
        self.visit_constructed(cx, Moment::ALWAYS, &mut |it| {
            cx.step();
            known.extend((!it.is_known.replace(true)).then(|| Rc::clone(it)));
        });
        cx.ownership.known_count.set(known.len());
        self.clone()
    }
}

fn copy_of<'a, 'm>(copies: &'a [(Identity, Value<'m>)], of: Identity) -> Option<&'a Value<'m>> {
    let found = copies.iter().find(|(original, _)| *original == of);
    found.map(|(_, copy)| copy)
}

struct Rebinding<'a, 'm> {
    cx: &'a Context<'m>,
    copies: &'a [(Identity, Value<'m>)],
    seen: FxHashSet<Identity>,
    /// The algorithm's own instances whose attributes are still to be looked at.
    pending: Vec<Rc<Constructed<'m>>>,
}

impl<'m> Rebinding<'_, 'm> {
    fn apply(&mut self, value: &mut Value<'m>) {
        if let Some(rebound) = self.rebound(value) {
            *value = rebound;
        }
    }

    /// None if the value itself stays.
    fn rebound(&mut self, value: &Value<'m>) -> Option<Value<'m>> {
        let cx = self.cx;
        if let Some(identity) = value.identity() {
            let copy = copy_of(self.copies, identity);
            if let Repr::Constructed(own) = &copy.unwrap_or(value).0
                && cx.owns(own)
                && self.seen.insert(own.identity())
                && cx.step()
            {
                self.pending.push(Rc::clone(own));
            }
            return copy.cloned();
        }
        let elements = value.elements(cx).filter(|it| cx.spend(1 + it.len() / 8))?;
        let mut changed = None;
        for (position, element) in elements.iter(cx).enumerate() {
            if let Some(element) = self.rebound(&element) {
                let aggregate = changed
                    .get_or_insert_with(|| value.clone())
                    .aggregate_mut(cx)?;
                aggregate.make_room_for(cx, &element);
                aggregate.elements_mut()[position] = element;
            }
        }
        changed
    }
}
