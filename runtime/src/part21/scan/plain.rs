//! A shortcut for the records that make up nearly all of a real file: `#n=KEYWORD(values);`, with an
//! entity that was met before, the right number of values, and nothing to report.
//!
//! It keeps its position in a register, where the rest of the scanner keeps a [`Cursor`] up to date. At
//! anything else it takes back what it has stored, and the record is scanned again in the general way.

use super::Scanner;
use super::cursor::{Cursor, Trivia};
use super::number::{leading_digits, plain_number};
use super::parameter::{plain_item, plain_string};
use super::quirk::Quirks;
use crate::store::{BatchShape, Cell};

/// Zero at the end.
#[inline(always)]
fn byte_at(text: &[u8], at: usize) -> u8 {
    text.get(at).copied().unwrap_or(0)
}

/// The position after `wanted`, if only blanks and line breaks come before it.
#[inline(always)]
fn after(wanted: u8, text: &[u8], mut at: usize, line: &mut u32) -> Option<usize> {
    if byte_at(text, at) != wanted {
        at = past_blanks(text, at, line);
    }
    (byte_at(text, at) == wanted).then_some(at + 1)
}

#[inline(always)]
fn past_blanks(text: &[u8], mut at: usize, line: &mut u32) -> usize {
    loop {
        match byte_at(text, at) {
            b' ' => {}
            b'\n' => *line += 1,
            b'\r' if byte_at(text, at + 1) == b'\n' => {}
            _ => return at,
        }
        at += 1;
    }
}

/// The number at `at`, and the position after it.
#[inline(always)]
fn instance_number(text: &[u8], at: usize) -> Option<(u64, usize)> {
    match leading_digits(text.get(at..)?) {
        (number, len @ 1..=19) => Some((number, at + len)),
        _ => None,
    }
}

impl Scanner<'_> {
    /// Takes plain records for as long as there are any. The cursor must have no trivia.
    #[inline(never)]
    pub(super) fn plain_records(&mut self, cursor: &mut Cursor<'_>) {
        let mut at = cursor.at;
        cursor.quirks = Quirks::default();
        self.names.clear();
        loop {
            let (line, extent) = (cursor.line, self.piece.batch.heap.extent());
            let Some(end) = self.plain_record(cursor, at) else {
                (cursor.at, cursor.line, cursor.trivia) = (at, line, Trivia::default());
                return self.piece.batch.heap.truncate(extent);
            };
            at = end;
            self.piece.last_line = Some(cursor.line);
        }
    }

    #[inline(always)]
    fn plain_record(&mut self, cursor: &mut Cursor<'_>, at: usize) -> Option<usize> {
        let text = cursor.text;
        let at = after(b'#', text, at, &mut cursor.line)?;
        let line = cursor.line;
        let (number, at) = instance_number(text, at)?;
        let at = after(b'=', text, at, &mut cursor.line)?;
        let at = past_blanks(text, at, &mut cursor.line);
        let (word, keyword) = self.keywords.known(text.get(at..)?)?;
        let at = after(b'(', text, at + word.len(), &mut cursor.line)?;
        self.stack.clear();
        let at = self.plain_values(cursor, at, self.max_nesting)?;
        let at = after(b';', text, at, &mut cursor.line)?;
        let entity = keyword.entity_with(self.stack.len())?;
        (self.piece.batch).push(number, line, BatchShape::Simple(entity), &self.stack);
        Some(at)
    }

    /// From after a `(` to after its `)`, onto the stack.
    #[inline(always)]
    fn plain_values(
        &mut self,
        cursor: &mut Cursor<'_>,
        mut at: usize,
        depth: u32,
    ) -> Option<usize> {
        let text = cursor.text;
        if byte_at(text, at) == b')' {
            return Some(at + 1);
        }
        loop {
            let rest = text.get(at..)?;
            let heap = &mut self.piece.batch.heap;
            let common = match rest.first()? {
                b'#' => instance_number(text, at + 1).map(|(it, end)| (heap.push_number(it), end)),
                b'0'..=b'9' | b'-' => plain_number(rest).map(|(cell, len)| (cell, at + len)),
                b'\'' => plain_string(rest, heap).map(|(cell, len)| (cell, at + len)),
                b'$' => Some((Cell::UNSET, at + 1)),
                b'*' => Some((Cell::DERIVED, at + 1)),
                b'.' => plain_item(rest, heap).map(|(cell, len)| (cell, at + len)),
                b'(' => Some(self.plain_list(cursor, at + 1, depth)?),
                b' ' | b'\n' => {
                    at = past_blanks(text, at, &mut cursor.line);
                    continue;
                }
                b'\r' if rest.get(1) == Some(&b'\n') => {
                    at += 1;
                    continue;
                }
                _ => None,
            };
            let (cell, end) = match common {
                Some(found) => found,
                None => self.other_value(cursor, at, depth)?,
            };
            self.stack.push(cell);
            at = match byte_at(text, end) {
                b',' | b')' => end,
                _ => past_blanks(text, end, &mut cursor.line),
            };
            match byte_at(text, at) {
                b',' => at += 1,
                b')' => return Some(at + 1),
                _ => return None,
            }
        }
    }

    #[inline(never)]
    fn plain_list(
        &mut self,
        cursor: &mut Cursor<'_>,
        at: usize,
        depth: u32,
    ) -> Option<(Cell, usize)> {
        let base = self.stack.len();
        let end = self.plain_values(cursor, at, depth.checked_sub(1)?)?;
        let list = self.piece.batch.heap.push_list(&self.stack[base..]);
        self.stack.truncate(base);
        Some((list, end))
    }

    /// Any value at all, if there is nothing to report of it.
    #[inline(never)]
    fn other_value(
        &mut self,
        cursor: &mut Cursor<'_>,
        at: usize,
        depth: u32,
    ) -> Option<(Cell, usize)> {
        cursor.at = at;
        let cell = self.any_parameter(cursor, depth).ok()?;
        let is_plain = cursor.quirks == Quirks::default()
            && cursor.trivia == Trivia::default()
            && self.names.is_empty();
        is_plain.then_some((cell, cursor.at))
    }
}
