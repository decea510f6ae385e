//! Getting past a statement that does not parse.

use super::cursor::{
    Cursor, SyntaxFault, Trivia, is_line_break, resource_len, without_line_breaks,
};
use super::number::leading_digits;
use super::quirk::Quirks;
use super::record::RecordLabel;
use super::{Scanner, Statement, Stop, record_number, string};
use crate::part21::carried::Carried;

/// A string that lost its closing apostrophe runs up to the next string, whose text then fails to
/// parse within about this many bytes. Asking for that keeps recovery linear.
const RUNAWAY_REACH: usize = 256;

/// A statement that is only broken across lines may have this many strings that look like runaways.
const SUSPECT_STRINGS: u32 = 8;

/// After a line break or a `;`, these begin a new statement.
const OPENERS: [&str; 9] = [
    "ENDSCOPE",
    "ENDSEC;",
    "END-ISO-10303-21",
    "ISO-10303-21;",
    "HEADER;",
    "DATA;",
    "FILE_DESCRIPTION",
    "FILE_NAME",
    "FILE_SCHEMA",
];

/// A statement that did not parse.
#[derive(Clone, Copy)]
pub(super) struct FailedStatement {
    pub start: usize,
    pub line: u32,
    /// Where the parser gave up.
    pub at: usize,
    /// Whether the text is the last of its file.
    pub is_last: bool,
}

impl Scanner<'_> {
    /// Adds the statement, repaired or as it came, and moves past it.
    #[cold]
    pub(super) fn recover(
        &mut self,
        cursor: &mut Cursor<'_>,
        failure: FailedStatement,
    ) -> Result<(), Stop> {
        let FailedStatement { start, line, .. } = failure;
        if cursor.is_at_end() && !failure.is_last {
            return Err(Stop::Incomplete);
        }
        let mut end = statement_end(cursor, failure, SUSPECT_STRINGS).ok_or(Stop::Incomplete)?;
        if let Some(mut message) = self.rescan_joined(&cursor.text[start..end], line)? {
            let longest = end;
            end = statement_end(cursor, failure, 0).ok_or(Stop::Incomplete)?;
            end = with_debris(cursor.text, start, end, failure.is_last).ok_or(Stop::Incomplete)?;
            let text = &cursor.text[start..end];
            if end < longest {
                message = self.rescan_joined(text, line)?.unwrap_or(message);
            }
            self.stack.clear();
            match split_label(text) {
                Some(_) if self.schema.is_none() => return Err(Stop::Record),
                Some((number, body)) => self.malformed(body, RecordLabel { number, line }, message),
                None => self.place(
                    Statement::Malformed {
                        text: Carried::new(text),
                        message,
                    },
                    line,
                ),
            }
        }
        (cursor.at, cursor.line, cursor.trivia) = (start, line, Trivia::default());
        cursor.advance_to(start + cursor.text[start..end].trim_ascii_end().len().max(1));
        Ok(())
    }

    /// Line breaks are not data, even inside a token. Few files break one, so the statement is
    /// scanned without them only now. Gives what is wrong if it still fails.
    fn rescan_joined(&mut self, text: &[u8], line: u32) -> Result<Option<String>, Stop> {
        let joined = without_line_breaks(text);
        let mut cursor = Cursor::new(&joined);
        let placed = self.piece.statements.len();
        // Only the start of a scope has no `;`, and so can have more text behind it.
        let outcome = loop {
            cursor.token();
            if cursor.is_at_end() {
                self.piece.trivia.absorb(cursor.trivia, |_| line);
                return Ok(None);
            }
            match self.statement(&mut cursor, line) {
                Ok(Ok(())) => {}
                other => break other,
            }
        };
        self.piece.statements.truncate(placed);
        match outcome {
            Ok(scanned) => scanned.map(|()| None),
            Err(SyntaxFault::TooDeep) => Err(Stop::TooDeep),
            Err(_) if cursor.rest().starts_with(b"/*") => {
                Ok(Some(SyntaxFault::OpenComment.describe(&[])))
            }
            Err(fault) => Ok(Some(fault.describe(cursor.rest()))),
        }
    }
}

/// The number of a record and what follows its `#n=`, which a line break may split.
fn split_label(text: &[u8]) -> Option<(u64, &[u8])> {
    let joined = without_line_breaks(text);
    let mut cursor = Cursor::new(&joined);
    let number = record_number(&mut cursor)?;
    let mut kept = (0..text.len()).filter(|&at| !is_line_break(text[at]));
    Some((number, &text[kept.nth(cursor.at).unwrap_or(text.len())..]))
}

/// The position after the statement's `;`, or before the next statement. `None` if that depends on
/// later text. So many strings that seem to have swallowed a statement are taken as they stand.
fn statement_end(
    cursor: &mut Cursor<'_>,
    failure: FailedStatement,
    mut suspects: u32,
) -> Option<usize> {
    let text = cursor.text;
    let FailedStatement { start, is_last, .. } = failure;
    let mut at = start;
    while let Some(&byte) = text.get(at) {
        let closed = match byte {
            b';' => return Some(at + 1),
            b'#' if at > start && is_label(&text[at..]) => return Some(at),
            b'\n' | b'\r' if is_opener(&text[at + 1..]) && !splits_end_marker(text, at) => {
                return Some(at);
            }
            b'\'' => string::decode(text, at + 1, &mut String::new(), &mut Quirks::default()),
            b'/' => comment_body(text, at).map_or(Some(at + 1), |body| cursor.comment_end(body)),
            b'<' if text[start] == b'<' || text[start..at].trim_ascii_end().ends_with(b"=") => {
                let close = at + 1 + resource_len(&text[at + 1..]);
                text.get(close)
                    .map(|&byte| if byte == b'>' { close } else { at + 1 })
            }
            _ => Some(at + 1),
        };
        let Some(end) = closed else {
            return is_last.then(|| statement_within(text, at, text.len()).unwrap_or(text.len()));
        };
        if byte == b'\''
            && failure.at <= end + RUNAWAY_REACH
            && let Some(next) = statement_within(text, at, end)
        {
            let Some(fewer) = suspects.checked_sub(1) else {
                return Some(next);
            };
            suspects = fewer;
        }
        at = end;
    }
    is_last.then_some(at)
}

/// Whether the line break at `at` is the one in `END-` `ISO-10303-21;`.
fn splits_end_marker(text: &[u8], at: usize) -> bool {
    text[..at].trim_ascii_end().ends_with(b"END-") && matches!(text[at + 1], b'I' | b'i')
}

/// A lost apostrophe can make a `;` in a string look like the end. What follows it on the line then
/// belongs to the statement too.
fn with_debris(text: &[u8], start: usize, end: usize, is_last: bool) -> Option<usize> {
    if text[end - 1] != b';' || !text[start..end].contains(&b'\'') {
        return Some(end);
    }
    let stops = |at: &usize| {
        is_line_break(text[*at]) || text[at - 1] == b';' && starts_statement(&text[*at..])
    };
    // Only ASCII counts towards the reach, so that a text is cut alike in every encoding.
    let mut ascii = (end..text.len()).filter(|&at| text[at].is_ascii());
    let stop = ascii.by_ref().take(RUNAWAY_REACH).find(stops);
    let stop = match stop {
        Some(stop) => stop,
        None if ascii.next().is_some() => end,
        None => is_last.then_some(text.len())?,
    };
    let debris = text[end..stop].trim_ascii();
    Some(if debris.contains(&b'\'') && !debris.starts_with(b"/*") {
        stop
    } else {
        end
    })
}

/// The position after the `/*` that starts at `at`, which a line break may split.
fn comment_body(text: &[u8], at: usize) -> Option<usize> {
    let star = at
        + 1
        + text[at + 1..]
            .iter()
            .position(|&byte| !is_line_break(byte))?;
    (text[star] == b'*').then_some(star + 1)
}

/// Where the first statement starts that an open string or comment has swallowed.
fn statement_within(text: &[u8], from: usize, to: usize) -> Option<usize> {
    let ends = memchr::memchr3_iter(b';', b'\n', b'\r', &text[from..to]);
    ends.map(|end| from + end + 1)
        .find(|&next| starts_statement(&text[next..]))
}

fn starts_statement(text: &[u8]) -> bool {
    let indent = text
        .iter()
        .take_while(|byte| matches!(byte, b' ' | b'\t'))
        .count();
    is_label(&text[indent..]) || is_opener(&text[indent..])
}

/// Whether the text starts with `#n=`.
fn is_label(text: &[u8]) -> bool {
    let [b'#', rest @ ..] = text else {
        return false;
    };
    let (_, digits) = leading_digits(rest);
    digits > 0 && rest[digits..].trim_ascii_start().starts_with(b"=")
}

fn is_opener(text: &[u8]) -> bool {
    OPENERS.iter().any(|opener| {
        text.get(..opener.len())
            .is_some_and(|start| start.eq_ignore_ascii_case(opener.as_bytes()))
    })
}
