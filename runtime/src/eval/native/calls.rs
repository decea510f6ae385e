//! Calls of functions whose result has a native type.

use super::Native;
use crate::eval::{Context, Value};

impl<'m> Context<'m> {
    /// [`Self::function`], for any type of result.
    #[inline]
    pub fn recall<T: Native<'m>>(
        &self,
        number: u32,
        arguments: &[&Value<'m>],
        body: &mut dyn FnMut() -> T,
    ) -> T {
        T::of(self.function(number, arguments, &mut || body().into()))
    }

    /// [`Self::function_of`], for any type of result.
    #[inline]
    pub fn recall_by<T: Native<'m>>(
        &self,
        number: u32,
        arguments: &[&Value<'m>],
        key: &[&Value<'m>],
        body: &mut dyn FnMut() -> T,
    ) -> T {
        T::of(self.function_of(number, arguments, key, &mut || body().into()))
    }

    /// [`Self::search`], for any type of result.
    #[inline]
    pub fn recall_search<T: Native<'m>>(
        &self,
        number: u32,
        arguments: &[&Value<'m>],
        probed: usize,
        body: &mut dyn FnMut() -> T,
    ) -> T {
        T::of(self.search(number, arguments, probed, &mut || body().into()))
    }

    /// Runs the body of a function that is cheaper to run than to look up.
    #[inline]
    pub fn run<T: Native<'m>>(&self, body: &mut dyn FnMut() -> T) -> T {
        let result = self.call(|| Some(body()));
        result.unwrap_or_else(|| T::of(Value::INDETERMINATE))
    }
}

impl<'m> Value<'m> {
    /// The answer of a shortcut, or the function's own where the shortcut gives `?`.
    #[inline]
    pub fn or_run<T: Native<'m>>(self, function: impl FnOnce() -> T) -> T {
        if self.exists() {
            T::of(self)
        } else {
            function()
        }
    }
}
