//! Aggregates whose elements have a native type, and QUERY over them.

use std::marker::PhantomData;

use super::Native;
use crate::eval::{Context, Integer, Step, Value};

/// Any kind of aggregate, or `?`. A stored one is a slice of the model.
#[derive(Clone)]
pub struct AggregateOf<'m, T>(Value<'m>, PhantomData<T>);

impl<'m, T: Native<'m>> AggregateOf<'m, T> {
    /// `?`
    pub const UNSET: Self = Self(Value::INDETERMINATE, PhantomData);

    /// `self[index]`
    #[inline]
    pub fn element(&self, cx: &Context<'m>, index: impl Into<Integer>) -> T {
        let element = self.elements(cx).and_then(|elements| {
            let position = self.position(index.into())?;
            (position < elements.len()).then(|| elements.get(cx, position))
        });
        T::of(element.unwrap_or_default())
    }

    /// `+`
    #[inline]
    pub fn plus(self, cx: &Context<'m>, other: &Value<'m>) -> Value<'m> {
        self.0.plus(cx, other)
    }
}

wrapper!(AggregateOf<'m, T>, |value| Self(value, PhantomData));

impl<'m> Value<'m> {
    /// [`Self::query`] over elements of a native type.
    pub fn select<T: Native<'m>>(&self, cx: &Context<'m>, condition: &dyn Fn(T) -> bool) -> Self {
        self.query(cx, &|element| condition(T::of(element.clone())))
    }

    /// [`Self::count`] over elements of a native type.
    pub fn tally<T: Native<'m>>(&self, cx: &Context<'m>, condition: &dyn Fn(T) -> bool) -> Integer {
        self.tally_up_to(cx, usize::MAX, condition)
    }

    /// [`Self::count_up_to`] over elements of a native type.
    pub fn tally_up_to<T: Native<'m>>(
        &self,
        cx: &Context<'m>,
        enough: usize,
        condition: &dyn Fn(T) -> bool,
    ) -> Integer {
        self.count_up_to(cx, enough, &|element| condition(T::of(element.clone())))
    }

    /// Whether `SIZEOF(QUERY(element <* self | condition)) > 0` is TRUE.
    pub fn any<T: Native<'m>>(&self, cx: &Context<'m>, condition: &dyn Fn(T) -> bool) -> bool {
        self.tally_up_to(cx, 1, condition) > 0
    }
}

impl<'m> Context<'m> {
    /// `[0.0, 1.0]`
    pub fn reals(&self, literals: &[f64]) -> Value<'m> {
        self.initializer(Vec::from_iter(literals.iter().copied().map(Value::real)))
    }
}
