//! From a stretch of text to its records and other statements.
//!
//! The scanner keeps no state from one statement to the next, so stretches of a file can be scanned
//! at the same time. It stops before a statement whose meaning depends on text that it was not given.

mod cursor;
mod keywords;
mod number;
mod parameter;
mod quirk;
mod record;
mod recovery;
mod statement;
mod string;

use std::collections::HashMap;

#[cfg(feature = "json")]
pub(crate) use cursor::count_lines;
use cursor::{Cursor, SyntaxFault};
use keywords::Keywords;
use quirk::Quirks;
pub(crate) use quirk::{Quirk, Tally};
use record::{Label, Part, PartOrder};
use recovery::FailedStatement;
pub(crate) use statement::{Marker, Statement};

use crate::store::{Batch, Cell};
use crate::tables::EntityId;
use crate::{Finding, Schema};

/// A statement that is not a record, and its place.
#[derive(Debug)]
pub(crate) struct Placed {
    pub statement: Statement,
    pub line: u32,
    /// How many of the piece's records come before it.
    pub after: usize,
}

/// Why scanning stopped.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Stop {
    #[default]
    End,
    /// The next statement goes on past the text.
    Incomplete,
    /// The next statement is a record, and there is no schema.
    Record,
    /// The next statement nests too deeply.
    TooDeep,
}

/// What a stretch of text holds. Lines count from zero at its start.
#[derive(Debug, Default)]
pub(crate) struct Piece {
    pub batch: Batch,
    pub statements: Vec<Placed>,
    /// Each with the position of its record.
    pub findings: Vec<(usize, Finding)>,
    pub quirks: Tally,
    pub stop: Stop,
    /// The bytes and the line breaks that were scanned.
    pub len: usize,
    pub lines: u32,
    /// The line on which the last statement ends.
    pub last_line: Option<u32>,
}

pub(crate) struct Scanner<'s> {
    pub piece: Piece,
    schema: Option<&'s Schema>,
    max_nesting: u32,
    keywords: Keywords<'s>,
    layouts: HashMap<Vec<EntityId>, PartOrder>,
    /// The values of the lists and the record that are still open.
    stack: Vec<Cell>,
    parts: Vec<Part>,
    decoded: String,
}

impl<'s> Scanner<'s> {
    pub(crate) fn new(schema: Option<&'s Schema>, max_nesting: u32) -> Self {
        Self {
            piece: Piece::default(),
            schema,
            max_nesting,
            keywords: Keywords::new(schema),
            layouts: HashMap::new(),
            stack: Vec::new(),
            parts: Vec::new(),
            decoded: String::new(),
        }
    }

    /// Replaces the piece. Unless it is the last of its file, the text must end in a `;`.
    pub(crate) fn scan(&mut self, text: &[u8], is_last: bool) {
        let mut batch = std::mem::take(&mut self.piece.batch);
        batch.clear();
        self.piece = Piece {
            batch,
            ..Piece::default()
        };
        self.layouts.clear();
        let mut cursor = Cursor::new(text);
        loop {
            cursor.token();
            let (start, line) = (cursor.at, cursor.line);
            (self.piece.len, self.piece.lines) = (start, line);
            if cursor.is_at_end() {
                return;
            }
            let scanned = match self.statement(&mut cursor, line) {
                Ok(scanned) => scanned,
                Err(SyntaxFault::TooDeep) => Err(Stop::TooDeep),
                Err(_) => {
                    let failure = FailedStatement {
                        start,
                        line,
                        at: cursor.at,
                        is_last,
                    };
                    self.recover(&mut cursor, failure)
                }
            };
            if let Err(stop) = scanned {
                self.piece.stop = stop;
                return;
            }
            self.piece.last_line = Some(cursor.line);
        }
    }

    /// Adds one statement to the piece, or nothing at all.
    #[inline]
    fn statement(
        &mut self,
        cursor: &mut Cursor<'_>,
        line: u32,
    ) -> Result<Result<(), Stop>, SyntaxFault> {
        let (start, lines_before) = (cursor.at, cursor.line);
        self.stack.clear();
        cursor.quirks = Quirks::default();
        if let Some(number) = record_number(cursor) {
            let Some(schema) = self.schema else {
                return Ok(Err(Stop::Record));
            };
            let extent = self.piece.batch.heap.extent();
            self.record(cursor, Label { number, line }, schema)
                .inspect_err(|_| self.piece.batch.heap.truncate(extent))?;
            self.piece.quirks.count(cursor.quirks, line, Some(number));
        } else {
            (cursor.at, cursor.line) = (start, lines_before);
            if let Some(statement) = Scanner::new(None, self.max_nesting).other_statement(cursor)? {
                self.place(statement, line);
            }
            self.piece.quirks.count(cursor.quirks, line, None);
        }
        Ok(Ok(()))
    }

    fn place(&mut self, statement: Statement, line: u32) {
        self.piece.statements.push(Placed {
            statement,
            line,
            after: self.piece.batch.len(),
        });
    }
}

/// Takes `#n=`, unless it starts an entry of a REFERENCE section.
#[inline]
fn record_number(cursor: &mut Cursor<'_>) -> Option<u64> {
    if !cursor.eat(b'#') {
        return None;
    }
    let number = cursor.digits().ok()?;
    (cursor.eat(b'=') && cursor.token() != b'<').then_some(number)
}
