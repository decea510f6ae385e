//! Whether what refers to an instance could refer to one of another shape.

use crate::access::AccessErrorKind;
use crate::dictionary::{Shape, Slot, Type};
use crate::store::{Cell, Index, Stored};
use crate::tables::{AttributeId, Simple};
use crate::{Error, Model};

impl Model {
    /// Fails if one of these uses of `old` could not be one of an instance of this shape.
    pub(super) fn check_users_admit(
        &self,
        old: Index,
        uses: &[(Index, usize)],
        shape: &Shape,
    ) -> Result<(), Error> {
        let dictionary = self.schema.dictionary();
        for &(user, position) in uses {
            let slot = self.store.shape(user).slots.get(position);
            let cell = self.store.values(user)[position];
            if let Some(id) =
                slot.and_then(|slot| self.refusing_declaration(slot, cell, old, shape))
            {
                let (name, number) = (dictionary.qualified_name(id), self.store.number(user));
                let found = Some(shape.name(dictionary)).filter(|it| !it.is_empty());
                return Err(AccessErrorKind::WrongType.because(format!(
                    "{name} of #{number} is {}, so it cannot refer to {}",
                    dictionary.type_name(&dictionary[id].ty),
                    found.as_deref().unwrap_or("an unknown record")
                )));
            }
        }
        Ok(())
    }

    pub(super) fn refusing_declaration(
        &self,
        slot: &Slot,
        cell: Cell,
        old: Index,
        shape: &Shape,
    ) -> Option<AttributeId> {
        let mut declarations = slot.narrowed.iter().copied().chain([slot.attribute]);
        declarations.find(|&id| self.refuses(&self.schema.dictionary()[id].ty, cell, old, shape))
    }

    /// Whether the value has `old` in a place that admits it, and would not admit this shape.
    fn refuses(&self, ty: &Type, cell: Cell, old: Index, shape: &Shape) -> bool {
        let dictionary = self.schema.dictionary();
        let innermost = dictionary.innermost(ty);
        let admits = |shape: &Shape| match *innermost {
            Type::Entity(entity) => shape.is(entity),
            Type::Named(select) => shape.is_in(dictionary.root(select)),
            _ => matches!(
                innermost,
                Type::Simple(Simple::Generic | Simple::GenericEntity)
            ),
        };
        match self.store.view(cell) {
            // Only in a SELECT can one element be of another type than the rest.
            _ if admits(shape) && !matches!(innermost, Type::Named(_)) => false,
            Stored::Reference(target) => {
                target == old && admits(self.store.shape(old)) && !admits(shape)
            }
            Stored::List(items) => (items.iter())
                .filter(|item| item.reference().is_none_or(|target| target == old))
                .any(|&item| self.refuses(innermost, item, old, shape)),
            // A redeclaration has narrowed a SELECT to the list inside one of its members.
            Stored::Typed { value, .. } if dictionary.aggregate(ty).is_some() => {
                self.refuses(ty, value, old, shape)
            }
            Stored::Typed {
                ty: Some(own),
                value,
                ..
            } => self.refuses(&Type::Named(own), value, old, shape),
            _ => false,
        }
    }
}
