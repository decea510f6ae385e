//! A value as the evaluator gives it, on its way to a Rust type.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;

use super::computed::{ComputedOrigin, constructed_in};
use super::{AccessError, AccessErrorKind, Decode, Field, Instance};
use crate::dictionary::{Access, Type, Underlying};
use crate::eval::{Alphabet, Context, Elements, Repr, Value};
use crate::store::{Cell, Stored};
use crate::tables::{AttributeId, Named};
use crate::validate::fits_slot;
use crate::{Error, RuleLimits};

/// What was asked for.
#[derive(Clone, Copy)]
pub(super) enum Subject<'m> {
    Attribute(Instance<'m>, AttributeId),
    /// Of the function or constant of this name.
    Result(&'static str),
}

/// One call of an accessor or a function.
pub(super) struct Request<'m> {
    pub cx: Context<'m>,
    subject: Subject<'m>,
    whole: Value<'m>,
    constructed: OnceCell<Vec<Value<'m>>>,
}

/// The value of an attribute or a function, or an element of it.
pub struct Source<'a, 'm> {
    pub(super) request: &'a Request<'m>,
    pub(super) value: Value<'m>,
    /// What the file has, unless the value is computed.
    cell: Option<Cell>,
    pub(super) declared: Option<&'m Type>,
}

impl<'m> Instance<'m> {
    /// The body of every generated accessor.
    #[doc(hidden)]
    #[inline]
    pub fn __get<T: Decode<'m>>(self, attribute: AttributeId) -> Result<T, Error> {
        match Field::of(self, attribute).and_then(|field| field.peek()) {
            Some(value) => Ok(value),
            None => self.evaluate(attribute),
        }
    }

    #[inline(never)]
    fn evaluate<T: Decode<'m>>(self, attribute: AttributeId) -> Result<T, Error> {
        T::decode(&self.request(attribute)?.source())
    }

    fn request(self, attribute: AttributeId) -> Result<Request<'m>, Error> {
        let cx = Context::new(self.model, RuleLimits::default());
        let computed = &self.model.indexes.computed;
        let read = || computed.value(&cx, self.place).get(&cx, attribute);
        match cx.attempt(cx.limits.steps, read) {
            Ok(whole) => Ok(Request::new(cx, Subject::Attribute(self, attribute), whole)),
            Err(fault) => {
                let name = cx.dictionary.qualified_name(attribute);
                Err(AccessErrorKind::NotEvaluated
                    .because(format!("{name} of {self} was not evaluated: {fault}")))
            }
        }
    }

    /// `Entity.attribute of #12 (line 20)`
    pub(super) fn place_of(self, attribute: AttributeId) -> String {
        let name = self.model.schema().dictionary().qualified_name(attribute);
        let line = self.line().map(|line| format!(" (line {line})"));
        format!("{name} of {self}{}", line.unwrap_or_default())
    }

    /// The entity and the values of an instance that has no record.
    pub(super) fn describe_computed(self) -> String {
        let cx = Context::new(self.model, RuleLimits::default());
        cx.describe(&self.model.indexes.computed.value(&cx, self.place))
    }
}

impl<'m> Field<'m> {
    /// For an element that a look does not settle: a SELECT, or a fault.
    #[inline(never)]
    pub(super) fn decode<T: Decode<'m>>(&self) -> Result<T, Error> {
        let cx = Context::new(self.owner.model, RuleLimits::default());
        let value = cx.decode(self.cell, self.declared);
        let subject = Subject::Attribute(self.owner, self.attribute);
        T::decode(&Source {
            request: &Request::new(cx, subject, Value::INDETERMINATE),
            value,
            cell: Some(self.cell),
            declared: Some(self.declared),
        })
    }
}

impl<'m> Request<'m> {
    pub(super) fn new(cx: Context<'m>, subject: Subject<'m>, whole: Value<'m>) -> Self {
        Self {
            cx,
            subject,
            whole,
            constructed: OnceCell::new(),
        }
    }

    pub(super) fn source(&self) -> Source<'_, 'm> {
        let (store, mut cell, mut declared) = (self.cx.store, None, None);
        if let Subject::Attribute(owner, attribute) = self.subject {
            declared = Some(&self.cx.dictionary[attribute].ty);
            cell = owner
                .index()
                .and_then(|index| match store.shape(index).access(attribute)? {
                    Access::Slot(slot) => Some(store.values(index)[slot as usize]),
                    Access::Derived(_) | Access::Inverse(_) => None,
                });
        }
        Source {
            request: self,
            value: self.whole.clone(),
            cell,
            declared,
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
        let cx = &self.request.cx;
        let (subject, declared) = match self.request.subject {
            Subject::Attribute(owner, id) => (owner.place_of(id), Some(&cx.dictionary[id].ty)),
            Subject::Result(name) => (format!("the result of {name}"), None),
        };
        if self.is_unset() {
            return AccessErrorKind::Missing.because(format!("{subject} lacks a value"));
        }
        if let Some(Stored::Dangling(number)) = self.cell.map(|cell| cx.store.view(cell)) {
            return AccessError::of_dangling(&subject, number);
        }
        let found = self
            .cell
            .map_or_else(|| cx.describe(&self.value), |cell| cx.describe_cell(cell));
        AccessErrorKind::WrongType.because(match declared.map(|ty| cx.dictionary.type_name(ty)) {
            Some(expected) if self.is_as_declared() => {
                format!("{subject} is {expected}, and {found} is not of the Rust type asked for")
            }
            Some(expected) => format!("{subject} must be {expected}, but has {found}"),
            None => format!("{subject} is not of its declared type: it has {found}"),
        })
    }

    /// Whether the fault is the caller's and not the file's.
    fn is_as_declared(&self) -> bool {
        let Subject::Attribute(owner, attribute) = self.request.subject else {
            return false;
        };
        let store = self.request.cx.store;
        owner
            .index()
            .is_some_and(|index| match store.shape(index).access(attribute) {
                Some(Access::Slot(slot)) => {
                    let (declared, cell) = (&store.shape(index).slots, store.values(index));
                    fits_slot(
                        owner.model,
                        index,
                        &declared[slot as usize],
                        cell[slot as usize],
                    ) && self.value.exists()
                }
                _ => false,
            })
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
