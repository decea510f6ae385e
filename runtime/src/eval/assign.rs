//! Changing a part of a variable: assignment through qualifiers, INSERT and REMOVE.

use super::{Context, Fault, Integer, Kind, Value};
use crate::dictionary::Access;
use crate::tables::AttributeId;

/// One qualifier on the left of `:=`.
#[derive(Clone, Copy)]
pub enum Step<'a> {
    /// `.attribute`
    Attribute(AttributeId),
    /// `.name`
    Named(&'a str),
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
            Step::Index(index) => value.at(cx, index),
            Step::Slice(first, last) => value.slice(cx, first, last),
        })
    }

    /// `self.a[i] := value`. A part of `?` stays `?`.
    pub fn set(&mut self, cx: &Context<'m>, path: &[Step<'_>], value: Self) {
        let Some((&step, rest)) = path.split_first() else {
            *self = value;
            return;
        };
        match step {
            _ if !self.exists() => {}
            Step::Attribute(attribute) => self.set_attribute(cx, Some(attribute), rest, value),
            Step::Named(name) => {
                self.set_attribute(cx, self.attribute_named(cx, name), rest, value)
            }
            Step::Index(index) if self.kind().is_some() => self.set_element(cx, index, rest, value),
            Step::Index(index) => self.set_characters(cx, index, index, &value),
            Step::Slice(first, last) => self.set_characters(cx, first, last, &value),
        }
    }

    fn set_attribute(
        &mut self,
        cx: &Context<'m>,
        attribute: Option<AttributeId>,
        rest: &[Step<'_>],
        value: Self,
    ) {
        let access = attribute.and_then(|attribute| self.shape(cx)?.access(attribute));
        if let Some(Access::Slot(slot)) = access
            && let Some(constructed) = self.constructed_mut(cx)
        {
            let place = &mut constructed.values[slot as usize];
            place.set(cx, rest, value);
            constructed.nesting = constructed.nesting.max(cx.nesting_around(place));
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
        while aggregate.len() <= position {
            if !cx.step() {
                return;
            }
            aggregate.push(cx, Self::INDETERMINATE);
        }
        let mut element = std::mem::take(&mut aggregate.elements_mut()[position]);
        element.set(cx, rest, value);
        aggregate.make_room_for(cx, &element);
        aggregate.elements_mut()[position] = element;
    }

    fn set_characters(&mut self, cx: &Context<'m>, first: Integer, last: Integer, value: &Self) {
        *self = self
            .spliced(cx, first, last, value)
            .unwrap_or_else(|| cx.fail(Fault::NoSuchPosition));
    }

    /// INSERT, which puts the element after the position, on the list that the qualifiers lead to.
    pub fn insert(
        &mut self,
        cx: &Context<'m>,
        path: &[Step<'_>],
        element: Self,
        position: impl Into<Integer>,
    ) {
        let list = self.detach(cx, path);
        self.set(cx, path, list.inserted(cx, element, position.into()));
    }

    /// REMOVE, on the list that the qualifiers lead to.
    pub fn remove(&mut self, cx: &Context<'m>, path: &[Step<'_>], position: impl Into<Integer>) {
        let list = self.detach(cx, path);
        self.set(cx, path, list.removed(cx, position.into()));
    }

    /// A part that is about to be stored back. A whole variable is moved, so that it is not shared.
    fn detach(&mut self, cx: &Context<'m>, path: &[Step<'_>]) -> Self {
        if path.is_empty() {
            std::mem::take(self)
        } else {
            self.follow(cx, path)
        }
    }

    fn inserted(mut self, cx: &Context<'m>, element: Self, position: Integer) -> Self {
        let (Some(position), Some(list)) = (position.0, self.aggregate_mut(cx)) else {
            return Self::INDETERMINATE;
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

    fn removed(mut self, cx: &Context<'m>, position: Integer) -> Self {
        let (Some(position), Some(list)) = (position.0, self.aggregate_mut(cx)) else {
            return Self::INDETERMINATE;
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
