//! Parameters, from text to cells.

use super::Scanner;
use super::cursor::{Cursor, SyntaxFault, without_line_breaks};
use super::quirk::{Quirk, Quirks};
use super::string;
use crate::part21::carried::Spelling;
use crate::store::{Cell, Heap, Stored};
use crate::tables::Named;

impl Scanner<'_> {
    /// `(a, b, ...)`, onto the stack. Lists may nest `depth` deep inside it.
    #[inline]
    pub(super) fn parameters(
        &mut self,
        cursor: &mut Cursor<'_>,
        depth: u32,
    ) -> Result<(), SyntaxFault> {
        cursor.expect(b'(')?;
        if cursor.eat(b')') {
            return Ok(());
        }
        loop {
            let cell = self.parameter(cursor, depth)?;
            self.stack.push(cell);
            if !cursor.eat(b',') {
                return if cursor.eat(b')') {
                    Ok(())
                } else {
                    Err(SyntaxFault::Separator)
                };
            }
        }
    }

    #[inline(always)]
    fn parameter(&mut self, cursor: &mut Cursor<'_>, depth: u32) -> Result<Cell, SyntaxFault> {
        match cursor.token() {
            b'#' if cursor
                .text
                .get(cursor.at + 1)
                .is_some_and(u8::is_ascii_digit) =>
            {
                cursor.at += 1;
                Ok(self.piece.batch.heap.push_number(cursor.digits()?))
            }
            b'0'..=b'9' | b'-' | b'+' => cursor.number(&mut self.piece.batch.heap),
            b'\'' => self.string(cursor),
            b'$' => {
                cursor.at += 1;
                Ok(Cell::UNSET)
            }
            b'*' => {
                cursor.at += 1;
                Ok(Cell::DERIVED)
            }
            b'(' => self.list(cursor, depth),
            b'.' => self.enumeration(cursor),
            b'"' => self.binary(cursor),
            b'#' | b'@' => self.external(cursor),
            _ => self.typed(cursor, depth),
        }
    }

    /// A parameter in a place where speed does not matter.
    pub(super) fn any_parameter(
        &mut self,
        cursor: &mut Cursor<'_>,
        depth: u32,
    ) -> Result<Cell, SyntaxFault> {
        self.parameter(cursor, depth)
    }

    fn list(&mut self, cursor: &mut Cursor<'_>, depth: u32) -> Result<Cell, SyntaxFault> {
        let base = self.stack.len();
        self.parameters(cursor, depth.checked_sub(1).ok_or(SyntaxFault::TooDeep)?)?;
        let list = self.piece.batch.heap.push_list(&self.stack[base..]);
        self.stack.truncate(base);
        Ok(list)
    }

    fn typed(&mut self, cursor: &mut Cursor<'_>, depth: u32) -> Result<Cell, SyntaxFault> {
        let start = cursor.at;
        let (word, named) = self.keywords.take(cursor).map_err(|_| SyntaxFault::Value)?;
        if !cursor.eat(b'(') {
            if !cursor.is_at_end() && !cursor.rest().starts_with(b"/*") {
                cursor.at = start;
            }
            return Err(SyntaxFault::Value);
        }
        let value =
            self.any_parameter(cursor, depth.checked_sub(1).ok_or(SyntaxFault::TooDeep)?)?;
        cursor.expect(b')')?;
        let ty = match named.map(|keyword| keyword.named) {
            Some(Named::Type(ty)) => Some(ty),
            _ => None,
        };
        let is_in_other_schema = self.is_in_other_schema();
        let heap = &mut self.piece.batch.heap;
        Ok(match is_in_other_schema {
            true => heap.push_with_keyword(ty, value, &upper(word)),
            false => heap.push_typed(ty, value, || upper(word)),
        })
    }

    #[inline]
    fn string(&mut self, cursor: &mut Cursor<'_>) -> Result<Cell, SyntaxFault> {
        if let Some((cell, len)) = plain_string(cursor.rest(), &mut self.piece.batch.heap) {
            cursor.at += len;
            return Ok(cell);
        }
        let from = cursor.at + 1;
        self.decoded.clear();
        let mut quirks = Quirks::default();
        let end = string::decode(cursor.text, from, &mut self.decoded, &mut quirks);
        cursor.advance_to(end.ok_or(SyntaxFault::OpenString)?);
        cursor.quirks.extend(quirks);
        let heap = &mut self.piece.batch.heap;
        Ok(if quirks.leave_doubt() {
            let bytes = without_line_breaks(&cursor.text[from..cursor.at - 1]);
            heap.push_guess(&self.decoded, Spelling(bytes.into()))
        } else {
            heap.push_string(&self.decoded)
        })
    }

    fn enumeration(&mut self, cursor: &mut Cursor<'_>) -> Result<Cell, SyntaxFault> {
        let start = cursor.at;
        cursor.at += 1;
        let item = cursor.word();
        if item.is_empty() || item[0].is_ascii_digit() || cursor.peek() != b'.' {
            cursor.at = start;
            if !item.first().is_some_and(u8::is_ascii_digit) {
                return Err(SyntaxFault::Enumeration);
            }
            cursor.quirks.add(Quirk::RealForm);
            return cursor.real();
        }
        cursor.at += 1;
        cursor.note_case(item);
        self.decoded.clear();
        self.decoded.extend(
            item.iter()
                .map(|byte| char::from(byte.to_ascii_uppercase())),
        );
        Ok(self
            .piece
            .batch
            .heap
            .encode(Stored::Enumeration(&self.decoded)))
    }

    fn binary(&mut self, cursor: &mut Cursor<'_>) -> Result<Cell, SyntaxFault> {
        let [_, padding @ b'0'..=b'3', rest @ ..] = cursor.rest() else {
            return Err(SyntaxFault::Binary);
        };
        let digits = &rest[..rest
            .iter()
            .take_while(|byte| byte.is_ascii_hexdigit())
            .count()];
        self.decoded.clear();
        for value in digits
            .iter()
            .filter_map(|&digit| char::from(digit).to_digit(16))
        {
            self.decoded
                .extend([8, 4, 2, 1].map(|bit| if value & bit == 0 { '0' } else { '1' }));
        }
        let bits = self.decoded.get(usize::from(padding - b'0')..);
        let (Some(bits), Some(b'"')) = (bits, rest.get(digits.len())) else {
            return Err(SyntaxFault::Binary);
        };
        if self.decoded[..self.decoded.len() - bits.len()].contains('1') {
            cursor.quirks.add(Quirk::BinaryPadding);
        }
        if digits.iter().any(u8::is_ascii_lowercase) {
            cursor.quirks.add(Quirk::LowerCaseHex);
        }
        cursor.at += digits.len() + 3;
        Ok(self.piece.batch.heap.encode(Stored::Binary(bits)))
    }

    /// `@12`, `@CONSTANT` or `#CONSTANT`.
    fn external(&mut self, cursor: &mut Cursor<'_>) -> Result<Cell, SyntaxFault> {
        let start = cursor.at;
        cursor.at += 1;
        if cursor.word().is_empty() {
            return Err(SyntaxFault::Number);
        }
        let name = &cursor.text[start..cursor.at];
        cursor.note_case(name);
        let name = upper(name);
        let cell = self.piece.batch.heap.encode(Stored::External(&name));
        self.names.push(name);
        Ok(cell)
    }
}

/// A string that needs no decoding, from its opening quote, and its length.
#[inline(always)]
pub(super) fn plain_string(text: &[u8], heap: &mut Heap) -> Option<(Cell, usize)> {
    if let [_, b'\'', b',' | b')', ..] = text {
        return Some((heap.push_string(""), 2));
    }
    let is_plain = |byte: &u8| matches!(byte, b' '..=b'~') && !matches!(byte, b'\'' | b'\\');
    let inside = &text[1..];
    match inside.split_at(inside.iter().position(|byte| !is_plain(byte))?) {
        (plain, [b'\'', b',' | b')', ..] | [b'\'', b' ', b',' | b')', ..]) => {
            Some((heap.push_string(ascii(plain)), plain.len() + 2))
        }
        _ => None,
    }
}

/// An enumeration item in upper case, from its first dot, and its length.
#[inline]
pub(super) fn plain_item(text: &[u8], heap: &mut Heap) -> Option<(Cell, usize)> {
    let item = match text {
        [_, b'T', b'.', ..] => "T",
        [_, b'F', b'.', ..] => "F",
        [_, b'A'..=b'Z', ..] => {
            let is_plain = |byte: &u8| matches!(byte, b'A'..=b'Z' | b'0'..=b'9' | b'_');
            let end = 1 + text[1..].iter().position(|byte| !is_plain(byte))?;
            (text[end] == b'.').then(|| ascii(&text[1..end]))?
        }
        _ => return None,
    };
    Some((heap.encode(Stored::Enumeration(item)), item.len() + 2))
}

#[inline]
fn ascii(bytes: &[u8]) -> &str {
    str::from_utf8(bytes).unwrap_or_default()
}

pub(super) fn upper(word: &[u8]) -> String {
    ascii(word).to_ascii_uppercase()
}
