//! From the values of attributes to Rust values.

use std::borrow::Cow;

use super::{Binary, Entity, Field, Instance, Source};
use crate::eval::{Alphabet, Repr};
use crate::store::{Cell, Stored};
use crate::{Error, Logical};

/// A Rust type that an attribute can be read as. Only this crate and generated code implement it.
pub trait Decode<'m>: Sized {
    /// The value, or why it is not of this type.
    #[doc(hidden)]
    fn decode(source: &Source<'_, 'm>) -> Result<Self, Error>;

    /// What `decode` would give, if a look at the stored value tells.
    #[doc(hidden)]
    #[inline]
    fn peek(field: &Field<'m>) -> Option<Self> {
        match field.view() {
            Stored::Enumeration(item) => Self::of_item(item),
            _ => None,
        }
    }

    /// The value that an enumeration item, in upper case, stands for.
    #[doc(hidden)]
    #[inline]
    fn of_item(_item: &str) -> Option<Self> {
        None
    }
}

impl<'m> Source<'_, 'm> {
    /// The value as an enumeration.
    pub fn enumeration<T: Decode<'m>>(&self) -> Result<T, Error> {
        T::of_item(self.item()).ok_or_else(|| self.mismatch())
    }
}

impl<'m, T: Entity<Ref = Instance<'m>>> Decode<'m> for T {
    fn decode(source: &Source<'_, 'm>) -> Result<Self, Error> {
        let instance = source
            .instance()?
            .filter(|&instance| T::DECLARATION.includes(instance));
        instance.map(T::wrap).ok_or_else(|| source.mismatch())
    }

    #[inline]
    fn peek(field: &Field<'m>) -> Option<Self> {
        field.entity()
    }
}

macro_rules! decode {
    ($($ty:ty: |$source:ident| $value:expr, $($stored:pat => $peeked:expr),+;)*) => {$(
        impl<'m> Decode<'m> for $ty {
            fn decode($source: &Source<'_, 'm>) -> Result<Self, Error> {
                $value.ok_or_else(|| $source.mismatch())
            }

            #[inline]
            fn peek(field: &Field<'m>) -> Option<Self> {
                match field.view() {
                    $($stored => $peeked,)+
                    _ => None,
                }
            }
        }
    )*};
}

decode! {
    i64: |source| source.value.number().filter(|number| number.fract() == 0.0).and(source.value.to_integer().0),
        Stored::Integer(number) => Some(number);
    f64: |source| source.value.number(),
        Stored::Real(number) => Some(number);
    bool: |source| logical(source).filter(|&value| value != Logical::Unknown).map(Logical::is_true),
        Stored::Enumeration("T") => Some(true), Stored::Enumeration("F") => Some(false);
    Logical: |source| logical(source),
        Stored::Enumeration(letter) => Logical::from_letter(letter);
    String: |source| source.text().map(Cow::into_owned),
        Stored::String(text) => Some(text.to_owned());
    Cow<'m, str>: |source| source.text(),
        Stored::String(text) => Some(text.into());
    Binary: |source| source.characters(Alphabet::Binary).map(|bits| Binary(bits.to_owned())),
        Stored::Binary(bits) => Some(Binary(bits.to_owned()));
}

fn logical(source: &Source<'_, '_>) -> Option<Logical> {
    match source.value.0 {
        Repr::Logical(_, logical) => Some(logical),
        _ => None,
    }
}

impl<'m, T: Decode<'m>> Decode<'m> for Vec<T> {
    fn decode(source: &Source<'_, 'm>) -> Result<Self, Error> {
        source
            .elements()
            .ok_or_else(|| source.mismatch())?
            .map(|element| T::decode(&element))
            .collect()
    }

    fn peek(field: &Field<'m>) -> Option<Self> {
        let (cells, any) = field.elements()?;
        let mut elements = Vec::with_capacity(cells.len());
        for &cell in cells {
            elements.push(Field { cell, ..any }.peek()?);
        }
        Some(elements)
    }
}

impl<'m, T: Decode<'m>> Decode<'m> for Option<T> {
    fn decode(source: &Source<'_, 'm>) -> Result<Self, Error> {
        if source.is_unset() {
            Ok(None)
        } else {
            T::decode(source).map(Some)
        }
    }

    #[inline]
    fn peek(field: &Field<'m>) -> Option<Self> {
        match field.cell {
            Cell::UNSET | Cell::ABSENT => Some(None),
            _ => field.peek().map(Some),
        }
    }
}
