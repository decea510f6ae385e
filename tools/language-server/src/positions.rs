//! Byte offsets to the protocol's lines and columns, and back.

use express_parser::Span;
use lsp_types::{Position, Range};

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ColumnUnit {
    Utf8,
    Utf16,
    Utf32,
}

impl ColumnUnit {
    fn width(self, character: char) -> usize {
        match self {
            Self::Utf8 => character.len_utf8(),
            Self::Utf16 => character.len_utf16(),
            Self::Utf32 => 1,
        }
    }
}

/// The offset at which each line starts. LF, CRLF and CR each end a line.
pub(crate) fn line_starts(text: &str) -> Vec<usize> {
    let bytes = text.as_bytes();
    let ends = memchr::memchr2_iter(b'\n', b'\r', bytes);
    let ends = ends.filter(|&at| !bytes[at..].starts_with(b"\r\n"));
    std::iter::once(0).chain(ends.map(|at| at + 1)).collect()
}

/// Converts positions in one text.
#[derive(Clone, Copy)]
pub(crate) struct Positions<'a> {
    pub text: &'a str,
    pub line_starts: &'a [usize],
    pub unit: ColumnUnit,
}

impl Positions<'_> {
    pub fn position(self, offset: u32) -> Position {
        let offset = self.text.floor_char_boundary(offset as usize);
        let line = self.line_starts.partition_point(|&start| start <= offset) - 1;
        let before = &self.text[self.line_starts[line]..offset];
        let column = match before.is_ascii() {
            true => before.len(),
            false => before.chars().map(|it| self.unit.width(it)).sum(),
        };
        Position::new(line as u32, column as u32)
    }

    pub fn range(self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    /// A position beyond the end of its line, or of the text, means that end.
    pub fn offset(self, position: Position) -> u32 {
        let Some(&start) = self.line_starts.get(position.line as usize) else {
            return self.text.len() as u32;
        };
        let mut left = position.character as usize;
        let before = self.text[start..].chars().take_while(|&character| {
            let rest = left.checked_sub(self.unit.width(character));
            left = rest.unwrap_or(0);
            rest.is_some() && !matches!(character, '\n' | '\r')
        });
        (start + before.map(char::len_utf8).sum::<usize>()) as u32
    }

    pub fn span(self, range: Range) -> Span {
        let [start, end] = [range.start, range.end].map(|it| self.offset(it));
        Span::new(start.min(end), start.max(end))
    }
}

/// Whether a cursor at `offset` touches the span, at either end too.
pub(crate) fn touches(span: Span, offset: u32) -> bool {
    (span.start..=span.end).contains(&offset)
}

pub(crate) fn is_word_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}
