//! Remembers results, and gives them again.

use std::cell::Cell;

use super::keys::{CallKey, key_parts};
use super::{Context, Value};
use crate::tables::AttributeId;

/// A result that took fewer steps is cheaper to work out again than to remember.
const WORTH_REMEMBERING: u64 = 12;
/// Bounds the memory of remembered results that hold none of their own.
pub(super) const MAX_REMEMBERED: usize = 1 << 20;
const KINDS: usize = 512;

/// The functions and attributes that have had a result remembered. Most are too quick for that ever
/// to happen, and then need not be looked for.
pub(super) struct KeptKinds([Cell<bool>; KINDS]);

impl KeptKinds {
    pub(super) fn new() -> Self {
        Self([const { Cell::new(false) }; KINDS])
    }

    #[inline]
    pub(super) fn may_have(&self, key: CallKey) -> bool {
        self.0[key.kind()].get()
    }

    pub(super) fn note(&self, key: CallKey) {
        self.0[key.kind()].set(true);
    }
}

impl CallKey {
    /// Which entry of [`KeptKinds`] stands for it.
    #[inline]
    fn kind(self) -> usize {
        let number = match self {
            Self::Function(number, _) | Self::Shared(number, _) | Self::Opening(number, _) => {
                number
            }
            Self::Attribute(AttributeId(entity, position), _) => {
                entity.0.wrapping_mul(37).wrapping_add(position)
            }
            Self::Users(..) | Self::Reached(..) | Self::Indexed(_) => 0,
        };
        number as usize % KINDS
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
        match key_parts(arguments.iter().copied(), |_| None) {
            Some(parts) => self.remembered(CallKey::Function(number, parts), || self.call(body)),
            None => self.call(body),
        }
    }

    /// Like [`function`](Self::function), for a body that tells its arguments apart only by `key`.
    /// A run that it marks with [`Value::singled_out`] is remembered under the arguments instead.
    pub fn function_of(
        &self,
        number: u32,
        arguments: &[&Value<'m>],
        key: &[&Value<'m>],
        body: &mut dyn FnMut() -> Value<'m>,
    ) -> Value<'m> {
        let shared = self.key_parts(key).map(|it| CallKey::Shared(number, it));
        let own = self
            .key_parts(arguments)
            .map(|it| CallKey::Function(number, it));
        if let Some(known) = [shared, own]
            .into_iter()
            .find_map(|it| self.recall_result(it?))
        {
            return known;
        }
        let (outer, before) = (self.has_singled_out.replace(false), self.steps_left());
        let value = self.call(body);
        let is_singled_out = self.has_singled_out.replace(outer);
        if let Some(key) = shared.filter(|_| !is_singled_out).or(own) {
            self.keep_result(key, &value, before);
        }
        value
    }

    /// The LIST that a function has [kept](Self::kept) under these values, or `?`.
    pub fn recalled(&self, function: u32, key: &[&Value<'m>]) -> Value<'m> {
        self.opening_start.set(self.steps_left());
        let known = self
            .key_parts(key)
            .and_then(|it| self.recall_result(CallKey::Opening(function, it)));
        known.unwrap_or_default()
    }

    /// Remembers what the first statements of a function have worked out from these values.
    pub fn kept(&self, function: u32, key: &[&Value<'m>], results: &[&Value<'m>]) -> Value<'m> {
        let list =
            self.speculate(|| self.initializer(Vec::from_iter(results.iter().copied().cloned())));
        if let Some((parts, list)) = self.key_parts(key).zip(list) {
            self.keep_result(
                CallKey::Opening(function, parts),
                &list,
                self.opening_start.get(),
            );
        }
        Value::INDETERMINATE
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
        if let Some(known) = self.recall_result(key) {
            return known;
        }
        let before = self.steps_left.get();
        let value = compute();
        self.keep_result(key, &value, before);
        value
    }

    #[inline]
    fn recall_result(&self, key: CallKey) -> Option<Value<'m>> {
        let may_be_known = self.kept_kinds.may_have(key) && self.remembers();
        may_be_known.then(|| self.results.borrow().get(&key).cloned())?
    }

    /// `before` is how many steps were left when the work began.
    #[inline]
    fn keep_result(&self, key: CallKey, value: &Value<'m>, before: u64) {
        if before.saturating_sub(self.steps_left.get()) >= WORTH_REMEMBERING
            && self.remembers()
            && self.fault().is_none()
            && !value.has_new_instance(self)
        {
            let mut results = self.results.borrow_mut();
            if results.len() == MAX_REMEMBERED {
                results.clear();
            }
            results.insert(key, value.clone());
            self.kept_kinds.note(key);
        }
    }
}
