//! From the values of attributes to Rust values.

use std::cell::OnceCell;
use std::rc::Rc;

use super::computed::{ComputedOrigin, constructed_in};
use super::{AccessErrorKind, Binary, Entity, Instance};
use crate::dictionary::{Access, Type, Underlying};
use crate::eval::{Alphabet, Context, Elements, Repr, Value};
use crate::store::Cell;
use crate::tables::{AttributeId, Named};
use crate::{Error, Logical, RuleLimits};

/// One call of an accessor.
pub(super) struct Request<'m> {
    pub cx: Context<'m>,
    owner: Instance<'m>,
    attribute: AttributeId,
    whole: Value<'m>,
    constructed: OnceCell<Vec<Value<'m>>>,
}

/// The value of an attribute, or an element of it.
pub struct Source<'a, 'm> {
    pub(super) request: &'a Request<'m>,
    pub(super) value: Value<'m>,
    /// What the file has, unless the value is computed.
    cell: Option<Cell>,
    pub(super) declared: Option<&'m Type>,
}

/// A Rust type that an attribute can be read as.
pub trait Decode<'m>: Sized {
    /// The value, or why it is not of this type.
    fn decode(source: &Source<'_, 'm>) -> Result<Self, Error>;
}

impl<'m> Instance<'m> {
    /// The body of every generated accessor.
    #[doc(hidden)]
    pub fn __get<T: Decode<'m>>(self, attribute: AttributeId) -> Result<T, Error> {
        T::decode(&self.request(attribute)?.source())
    }

    fn request(self, attribute: AttributeId) -> Result<Request<'m>, Error> {
        let cx = Context::new(self.model, RuleLimits::default());
        let read = || {
            self.model
                .indexes
                .computed
                .value(&cx, self.place)
                .get(&cx, attribute)
        };
        match cx.attempt(cx.limits.steps, read) {
            Ok(whole) => Ok(Request {
                cx,
                owner: self,
                attribute,
                whole,
                constructed: OnceCell::new(),
            }),
            Err(fault) => {
                let name = cx.dictionary.qualified_name(attribute);
                Err(AccessErrorKind::NotEvaluated
                    .because(format!("{name} of {self} was not evaluated: {fault}")))
            }
        }
    }
}

impl<'m> Request<'m> {
    fn source(&self) -> Source<'_, 'm> {
        let cell = self.owner.index().and_then(|index| {
            match self.cx.store.shape(index).access(self.attribute)? {
                Access::Slot(slot) => Some(self.cx.store.values(index)[slot as usize]),
                Access::Derived(_) | Access::Inverse(_) => None,
            }
        });
        Source {
            request: self,
            value: self.whole.clone(),
            cell,
            declared: Some(&self.cx.dictionary[self.attribute].ty),
        }
    }
}

impl<'a, 'm> Source<'a, 'm> {
    /// The value as a Rust type.
    pub fn decode<T: Decode<'m>>(&self) -> Result<T, Error> {
        T::decode(self)
    }

    /// The enumeration item that the value is, in upper case; or else nothing.
    pub fn item(&self) -> &str {
        self.characters(Alphabet::Item).unwrap_or_default()
    }

    /// The position of the member of a SELECT that describes the value best.
    pub fn member(&self, members: &[Named]) -> Option<usize> {
        let (cx, value) = (&self.request.cx, &self.value);
        let position = |named: Named| members.iter().position(|&member| member == named);
        let direct = match (value.shape(cx), value.tag().get()) {
            (Some(shape), _) => shape
                .lineage
                .iter()
                .rev()
                .map(|&entity| Named::Entity(entity))
                .find_map(position),
            (_, Some(own)) => cx.dictionary.chain(own).map(Named::Type).find_map(position),
            _ => None,
        };
        direct.or_else(|| {
            members
                .iter()
                .position(|member| matches!(*member, Named::Type(ty) if value.is_of(cx, ty)))
        })
    }

    /// The error for a value that is missing or of another type.
    #[cold]
    pub fn mismatch(&self) -> Error {
        let Request {
            cx,
            owner,
            attribute,
            ..
        } = self.request;
        let line = owner
            .line()
            .map(|line| format!(" (line {line})"))
            .unwrap_or_default();
        let subject = format!(
            "{} of {owner}{line}",
            cx.dictionary.qualified_name(*attribute)
        );
        if self.is_unset() {
            return AccessErrorKind::Missing.because(format!("{subject} lacks a value"));
        }
        let found = self
            .cell
            .map_or_else(|| cx.describe(&self.value), |cell| cx.describe_cell(cell));
        let expected = cx.dictionary.type_name(&cx.dictionary[*attribute].ty);
        AccessErrorKind::WrongType.because(format!("{subject} must be {expected}, but has {found}"))
    }

    pub(super) fn is_unset(&self) -> bool {
        !self.value.exists()
            && self
                .cell
                .is_none_or(|cell| cell == Cell::UNSET || cell == Cell::ABSENT)
    }

    pub(super) fn characters(&self, wanted: Alphabet) -> Option<&str> {
        self.value
            .characters()
            .filter(|(alphabet, _)| *alphabet == wanted)
            .map(|(_, text)| text)
    }

    pub(super) fn instance(&self) -> Option<Instance<'m>> {
        let Request {
            cx,
            owner,
            attribute,
            whole,
            constructed,
        } = self.request;
        let Repr::Constructed(wanted) = &self.value.0 else {
            return self
                .value
                .index()
                .map(|index| Instance::stored(cx.model, index));
        };
        let is_wanted = |value: &Value<'m>| matches!(&value.0, Repr::Constructed(other) if Rc::ptr_eq(other, wanted));
        let position = constructed
            .get_or_init(|| constructed_in(cx, whole))
            .iter()
            .position(is_wanted)?;
        let origin = ComputedOrigin {
            owner: owner.place,
            attribute: *attribute,
            position,
        };
        Some(Instance {
            model: cx.model,
            place: cx.model.indexes.computed.register(origin, &wanted.shape),
        })
    }

    pub(super) fn elements(&self) -> Option<impl Iterator<Item = Source<'a, 'm>>> {
        let (request, cx) = (self.request, &self.request.cx);
        let elements = self.value.elements(cx)?;
        let aggregate = match self
            .value
            .tag()
            .get()
            .map(|ty| &cx.dictionary[cx.dictionary.root(ty)].underlying)
        {
            Some(Underlying::Defined(underlying)) => Some(underlying),
            _ => self.declared,
        };
        Some(elements.iter(cx).enumerate().map(move |(position, value)| {
            match (elements, aggregate) {
                (Elements::Stored(cells, ty), _) => Source {
                    request,
                    value,
                    cell: Some(cells[position]),
                    declared: Some(ty),
                },
                (_, Some(Type::Aggregate(ty))) => Source {
                    request,
                    value,
                    cell: None,
                    declared: Some(&ty.element),
                },
                _ => Source {
                    request,
                    value,
                    cell: None,
                    declared: None,
                },
            }
        }))
    }
}

impl<'m, T: Entity<Ref = Instance<'m>>> Decode<'m> for T {
    fn decode(source: &Source<'_, 'm>) -> Result<Self, Error> {
        let instance = source
            .instance()
            .filter(|&instance| T::DECLARATION.includes(instance));
        instance.map(T::wrap).ok_or_else(|| source.mismatch())
    }
}

macro_rules! decode {
    ($($ty:ty: |$source:ident| $value:expr;)*) => {$(
        impl<'m> Decode<'m> for $ty {
            fn decode($source: &Source<'_, 'm>) -> Result<Self, Error> {
                $value.ok_or_else(|| $source.mismatch())
            }
        }
    )*};
}

decode! {
    i64: |source| source.value.number().filter(|number| number.fract() == 0.0).and(source.value.to_integer().0);
    f64: |source| source.value.number();
    bool: |source| logical(source).filter(|&value| value != Logical::Unknown).map(Logical::is_true);
    Logical: |source| logical(source);
    String: |source| source.characters(Alphabet::String).map(str::to_owned);
    Binary: |source| source.characters(Alphabet::Binary).map(|bits| Binary(bits.to_owned()));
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
}

impl<'m, T: Decode<'m>> Decode<'m> for Option<T> {
    fn decode(source: &Source<'_, 'm>) -> Result<Self, Error> {
        if source.is_unset() {
            Ok(None)
        } else {
            T::decode(source).map(Some)
        }
    }
}
