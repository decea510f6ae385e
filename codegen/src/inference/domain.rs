//! Sets of values, as coarse as the choice of a Rust type allows.

use std::ops::{BitOr, BitOrAssign};

/// Kinds of value, as bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Kinds(u16);

impl Kinds {
    pub(crate) const NONE: Self = Self(0);
    /// `?`
    pub(crate) const UNSET: Self = Self(1);
    /// TRUE or FALSE.
    pub(crate) const BOOLEAN: Self = Self(1 << 1);
    pub(crate) const UNKNOWN: Self = Self(1 << 2);
    pub(crate) const INTEGER: Self = Self(1 << 3);
    pub(crate) const REAL: Self = Self(1 << 4);
    /// A string that the model or the schema holds.
    pub(crate) const STRING: Self = Self(1 << 5);
    pub(crate) const COMPUTED_STRING: Self = Self(1 << 6);
    /// A binary or an enumeration item.
    pub(crate) const OTHER: Self = Self(1 << 7);
    /// An instance of the model.
    pub(crate) const STORED: Self = Self(1 << 8);
    /// An instance that a rule made or copied.
    pub(crate) const MADE: Self = Self(1 << 9);
    pub(crate) const AGGREGATE: Self = Self(1 << 10);
    /// No kind of its own: the value may carry a defined type.
    pub(crate) const TAGGED: Self = Self(1 << 11);
    pub(crate) const ALL: Self = Self((1 << 12) - 1);

    pub(crate) const LOGICAL: Self = Self(Self::BOOLEAN.0 | Self::UNKNOWN.0);
    pub(crate) const NUMBER: Self = Self(Self::INTEGER.0 | Self::REAL.0);
    pub(crate) const ANY_STRING: Self = Self(Self::STRING.0 | Self::COMPUTED_STRING.0);
    pub(crate) const INSTANCE: Self = Self(Self::STORED.0 | Self::MADE.0);

    fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for Kinds {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// What a value may be, then its elements, and so on. The last level stands for all deeper ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Domain([Kinds; Domain::LEVELS]);

impl Domain {
    pub(super) const LEVELS: usize = 4;
    pub(super) const ANY: Self = Self([Kinds::ALL; Self::LEVELS]);

    /// Whether some value in it is of one of these kinds.
    pub(crate) fn may_be(self, kinds: Kinds) -> bool {
        self.0[0].meets(kinds)
    }

    /// Whether it has values of these kinds, and otherwise only `?`.
    pub(crate) fn is(self, kinds: Kinds) -> bool {
        self.may_be(kinds) && !self.may_be(Kinds(!(kinds | Kinds::UNSET | Kinds::TAGGED).0))
    }

    /// The same without `?`.
    pub(crate) fn is_surely(self, kinds: Kinds) -> bool {
        self.is(kinds) && !self.may_be(Kinds::UNSET)
    }

    /// Nothing, if it has no aggregate.
    pub(crate) fn element(self) -> Self {
        let [_, first, second, deeper] = self.0;
        match self.may_be(Kinds::AGGREGATE) {
            true if first.meets(Kinds::AGGREGATE) => Self([first, second, deeper, deeper]),
            true => first.into(),
            false => Self::default(),
        }
    }

    /// The aggregates of these values.
    pub(super) fn aggregate(self) -> Self {
        let [own, first, second, deeper] = self.0;
        Self([Kinds::AGGREGATE, own, first, second | deeper])
    }

    pub(super) fn without(mut self, kinds: Kinds) -> Self {
        self.0[0].0 &= !kinds.0;
        match self.may_be(Kinds::AGGREGATE) {
            true => self,
            false => self.0[0].into(),
        }
    }

    pub(super) fn only(self, kinds: Kinds) -> Self {
        self.without(Kinds(!kinds.0))
    }

    /// Adds `added` at each level that has one of `present`.
    pub(super) fn widened(self, present: Kinds, added: Kinds) -> Self {
        Self(
            self.0
                .map(|it| if it.meets(present) { it | added } else { it }),
        )
    }

    /// Adds the kinds if the condition holds.
    pub(super) fn or_if(self, condition: bool, kinds: Kinds) -> Self {
        if condition { self | kinds } else { self }
    }

    /// Adds the other's values, and tells whether any is new.
    pub(super) fn grows_by(&mut self, other: Self) -> bool {
        let before = *self;
        *self |= other;
        *self != before
    }
}

impl From<Kinds> for Domain {
    fn from(kinds: Kinds) -> Self {
        Self([kinds, Kinds::NONE, Kinds::NONE, Kinds::NONE])
    }
}

impl<T: Into<Self>> BitOr<T> for Domain {
    type Output = Self;

    fn bitor(self, other: T) -> Self {
        let ([a, b, c, d], [e, f, g, h]) = (self.0, other.into().0);
        Self([a | e, b | f, c | g, d | h])
    }
}

impl<T: Into<Self>> BitOrAssign<T> for Domain {
    fn bitor_assign(&mut self, other: T) {
        *self = *self | other;
    }
}
