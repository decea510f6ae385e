//! From Rust values to the values of attributes.

use std::fmt;

use super::{Binary, Declaration, Entity};
use crate::Logical;
use crate::tables::TypeId;

/// A value on its way into a model. It names its defined types wherever it knows them; the
/// attribute's declaration decides which of them are written.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "named after the EXPRESS types")]
pub enum Draft<R> {
    Unset,
    Integer(i64),
    Real(f64),
    String(String),
    Binary(Binary),
    Logical(Logical),
    /// In upper case.
    Item(std::borrow::Cow<'static, str>),
    /// With the type that the program holds it as.
    Instance(R, Declaration),
    List(Vec<Self>),
    Typed(TypeId, Box<Self>),
    /// With its type by name.
    Keyword(String, Box<Self>),
}

impl<R> Draft<R> {
    /// An item of an enumeration, in upper case.
    pub fn item(enumeration: TypeId, item: &'static str) -> Self {
        Self::Item(item.into()).typed(enumeration)
    }

    /// The value as one of a defined type.
    #[must_use]
    pub fn typed(self, ty: TypeId) -> Self {
        Self::Typed(ty, Box::new(self))
    }
}

/// The value without its types, as a SELECT displays.
impl<R: fmt::Display> fmt::Display for Draft<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unset => f.pad("$"),
            Self::Integer(number) => number.fmt(f),
            Self::Real(number) => number.fmt(f),
            Self::String(text) => f.pad(text),
            Self::Binary(bits) => bits.fmt(f),
            Self::Item(item) => f.pad(item),
            Self::Logical(logical) => logical.fmt(f),
            Self::Instance(instance, _) => instance.fmt(f),
            Self::List(elements) => {
                f.write_str("(")?;
                for (position, element) in elements.iter().enumerate() {
                    f.write_str(if position == 0 { "" } else { ", " })?;
                    element.fmt(f)?;
                }
                f.write_str(")")
            }
            Self::Typed(_, inner) | Self::Keyword(_, inner) => inner.fmt(f),
        }
    }
}

/// A Rust type that an attribute can be set to. Only this crate and generated code implement it.
pub trait Encode<R> {
    #[doc(hidden)]
    fn encode(&self) -> Draft<R>;
}

impl<T: Entity> Encode<T::Ref> for T {
    fn encode(&self) -> Draft<T::Ref> {
        Draft::Instance(self.reference(), T::DECLARATION)
    }
}

macro_rules! encode {
    ($($ty:ty: |$value:ident| $draft:expr;)*) => {$(
        impl<R> Encode<R> for $ty {
            fn encode(&self) -> Draft<R> {
                let $value = self;
                $draft
            }
        }
    )*};
}

encode! {
    i64: |value| Draft::Integer(*value);
    f64: |value| Draft::Real(*value);
    bool: |value| Logical::from(*value).encode();
    Logical: |value| Draft::Logical(*value);
    String: |value| Draft::String(value.clone());
    Binary: |value| Draft::Binary(value.clone());
}

impl<R, T: Encode<R>> Encode<R> for Vec<T> {
    fn encode(&self) -> Draft<R> {
        Draft::List(self.iter().map(T::encode).collect())
    }
}

impl<R, T: Encode<R>> Encode<R> for Option<T> {
    fn encode(&self) -> Draft<R> {
        self.as_ref().map_or(Draft::Unset, T::encode)
    }
}
