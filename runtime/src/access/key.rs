//! A reference to an instance that does not borrow its model.

use std::sync::atomic::{AtomicU64, Ordering};

use super::AccessErrorKind;
use super::instance::InstancePlace;
use crate::store::Index;
use crate::{Error, Model};

/// Tells the models of one process apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct ModelId(u64);

impl Default for ModelId {
    fn default() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

/// Names an instance without borrowing its model, so it can be kept across edits.
///
/// [`Model::get`] turns it into an [`Instance`](crate::Instance). Any other model refuses it, and so
/// does its own once the instance is removed. Keys of one model order as their instances do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Key {
    pub(super) model: ModelId,
    pub(super) place: InstancePlace,
}

impl Key {
    /// The key behind a generated type.
    pub fn untyped(self) -> Self {
        self
    }
}

impl Model {
    pub(crate) fn resolve(&self, key: Key) -> Result<Index, Error> {
        Err(AccessErrorKind::InvalidKey.because(match key.place {
            _ if key.model != self.id => "the key is from another model".to_owned(),
            InstancePlace::Stored(index) if self.store.is_live(index) => return Ok(index),
            InstancePlace::Stored(index) => {
                format!("#{} has been removed", self.store.number(index))
            }
            InstancePlace::Computed(_) => {
                "the value of a derived attribute is not in the model".to_owned()
            }
        }))
    }

    pub(super) fn key_of(&self, index: Index) -> Key {
        Key {
            model: self.id,
            place: InstancePlace::Stored(index),
        }
    }
}
