//! Hashes that agree with the comparisons. The plain evaluator's are all 0, which turns every hash
//! table into a list that is searched from end to end.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::{Context, Repr, Value};

/// Only as many bits of a hash are filled as a `usize` has.
const HALF_A_HASH: u32 = usize::BITS / 2;

impl<'m> Value<'m> {
    /// A hash on which values that are `:=:` agree.
    #[inline]
    pub(crate) fn identity_hash(&self, cx: &Context<'m>) -> u64 {
        let hash = match &self.0 {
            Repr::Instance(index) => FxBuildHasher.hash_one(index),
            Repr::Constructed(constructed) => FxBuildHasher.hash_one(constructed.identity()),
            _ => self.hash_with(cx, &|element| element.identity_hash(cx)),
        };
        if cx.is_plain { 0 } else { hash }
    }

    /// A hash on which values that are `=` agree. It looks into entities two levels deep.
    pub(super) fn value_hash(&self, cx: &Context<'m>) -> u64 {
        let hash = self.value_hash_to(cx, 2);
        if cx.is_plain { 0 } else { hash }
    }

    fn value_hash_to(&self, cx: &Context<'m>, levels: u32) -> u64 {
        match (self.shape(cx), levels.checked_sub(1)) {
            (None, _) => self.hash_with(cx, &|element| element.value_hash_to(cx, levels)),
            (Some(_), None) => 0,
            (Some(shape), Some(levels)) => shape.slots.iter().fold(0, |hash, slot| {
                let value = self.explicit(cx, slot.attribute).value_hash_to(cx, levels);
                hash.wrapping_add(FxBuildHasher.hash_one((slot.attribute, value)))
            }),
        }
    }

    fn hash_with(&self, cx: &Context<'m>, element_hash: &dyn Fn(&Self) -> u64) -> u64 {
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
