//! Hashes that agree with the comparisons. The plain evaluator's are all 0, which turns every hash
//! table into a list that is searched from end to end.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Context, Repr, Value};
use crate::store::Index;

/// Only as many bits of a hash are filled as a `usize` has.
const HALF_A_HASH: u32 = usize::BITS / 2;

/// The levels of entities that are hashed for a single comparison.
const NEAR: u32 = 2;

impl<'m> Value<'m> {
    /// A hash on which values that are `:=:` agree.
    #[inline]
    pub(crate) fn identity_hash(&self, cx: &Context<'m>) -> u64 {
        let hash = match &self.0 {
            Repr::Instance(index) => FxBuildHasher.hash_one(index),
            Repr::Constructed(constructed) => FxBuildHasher.hash_one(constructed.identity()),
            _ => self.hash_with(cx, &mut |element| element.identity_hash(cx)),
        };
        if cx.is_plain { 0 } else { hash }
    }

    fn hash_with(&self, cx: &Context<'m>, element_hash: &mut dyn FnMut(&Self) -> u64) -> u64 {
        if let Some(elements) = self.elements(cx) {
            // A sum, since a LIST can equal a BAG in another order. Squaring keeps sums apart.
            let hashes = elements
                .iter(cx)
                .take_while(|_| cx.step())
                .map(|e| element_hash(&e));
            return hashes.fold(1, |sum, hash| {
                sum.wrapping_add(hash.wrapping_mul(hash >> HALF_A_HASH | 1))
            });
        }
        match (self.number(), self.characters()) {
            // Adding 0 makes -0 and 0 one value.
            (Some(number), _) => FxBuildHasher.hash_one((number + 0.0).to_be_bytes()),
            (_, Some((_, text))) => FxBuildHasher.hash_one(cx.scan(text)),
            _ => FxBuildHasher.hash_one(self.to_logical()),
        }
    }
}

/// Gives hashes on which values that are `=` agree.
pub(super) struct ValueHasher {
    /// How far it looks into entities.
    levels: u32,
    /// By the levels that were left. Many values lead to one instance, which is then hashed once.
    known: FxHashMap<(Index, u32), u64>,
}

impl ValueHasher {
    pub(super) fn shallow() -> Self {
        Self::to_level(NEAR)
    }

    /// Two product definitions often differ only in the id of their products, three levels down.
    pub(super) fn deep() -> Self {
        Self::to_level(8)
    }

    fn to_level(levels: u32) -> Self {
        let known = FxHashMap::default();
        Self { levels, known }
    }

    pub(super) fn hash<'m>(&mut self, cx: &Context<'m>, value: &Value<'m>) -> u64 {
        let hash = self.hash_to(cx, value, self.levels);
        if cx.is_plain { 0 } else { hash }
    }

    fn hash_to<'m>(&mut self, cx: &Context<'m>, value: &Value<'m>, levels: u32) -> u64 {
        let Some(shape) = value.shape(cx) else {
            return value.hash_with(cx, &mut |element| self.hash_to(cx, element, levels));
        };
        // Near the end of the way, hashing again costs less than remembering.
        let is_far = levels > NEAR;
        let key = value.index().filter(|_| is_far).map(|it| (it, levels));
        if let Some(&known) = key.and_then(|it| self.known.get(&it)) {
            return known;
        }
        if levels == 0 || (is_far && !cx.spend(shape.slots.len())) {
            return 0;
        }
        let hash = shape.slots.iter().fold(0, |hash: u64, slot| {
            let value = self.hash_to(cx, &value.explicit(cx, slot.attribute), levels - 1);
            hash.wrapping_add(FxBuildHasher.hash_one((slot.attribute, value)))
        });
        self.known.extend(key.map(|it| (it, hash)));
        hash
    }
}
