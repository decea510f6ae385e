//! Equality, identity and order.

use std::cmp::Ordering;
use std::hash::BuildHasher;
use std::rc::Rc;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::strings::BYTES_PER_STEP;
use super::{Alphabet, Context, Elements, Kind, Logical, Repr, Value};
use crate::dictionary::Underlying;
use crate::store::Index;
use crate::tables::Extension;

/// How entity values compare.
enum Entities {
    ByIdentity,
    /// With the pairs taken as equal, in order of meeting: that ends cycles and shares work.
    ByValue(FxHashSet<(Index, Index)>, Vec<(Index, Index)>),
}

impl<'m> Value<'m> {
    /// `=`
    #[inline]
    pub fn equals(&self, cx: &Context<'m>, other: &Self) -> Logical {
        self.simply_equal(cx, other).unwrap_or_else(|| {
            Entities::ByValue(FxHashSet::default(), Vec::new()).compare_composite(cx, self, other)
        })
    }

    /// `<>`
    #[inline]
    pub fn differs(&self, cx: &Context<'m>, other: &Self) -> Logical {
        !self.equals(cx, other)
    }

    /// `:=:`
    #[inline]
    pub fn same(&self, cx: &Context<'m>, other: &Self) -> Logical {
        match (&self.0, &other.0) {
            (Repr::Instance(left), Repr::Instance(right)) => (left == right).into(),
            _ => Entities::ByIdentity.compare(cx, self, other),
        }
    }

    /// `:<>:`
    #[inline]
    pub fn not_same(&self, cx: &Context<'m>, other: &Self) -> Logical {
        !self.same(cx, other)
    }

    /// `<`
    pub fn below(&self, cx: &Context<'m>, other: &Self) -> Logical {
        self.order(cx, other).map(Ordering::is_lt).into()
    }

    /// `>`
    pub fn above(&self, cx: &Context<'m>, other: &Self) -> Logical {
        other.below(cx, self)
    }

    /// `<=`, which on aggregates is subset.
    pub fn at_most(&self, cx: &Context<'m>, other: &Self) -> Logical {
        if self.kind().is_some() {
            return self.matched_against(cx, other, false).size_of(cx).equals(0);
        }
        self.order(cx, other).map(Ordering::is_le).into()
    }

    /// `>=`, which on aggregates is superset.
    pub fn at_least(&self, cx: &Context<'m>, other: &Self) -> Logical {
        other.at_most(cx, self)
    }

    /// `{low < self < high}`, each bound included or not. Any `?` makes it UNKNOWN.
    pub fn within(
        &self,
        cx: &Context<'m>,
        low: std::ops::Bound<&Self>,
        high: std::ops::Bound<&Self>,
    ) -> Logical {
        let side = |bound: std::ops::Bound<&Self>, outside: Ordering| match bound {
            std::ops::Bound::Included(bound) => Some(self.order(cx, bound)? != outside),
            std::ops::Bound::Excluded(bound) => Some(self.order(cx, bound)? == outside.reverse()),
            std::ops::Bound::Unbounded => Some(true),
        };
        side(low, Ordering::Less)
            .zip(side(high, Ordering::Greater))
            .map(|(a, b)| a && b)
            .into()
    }

    /// Equality, unless it takes a look inside two entities or aggregates.
    fn simply_equal(&self, cx: &Context<'m>, other: &Self) -> Option<Logical> {
        let equal = match (&self.0, &other.0) {
            (Repr::Indeterminate, _) | (_, Repr::Indeterminate) => return Some(Logical::Unknown),
            (Repr::Logical(_, left), Repr::Logical(_, right)) => left == right,
            (Repr::Integer(_, left), Repr::Integer(_, right)) => left == right,
            (Repr::Integer(..) | Repr::Real(..), _) => self.number() == other.number(),
            (Repr::Str(..) | Repr::Text(..), _) => {
                let characters = self.characters();
                cx.spend(characters.map_or(0, |(_, text)| text.len() / (16 * BYTES_PER_STEP)));
                characters == other.characters()
            }
            (Repr::Instance(left), Repr::Instance(right)) if left == right => true,
            (Repr::Constructed(left), Repr::Constructed(right)) if Rc::ptr_eq(left, right) => true,
            (Repr::Logical(..), _) => false,
            _ => return None,
        };
        Some(equal.into())
    }

    fn order(&self, cx: &Context<'m>, other: &Self) -> Option<Ordering> {
        match (&self.0, &other.0) {
            (Repr::Integer(_, left), Repr::Integer(_, right)) => Some(left.cmp(right)),
            (Repr::Integer(..) | Repr::Real(..), _) => self.number()?.partial_cmp(&other.number()?),
            (Repr::Logical(_, left), Repr::Logical(_, right)) => Some(left.cmp(right)),
            _ => match (self.characters()?, other.characters()?) {
                ((Alphabet::Item, left), (Alphabet::Item, right)) => {
                    let enumeration = cx.dictionary.root(self.tag().get()?);
                    let Underlying::Enumeration(items, Extension::Closed) =
                        &cx.dictionary[enumeration].underlying
                    else {
                        return (left == right).then_some(Ordering::Equal);
                    };
                    let position = |item: &str| items.iter().position(|other| **other == *item);
                    Some(position(left)?.cmp(&position(right)?))
                }
                ((alphabet, left), (same, right)) => {
                    cx.scan(left);
                    (alphabet == same).then(|| left.cmp(right))
                }
            },
        }
    }

    /// A hash on which values that are `:=:` agree.
    #[inline]
    pub(crate) fn identity_hash(&self, cx: &Context<'m>) -> u64 {
        match &self.0 {
            Repr::Instance(index) => FxBuildHasher.hash_one(index),
            Repr::Constructed(constructed) => FxBuildHasher.hash_one(Rc::as_ptr(constructed)),
            _ => self.hash_with(cx, &|element| element.identity_hash(cx)),
        }
    }

    /// A hash on which values that are `=` agree. It looks into entities two levels deep.
    pub(super) fn value_hash(&self, cx: &Context<'m>) -> u64 {
        self.value_hash_to(cx, 2)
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
                sum.wrapping_add(hash.wrapping_mul(hash >> 32 | 1))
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

impl Entities {
    fn compare<'m>(&mut self, cx: &Context<'m>, left: &Value<'m>, right: &Value<'m>) -> Logical {
        left.simply_equal(cx, right)
            .unwrap_or_else(|| self.compare_composite(cx, left, right))
    }

    fn compare_composite<'m>(
        &mut self,
        cx: &Context<'m>,
        left: &Value<'m>,
        right: &Value<'m>,
    ) -> Logical {
        let (Some(lefts), Some(rights)) = (left.elements(cx), right.elements(cx)) else {
            return cx
                .nested(|| Some(self.compare_entities(cx, left, right)))
                .unwrap_or(Logical::Unknown);
        };
        let is_unordered = |value: &Value<'m>| value.kind().is_some_and(Kind::is_unordered);
        if lefts.len() != rights.len() || !cx.spend(lefts.len()) {
            Logical::False
        } else if is_unordered(left) || is_unordered(right) {
            self.compare_multisets(cx, lefts, rights)
        } else {
            all(lefts
                .iter(cx)
                .zip(rights.iter(cx))
                .map(|(a, b)| self.compare(cx, &a, &b)))
        }
    }

    fn compare_multisets<'m>(
        &mut self,
        cx: &Context<'m>,
        lefts: Elements<'_, 'm>,
        rights: Elements<'_, 'm>,
    ) -> Logical {
        // Reversed, so that equal order costs one comparison an element.
        let mut unpaired: Vec<_> = rights.iter(cx).collect();
        unpaired.reverse();
        let mut result = Logical::True;
        for left in lefts.iter(cx) {
            let mut best = Logical::False;
            let partner = unpaired.iter().rposition(|right| {
                best = best.max(if cx.step() {
                    self.compare(cx, &left, right)
                } else {
                    Logical::True
                });
                best.is_true()
            });
            match partner {
                Some(partner) => drop(unpaired.swap_remove(partner)),
                None if best.is_false() => return best,
                None => result = best,
            }
        }
        result
    }

    fn compare_entities<'m>(
        &mut self,
        cx: &Context<'m>,
        left: &Value<'m>,
        right: &Value<'m>,
    ) -> Logical {
        let (Self::ByValue(assumed, order), Some(shape), Some(other)) =
            (&mut *self, left.shape(cx), right.shape(cx))
        else {
            return Logical::False;
        };
        if shape.lineage.len() != other.lineage.len() || !shape.lineage.iter().all(|&e| other.is(e))
        {
            return Logical::False;
        }
        let before = order.len();
        if let (Repr::Instance(left), Repr::Instance(right)) = (&left.0, &right.0) {
            if !assumed.insert((*left, *right)) {
                return Logical::True;
            }
            order.push((*left, *right));
        }
        let attributes = shape
            .lineage
            .iter()
            .flat_map(|&entity| cx.dictionary.stored_attributes(entity));
        let result = all(attributes.map(|attribute| {
            match (left.explicit(cx, attribute), right.explicit(cx, attribute)) {
                (left, right) if left.exists() || right.exists() => self.compare(cx, &left, &right),
                _ => Logical::True,
            }
        }));
        if let (Self::ByValue(assumed, order), false) = (self, result.is_true()) {
            order
                .drain(before..)
                .for_each(|pair| _ = assumed.remove(&pair));
        }
        result
    }
}

/// AND over all results, stopping at the first FALSE.
fn all(results: impl Iterator<Item = Logical>) -> Logical {
    !super::aggregate::any(results.map(|result| !result))
}
