//! A value as the evaluator gives it, on its way to a Rust type.

use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

use super::computed::{ComputedOrigin, constructed_in};
use super::request::{Request, Subject};
use super::{AccessError, AccessErrorKind, Decode, Field, Instance};
use crate::Error;
use crate::dictionary::{Type, Underlying};
use crate::eval::{Alphabet, Elements, Repr, Value};
use crate::store::{Cell, Stored};
use crate::tables::Named;
use crate::validate::fits_type;

/// The value of an attribute or a function, or an element of it.
pub struct Source<'a, 'm> {
    pub(super) request: &'a Request<'m>,
    pub(super) value: Value<'m>,
    /// What the file has, unless the value is computed.
    pub(super) cell: Option<Cell>,
    pub(super) declared: Option<&'m Type>,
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
        let cx = &self.request.cx;
        let (subject, declared) = match self.request.subject {
            Subject::Attribute(owner, id) => (owner.place_of(id), Some(&cx.dictionary[id].ty)),
            Subject::Result(name) => (format!("the result of {name}"), None),
        };
        if self.is_unset() {
            return AccessErrorKind::Missing.because(format!("{subject} has no value"));
        }
        if let Some(Stored::Dangling(number)) = self.cell.map(|cell| cx.store.view(cell)) {
            return AccessError::of_dangling(&subject, number);
        }
        let found = self
            .cell
            .map_or_else(|| cx.describe(&self.value), |cell| cx.describe_cell(cell));
        AccessErrorKind::WrongType.because(match declared.map(|ty| cx.dictionary.type_name(ty)) {
            Some(expected) if self.is_as_declared() => {
                format!(
                    "{subject} is {expected}, and its value {found} cannot be read as the \
                    requested Rust type"
                )
            }
            Some(expected) => format!("{subject} must be {expected}, but has {found}"),
            None => format!("{subject} is not of its declared type: it has {found}"),
        })
    }

    /// Whether the fault is the caller's and not the file's.
    fn is_as_declared(&self) -> bool {
        let (Subject::Attribute(owner, _), Some(cell), Some(ty)) =
            (self.request.subject, self.cell, self.declared)
        else {
            return false;
        };
        self.value.exists()
            && (owner.index()).is_some_and(|it| fits_type(owner.model, it, ty, cell))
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

    /// The text of a STRING, which is borrowed if the model has it.
    pub(super) fn text(&self) -> Option<Cow<'m, str>> {
        match self.value.0 {
            Repr::Str(_, Alphabet::String, text) => Some(text.into()),
            _ => Some(self.characters(Alphabet::String)?.to_owned().into()),
        }
    }

    pub(super) fn instance(&self) -> Result<Option<Instance<'m>>, Error> {
        let Request { cx, whole, .. } = self.request;
        let Repr::Constructed(wanted) = &self.value.0 else {
            return Ok((self.value.index()).map(|index| Instance::stored(cx.model, index)));
        };
        let is_wanted = |value: &Value<'m>| matches!(&value.0, Repr::Constructed(other) if Rc::ptr_eq(other, wanted));
        let origin = match self.request.subject {
            Subject::Attribute(owner, attribute) => {
                let all = self
                    .request
                    .constructed
                    .get_or_init(|| constructed_in(cx, whole));
                let Some(position) = all.iter().position(is_wanted) else {
                    return Ok(None);
                };
                ComputedOrigin::Attribute {
                    owner: owner.place,
                    attribute,
                    position,
                }
            }
            Subject::Result(name) => {
                let frozen = cx.attempt(cx.limits.steps, || cx.freeze(&self.value));
                ComputedOrigin::Result(Arc::new(frozen.map_err(|fault| {
                    AccessErrorKind::NotEvaluated
                        .because(format!("the result of {name} could not be kept: {fault}"))
                })?))
            }
        };
        Ok(Some(Instance {
            model: cx.model,
            place: cx.model.indexes.computed.register(origin, &wanted.shape),
        }))
    }

    /// The cells of a stored list, and what all its elements have in common.
    pub(super) fn stored_elements(&self) -> Option<(&'m [Cell], Field<'m>)> {
        let (Subject::Attribute(owner, attribute), Some(Elements::Stored(cells, declared))) =
            (self.request.subject, self.value.elements(&self.request.cx))
        else {
            return None;
        };
        let any = Field {
            owner,
            attribute,
            cell: Cell::UNSET,
            declared,
        };
        Some((cells, any))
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
