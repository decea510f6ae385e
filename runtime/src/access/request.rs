//! Runs the evaluator for one call of an accessor.

use std::cell::OnceCell;

use super::{AccessErrorKind, Decode, Field, Instance, Source};
use crate::dictionary::Access;
use crate::eval::{Context, Value};
use crate::tables::AttributeId;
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
    pub subject: Subject<'m>,
    pub whole: Value<'m>,
    pub constructed: OnceCell<Vec<Value<'m>>>,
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
