//! Adding, changing and removing instances.
//!
//! Each operation first does all that can fail, and only then changes a record.

mod admission;
mod by_name;
mod complex;
mod copying;
mod list;
mod redirection;
mod removal;
mod retyping;
mod storing;
mod uses;

use std::sync::Arc;

pub use complex::Complex;
pub use copying::Copies;
pub use list::ListMut;
use storing::ValueStorer;

use super::{AccessErrorKind, Draft, Encode, Key};
use crate::dictionary::{Access, RecordForm, Shape};
use crate::store::{Cell, Extent};
use crate::tables::{AttributeId, AttributeKind, EntityId};
use crate::{Error, Model};

type AttributeValues = Vec<(AttributeId, Draft<Key>)>;

impl Key {
    /// The body of every generated setter.
    #[doc(hidden)]
    pub fn __set(
        self,
        model: &mut Model,
        attribute: AttributeId,
        value: &dyn Encode<Key>,
    ) -> Result<(), Error> {
        model.set_draft(self, attribute, &value.encode())
    }
}

impl Model {
    fn set_draft(
        &mut self,
        key: Key,
        attribute: AttributeId,
        value: &Draft<Key>,
    ) -> Result<(), Error> {
        let index = self.resolve(key)?;
        let slot = self.stored_slot(self.store.shape(index), attribute)?;
        let original = self.store.shape(index).slots[slot].attribute;
        let cell = self.storing(|it| ValueStorer::store(it, original, value))?;
        self.regularise(index);
        self.set_value(index, slot, cell);
        self.finish_edit();
        Ok(())
    }

    /// Adds values to the heap, and takes them back if that fails.
    fn storing<T>(&mut self, run: impl FnOnce(&mut Self) -> Result<T, Error>) -> Result<T, Error> {
        let before = self.store.heap().extent();
        let outcome = run(self).and_then(|stored| {
            let fits = self.store.heap().has_room_for(Extent::default());
            fits.then_some(stored).ok_or(Error::TooLarge)
        });
        outcome.inspect_err(|_| self.store.heap_mut().truncate(before))
    }

    fn intern(&mut self, form: RecordForm) -> u32 {
        (self.store).intern_shape(&self.schema, &self.sections.other_schemas, form)
    }

    fn shape_combining(&mut self, entities: &[EntityId]) -> u32 {
        self.intern(match *entities {
            [entity] => RecordForm::Simple(entity),
            _ => RecordForm::combining(self.schema.dictionary(), self.schema.view(), entities),
        })
    }

    fn stored_slot(&self, shape: &Shape, attribute: AttributeId) -> Result<usize, Error> {
        let Some(Access::Slot(slot)) = shape.access(attribute) else {
            let dictionary = self.schema.dictionary();
            let (name, entity) = (dictionary.qualified_name(attribute), shape.name(dictionary));
            return Err(AccessErrorKind::NotStored
                .because(format!("{name} is not stored in this {entity}")));
        };
        Ok(slot as usize)
    }

    fn insert(&mut self, shape_id: u32, values: &AttributeValues) -> Result<Key, Error> {
        let cells = self.store_values(shape_id, values, &[])?;
        let index = self.add_record(shape_id, &cells);
        self.finish_edit();
        Ok(self.key_of(index))
    }

    /// A cell for each slot: from its value, or else from what is `kept` for it. A value for an
    /// attribute that this shape derives is not needed, and is dropped.
    fn store_values(
        &mut self,
        shape_id: u32,
        values: &AttributeValues,
        kept: &[Option<Cell>],
    ) -> Result<Vec<Cell>, Error> {
        let shape = Arc::clone(&self.store.shapes()[shape_id as usize]);
        let mut drafts = vec![None; shape.slots.len()];
        for (attribute, draft) in values {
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
        self.storing(|model| {
            let mut cells = Vec::with_capacity(drafts.len());
            for (position, (slot, draft)) in shape.slots.iter().zip(drafts).enumerate() {
                let dictionary = model.schema.dictionary();
                let kind = dictionary[slot.in_force()].kind;
                cells.push(match (draft, kept.get(position)) {
                    (Some(draft), _) => ValueStorer::store(model, slot.attribute, draft)?,
                    _ if slot.is_derived => Cell::DERIVED,
                    (_, Some(&Some(cell))) => cell,
                    _ if matches!(kind, AttributeKind::Optional) => Cell::UNSET,
                    _ => {
                        let name = dictionary.qualified_name(slot.in_force());
                        return Err(AccessErrorKind::Missing.because(format!("{name} is required")));
                    }
                });
            }
            Ok(cells)
        })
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
            (Self::Keyword(a, inner), Self::Keyword(b, other)) => {
                a == b && inner.agrees_with(other)
            }
            (Self::Instance(a, _), Self::Instance(b, _)) => a == b,
            (Self::Integer(a), Self::Integer(b)) => a == b,
            (Self::Real(a), Self::Real(b)) => a == b,
            (Self::String(a), Self::String(b)) => a == b,
            (Self::Binary(a), Self::Binary(b)) => a == b,
            (Self::Logical(a), Self::Logical(b)) => a == b,
            (Self::Item(a), Self::Item(b)) => a == b,
            _ => matches!((self, other), (Self::Unset, Self::Unset)),
        }
    }
}
