//! Changing a list in place.

use std::fmt;
use std::marker::PhantomData;

use super::ValueStorer;
use crate::access::{AccessErrorKind, Draft, Encode, Key};
use crate::dictionary::{Dictionary, Slot, Type};
use crate::indexes::ListSlot;
use crate::store::{Cell, Index};
use crate::tables::{AttributeId, AttributeKind, Bound};
use crate::{Error, Model};

/// A LIST, SET, BAG or ARRAY of one instance, to change in place. Each method costs what it does on a
/// `Vec`, and positions count from 0.
///
/// A generated `…_mut` method gives one, as does [`Model::list_mut`]. An OPTIONAL list that is unset
/// counts as empty, and one that must not be empty is unset when its last element goes. Other bounds,
/// and repeats in a SET, are left to [`Model::validate`].
///
/// Each method fails if a key is not valid here, if the attribute is not a stored list, or if the
/// element cannot be written in Part 21.
#[must_use]
pub struct ListMut<'a, T> {
    list: UntypedList<'a>,
    elements: PhantomData<fn(T)>,
}

struct UntypedList<'a> {
    model: &'a mut Model,
    owner: Key,
    attribute: AttributeId,
}

impl Key {
    /// The body of every generated `…_mut`.
    #[doc(hidden)]
    pub fn __list<T>(self, model: &mut Model, attribute: AttributeId) -> ListMut<'_, T> {
        ListMut {
            list: UntypedList {
                model,
                owner: self,
                attribute,
            },
            elements: PhantomData,
        }
    }
}

impl<T: Encode<Key>> ListMut<'_, T> {
    /// Adds an element at the end.
    pub fn push(&mut self, element: impl Into<T>) -> Result<(), Error> {
        self.list.insert(None, &element.into().encode())
    }

    /// Adds an element before the one at this position, or at the end if that is the length.
    pub fn insert(&mut self, position: usize, element: impl Into<T>) -> Result<(), Error> {
        self.list.insert(Some(position), &element.into().encode())
    }

    /// Removes the first element that equals this one, and tells whether there was one.
    pub fn remove(&mut self, element: impl Into<T>) -> Result<bool, Error> {
        let position = self.list.position(&element.into().encode())?;
        position.map_or(Ok(false), |it| self.remove_at(it).map(|()| true))
    }

    /// Removes the element at this position.
    pub fn remove_at(&mut self, position: usize) -> Result<(), Error> {
        self.list.remove_at(position)
    }
}

impl<T> fmt::Debug for ListMut<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ListMut({})", self.list.subject())
    }
}

/// Where a list is, or would be if it were not unset.
#[derive(Clone, Copy)]
struct FoundList {
    owner: Index,
    slot: usize,
    stored: Option<ListSlot>,
}

impl UntypedList<'_> {
    fn subject(&self) -> String {
        let name = self
            .model
            .schema
            .dictionary()
            .qualified_name(self.attribute);
        format!("{name} of {}", self.owner)
    }

    fn find(&self) -> Result<FoundList, Error> {
        let (model, dictionary) = (&*self.model, self.model.schema.dictionary());
        let owner = model.resolve(self.owner)?;
        let shape = model.store.shape(owner);
        let slot = model.stored_slot(shape, self.attribute)?;
        let stored =
            (model.store.list_place(owner, slot)).map(|place| ListSlot { owner, slot, place });
        let is_unset = matches!(model.store.values(owner)[slot], Cell::UNSET | Cell::ABSENT);
        let declared = &dictionary[shape.slots[slot].in_force()].ty;
        if stored.is_none() && !(is_unset && dictionary.aggregate(declared).is_some()) {
            return Err(AccessErrorKind::WrongType.because(self.subject() + " is not a list"));
        }
        Ok(FoundList {
            owner,
            slot,
            stored,
        })
    }

    fn items(&self, list: FoundList) -> &[Cell] {
        (list.stored).map_or(&[], |it| self.model.store.items_at(it.place))
    }

    fn store(&mut self, list: FoundList, element: &Draft<Key>) -> Result<Cell, Error> {
        let original = self.model.store.shape(list.owner).slots[list.slot].attribute;
        let keyword = list.stored.and_then(|it| it.place.keyword);
        (self.model).storing(|model| ValueStorer::store_element(model, original, keyword, element))
    }

    fn out_of_range(&self, position: usize, len: usize) -> Error {
        let subject = self.subject();
        AccessErrorKind::OutOfRange.because(format!(
            "{subject} has no position {position}: its length is {len}"
        ))
    }

    /// Regularising a record moves its values.
    fn regularised(&mut self, list: FoundList) -> Result<Option<ListSlot>, Error> {
        if self.model.store.verbatim(list.owner).is_none() {
            return Ok(list.stored);
        }
        self.model.regularise(list.owner);
        Ok(self.find()?.stored)
    }

    fn insert(&mut self, position: Option<usize>, element: &Draft<Key>) -> Result<(), Error> {
        let list = self.find()?;
        let len = self.items(list).len();
        let position = position.unwrap_or(len);
        if position > len {
            return Err(self.out_of_range(position, len));
        }
        if list.stored.is_none() {
            return self.start(list, element);
        }
        let item = self.store(list, element)?;
        if let Some(stored) = self.regularised(list)? {
            self.model.insert_item(stored, position, item);
        }
        self.model.finish_edit();
        Ok(())
    }

    /// Sets an unset list. One that narrows a SELECT is written with its type.
    fn start(&mut self, list: FoundList, element: &Draft<Key>) -> Result<(), Error> {
        let attribute = self.model.store.shape(list.owner).slots[list.slot].in_force();
        let single = Draft::List(vec![element.clone()]);
        let single = match self.model.schema.dictionary()[attribute].ty {
            Type::Named(ty) => single.typed(ty),
            _ => single,
        };
        self.model.set_draft(self.owner, self.attribute, &single)
    }

    fn position(&mut self, element: &Draft<Key>) -> Result<Option<usize>, Error> {
        let (list, before) = (self.find()?, self.model.store.heap().extent());
        let wanted = self.store(list, element)?;
        let mut items = self.items(list).iter();
        let position = match wanted.reference() {
            Some(_) => items.position(|&item| item == wanted),
            None => items.position(|&item| self.model.store.is_same(wanted, item)),
        };
        self.model.store.heap_mut().truncate(before);
        Ok(position)
    }

    fn remove_at(&mut self, position: usize) -> Result<(), Error> {
        let list = self.find()?;
        let len = self.items(list).len();
        if position >= len {
            return Err(self.out_of_range(position, len));
        }
        let slot = &self.model.store.shape(list.owner).slots[list.slot];
        let unsets = len == 1 && is_unset_when_empty(self.model.schema.dictionary(), slot);
        match self.regularised(list)? {
            Some(stored) if !unsets => self.model.remove_item(stored, position),
            _ => self.model.set_value(list.owner, list.slot, Cell::UNSET),
        }
        self.model.finish_edit();
        Ok(())
    }
}

/// Whether `$` is valid for a list, and `()` is not.
pub(super) fn is_unset_when_empty(dictionary: &Dictionary, slot: &Slot) -> bool {
    let attribute = &dictionary[slot.in_force()];
    let bounds = dictionary.aggregate(&attribute.ty).map(|it| it.bounds);
    matches!(
        (attribute.kind, bounds),
        (AttributeKind::Optional, Some([Bound::Fixed(1..), _]))
    )
}
