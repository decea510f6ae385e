//! The variables that a nested function assigns to (9.5.1 e).
//!
//! Such a function is called in the middle of an expression, where no variable can be lent to it.
//! So the context holds the value, and the variable only says where.

use super::{Context, Value};

impl<'m> Value<'m> {
    /// Hands the value to the context until the running algorithm ends, and gives its place.
    pub fn shared(&self, cx: &Context<'m>) -> Self {
        let shared = &mut *cx.ownership.shared.borrow_mut();
        shared.push(self.clone());
        cx.ownership.shared_count.set(shared.len());
        Self::integer(shared.len() as i64 - 1)
    }

    /// The value in this place.
    pub fn load(&self, cx: &Context<'m>) -> Self {
        let shared = cx.ownership.shared.borrow();
        let found = self.place().and_then(|place| shared.get(place));
        found.cloned().unwrap_or_default()
    }

    /// Puts a value in this place, and gives the place again.
    pub fn store(&self, cx: &Context<'m>, value: &Self) -> Self {
        let shared = &mut *cx.ownership.shared.borrow_mut();
        if let Some(held) = self.place().and_then(|place| shared.get_mut(place)) {
            *held = value.clone();
        }
        self.clone()
    }

    fn place(&self) -> Option<usize> {
        usize::try_from(self.to_integer().0?).ok()
    }
}
