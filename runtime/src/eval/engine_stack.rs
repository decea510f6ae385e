//! Stays within the call stack of a WebAssembly engine.
//!
//! A call there takes room on two stacks: one in the module's memory, and the engine's own, which the
//! module can neither measure nor grow. The two fill at a similar rate, so the first stands in for both.

use std::rc::Rc;

use super::{Context, Fault, Repr, Value};

pub(super) const IS_WASM: bool = cfg!(target_family = "wasm");

/// Leaves room in V8's megabyte for the deepest expression and value that a stopped rule can be in.
pub(super) const RULE_STACK: usize = 256 << 10;

impl Context<'_> {
    /// Stops the rule if it has gone too far from its outermost call.
    #[inline]
    pub(super) fn on_engine_stack<T>(&self, run: impl FnOnce() -> T) -> T {
        let marker = 0_u8;
        let here = (&raw const marker).addr();
        let outer = self.stack_start.get();
        let start = outer.unwrap_or(here);
        if start.abs_diff(here) > RULE_STACK {
            self.fail(Fault::EngineStack);
        }
        self.stack_start.set(Some(start));
        let result = run();
        self.stack_start.set(outer);
        result
    }
}

/// Empties each value before it goes, so that dropping a long chain does not recurse.
pub(super) fn drop_one_by_one(pending: &mut Vec<Value<'_>>) {
    while let Some(Value(value)) = pending.pop() {
        match value {
            Repr::Constructed(instance) => {
                if let Some(mut last) = Rc::into_inner(instance) {
                    pending.append(last.values.get_mut());
                }
            }
            Repr::Aggregate(_, aggregate) if aggregate.holds_constructed => {
                if let Some(mut last) = Rc::into_inner(aggregate) {
                    pending.append(last.elements_mut());
                }
            }
            _ => {}
        }
    }
}
