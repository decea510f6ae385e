//! A list that is read where it is stored.

use std::fmt;
use std::ops::Range;

use super::{AccessErrorKind, Decode, Field, Source};
use crate::Error;
use crate::store::Cell;

/// A LIST, SET, BAG or ARRAY that borrows from its model. Positions count from 0.
///
/// A generated `…_ref` accessor gives one, as does [`Instance::attribute_as`](crate::Instance::attribute_as).
/// An element is checked when it is read, so each is a `Result`. Nothing is allocated, unless the
/// instance derives the list.
#[derive(Clone)]
pub struct List<'m, T>(ListElements<'m, T>);

#[derive(Clone)]
enum ListElements<'m, T> {
    /// With a field for any one of them.
    Stored(&'m [Cell], Field<'m>),
    Computed(Vec<T>),
}

impl<'m, T: Decode<'m> + Clone> List<'m, T> {
    /// The number of elements.
    #[inline]
    pub fn len(&self) -> usize {
        match &self.0 {
            ListElements::Stored(cells, _) => cells.len(),
            ListElements::Computed(elements) => elements.len(),
        }
    }

    /// Whether there are no elements.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The element at a position.
    ///
    /// # Errors
    ///
    /// If there is no such position, or the element is not of its type.
    #[inline]
    pub fn get(&self, position: usize) -> Result<T, Error> {
        match &self.0 {
            ListElements::Stored(cells, any) if position < cells.len() => {
                let cell = cells[position];
                let field = Field { cell, ..*any };
                field.peek().map_or_else(|| field.decode(), Ok)
            }
            ListElements::Computed(all) if position < all.len() => Ok(all[position].clone()),
            _ => Err(self.misfit(&format!("so it has no position {position}"))),
        }
    }

    /// The elements, in order.
    #[inline]
    pub fn iter(&self) -> ListIter<'m, T> {
        self.clone().into_iter()
    }

    /// The elements of a list whose length is known: `let [x, y, z] = list.to_array()?`.
    ///
    /// # Errors
    ///
    /// If the length is another, or an element is not of its type.
    #[inline]
    pub fn to_array<const N: usize>(&self) -> Result<[T; N], Error>
    where
        T: Default,
    {
        if self.len() != N {
            return Err(self.misfit(&format!("but {N} elements were asked for")));
        }
        let mut array: [T; N] = std::array::from_fn(|_| T::default());
        for (position, element) in array.iter_mut().enumerate() {
            *element = self.get(position)?;
        }
        Ok(array)
    }

    #[cold]
    fn misfit(&self, what: &str) -> Error {
        let subject = match &self.0 {
            ListElements::Stored(_, any) => any.owner.place_of(any.attribute),
            ListElements::Computed(_) => "a derived list".to_owned(),
        };
        let len = self.len();
        AccessErrorKind::OutOfRange.because(format!("the length of {subject} is {len}, {what}"))
    }
}

impl<'m, T: Decode<'m>> Decode<'m> for List<'m, T> {
    fn decode(source: &Source<'_, 'm>) -> Result<Self, Error> {
        Ok(Self(match source.stored_elements() {
            Some((cells, any)) => ListElements::Stored(cells, any),
            None => ListElements::Computed(source.decode()?),
        }))
    }

    #[inline]
    fn peek(field: &Field<'m>) -> Option<Self> {
        (field.elements()).map(|(cells, any)| Self(ListElements::Stored(cells, any)))
    }
}

impl<'m, T: Decode<'m> + Clone + fmt::Debug> fmt::Debug for List<'m, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut list = f.debug_list();
        for element in self {
            match element {
                Ok(element) => list.entry(&element),
                Err(error) => list.entry(&format_args!("<{error}>")),
            };
        }
        list.finish()
    }
}

/// The elements of a [`List`].
#[derive(Clone)]
pub struct ListIter<'m, T> {
    list: List<'m, T>,
    positions: Range<usize>,
}

impl<T> fmt::Debug for ListIter<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ListIter").field(&self.positions).finish()
    }
}

impl<'m, T: Decode<'m> + Clone> IntoIterator for List<'m, T> {
    type Item = Result<T, Error>;
    type IntoIter = ListIter<'m, T>;

    #[inline]
    fn into_iter(self) -> ListIter<'m, T> {
        ListIter {
            positions: 0..self.len(),
            list: self,
        }
    }
}

impl<'m, T: Decode<'m> + Clone> IntoIterator for &List<'m, T> {
    type Item = Result<T, Error>;
    type IntoIter = ListIter<'m, T>;

    #[inline]
    fn into_iter(self) -> ListIter<'m, T> {
        self.iter()
    }
}

impl<'m, T: Decode<'m> + Clone> Iterator for ListIter<'m, T> {
    type Item = Result<T, Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.positions.next().map(|it| self.list.get(it))
    }

    fn nth(&mut self, skipped: usize) -> Option<Self::Item> {
        self.positions.nth(skipped).map(|it| self.list.get(it))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.positions.size_hint()
    }
}

impl<'m, T: Decode<'m> + Clone> DoubleEndedIterator for ListIter<'m, T> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.positions.next_back().map(|it| self.list.get(it))
    }
}

impl<'m, T: Decode<'m> + Clone> ExactSizeIterator for ListIter<'m, T> {}
