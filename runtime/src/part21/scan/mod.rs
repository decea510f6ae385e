//! From a stretch of text to its records and other statements.
//!
//! The scanner keeps only the section's schema from one statement to the next, so stretches of a file
//! can be scanned at the same time. It stops before a statement whose meaning depends on text that it
//! was not given.

mod cursor;
mod keywords;
mod number;
mod parameter;
mod plain;
mod quirk;
mod record;
mod recovery;
mod renumber;
mod scope;
mod statement;
mod string;

use std::collections::HashMap;

pub(crate) use cursor::Trivia;
#[cfg(feature = "json")]
pub(crate) use cursor::count_lines;
use cursor::{Cursor, SyntaxFault, without_line_breaks};
use keywords::Keywords;
use quirk::Quirks;
pub(crate) use quirk::{Quirk, Tally};
use record::{Part, PartOrder, RecordLabel};
use recovery::FailedStatement;
pub(crate) use renumber::renumbered;
pub(crate) use scope::{SCOPE_END, SCOPE_START};
pub(crate) use statement::{ExternalName, Marker, Statement};
#[cfg(feature = "json")]
pub(crate) use {number::is_zero, string::value_of};

use crate::sections::FileSchemas;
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

/// A use of `@12`, `@CONSTANT` or `#CONSTANT`.
#[derive(Debug)]
pub(crate) struct NameUse {
    pub name: String,
    pub line: u32,
    pub instance: Option<u64>,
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
    pub names: Vec<NameUse>,
    pub trivia: Trivia,
    /// Whether some of the text is not UTF-8.
    pub is_legacy: bool,
    pub stop: Stop,
    /// The bytes and the line breaks that were scanned.
    pub len: usize,
    pub lines: u32,
    /// The line on which the last statement ends.
    pub last_line: Option<u32>,
}

pub(crate) struct Scanner<'s> {
    pub piece: Piece,
    schemas: Option<&'s FileSchemas>,
    /// That of the current section.
    schema: Option<&'s Schema>,
    max_nesting: u32,
    keywords: Keywords<'s>,
    layouts: HashMap<Vec<EntityId>, PartOrder>,
    /// The values of the lists and the record that are still open.
    stack: Vec<Cell>,
    parts: Vec<Part>,
    decoded: String,
    /// The names that the current statement uses.
    names: Vec<String>,
}

impl<'s> Scanner<'s> {
    pub(crate) fn new(schemas: Option<&'s FileSchemas>, max_nesting: u32) -> Self {
        let schema = schemas.map(FileSchemas::first);
        Self {
            piece: Piece::default(),
            schemas,
            schema,
            max_nesting,
            keywords: Keywords::new(schema),
            layouts: HashMap::new(),
            stack: Vec::new(),
            parts: Vec::new(),
            decoded: String::new(),
            names: Vec::new(),
        }
    }

    /// The schema that the next record is read with.
    pub(crate) fn schema(&self) -> Option<&'s Schema> {
        self.schema
    }

    /// Reads the next records with another of the file's schemas.
    pub(crate) fn enter(&mut self, schema: &'s Schema) {
        if self.schema != Some(schema) {
            self.schema = Some(schema);
            self.keywords = Keywords::new(self.schema);
            self.layouts.clear();
        }
    }

    fn is_in_other_schema(&self) -> bool {
        self.schema != self.schemas.map(FileSchemas::first)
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
        self.statements(text, is_last);
        // A line break may split a character.
        let scanned = &text[..self.piece.len];
        self.piece.is_legacy = !scanned.is_ascii()
            && str::from_utf8(scanned).is_err()
            && str::from_utf8(&without_line_breaks(scanned)).is_err();
    }

    fn statements(&mut self, text: &[u8], is_last: bool) {
        let mut cursor = Cursor::new(text);
        loop {
            if cursor.trivia == Trivia::default() {
                self.plain_records(&mut cursor);
            }
            cursor.token();
            if cursor.trivia != Trivia::default() {
                (self.piece.trivia).absorb(std::mem::take(&mut cursor.trivia), |line| line);
            }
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
        self.names.clear();
        cursor.quirks = Quirks::default();
        let number = record_number(cursor);
        if number.is_none() {
            (cursor.at, cursor.line) = (start, lines_before);
        }
        let is_scope_end = number.is_none() && cursor.eat_literal(SCOPE_END);
        match (number, self.schema) {
            (None, _) if !is_scope_end => {
                let mut plain = Scanner::new(None, self.max_nesting);
                if let Some(statement) = plain.other_statement(cursor)? {
                    self.place(statement, line);
                }
                self.names = plain.names;
            }
            (_, None) => return Ok(Err(Stop::Record)),
            (None, Some(schema)) => self.scope_end(cursor, start, line, schema)?,
            (Some(number), _) if cursor.peek() == b'&' && cursor.eat_literal(SCOPE_START) => {
                self.place(Statement::ScopeStart { number }, line)
            }
            (Some(number), Some(schema)) => {
                self.whole_record(cursor, RecordLabel { number, line }, schema)?
            }
        }
        self.piece.quirks.count(cursor.quirks, line, number);
        if !self.names.is_empty() || cursor.trivia != Trivia::default() {
            self.note_rarities(cursor, line, number);
        }
        Ok(Ok(()))
    }

    /// Adds a record, or nothing at all.
    #[inline]
    fn whole_record(
        &mut self,
        cursor: &mut Cursor<'_>,
        label: RecordLabel,
        schema: &Schema,
    ) -> Result<(), SyntaxFault> {
        let extent = self.piece.batch.heap.extent();
        self.record(cursor, label, schema)
            .inspect_err(|_| self.piece.batch.heap.truncate(extent))?;
        if cursor.trivia.comment.is_some() && self.piece.batch.is_last_verbatim() {
            cursor.trivia.comment = None;
        }
        Ok(())
    }

    #[cold]
    fn note_rarities(&mut self, cursor: &mut Cursor<'_>, line: u32, instance: Option<u64>) {
        (self.piece.trivia).absorb(std::mem::take(&mut cursor.trivia), |_| line);
        let names = self.names.drain(..);
        self.piece.names.extend(names.map(|name| NameUse {
            name,
            line,
            instance,
        }));
    }

    fn place(&mut self, statement: Statement, line: u32) {
        match (&statement, self.schemas) {
            (Statement::Data(section), Some(schemas)) => self.enter(schemas.governing(section)),
            (Statement::Marker(marker), Some(schemas)) if *marker != Marker::Start => {
                self.enter(schemas.first())
            }
            _ => {}
        }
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
