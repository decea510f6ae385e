//! Reads a stored value that is just as its attribute declares it, with no evaluator.

use super::{Decode, Entity, Instance};
use crate::dictionary::{Access, Type};
use crate::store::{Cell, Stored};
use crate::tables::AttributeId;

/// The stored value of an attribute, or an element of it.
#[derive(Clone, Copy)]
pub struct Field<'m> {
    pub(super) owner: Instance<'m>,
    pub(super) attribute: AttributeId,
    pub(super) cell: Cell,
    pub(super) declared: &'m Type,
}

impl<'m> Field<'m> {
    /// None if the value is computed, or the model is to take no shortcut.
    #[inline]
    pub(super) fn of(owner: Instance<'m>, attribute: AttributeId) -> Option<Self> {
        let (store, dictionary) = (&owner.model.store, owner.model.schema().dictionary());
        let index = owner.index().filter(|_| !dictionary.is_plain)?;
        let shape = store.shape(index);
        let Access::Slot(slot) = shape.access(attribute)? else {
            return None;
        };
        Some(Self {
            owner,
            attribute,
            cell: store.values(index)[slot as usize],
            declared: &dictionary[shape.slots[slot as usize].in_force()].ty,
        })
    }

    /// The value as a Rust type, if that takes no more than a look.
    #[inline]
    pub fn peek<T: Decode<'m>>(&self) -> Option<T> {
        T::peek(self)
    }

    #[inline]
    pub(super) fn view(&self) -> Stored<'m> {
        self.owner.model.store.view(self.cell)
    }

    #[inline]
    pub(super) fn entity<T: Entity<Ref = Instance<'m>>>(&self) -> Option<T> {
        let instance = Instance::stored(self.owner.model, self.cell.reference()?);
        T::DECLARATION.includes(instance).then(|| T::wrap(instance))
    }

    /// The cells of a list, and what all its elements have in common.
    #[inline]
    pub(super) fn elements(&self) -> Option<(&'m [Cell], Self)> {
        let model = self.owner.model;
        let declared = &model
            .schema()
            .dictionary()
            .aggregate(self.declared)?
            .element;
        Some((model.store.list(self.cell)?, Self { declared, ..*self }))
    }
}
