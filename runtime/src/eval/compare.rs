//! The comparison operators. `composite.rs` looks inside aggregates and entities for them.

use std::cmp::Ordering;

use super::composite::Comparison;
use super::strings::BYTES_PER_STEP;
use super::{Alphabet, Context, Logical, Repr, Value};
use crate::dictionary::Underlying;
use crate::tables::Extension;

impl<'m> Value<'m> {
    /// `=`
    #[inline]
    pub fn equals(&self, cx: &Context<'m>, other: &Self) -> Logical {
        self.simply_equal(cx, other)
            .unwrap_or_else(|| Comparison::by_value(cx).of_operands(self, other))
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
            _ => self.same_at_length(cx, other),
        }
    }

    #[inline(never)]
    fn same_at_length(&self, cx: &Context<'m>, other: &Self) -> Logical {
        self.simply_equal(cx, other)
            .unwrap_or_else(|| Comparison::by_identity(cx).of_operands(self, other))
    }

    /// Whether an aggregate with both has one element twice. In a SELECT, equal numbers of two types
    /// are different elements.
    pub(crate) fn repeats(&self, cx: &Context<'m>, other: &Self) -> bool {
        self.tag() == other.tag() && self.same(cx, other).is_true()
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
            return self.is_subset_of(cx, other);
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
    pub(super) fn simply_equal(&self, cx: &Context<'m>, other: &Self) -> Option<Logical> {
        let equal = match (&self.0, &other.0) {
            (Repr::Indeterminate, _) | (_, Repr::Indeterminate) => return Some(Logical::Unknown),
            (Repr::Logical(_, left), Repr::Logical(_, right)) => left == right,
            (Repr::Integer(_, left), Repr::Integer(_, right)) => left == right,
            (Repr::Integer(..) | Repr::Real(..), _) => {
                self.order(cx, other) == Some(Ordering::Equal)
            }
            (Repr::Str(..) | Repr::Text(..), _) => {
                match self.characters().zip(other.characters()) {
                    Some((left, right)) if left.1.len() == right.1.len() => {
                        cx.spend(left.1.len() / (16 * BYTES_PER_STEP));
                        left == right && !(left.0 == Alphabet::Item && self.is_namesake(cx, other))
                    }
                    _ => false,
                }
            }
            (Repr::Instance(left), Repr::Instance(right)) if left == right => true,
            (Repr::Constructed(left), Repr::Constructed(right))
                if left.identity() == right.identity() =>
            {
                true
            }
            (Repr::Logical(..), _) => false,
            _ => return None,
        };
        Some(equal.into())
    }

    /// Whether two items of one name are of enumerations that a SELECT tells apart (8.4.1 h).
    fn is_namesake(&self, cx: &Context<'m>, other: &Self) -> bool {
        match (self.tag().get(), other.tag().get()) {
            (Some(left), Some(right)) if left != right => {
                cx.view.are_alternatives(cx.dictionary, left, right)
            }
            _ => false,
        }
    }

    fn order(&self, cx: &Context<'m>, other: &Self) -> Option<Ordering> {
        match (&self.0, &other.0) {
            (Repr::Integer(_, left), Repr::Integer(_, right)) => Some(left.cmp(right)),
            (Repr::Real(_, left), Repr::Real(_, right)) => left.partial_cmp(right),
            (Repr::Integer(_, left), Repr::Real(_, right)) => order_exactly(*left, *right),
            (Repr::Real(_, left), Repr::Integer(_, right)) => {
                order_exactly(*right, *left).map(Ordering::reverse)
            }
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
}

/// Above 2⁵³, several integers round to one real.
fn order_exactly(integer: i64, real: f64) -> Option<Ordering> {
    let roughly = (integer as f64).partial_cmp(&real)?;
    Some(roughly.then_with(|| i128::from(integer).cmp(&(real as i128))))
}
