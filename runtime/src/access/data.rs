//! The value of any attribute, for programs without generated code.

use std::fmt;

use super::{Binary, Declaration, Decode, Draft, Encode, Instance, Key, Source};
use crate::dictionary::Type;
use crate::eval::{Alphabet, Repr};
use crate::tables::Simple;
use crate::{Error, Logical};

/// The value of any attribute. Reading gives `Data<Instance>`, and editing takes `Data<Key>`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Data<R = Key> {
    /// `$`, or `?` from a derived attribute.
    Unset,
    /// An INTEGER.
    Integer(i64),
    /// A REAL.
    Real(f64),
    /// A BOOLEAN or LOGICAL.
    Logical(Logical),
    /// A STRING.
    String(String),
    /// A BINARY.
    Binary(Binary),
    /// An enumeration item. Reading gives it in upper case.
    Enumeration(String),
    /// An instance.
    Instance(R),
    /// An ARRAY, LIST, BAG or SET.
    List(Vec<Data<R>>),
    /// A value in a SELECT, with the name of its defined type.
    Typed(String, Box<Data<R>>),
}

impl<R: Copy> Data<R> {
    /// The value without the type that a SELECT names.
    pub fn untyped(&self) -> &Self {
        match self {
            Self::Typed(_, inner) => inner.untyped(),
            plain => plain,
        }
    }

    /// The instance, if it is one.
    pub fn as_instance(&self) -> Option<R> {
        match self.untyped() {
            Self::Instance(instance) => Some(*instance),
            _ => None,
        }
    }

    /// The text, if it is a STRING.
    pub fn as_str(&self) -> Option<&str> {
        match self.untyped() {
            Self::String(text) => Some(text),
            _ => None,
        }
    }

    /// The number, if it is a REAL or an INTEGER.
    pub fn as_f64(&self) -> Option<f64> {
        match self.untyped() {
            Self::Real(number) => Some(*number),
            Self::Integer(number) => Some(*number as f64),
            _ => None,
        }
    }

    /// The elements, if it is an aggregate.
    pub fn as_list(&self) -> Option<&[Self]> {
        match self.untyped() {
            Self::List(elements) => Some(elements),
            _ => None,
        }
    }

    /// The same value with each instance replaced, as in `data.map(&mut Instance::to_key)`.
    pub fn map<S>(&self, replace: &mut impl FnMut(R) -> S) -> Data<S> {
        match self {
            Self::Unset => Data::Unset,
            Self::Integer(number) => Data::Integer(*number),
            Self::Real(number) => Data::Real(*number),
            Self::Logical(logical) => Data::Logical(*logical),
            Self::String(text) => Data::String(text.clone()),
            Self::Binary(bits) => Data::Binary(bits.clone()),
            Self::Enumeration(item) => Data::Enumeration(item.clone()),
            Self::Instance(instance) => Data::Instance(replace(*instance)),
            Self::List(elements) => Data::List(
                elements
                    .iter()
                    .map(|element| element.map(replace))
                    .collect(),
            ),
            Self::Typed(name, inner) => Data::Typed(name.clone(), Box::new(inner.map(replace))),
        }
    }
}

/// The value without the type that a SELECT names, or `$`.
impl<R: Copy + fmt::Display> fmt::Display for Data<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.encode().fmt(f)
    }
}

macro_rules! from {
    ($($ty:ty => $variant:ident),*) => {$(
        impl<R> From<$ty> for Data<R> {
            fn from(value: $ty) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}

from!(i64 => Integer, f64 => Real, bool => Logical, Logical => Logical, &str => String, String => String, Binary => Binary);

impl From<Key> for Data {
    fn from(key: Key) -> Self {
        Self::Instance(key)
    }
}

impl<R, T: Into<Data<R>>> From<Vec<T>> for Data<R> {
    fn from(elements: Vec<T>) -> Self {
        Self::List(elements.into_iter().map(Into::into).collect())
    }
}

impl<'m> Decode<'m> for Data<Instance<'m>> {
    fn decode(source: &Source<'_, 'm>) -> Result<Self, Error> {
        let plain = match (&source.value.0, source.value.characters()) {
            (Repr::Indeterminate, _) if source.is_unset() => Self::Unset,
            (Repr::Integer(_, number), _) => Self::Integer(*number),
            (Repr::Real(_, number), _) => Self::Real(*number),
            (Repr::Logical(_, logical), _) => Self::Logical(*logical),
            (_, Some((Alphabet::String, text))) => Self::String(text.to_owned()),
            (_, Some((Alphabet::Binary, bits))) => Self::Binary(Binary(bits.to_owned())),
            (_, Some((Alphabet::Item, item))) => Self::Enumeration(item.to_owned()),
            _ if source.value.kind().is_some() => Self::List(source.decode()?),
            _ => Self::Instance(source.decode()?),
        };
        let dictionary = source.request.cx.dictionary;
        let names_its_type = match source.declared {
            Some(Type::Named(declared)) => dictionary.is_select(*declared),
            Some(Type::Simple(Simple::Generic)) | None => true,
            Some(_) => false,
        };
        Ok(match source.value.tag().get().filter(|_| names_its_type) {
            Some(ty) => Self::Typed(dictionary[ty].name.to_string(), Box::new(plain)),
            None => plain,
        })
    }
}

impl<R: Copy> Encode<R> for Data<R> {
    fn encode(&self) -> Draft<R> {
        match self {
            Self::Unset => Draft::Unset,
            Self::Integer(number) => number.encode(),
            Self::Real(number) => number.encode(),
            Self::Logical(logical) => logical.encode(),
            Self::String(text) => text.encode(),
            Self::Binary(bits) => bits.encode(),
            Self::Enumeration(item) => Draft::Item(item.to_ascii_uppercase().into()),
            Self::Instance(instance) => Draft::Instance(*instance, Declaration::ANY),
            Self::List(elements) => elements.encode(),
            Self::Typed(name, inner) => Draft::Keyword(name.clone(), Box::new(inner.encode())),
        }
    }
}
