//! The cells and the text that values point into.

use std::borrow::Cow;
use std::fmt::Write as _;

use super::Index;
use super::cell::{Cell, tag};
use crate::part21::carried::{self, Spelling};
use crate::tables::TypeId;

const TEXT_POSITION_BITS: u32 = 36;
/// Text of this length or more is preceded by its length, in [`LENGTH_DIGITS`] decimal digits.
const LONG_TEXT: usize = 0xFFF;
const LENGTH_DIGITS: usize = 12;
/// A list of this length or more is preceded by its length, as is one that has room to grow.
pub(super) const LONG_LIST: usize = 0xFFFF;

/// What a [`Cell`] holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Stored<'a> {
    Unset,
    /// The record has too few values.
    Absent,
    Derived,
    Integer(i64),
    Real(f64),
    String(&'a str),
    /// One `0` or `1` a bit.
    Binary(&'a str),
    /// In upper case, without the dots.
    Enumeration(&'a str),
    Reference(Index),
    Dangling(u64),
    /// As written: `#12` from a REFERENCE section, `@3`, `#CONSTANT` or `@CONSTANT`.
    External(&'a str),
    List(&'a [Cell]),
    Typed {
        ty: Option<TypeId>,
        keyword: &'a str,
        value: Cell,
    },
}

/// The size of a heap.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Extent {
    pub cells: usize,
    pub text: usize,
}

/// A run of cells in a heap.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Run {
    pub start: u32,
    pub len: u32,
}

/// Storage that grows at its end. Every cell in it describes itself, so one pass can move or resolve them all.
#[derive(Clone, Debug, Default)]
pub(crate) struct Heap {
    pub(super) cells: Vec<Cell>,
    pub(super) text: String,
    /// The bytes of each string whose text is a guess, in order of its place in `text`.
    spellings: Vec<(Cell, Spelling)>,
}

impl Heap {
    pub(crate) fn extent(&self) -> Extent {
        Extent {
            cells: self.cells.len(),
            text: self.text.len(),
        }
    }

    pub(crate) fn truncate(&mut self, extent: Extent) {
        self.cells.truncate(extent.cells);
        self.text.truncate(extent.text);
        let is_kept = |&(cell, _): &(Cell, _)| text_position(cell) < extent.text;
        self.spellings
            .truncate(self.spellings.partition_point(is_kept));
    }

    /// Whether cells can still address everything after this much is added.
    pub(crate) fn has_room_for(&self, more: Extent) -> bool {
        u32::try_from(self.cells.len() + more.cells).is_ok()
            && ((self.text.len() + more.text) as u64) < 1 << TEXT_POSITION_BITS
    }

    /// Copies another heap. Its cells are valid here once [moved](Cell::moved) by the result.
    pub(super) fn append(&mut self, other: &Self) -> Extent {
        let by = self.extent();
        self.cells
            .extend(other.cells.iter().map(|cell| cell.moved(by)));
        self.text.push_str(&other.text);
        let moved = |(cell, spelling): &(Cell, Spelling)| (cell.moved(by), spelling.clone());
        self.spellings.extend(other.spellings.iter().map(moved));
        by
    }

    #[inline]
    pub(crate) fn push_run(&mut self, cells: &[Cell]) -> Run {
        let start = self.cells.len() as u32;
        self.cells.extend_from_slice(cells);
        Run {
            start,
            len: cells.len() as u32,
        }
    }

    #[inline]
    pub(crate) fn run(&self, run: Run) -> &[Cell] {
        &self.cells[run.start as usize..][..run.len as usize]
    }

    #[inline]
    pub(crate) fn push_list(&mut self, items: &[Cell]) -> Cell {
        let start = self.cells.len() as u32;
        if items.len() >= LONG_LIST {
            self.cells
                .push(Cell::tagged(tag::INTEGER, items.len() as u64));
        }
        self.cells.extend_from_slice(items);
        Cell::tagged(
            tag::LIST,
            (items.len().min(LONG_LIST) as u64) << 32 | u64::from(start),
        )
    }

    #[inline]
    pub(crate) fn list(&self, cell: Cell) -> Option<&[Cell]> {
        (cell.tag() == tag::LIST).then(|| self.items(cell))
    }

    #[inline]
    pub(super) fn items(&self, list: Cell) -> &[Cell] {
        let start = list.payload() as u32 as usize;
        match (list.payload() >> 32) as usize {
            LONG_LIST => &self.cells[start + 1..][..self.cells[start].payload() as u32 as usize],
            len => &self.cells[start..start + len],
        }
    }

    #[inline]
    pub(super) fn push_text(&mut self, tag: u16, text: &str) -> Cell {
        let start = self.text.len() as u64;
        if text.len() >= LONG_TEXT {
            let _ = write!(self.text, "{:0LENGTH_DIGITS$}", text.len());
        }
        self.text.push_str(text);
        Cell::tagged(
            tag,
            (text.len().min(LONG_TEXT) as u64) << TEXT_POSITION_BITS | start,
        )
    }

    /// The text of a cell that has some.
    #[inline]
    pub(crate) fn text(&self, cell: Cell) -> &str {
        text_of(&self.text, cell)
    }

    #[inline]
    pub(crate) fn push_string(&mut self, text: &str) -> Cell {
        self.push_text(tag::STRING, text)
    }

    /// A string that is written back with these bytes. The guess is never empty, so its place is its own.
    pub(crate) fn push_guess(&mut self, guess: &str, spelling: Spelling) -> Cell {
        let cell = self.push_string(guess);
        self.spellings.push((cell, spelling));
        cell
    }

    /// A string of another heap, with its bytes if it is a guess.
    pub(crate) fn push_string_of(&mut self, other: &Self, string: Cell) -> Cell {
        match other.spelling(string) {
            Some(spelling) => self.push_guess(other.text(string), spelling.clone()),
            None => self.push_string(other.text(string)),
        }
    }

    /// Text as it came, in whatever encoding.
    pub(super) fn push_bytes(&mut self, bytes: &[u8]) -> Cell {
        match carried::guess(bytes) {
            Cow::Borrowed(utf8) => self.push_string(utf8),
            Cow::Owned(guess) => self.push_guess(&guess, Spelling(bytes.into())),
        }
    }

    /// The bytes of a string, if its text is a guess.
    #[inline]
    pub(crate) fn spelling(&self, string: Cell) -> Option<&Spelling> {
        let place = |&(cell, _): &(Cell, _)| text_position(cell);
        let found = self
            .spellings
            .binary_search_by_key(&text_position(string), place);
        let (cell, spelling) = &self.spellings[found.ok()?];
        (*cell == string).then_some(spelling)
    }

    /// For a file that has proved to be UTF-8.
    pub(crate) fn trust_utf8(&mut self) {
        (self.spellings).retain(|(_, spelling)| spelling.is_needed_in_utf8());
    }

    /// Each string whose text is a guess, with its bytes.
    pub(crate) fn spellings(&self) -> impl Iterator<Item = (&str, &Spelling)> {
        (self.spellings.iter()).map(|(cell, spelling)| (self.text(*cell), spelling))
    }

    pub(crate) fn add_spellings(&mut self, spellings: Vec<(Cell, Spelling)>) {
        self.spellings.extend(spellings);
        self.spellings.sort_by_key(|&(cell, _)| text_position(cell));
    }

    #[inline]
    pub(crate) fn push_integer(&mut self, value: i64) -> Cell {
        Cell::narrow_integer(value)
            .unwrap_or_else(|| self.push_text(tag::WIDE_INTEGER, &value.to_string()))
    }

    /// A reference that is not resolved yet.
    #[inline]
    pub(crate) fn push_number(&mut self, number: u64) -> Cell {
        Cell::narrow_number(number)
            .unwrap_or_else(|| self.push_text(tag::WIDE_NUMBER, &number.to_string()))
    }

    #[inline]
    pub(crate) fn push_typed(
        &mut self,
        ty: Option<TypeId>,
        value: Cell,
        keyword: impl FnOnce() -> String,
    ) -> Cell {
        let Some(TypeId(id @ ..=0xFFFF)) = ty else {
            return self.push_with_keyword(ty, value, &keyword());
        };
        let start = u64::from(self.cells.len() as u32);
        self.cells.push(value);
        Cell::tagged(tag::TYPED, u64::from(id) << 32 | start)
    }

    /// A typed value that keeps its keyword, whatever the model's schema calls the type.
    pub(crate) fn push_with_keyword(
        &mut self,
        ty: Option<TypeId>,
        value: Cell,
        keyword: &str,
    ) -> Cell {
        let start = u64::from(self.cells.len() as u32);
        let keyword = self.push_string(keyword);
        let ty = ty.map_or(Cell::UNSET, |ty| Cell::tagged(tag::INTEGER, ty.0.into()));
        self.cells.extend([value, keyword, ty]);
        Cell::tagged(tag::SPELLED, start)
    }

    #[inline]
    pub(crate) fn encode(&mut self, value: Stored<'_>) -> Cell {
        match value {
            Stored::Unset => Cell::UNSET,
            Stored::Absent => Cell::ABSENT,
            Stored::Derived => Cell::DERIVED,
            Stored::Integer(value) => self.push_integer(value),
            Stored::Real(value) => Cell::real(value),
            Stored::String(text) => self.push_string(text),
            Stored::Binary(bits) => self.push_text(tag::BINARY, bits),
            Stored::Enumeration(item) => self.push_text(tag::ENUMERATION, item),
            Stored::Reference(index) => Cell::to(index),
            Stored::Dangling(number) => self.push_number(number),
            Stored::External(name) => self.push_text(tag::EXTERNAL, name),
            Stored::List(items) => self.push_list(items),
            Stored::Typed { ty, keyword, value } => self.push_typed(ty, value, || keyword.into()),
        }
    }

    /// `type_keywords` has the keyword of each type that a typed value was pushed with.
    #[inline(always)]
    pub(crate) fn view<'a>(&'a self, cell: Cell, type_keywords: &'a [Box<str>]) -> Stored<'a> {
        let position = cell.payload() as u32;
        match cell.tag() {
            tag::MARK => match cell {
                Cell::UNSET => Stored::Unset,
                Cell::DERIVED => Stored::Derived,
                _ => Stored::Absent,
            },
            tag::INTEGER => Stored::Integer(cell.signed_payload()),
            tag::REFERENCE => Stored::Reference(Index(position)),
            tag::NUMBER => Stored::Dangling(cell.payload()),
            tag::LIST => Stored::List(self.items(cell)),
            tag::TYPED => {
                let id = (cell.payload() >> 32) as u32;
                Stored::Typed {
                    ty: Some(TypeId(id)),
                    keyword: &type_keywords[id as usize],
                    value: self.cells[position as usize],
                }
            }
            tag::STRING => Stored::String(self.text(cell)),
            tag::ENUMERATION => Stored::Enumeration(self.text(cell)),
            tag::SPELLED.. => self.view_rare(cell),
            _ => Stored::Real(cell.as_real()),
        }
    }

    #[cold]
    fn view_rare(&self, cell: Cell) -> Stored<'_> {
        match cell.tag() {
            tag::BINARY => Stored::Binary(self.text(cell)),
            tag::EXTERNAL => Stored::External(self.text(cell)),
            tag::WIDE_INTEGER => Stored::Integer(self.text(cell).parse().unwrap_or_default()),
            tag::WIDE_NUMBER => Stored::Dangling(self.text(cell).parse().unwrap_or_default()),
            _ => {
                let cells = &self.cells[cell.payload() as usize..];
                Stored::Typed {
                    ty: (cells[2] != Cell::UNSET).then(|| TypeId(cells[2].payload() as u32)),
                    keyword: self.text(cells[1]),
                    value: cells[0],
                }
            }
        }
    }
}

impl Cell {
    /// The bytes in a string, where the cell alone tells.
    #[inline]
    pub(crate) fn string_length(self) -> Option<usize> {
        let length = (self.payload() >> TEXT_POSITION_BITS) as usize;
        (self.tag() == tag::STRING && length != LONG_TEXT).then_some(length)
    }
}

#[inline]
fn text_position(cell: Cell) -> usize {
    (cell.payload() & ((1 << TEXT_POSITION_BITS) - 1)) as usize
}

#[inline]
pub(super) fn text_of(text: &str, cell: Cell) -> &str {
    let start = text_position(cell);
    match (cell.payload() >> TEXT_POSITION_BITS) as usize {
        LONG_TEXT => long_text(&text[start..]),
        len => &text[start..start + len],
    }
}

#[cold]
fn long_text(text: &str) -> &str {
    let (length, rest) = text.split_at(LENGTH_DIGITS);
    &rest[..length.parse().unwrap_or_default()]
}
