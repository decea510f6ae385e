//! A handle to one instance.

use std::fmt;
use std::hash::{Hash, Hasher};

use super::Key;
use crate::Model;
use crate::dictionary::Shape;
use crate::store::Index;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum InstancePlace {
    Stored(Index),
    /// A number in the model's `ComputedInstances`.
    Computed(u32),
}

/// One instance of a model, of any entity. Equality is identity, as with `:=:`.
///
/// Every generated handle dereferences to this, so its methods work on those too. It displays as
/// `#12`.
#[derive(Clone, Copy)]
pub struct Instance<'m> {
    pub(super) model: &'m Model,
    pub(super) place: InstancePlace,
}

impl<'m> Instance<'m> {
    #[inline]
    pub(super) fn stored(model: &'m Model, index: Index) -> Self {
        Self {
            model,
            place: InstancePlace::Stored(index),
        }
    }

    pub(super) fn index(self) -> Option<Index> {
        match self.place {
            InstancePlace::Stored(index) => Some(index),
            InstancePlace::Computed(_) => None,
        }
    }

    #[inline]
    pub(super) fn with_shape<T>(self, read: impl FnOnce(&Shape) -> T) -> T {
        match self.place {
            InstancePlace::Stored(index) => read(self.model.store.shape(index)),
            InstancePlace::Computed(number) => read(&self.model.indexes.computed.shape(number)),
        }
    }

    /// The instance behind a generated handle.
    pub fn untyped(self) -> Self {
        self
    }

    /// The model that it is in.
    pub fn model(self) -> &'m Model {
        self.model
    }

    /// Its number: 12 for `#12`. An entity value that a derived attribute constructs has none.
    pub fn number(self) -> Option<u64> {
        self.index().map(|index| self.model.store.number(index))
    }

    /// The line on which its record starts, if it was read from a file.
    pub fn line(self) -> Option<u32> {
        self.model.store.line(self.index()?)
    }

    /// A reference to it that can be kept while the model is edited.
    pub fn to_key(self) -> Key {
        Key {
            model: self.model.id,
            place: self.place,
        }
    }

    /// The instances that refer to it, each once, in order.
    pub fn users(self) -> impl Iterator<Item = Instance<'m>> + use<'m> {
        let users = self
            .index()
            .map_or(&[][..], |index| self.model.reverse_index().uses(index).0);
        users
            .chunk_by(|a, b| a == b)
            .map(move |same| Self::stored(self.model, same[0]))
    }
}

impl PartialEq for Instance<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.to_key() == other.to_key()
    }
}

impl Eq for Instance<'_> {}

impl Hash for Instance<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.to_key().hash(state);
    }
}

impl fmt::Display for Instance<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.number() {
            Some(number) => write!(f, "#{number}"),
            None => write!(f, "a computed {}", self.entity_names().join("+")),
        }
    }
}

impl fmt::Debug for Instance<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Model {
    /// Every instance in file order, unknown and malformed ones included.
    pub fn instances(&self) -> impl DoubleEndedIterator<Item = Instance<'_>> + Clone {
        self.store
            .indices()
            .map(|index| Instance::stored(self, index))
    }

    /// The instance with this number: 12 for `#12`.
    pub fn instance(&self, number: u64) -> Option<Instance<'_>> {
        self.store
            .find(number)
            .map(|index| Instance::stored(self, index))
    }
}
