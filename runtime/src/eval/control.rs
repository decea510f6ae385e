//! Calls, constants and loops.

use std::cell::OnceCell;

use super::engine_stack::IS_WASM;
use super::identity::{Identity, Moment};
use super::{Context, Fault, Integer, Kind, Repr, Value};
use crate::store::{Cell, Index};
use crate::tables::{AttributeId, EntityId};

/// A result that took fewer steps is cheaper to work out again than to remember.
const WORTH_REMEMBERING: u64 = 12;
/// Bounds the memory of remembered results that hold none of their own.
pub(super) const MAX_REMEMBERED: usize = 1 << 20;
/// An unoptimised build of a large function can have a frame of some hundred kilobytes.
const STACK_RED_ZONE: usize = 512 * 1024;
const STACK_SEGMENT: usize = 8 * 1024 * 1024;
/// Keeps a low memory limit from depending on how much stack the thread started with.
const LEAST_STACK: usize = 8 * STACK_SEGMENT;

/// A computation whose result depends on the model alone.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum CallKey {
    Function(u32, [Option<Index>; 3]),
    Attribute(AttributeId, Index),
    Users(Index, Kind, EntityId, AttributeId),
    /// The elements of a stored aggregate, with a hash index.
    Indexed(Cell),
}

impl CallKey {
    #[inline]
    pub(super) fn of_call<'a, 'm: 'a>(
        function: u32,
        arguments: impl Iterator<Item = &'a Value<'m>>,
    ) -> Option<Self> {
        let mut instances = [None; 3];
        for (position, argument) in arguments.enumerate() {
            match argument.0 {
                Repr::Instance(index) => *instances.get_mut(position)? = Some(index),
                Repr::Indeterminate => {}
                _ => return None,
            }
        }
        Some(Self::Function(function, instances))
    }
}

impl<'m> Context<'m> {
    /// Runs the body of a function, or recalls what it gave for the same instances.
    pub fn function(
        &self,
        number: u32,
        arguments: &[&Value<'m>],
        body: &mut dyn FnMut() -> Value<'m>,
    ) -> Value<'m> {
        match CallKey::of_call(number, arguments.iter().copied()) {
            Some(key) => self.remembered(key, || self.call(body)),
            None => self.call(body),
        }
    }

    #[inline]
    pub(super) fn call<T: Default>(&self, body: impl FnOnce() -> T) -> T {
        self.nested(|| self.algorithm(body))
    }

    /// Runs the body of a procedure.
    pub fn procedure(&self, body: &mut dyn FnMut()) {
        self.call(body);
    }

    /// The value of a constant, worked out once.
    pub fn constant(&self, number: u32, value: &dyn Fn() -> Value<'m>) -> Value<'m> {
        if let Some(known) = self
            .constants
            .borrow()
            .get(&number)
            .filter(|_| self.remembers())
        {
            return known.clone();
        }
        let value = self.settled(
            Moment::ALWAYS,
            |position| Identity::Constant(number, position),
            value,
        );
        if self.remembers() && self.fault().is_none() {
            self.constants.borrow_mut().insert(number, value.clone());
        }
        value
    }

    /// While an algorithm knows of instances of its own, USEDIN depends on more than the model.
    #[inline]
    pub(super) fn remembers(&self) -> bool {
        !(self.is_plain || self.ownership.knows_any())
    }

    #[inline]
    pub(super) fn remembered(
        &self,
        key: CallKey,
        compute: impl FnOnce() -> Value<'m>,
    ) -> Value<'m> {
        let remembers = self.remembers();
        if remembers && let Some(known) = self.results.borrow().get(&key) {
            return known.clone();
        }
        let before = self.steps_left.get();
        let value = compute();
        if before - self.steps_left.get() >= WORTH_REMEMBERING
            && remembers
            && self.fault().is_none()
            && !value.has_new_instance(self)
        {
            let mut results = self.results.borrow_mut();
            if results.len() == MAX_REMEMBERED {
                results.clear();
            }
            results.insert(key, value.clone());
        }
        value
    }

    /// Goes one level deeper, on a new stack segment if need be. Past a limit it gives the default.
    #[inline]
    pub(crate) fn nested<T: Default>(&self, run: impl FnOnce() -> T) -> T {
        let depth = self.depth.get();
        if depth >= self.limits.recursion {
            self.fail(Fault::Recursion(self.limits.recursion));
        }
        if !self.step() {
            return T::default();
        }
        self.depth.set(depth + 1);
        let result = self.with_stack(run);
        self.depth.set(depth);
        result
    }

    /// Runs with enough stack for any one function.
    #[inline]
    pub fn with_stack<T>(&self, run: impl FnOnce() -> T) -> T {
        if IS_WASM {
            return self.on_engine_stack(run);
        }
        match stacker::remaining_stack() {
            Some(left) if left >= STACK_RED_ZONE => run(),
            _ => self.on_new_segment(run),
        }
    }

    /// Calls within the recursion limit can still fill memory, if each is deep in an expression.
    #[cold]
    #[inline(never)]
    fn on_new_segment<T>(&self, run: impl FnOnce() -> T) -> T {
        let (before, limit) = (self.stack.get(), self.limits.memory.max(LEAST_STACK));
        if before >= limit {
            self.fail(Fault::Memory(limit));
        }
        self.stack.set(before + STACK_SEGMENT);
        let result = stacker::grow(STACK_SEGMENT, run);
        self.stack.set(before);
        result
    }

    /// The values of a REPEAT variable with integer bounds and no BY.
    #[inline]
    pub fn range(&self, from: impl Into<Integer>, to: impl Into<Integer>) -> Range<'_, 'm> {
        let remaining = match (from.into().0, to.into().0) {
            (Some(from), Some(to)) => Some(from..=to),
            _ => None,
        };
        Range {
            cx: self,
            remaining,
        }
    }

    /// The values of any REPEAT variable.
    pub fn progression(
        &self,
        from: &Value<'m>,
        to: &Value<'m>,
        by: &Value<'m>,
    ) -> Progression<'_, 'm> {
        Progression {
            cx: self,
            next: from.clone(),
            to: to.clone(),
            by: by.clone(),
        }
    }
}

/// See [`Context::range`].
pub struct Range<'c, 'm> {
    cx: &'c Context<'m>,
    remaining: Option<std::ops::RangeInclusive<i64>>,
}

impl Iterator for Range<'_, '_> {
    type Item = i64;

    #[inline]
    fn next(&mut self) -> Option<i64> {
        self.remaining.as_mut()?.next().filter(|_| self.cx.step())
    }
}

/// See [`Context::progression`].
pub struct Progression<'c, 'm> {
    cx: &'c Context<'m>,
    next: Value<'m>,
    to: Value<'m>,
    by: Value<'m>,
}

impl<'m> Iterator for Progression<'_, 'm> {
    type Item = Value<'m>;

    fn next(&mut self) -> Option<Value<'m>> {
        let within = match self.by.number()? {
            by if by > 0.0 => self.next.at_most(self.cx, &self.to),
            by if by < 0.0 => self.next.at_least(self.cx, &self.to),
            _ => return None,
        };
        if !(within.is_true() && self.cx.step()) {
            return None;
        }
        let following = match (&self.next.0, &self.by.0) {
            // What does not fit is past any integer bound, so the loop is over.
            (Repr::Integer(_, next), Repr::Integer(_, by)) => Integer(next.checked_add(*by)).into(),
            _ => self.next.clone().plus(self.cx, &self.by),
        };
        Some(std::mem::replace(&mut self.next, following))
    }
}

/// An expression inside a QUERY that does not depend on its variable.
#[derive(Default)]
pub struct Once<'m>(OnceCell<Value<'m>>);

impl<'m> Once<'m> {
    /// Its value, worked out when it is first needed.
    pub fn value(&self, compute: &dyn Fn() -> Value<'m>) -> &Value<'m> {
        self.0.get_or_init(compute)
    }
}
