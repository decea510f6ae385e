//! Entity instances, and their attributes as native types.

use super::{AggregateOf, Native, Real, Text};
use crate::eval::{Context, Integer, Logical, Step, Value};
use crate::store::Index;
use crate::tables::{AttributeId, EntityId, Named, TypeId};

/// An instance of the model, or `?`.
#[derive(Clone, Copy, Debug)]
pub struct Handle(Option<Index>);

/// An instance of the model or one that a rule made, or `?`.
#[derive(Clone)]
pub struct EntityValue<'m>(Value<'m>);

/// The methods that a handle shares with a value.
macro_rules! forwarded {
    ($($name:ident($($parameter:ident: $ty:ty),*) -> $result:ty;)*) => {$(
        #[doc = concat!("See [`Value::", stringify!($name), "`].")]
        pub fn $name<'m>(self, cx: &Context<'m>, $($parameter: $ty),*) -> $result {
            Value::from(self).$name(cx, $($parameter),*)
        }
    )*};
}

macro_rules! readers {
    ($($name:ident -> $result:ty;)*) => {
        impl<'m> Value<'m> {$(
            #[doc = concat!("`self.attribute`, as a `", stringify!($result), "`.")]
            #[inline]
            pub fn $name(&self, cx: &Context<'m>, attribute: AttributeId) -> $result {
                Native::of(self.get(cx, attribute))
            }
        )*}

        impl Handle {
            forwarded! { $($name(attribute: AttributeId) -> $result;)* }
        }
    };
}

readers! {
    get_integer -> Integer;
    get_real -> Real;
    get_text -> Text<'m>;
    get_handle -> Handle;
    get_entity -> EntityValue<'m>;
}

impl Handle {
    /// `?`
    pub const UNSET: Self = Self(None);

    /// EXISTS.
    #[inline]
    pub fn exists(self) -> bool {
        self.0.is_some()
    }

    /// `:=:`
    #[inline]
    pub fn same(self, other: Self) -> Logical {
        self.0.zip(other.0).map(|(a, b)| a == b).into()
    }

    /// `:<>:`
    #[inline]
    pub fn not_same(self, other: Self) -> Logical {
        !self.same(other)
    }

    /// `self.attribute`, as an aggregate.
    pub fn get_all<'m, T>(self, cx: &Context<'m>, attribute: AttributeId) -> AggregateOf<'m, T> {
        self.get(cx, attribute).into()
    }

    forwarded! {
        get(attribute: AttributeId) -> Value<'m>;
        get_named(name: &str) -> Value<'m>;
        group(entity: EntityId) -> Value<'m>;
        is(entity: EntityId) -> bool;
        is_of(ty: TypeId) -> bool;
        count_types(names: &[Named]) -> Integer;
        type_of() -> Value<'m>;
        users() -> Value<'m>;
        used_in(entity: EntityId, attribute: AttributeId) -> Value<'m>;
        referrers(entity: EntityId, attribute: AttributeId) -> Value<'m>;
        is_in(aggregate: &Value<'m>) -> Logical;
    }
}

impl<'m> Value<'m> {
    /// An instance that no rule has made.
    #[inline]
    pub fn as_handle(&self) -> Handle {
        Handle(self.index())
    }

    /// `self.attribute`, as an aggregate.
    #[inline]
    pub fn get_all<T>(&self, cx: &Context<'m>, attribute: AttributeId) -> AggregateOf<'m, T> {
        self.get(cx, attribute).into()
    }
}

impl<'m> Context<'m> {
    /// `a || b || c`
    pub fn complex(&self, parts: &[&Value<'m>]) -> Value<'m> {
        let Some((&first, others)) = parts.split_first() else {
            return Value::INDETERMINATE;
        };
        (others.iter()).fold(first.clone(), |whole, part| whole.join(self, part))
    }
}

impl From<Handle> for Value<'_> {
    #[inline]
    fn from(handle: Handle) -> Self {
        handle.0.map_or(Self::INDETERMINATE, Self::instance)
    }
}

impl From<Handle> for EntityValue<'_> {
    #[inline]
    fn from(handle: Handle) -> Self {
        Self(handle.into())
    }
}

impl EntityValue<'_> {
    /// `?`
    pub const UNSET: Self = Self(Value::INDETERMINATE);
}

wrapper!(EntityValue<'m>, |value| Self(value));
