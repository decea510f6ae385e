//! The statements that are not entity instances. Each is known by its form, whatever its section.

use super::cursor::{Cursor, SyntaxFault};
use super::parameter::upper;
use super::quirk::Quirk;
use super::{Scanner, string};
use crate::header::{HeaderEntity, HeaderValue};
use crate::store::Stored;

/// A statement that is only a keyword.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Marker {
    Start,
    Header,
    Anchor,
    Reference,
    EndSection,
    End,
}

impl Marker {
    const ALL: [Self; 6] = [
        Self::Start,
        Self::Header,
        Self::Anchor,
        Self::Reference,
        Self::EndSection,
        Self::End,
    ];

    pub(crate) fn keyword(self) -> &'static str {
        match self {
            Self::Start => "ISO-10303-21",
            Self::Header => "HEADER",
            Self::Anchor => "ANCHOR",
            Self::Reference => "REFERENCE",
            Self::EndSection => "ENDSEC",
            Self::End => "END-ISO-10303-21",
        }
    }
}

#[derive(Debug)]
pub(crate) enum Statement {
    Marker(Marker),
    /// `DATA`, with its parameter list if it has one.
    Data(String),
    HeaderEntity {
        entity: HeaderEntity,
        text: String,
    },
    /// `<name>=...;` and the instance numbers in it.
    Anchor {
        text: String,
        numbers: Vec<u64>,
    },
    /// `#n=<uri>;` with its number, or `@n=<uri>;`.
    Reference {
        text: String,
        number: Option<u64>,
    },
    Signature(String),
    Malformed {
        text: String,
        message: String,
    },
}

impl Scanner<'_> {
    /// `None` for a lone `;`. The scanner must know no keywords, so that typed values keep theirs.
    pub(super) fn other_statement(
        &mut self,
        cursor: &mut Cursor<'_>,
    ) -> Result<Option<Statement>, SyntaxFault> {
        let start = cursor.at;
        let text = |cursor: &Cursor<'_>| string::verbatim(&cursor.text[start..cursor.at]);
        let statement = match cursor.peek() {
            b';' => {
                cursor.at += 1;
                cursor.quirks.add(Quirk::EmptyStatement);
                return Ok(None);
            }
            sign @ (b'#' | b'@') => {
                cursor.at += 1;
                let number = Some(cursor.digits()?).filter(|_| sign == b'#');
                cursor.expect(b'=')?;
                cursor.resource()?;
                cursor.expect(b';')?;
                Statement::Reference {
                    text: text(cursor),
                    number,
                }
            }
            b'<' => {
                let numbers = self.anchor(cursor)?;
                Statement::Anchor {
                    text: text(cursor),
                    numbers,
                }
            }
            _ => {
                if let Some(marker) = marker(cursor) {
                    return Ok(Some(Statement::Marker(marker)));
                }
                let word = cursor.keyword().map_err(|_| SyntaxFault::Statement)?;
                cursor.note_case(word);
                match upper(word) {
                    keyword if keyword == "DATA" => Statement::Data(self.data_parameters(cursor)?),
                    keyword if keyword == "SIGNATURE" => Statement::Signature(signature(cursor)?),
                    keyword => {
                        self.parameters(cursor, self.max_nesting)?;
                        cursor.expect(b';')?;
                        let heap = &self.piece.batch.heap;
                        let values = self
                            .stack
                            .iter()
                            .map(|&cell| HeaderValue::of(heap, cell))
                            .collect();
                        Statement::HeaderEntity {
                            entity: HeaderEntity { keyword, values },
                            text: text(cursor),
                        }
                    }
                }
            }
        };
        Ok(Some(statement))
    }

    fn data_parameters(&mut self, cursor: &mut Cursor<'_>) -> Result<String, SyntaxFault> {
        let has_parameters = cursor.token() == b'(';
        let start = cursor.at;
        if has_parameters {
            self.parameters(cursor, self.max_nesting)?;
        }
        let parameters = string::verbatim(&cursor.text[start..cursor.at]);
        cursor.expect(b';')?;
        Ok(parameters)
    }

    fn anchor(&mut self, cursor: &mut Cursor<'_>) -> Result<Vec<u64>, SyntaxFault> {
        let mut numbers = Vec::new();
        cursor.resource()?;
        cursor.expect(b'=')?;
        self.anchor_item(cursor, self.max_nesting, &mut numbers)?;
        while cursor.eat(b'{') {
            cursor.keyword()?;
            cursor.expect(b':')?;
            self.anchor_item(cursor, self.max_nesting, &mut numbers)?;
            cursor.expect(b'}')?;
        }
        cursor.expect(b';')?;
        Ok(numbers)
    }

    fn anchor_item(
        &mut self,
        cursor: &mut Cursor<'_>,
        depth: u32,
        numbers: &mut Vec<u64>,
    ) -> Result<(), SyntaxFault> {
        if cursor.token() == b'<' {
            return cursor.resource();
        }
        if !cursor.eat(b'(') {
            let cell = self.any_parameter(cursor, depth)?;
            if let Stored::Dangling(number) = self.piece.batch.heap.view(cell, &[]) {
                numbers.push(number);
            }
            return Ok(());
        }
        let depth = depth.checked_sub(1).ok_or(SyntaxFault::TooDeep)?;
        let mut has_more = cursor.token() != b')';
        while has_more {
            self.anchor_item(cursor, depth, numbers)?;
            has_more = cursor.eat(b',');
        }
        cursor.expect(b')')
    }
}

fn marker(cursor: &mut Cursor<'_>) -> Option<Marker> {
    let before = (cursor.at, cursor.line);
    Marker::ALL.into_iter().find(|marker| {
        let found = cursor.eat_literal(marker.keyword()) && cursor.eat(b';');
        if !found {
            (cursor.at, cursor.line) = before;
        }
        found
    })
}

/// The Base64 between `SIGNATURE` and `ENDSEC;`.
fn signature(cursor: &mut Cursor<'_>) -> Result<String, SyntaxFault> {
    cursor.eat(b';');
    let rest = cursor.rest();
    let is_base64 = |byte: &&u8| {
        byte.is_ascii_alphanumeric() || byte.is_ascii_whitespace() || b"+/=".contains(byte)
    };
    let run = &rest[..rest.iter().take_while(is_base64).count()];
    cursor.advance_to(cursor.at + run.len());
    let content = run
        .trim_ascii_end()
        .strip_suffix(b"ENDSEC")
        .ok_or(SyntaxFault::Statement)?;
    cursor.expect(b';')?;
    Ok(string::verbatim(content))
}
