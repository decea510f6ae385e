//! Changing a part of a variable: assignment through qualifiers, INSERT and REMOVE.

use std::rc::Rc;

use super::construct::Constructed;
use super::{Context, Fault, Integer, Kind, Value};
use crate::dictionary::Access;
use crate::tables::{AttributeId, EntityId};

/// One qualifier on the left of `:=`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Step<'a> {
    /// `.attribute`
    Attribute(AttributeId),
    /// `.name`
    Named(&'a str),
    /// `\entity`, where no attribute follows.
    Part(EntityId),
    /// `[index]`
    Index(Integer),
    /// `[first:last]`
    Slice(Integer, Integer),
}

impl<'m> Value<'m> {
    /// The part that the qualifiers lead to.
    pub fn follow(&self, cx: &Context<'m>, path: &[Step<'_>]) -> Self {
        path.iter().fold(self.clone(), |value, step| match *step {
            Step::Attribute(attribute) => value.get(cx, attribute),
            Step::Named(name) => value.get_named(cx, name),
            Step::Part(entity) => value.group(cx, entity),
            Step::Index(index) => value.at(cx, index),
            Step::Slice(first, last) => value.slice(cx, first, last),
        })
    }

    /// `self.a[i] := value`. A part of `?` stays `?`.
    pub fn set(&mut self, cx: &Context<'m>, path: &[Step<'_>], value: Self) {
        let enters_entity = |step: &Step<'_>| !matches!(step, Step::Index(_) | Step::Slice(..));
        let Some(last) = path.iter().rposition(enters_entity) else {
            return self.set_inside(cx, path, value);
        };
        cx.ownership.forget_copies();
        let Some(instance) = self.owned_at(cx, &path[..last]) else {
            return;
        };
        if value.holds_constructed() {
            cx.ownership.note_link(&instance);
        }
        let store = |slot: Option<usize>, value| {
            if let Some(slot) = slot {
                instance.values.borrow_mut()[slot].set_inside(cx, &path[last + 1..], value);
            }
        };
        let Step::Part(entity) = path[last] else {
            return store(instance.slot_of(cx, path[last]), value);
        };
        for attribute in cx.dictionary.stored_attributes(entity) {
            let slot = instance.slot_of(cx, Step::Attribute(attribute));
            store(slot, value.explicit(cx, attribute));
        }
    }

    /// The instance that the qualifiers lead to. It and those on the way become the algorithm's own.
    fn owned_at(&mut self, cx: &Context<'m>, path: &[Step<'_>]) -> Option<Rc<Constructed<'m>>> {
        let Some((&step, rest)) = path.split_first() else {
            return self.owned(cx);
        };
        if let Step::Index(index) = step {
            let mut element = self.at(cx, index);
            let found = cx.with_stack(|| element.owned_at(cx, rest))?;
            self.set_element(cx, index, &[], element);
            return Some(found);
        }
        let instance = self.owned(cx)?;
        let slot = instance.slot_of(cx, step)?;
        let mut held = instance.values.borrow()[slot].clone();
        let found = cx.with_stack(|| held.owned_at(cx, rest));
        instance.values.borrow_mut()[slot] = held;
        cx.ownership.note_link(&instance);
        found
    }

    /// [`Self::set`] through indices alone.
    fn set_inside(&mut self, cx: &Context<'m>, path: &[Step<'_>], value: Self) {
        match path.split_first() {
            None => *self = value,
            Some(_) if !self.exists() => {}
            Some((&Step::Index(index), rest)) if self.kind().is_some() => {
                self.set_element(cx, index, rest, value)
            }
            Some((&Step::Index(index), _)) => self.set_characters(cx, index, index, &value),
            Some((&Step::Slice(first, last), _)) => self.set_characters(cx, first, last, &value),
            Some(_) => {}
        }
    }

    fn set_element(&mut self, cx: &Context<'m>, index: Integer, rest: &[Step<'_>], value: Self) {
        let position = self.position(index);
        let Some(aggregate) = self.aggregate_mut(cx).filter(|_| index.0.is_some()) else {
            return;
        };
        // Published functions fill a list that starts empty, or an array with unset ends, by index.
        let limit = match (aggregate.kind, aggregate.bounds) {
            (Kind::Array, [Some(first), Some(last)]) => {
                last.saturating_sub(first).saturating_add(1)
            }
            _ => i64::MAX,
        };
        let Some(position) = position.filter(|&position| (position as i64) < limit) else {
            cx.fail(Fault::NoSuchPosition);
            return;
        };
        let is_new = aggregate.len() <= position;
        while aggregate.len() <= position {
            if !cx.step() {
                return;
            }
            aggregate.push(cx, Self::INDETERMINATE);
        }
        let mut element = std::mem::take(&mut aggregate.elements_mut()[position]);
        if is_new && let [Step::Index(_), ..] = rest {
            element = cx.aggregate(Kind::List, Vec::new());
        }
        element.set_inside(cx, rest, value);
        aggregate.make_room_for(cx, &element);
        aggregate.elements_mut()[position] = element;
    }

    fn set_characters(&mut self, cx: &Context<'m>, first: Integer, last: Integer, value: &Self) {
        *self = self
            .spliced(cx, first, last, value)
            .map(|text| text.tagged(self.tag()))
            .unwrap_or_else(|| cx.fail(Fault::NoSuchPosition));
    }

    /// INSERT, which puts the element after the position, on the list that the qualifiers lead to.
    /// With `?` for any argument it does nothing (16), and so does REMOVE.
    pub fn insert(
        &mut self,
        cx: &Context<'m>,
        path: &[Step<'_>],
        element: Self,
        position: impl Into<Integer>,
    ) {
        if let Some(position) = position.into().0.filter(|_| element.exists()) {
            let list = self.detach(cx, path);
            self.store_back(cx, path, list.inserted(cx, element, position));
        }
    }

    /// REMOVE, on the list that the qualifiers lead to.
    pub fn remove(&mut self, cx: &Context<'m>, path: &[Step<'_>], position: impl Into<Integer>) {
        if let Some(position) = position.into().0 {
            let list = self.detach(cx, path);
            self.store_back(cx, path, list.removed(cx, position));
        }
    }

    fn store_back(&mut self, cx: &Context<'m>, path: &[Step<'_>], list: Self) {
        if list.exists() {
            self.set(cx, path, list);
        }
    }

    /// A part that is about to be stored back. A whole variable is moved, so that it is not shared.
    fn detach(&mut self, cx: &Context<'m>, path: &[Step<'_>]) -> Self {
        if path.is_empty() {
            std::mem::take(self)
        } else {
            self.follow(cx, path)
        }
    }

    fn inserted(mut self, cx: &Context<'m>, element: Self, position: i64) -> Self {
        let Some(list) = self.aggregate_mut(cx) else {
            return self;
        };
        let Some(position) = usize::try_from(position)
            .ok()
            .filter(|&at| at <= list.len())
        else {
            return cx.fail(Fault::NoSuchPosition);
        };
        cx.spend((list.len() - position) / 16);
        list.push(cx, element);
        if position + 1 < list.len() {
            list.elements_mut()[position..].rotate_right(1);
        }
        self
    }

    fn removed(mut self, cx: &Context<'m>, position: i64) -> Self {
        let Some(list) = self.aggregate_mut(cx) else {
            return self;
        };
        let Some(position) = usize::try_from(position)
            .ok()
            .filter(|at| (1..=list.len()).contains(at))
        else {
            return cx.fail(Fault::NoSuchPosition);
        };
        cx.spend((list.len() - position) / 16);
        list.elements_mut().remove(position - 1);
        self
    }
}

impl<'m> Constructed<'m> {
    /// Where the attribute that a qualifier names is stored, if it is.
    fn slot_of(&self, cx: &Context<'m>, step: Step<'_>) -> Option<usize> {
        let attribute = match step {
            Step::Attribute(attribute) => attribute,
            Step::Named(name) => self.shape.only_attribute_named(cx.dictionary, name)?,
            _ => return None,
        };
        match self.shape.access(attribute)? {
            Access::Slot(slot) => Some(slot as usize),
            Access::Derived(_) | Access::Inverse(_) => None,
        }
    }
}
