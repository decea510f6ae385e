//! The Rust type that holds each domain.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use crate::inference::{Domain, Kinds};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RustType {
    Bool,
    Logical,
    /// `Option<Logical>`
    MaybeLogical,
    /// A literal or a loop counter.
    I64,
    Integer,
    /// A literal.
    F64,
    Real,
    /// A `Real` from operators, which may have overflowed.
    Unchecked,
    Text,
    Handle,
    Entity,
    Aggregate(&'static RustType),
    Value,
}

/// What `AggregateOf` can hold.
const ELEMENTS: &[RustType] = &[
    RustType::Integer,
    RustType::Real,
    RustType::Text,
    RustType::Handle,
    RustType::Entity,
];

impl RustType {
    /// The narrowest that loses nothing.
    pub(super) fn holding(domain: Domain) -> Self {
        match Self::untagged(domain) {
            ty @ (Self::Handle | Self::Entity | Self::Aggregate(_)) => ty,
            _ if domain.may_be(Kinds::TAGGED) => Self::Value,
            ty => ty,
        }
    }

    /// The narrowest, where nothing asks for a value's defined type.
    pub(super) fn untagged(domain: Domain) -> Self {
        match domain.is(Kinds::AGGREGATE) {
            true => {
                (Self::single(domain.element()).as_element()).map_or(Self::Value, Self::Aggregate)
            }
            false => Self::single(domain),
        }
    }

    fn single(domain: Domain) -> Self {
        let choices = [
            (domain.is_surely(Kinds::BOOLEAN), Self::Bool),
            (domain.is_surely(Kinds::LOGICAL), Self::Logical),
            (domain.is(Kinds::LOGICAL), Self::MaybeLogical),
            (domain.is(Kinds::INTEGER), Self::Integer),
            (domain.is(Kinds::REAL), Self::Real),
            (domain.is(Kinds::STRING), Self::Text),
            (domain.is(Kinds::STORED), Self::Handle),
            (domain.is(Kinds::INSTANCE), Self::Entity),
        ];
        choices
            .iter()
            .find(|it| it.0)
            .map_or(Self::Value, |it| it.1)
    }

    fn as_element(self) -> Option<&'static Self> {
        ELEMENTS.iter().find(|&&it| it == self)
    }

    pub(super) fn is_integer(self) -> bool {
        matches!(self, Self::I64 | Self::Integer)
    }

    /// Whether it is `Copy`. The others have all the methods of `Value`.
    pub(super) fn is_copy(self) -> bool {
        !matches!(self, Self::Entity | Self::Aggregate(_) | Self::Value)
    }

    /// `?`. A type without it gives a value that nothing will read.
    pub(super) fn unset(self) -> TokenStream {
        match self {
            Self::Bool => quote!(false),
            Self::Logical => quote!(Logical::Unknown),
            Self::MaybeLogical => quote!(None),
            Self::I64 | Self::Integer => quote!(Integer::UNSET),
            Self::F64 | Self::Real | Self::Unchecked => quote!(Real::UNSET),
            Self::Text => quote!(Text::UNSET),
            Self::Handle => quote!(Handle::UNSET),
            Self::Entity => quote!(EntityValue::UNSET),
            Self::Aggregate(_) => quote!(AggregateOf::UNSET),
            Self::Value => quote!(Value::INDETERMINATE),
        }
    }
}

impl ToTokens for RustType {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(match self {
            Self::Bool => quote!(bool),
            Self::Logical => quote!(Logical),
            Self::MaybeLogical => quote!(Option<Logical>),
            Self::I64 => quote!(i64),
            Self::Integer => quote!(Integer),
            Self::F64 => quote!(f64),
            Self::Real | Self::Unchecked => quote!(Real),
            Self::Text => quote!(Text<'m>),
            Self::Handle => quote!(Handle),
            Self::Entity => quote!(EntityValue<'m>),
            Self::Aggregate(element) => quote!(AggregateOf<'m, #element>),
            Self::Value => quote!(Value<'m>),
        });
    }
}
