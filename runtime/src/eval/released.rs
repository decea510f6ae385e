//! What only code that an earlier release generated still calls.

use super::value::Tag;
use super::{Context, Logical, Value};
use crate::tables::TypeId;

impl<'m> Value<'m> {
    /// [`Self::is_odd`] as a LOGICAL.
    pub fn odd(&self, cx: &Context<'m>) -> Logical {
        self.is_odd(cx).to_logical()
    }

    /// [`Self::declared_as`], for a value that has no defined type yet.
    pub fn typed(self, ty: TypeId) -> Self {
        match self.tag() {
            Tag::NONE => self.tagged(Tag::of(ty)),
            _ => self,
        }
    }
}
