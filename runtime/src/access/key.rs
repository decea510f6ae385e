//! A reference to an instance that does not borrow its model.

use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering};

use super::instance::InstancePlace;
use super::{AccessErrorKind, Declaration};
use crate::store::Index;
use crate::{Error, Model};

/// Tells the models of one process apart. A later model has a greater one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct ModelId(u64);

impl Default for ModelId {
    fn default() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

/// The model in which each record was added. A key names that one, and so works in its clones too.
#[derive(Default)]
pub(crate) struct Descent {
    /// The models that this one was cloned from, each with the number of records that it had then.
    ancestors: Vec<(ModelId, usize)>,
    pub(super) own: ModelId,
}

impl Descent {
    pub(crate) fn of_clone(&self, records: usize) -> Self {
        let mut ancestors = self.ancestors.clone();
        if ancestors.last().map_or(0, |last| last.1) < records {
            ancestors.push((self.own, records));
        }
        let own = ModelId::default();
        Self { ancestors, own }
    }

    #[inline]
    fn origin_of(&self, index: Index) -> ModelId {
        let earlier = (self.ancestors).partition_point(|it| it.1 <= index.0 as usize);
        self.ancestors.get(earlier).map_or(self.own, |it| it.0)
    }
}

/// Names an instance without borrowing its model, so it can be kept across edits.
///
/// [`Model::get`] turns it into an [`Instance`](crate::Instance). Its model refuses it once the instance
/// is removed, and any other model does, but for a later clone. Keys of one model order as their
/// instances do. It displays as `#12`.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Key {
    pub(super) model: ModelId,
    pub(super) place: InstancePlace,
    pub(super) number: u64,
}

impl Key {
    /// The key behind a generated type.
    pub fn untyped(self) -> Self {
        self
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.place {
            InstancePlace::Stored(_) => f.pad(&format!("#{}", self.number)),
            InstancePlace::Computed(_) => f.pad("a computed instance"),
        }
    }
}

impl fmt::Debug for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Model {
    #[inline]
    pub(crate) fn resolve(&self, key: Key) -> Result<Index, Error> {
        Err(AccessErrorKind::InvalidKey.because(match key.place {
            InstancePlace::Stored(index) if key.model != self.descent.origin_of(index) => {
                format!("the key of {key} is from another model")
            }
            InstancePlace::Stored(index) if self.store.is_live(index) => return Ok(index),
            InstancePlace::Stored(_) => format!("{key} has been removed"),
            InstancePlace::Computed(_) => {
                "the value of a derived attribute or a function is not in the model".to_owned()
            }
        }))
    }

    /// Also refuses a record that no reference in a file could reach.
    pub(super) fn resolve_referable(&self, key: Key) -> Result<Index, Error> {
        let index = self.resolve(key)?;
        match self.store.owns_number(index) {
            true => Ok(index),
            false => Err(AccessErrorKind::InvalidKey.because(format!(
                "nothing can refer to this {key}, because an earlier record has the same number"
            ))),
        }
    }

    /// Whether the key is of an instance that this model has had.
    pub(super) fn has_removed(&self, key: Key) -> bool {
        matches!(key.place, InstancePlace::Stored(index)
            if key.model == self.descent.origin_of(index) && !self.store.is_live(index))
    }

    /// Refuses a key whose instance has changed to another entity.
    #[inline]
    pub(super) fn check_type(
        &self,
        index: Index,
        declaration: Declaration,
    ) -> Result<Index, Error> {
        if declaration.includes(super::Instance::stored(self, index)) {
            return Ok(index);
        }
        let (number, entity) = (self.store.number(index), declaration.name());
        Err(AccessErrorKind::InvalidKey.because(format!("#{number} is no longer {entity}")))
    }

    #[inline]
    pub(super) fn key_of(&self, index: Index) -> Key {
        Key {
            model: self.descent.origin_of(index),
            place: InstancePlace::Stored(index),
            number: self.store.number(index),
        }
    }
}
