//! Parameters, from cells to text.

use super::token::{NotFinite, push_binary, push_integer, push_real, push_string};
use crate::part21::carried::Spelling;
use crate::store::{Cell, Heap, Index, Stored};
use crate::tables::TypeId;

/// Knows what cells hold, and so can write them.
pub(crate) trait Speller {
    fn view(&self, cell: Cell) -> Stored<'_>;

    fn number(&self, index: Index) -> u64;

    /// The bytes of a string whose text is a guess.
    fn spelling(&self, string: Cell) -> Option<&Spelling>;

    /// The name to write in place of a type's keyword, if any.
    fn short_name(&self, _ty: TypeId) -> Option<&str> {
        None
    }

    /// `(a,b,...)`
    fn push_list(&self, out: &mut String, cells: &[Cell]) -> Result<(), NotFinite> {
        out.push('(');
        for &cell in cells {
            self.push_value(out, cell)?;
            out.push(',');
        }
        if !cells.is_empty() {
            out.pop();
        }
        out.push(')');
        Ok(())
    }

    #[inline(always)]
    fn push_value(&self, out: &mut String, cell: Cell) -> Result<(), NotFinite> {
        match self.view(cell) {
            Stored::Unset | Stored::Absent => out.push('$'),
            Stored::Derived => out.push('*'),
            Stored::Integer(value) => push_integer(out, value),
            Stored::Real(value) => push_real(out, value)?,
            Stored::String(text) => match self.spelling(cell) {
                Some(spelling) => spelling.push_to(out),
                None => push_string(out, text),
            },
            Stored::Binary(bits) => push_binary(out, bits),
            Stored::Enumeration(item) => {
                out.push('.');
                out.push_str(item);
                out.push('.');
            }
            Stored::Reference(index) => push_name(out, self.number(index)),
            Stored::Dangling(number) => push_name(out, number),
            Stored::External(name) => out.push_str(name),
            Stored::List(items) => self.push_list(out, items)?,
            Stored::Typed { ty, keyword, value } => {
                out.push_str(ty.and_then(|ty| self.short_name(ty)).unwrap_or(keyword));
                self.push_list(out, &[value])?;
            }
        }
        Ok(())
    }
}

#[inline]
pub(crate) fn push_name(out: &mut String, number: u64) {
    out.push('#');
    push_integer(out, number);
}

/// A heap that was filled without a schema, and whose references are still numbers.
impl Speller for Heap {
    fn view(&self, cell: Cell) -> Stored<'_> {
        self.view(cell, &[])
    }

    fn number(&self, index: Index) -> u64 {
        index.0.into()
    }

    fn spelling(&self, string: Cell) -> Option<&Spelling> {
        self.spelling(string)
    }
}
