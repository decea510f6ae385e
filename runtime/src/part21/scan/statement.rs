//! The statements that are not entity instances. Each is known by its form, whatever its section.

use std::fmt;

use super::Scanner;
use super::cursor::{Cursor, SyntaxFault, is_line_break};
use super::parameter::upper;
use super::quirk::Quirk;
use crate::header::{HeaderEntity, HeaderValue};
use crate::part21::carried::{self, Carried};
use crate::sections::DataSection;
use crate::store::{Cell, Stored};

const SIGNATURE: &str = "SIGNATURE";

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
    Data(DataSection),
    HeaderEntity {
        entity: HeaderEntity,
        text: Carried,
    },
    /// `<name>=...;` and the instance numbers in it.
    Anchor {
        name: String,
        text: Carried,
        numbers: Vec<u64>,
    },
    /// `#n=<uri>;` or `@n=<uri>;`
    Reference {
        name: ExternalName,
        text: Carried,
    },
    Signature(String),
    /// `#n=&SCOPE`
    ScopeStart {
        number: u64,
    },
    /// `ENDSCOPE /#n,.../`, which the next record belongs to. The text has both.
    ScopeEnd {
        exports: Vec<u64>,
        text: Carried,
    },
    Malformed {
        text: Carried,
        message: String,
    },
}

/// What an entry of a REFERENCE section defines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ExternalName {
    /// `#n`
    Instance(u64),
    /// `@n`
    Value(u64),
}

impl fmt::Display for ExternalName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Instance(number) => write!(f, "#{number}"),
            Self::Value(number) => write!(f, "@{number}"),
        }
    }
}

impl Scanner<'_> {
    /// `None` for a lone `;`. The scanner must know no keywords, so that typed values keep theirs.
    pub(super) fn other_statement(
        &mut self,
        cursor: &mut Cursor<'_>,
    ) -> Result<Option<Statement>, SyntaxFault> {
        let (start, line) = (cursor.at, cursor.line);
        let text = |cursor: &mut Cursor<'_>| {
            // Its comments are kept with it.
            cursor.trivia.comment = None;
            Carried::new(&cursor.text[start..cursor.at])
        };
        let statement = match cursor.peek() {
            b';' => {
                cursor.at += 1;
                cursor.quirks.add(Quirk::EmptyStatement);
                return Ok(None);
            }
            sign @ (b'#' | b'@') => {
                cursor.at += 1;
                let name = match sign {
                    b'#' => ExternalName::Instance(cursor.digits()?),
                    _ => ExternalName::Value(cursor.digits()?),
                };
                cursor.expect(b'=')?;
                cursor.resource()?;
                cursor.expect(b';')?;
                Statement::Reference {
                    name,
                    text: text(cursor),
                }
            }
            b'<' => {
                let name = carried::guess(&cursor.resource()?).into_owned();
                let numbers = self.anchor(cursor)?;
                Statement::Anchor {
                    name,
                    text: text(cursor),
                    numbers,
                }
            }
            _ => {
                if let Some(marker) = marker(cursor) {
                    return Ok(Some(Statement::Marker(marker)));
                }
                let word = cursor.keyword().map_err(|_| SyntaxFault::Statement)?;
                // The Base64 needs no blank before it.
                if upper(word).starts_with(SIGNATURE) && cursor.token() != b'(' {
                    cursor.note_case(&word[..SIGNATURE.len()]);
                    (cursor.at, cursor.line) = (start + SIGNATURE.len(), line);
                    return Ok(Some(Statement::Signature(signature(cursor)?)));
                }
                cursor.note_case(word);
                match upper(word) {
                    keyword if keyword == "DATA" => Statement::Data(self.data_section(cursor)?),
                    keyword => {
                        self.parameters(cursor, self.max_nesting)?;
                        cursor.expect(b';')?;
                        Statement::HeaderEntity {
                            entity: HeaderEntity::of(keyword, &self.piece.batch.heap, &self.stack),
                            text: Carried::new(&cursor.text[start..cursor.at]),
                        }
                    }
                }
            }
        };
        Ok(Some(statement))
    }

    fn data_section(&mut self, cursor: &mut Cursor<'_>) -> Result<DataSection, SyntaxFault> {
        let has_parameters = cursor.token() == b'(';
        let (start, comment) = (cursor.at, cursor.trivia.comment);
        if has_parameters {
            self.parameters(cursor, self.max_nesting)?;
        }
        cursor.trivia.comment = comment;
        let parameters = Carried::new(&cursor.text[start..cursor.at]);
        cursor.expect(b';')?;
        let value = |&cell: &Cell| HeaderValue::of(&self.piece.batch.heap, cell);
        let values: Vec<_> = self.stack.iter().map(value).collect();
        Ok(DataSection::new(parameters, &values))
    }

    fn anchor(&mut self, cursor: &mut Cursor<'_>) -> Result<Vec<u64>, SyntaxFault> {
        let mut numbers = Vec::new();
        cursor.expect(b'=')?;
        self.anchor_item(cursor, self.max_nesting, &mut numbers)?;
        while cursor.eat(b'{') {
            if cursor.keyword()?.starts_with(b"!") {
                cursor.quirks.add(Quirk::AnchorForm);
            }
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
            return cursor.resource().map(drop);
        }
        if !cursor.eat(b'(') {
            let cell = self.any_parameter(cursor, depth)?;
            match self.piece.batch.heap.view(cell, &[]) {
                Stored::Dangling(number) => numbers.push(number),
                Stored::Derived | Stored::Typed { .. } => cursor.quirks.add(Quirk::AnchorForm),
                _ => {}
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
        let is_there = cursor.eat_literal(marker.keyword());
        let is_loose = cursor.rest().iter().find(|&&byte| !is_line_break(byte)) != Some(&b';');
        let found = is_there && cursor.eat(b';');
        if !found {
            (cursor.at, cursor.line) = before;
        } else if is_loose {
            cursor.quirks.add(Quirk::LooseMarker);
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
    Ok(carried::guess(Carried::new(content).bytes()).into_owned())
}
