//! Adding, changing and removing instances.

use std::sync::Arc;

use super::storing::ValueStorer;
use super::{AccessErrorKind, Draft, Encode, Entity, Key};
use crate::dictionary::{Access, RecordForm, Shape};
use crate::indexes::{Indexes, for_each_reference};
use crate::store::{Cell, Index};
use crate::tables::{AttributeId, AttributeKind, EntityId};
use crate::{Error, Model};

impl Key {
    /// The body of every generated setter.
    #[doc(hidden)]
    pub fn __set(
        self,
        model: &mut Model,
        attribute: AttributeId,
        value: &dyn Encode<Key>,
    ) -> Result<(), Error> {
        let index = model.resolve(self)?;
        let slot = model.stored_slot(model.store.shape(index), attribute)?;
        let original = model.store.shape(index).slots[slot].attribute;
        let cell = ValueStorer::store(model, original, &value.encode())?;
        let old = model.store.values(index)[slot];
        model.store.set(index, slot, cell);
        model.edited(&[old], &[cell]);
        Ok(())
    }
}

impl Model {
    /// Removes an instance. Its number is not given out again.
    ///
    /// # Errors
    ///
    /// If another instance or an anchor still refers to it, or the key is not valid here.
    pub fn remove(&mut self, instance: impl Entity<Ref = Key>) -> Result<(), Error> {
        let index = self.resolve(instance.reference())?;
        if let Some(user) = self.some_user(index) {
            let number = self.store.number(index);
            return Err(AccessErrorKind::StillReferenced
                .because(format!("#{number} cannot be removed: {user} refers to it")));
        }
        let values = self.store.values(index).to_vec();
        self.sections.forget(index, self.store.number(index));
        self.store.remove(index);
        self.edited(&values, &[]);
        Ok(())
    }

    fn some_user(&mut self, index: Index) -> Option<String> {
        // Counts outlive edits, unlike the reverse index, so removing many instances stays linear.
        if self.reference_counts.is_none() {
            let uses = |target| self.reverse_index().uses(Index(target)).0.len() as u32;
            self.reference_counts = Some((0..self.store.capacity() as u32).map(uses).collect());
        }
        let is_referenced = self
            .reference_counts
            .as_ref()
            .is_some_and(|counts| counts[index.0 as usize] > 0);
        let users = if is_referenced {
            self.reverse_index().uses(index).0
        } else {
            &[]
        };
        match users.iter().find(|&&user| user != index) {
            Some(&user) => Some(format!("#{}", self.store.number(user))),
            None => self
                .anchored()
                .any(|anchored| anchored == index)
                .then(|| "an anchor".to_owned()),
        }
    }

    fn edited(&mut self, removed: &[Cell], added: &[Cell]) {
        self.indexes = Indexes::default();
        if let Some(counts) = &mut self.reference_counts {
            counts.resize(self.store.capacity(), 0);
            for (cells, change) in [(removed, -1), (added, 1)] {
                for &cell in cells {
                    for_each_reference(&self.store, cell, &mut |target| {
                        let count = &mut counts[target.0 as usize];
                        *count = count.saturating_add_signed(change);
                    });
                }
            }
        }
    }

    pub(super) fn intern(&mut self, form: RecordForm) -> u32 {
        // The populations are kept by shape, and must not miss a new one.
        self.indexes = Indexes::default();
        (self.store).intern_shape(&self.schema, &self.sections.other_schemas, form)
    }

    pub(super) fn shape_combining(&mut self, entities: &[EntityId]) -> u32 {
        self.intern(match *entities {
            [entity] => RecordForm::Simple(entity),
            _ => RecordForm::combining(self.schema.dictionary(), self.schema.view(), entities),
        })
    }

    pub(super) fn stored_slot(
        &self,
        shape: &Shape,
        attribute: AttributeId,
    ) -> Result<usize, Error> {
        let Some(Access::Slot(slot)) = shape.access(attribute) else {
            let dictionary = self.schema.dictionary();
            let (name, entity) = (dictionary.qualified_name(attribute), shape.name(dictionary));
            return Err(AccessErrorKind::NotStored
                .because(format!("{name} is not stored in this {entity}")));
        };
        Ok(slot as usize)
    }

    /// Adds an instance. A value for an attribute that this shape derives is not needed, and is dropped.
    pub(super) fn insert(
        &mut self,
        shape_id: u32,
        values: Vec<(AttributeId, Draft<Key>)>,
    ) -> Result<Key, Error> {
        let shape = Arc::clone(&self.store.shapes()[shape_id as usize]);
        let mut drafts = vec![None; shape.slots.len()];
        for (attribute, draft) in &values {
            if let Some(Access::Slot(slot)) = shape.access(*attribute)
                && drafts[slot as usize]
                    .replace(draft)
                    .is_some_and(|earlier| !earlier.agrees_with(draft))
            {
                let name = self.schema.dictionary().qualified_name(*attribute);
                return Err(AccessErrorKind::Conflict
                    .because(format!("{name} is given two different values")));
            }
        }
        let mut cells = Vec::with_capacity(drafts.len());
        for (slot, draft) in shape.slots.iter().zip(drafts) {
            let dictionary = self.schema.dictionary();
            cells.push(match draft {
                Some(draft) => ValueStorer::store(self, slot.attribute, draft)?,
                None if slot.is_derived => Cell::DERIVED,
                None if matches!(dictionary[slot.in_force()].kind, AttributeKind::Optional) => {
                    Cell::UNSET
                }
                None => {
                    let name = dictionary.qualified_name(slot.in_force());
                    return Err(AccessErrorKind::Missing.because(format!("{name} is required")));
                }
            });
        }
        (self.sections).continue_under(&self.schema, self.store.capacity());
        let index = self.store.push(shape_id, &cells);
        self.edited(&[], &cells);
        Ok(self.key_of(index))
    }
}

impl Draft<Key> {
    /// Equality, but for the types that one part narrows and the other does not.
    fn agrees_with(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Typed(_, inner), other) | (other, Self::Typed(_, inner)) => {
                inner.agrees_with(other)
            }
            (Self::List(a), Self::List(b)) => {
                a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.agrees_with(b))
            }
            _ => self == other,
        }
    }
}
