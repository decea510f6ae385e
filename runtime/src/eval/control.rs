//! Calls and constants.

use std::cell::OnceCell;

use super::engine_stack::IS_WASM;
use super::identity::{Identity, Moment};
use super::{Context, Fault, Value};

/// An unoptimised build of a large function can have a frame of some hundred kilobytes.
const STACK_RED_ZONE: usize = 512 * 1024;
const STACK_SEGMENT: usize = 8 * 1024 * 1024;
/// Keeps a low memory limit from depending on how much stack the thread started with.
const LEAST_STACK: usize = 8 * STACK_SEGMENT;

impl<'m> Context<'m> {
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

    /// Goes one level deeper, on a new stack segment if need be. If that exceeds a limit, it gives
    /// the default.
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
