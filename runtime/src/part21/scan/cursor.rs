//! A position in Part 21 text, and the tokens that need no decoding.

use super::quirk::{Quirk, Quirks};

/// Why a statement could not be parsed. The cursor stays where it happened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SyntaxFault {
    Statement,
    Value,
    Keyword,
    Number,
    Byte(u8),
    Separator,
    Enumeration,
    Binary,
    OpenString,
    OpenComment,
    Range,
    TooDeep,
}

impl SyntaxFault {
    /// Says what is wrong, given the text from the fault on.
    pub(super) fn describe(self, rest: &[u8]) -> String {
        let expected = match self {
            Self::OpenString => return "a string has no closing quote".into(),
            Self::OpenComment => return "a comment has no closing `*/`".into(),
            Self::Range => {
                return format!("a number does not fit in 64 bits, at {}", excerpt(rest));
            }
            Self::Statement => "an instance or a section",
            Self::Value | Self::TooDeep => "a value",
            Self::Keyword => "an entity name",
            Self::Number => "a digit",
            Self::Byte(byte) => &format!("`{}`", char::from(byte)),
            Self::Separator => "`,` or `)`",
            Self::Enumeration => "an enumeration item such as `.T.`",
            Self::Binary => "a binary such as `\"0FF\"`",
        };
        format!("expected {expected}, found {}", excerpt(rest))
    }
}

fn excerpt(rest: &[u8]) -> String {
    let line = rest
        .iter()
        .take(24)
        .take_while(|&&byte| !is_line_break(byte))
        .count();
    match line {
        0 => "the end of the record".into(),
        _ => format!("`{}`", String::from_utf8_lossy(&rest[..line])),
    }
}

#[inline]
pub(super) fn is_line_break(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// Counts LF, CR LF and CR alike.
pub(crate) fn count_lines(text: &[u8]) -> u32 {
    let ends_line = |&at: &usize| text[at] == b'\n' || text.get(at + 1) != Some(&b'\n');
    memchr::memchr2_iter(b'\n', b'\r', text)
        .filter(ends_line)
        .count() as u32
}

const IS_WORD: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0u8;
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
        byte += 1;
    }
    table
};

/// The first line on which each thing between tokens stood that a reader passes over.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Trivia {
    pub comment: Option<u32>,
    pub control_character: Option<u32>,
}

impl Trivia {
    /// Adds what later text had, on the lines that `place` gives.
    #[inline]
    pub(crate) fn absorb(&mut self, later: Self, place: impl Fn(u32) -> u32) {
        self.comment = self.comment.or(later.comment.map(&place));
        self.control_character = (self.control_character).or(later.control_character.map(&place));
    }
}

pub(super) struct Cursor<'t> {
    pub text: &'t [u8],
    pub at: usize,
    /// The line breaks before `at`.
    pub line: u32,
    pub quirks: Quirks,
    pub trivia: Trivia,
    /// No comment closes from here on. Knowing it keeps many open comments from taking square time.
    no_comment_end: usize,
}

impl<'t> Cursor<'t> {
    pub(super) fn new(text: &'t [u8]) -> Self {
        Self {
            text,
            at: 0,
            line: 0,
            quirks: Quirks::default(),
            trivia: Trivia::default(),
            no_comment_end: text.len(),
        }
    }

    #[inline]
    pub(super) fn rest(&self) -> &'t [u8] {
        &self.text[self.at..]
    }

    pub(super) fn is_at_end(&self) -> bool {
        self.at == self.text.len()
    }

    /// The next byte, or zero at the end.
    #[inline]
    pub(super) fn peek(&self) -> u8 {
        self.text.get(self.at).copied().unwrap_or(0)
    }

    pub(super) fn advance_to(&mut self, at: usize) {
        self.line += count_lines(&self.text[self.at..at]);
        self.at = at;
    }

    /// Skips blanks and comments, and peeks.
    #[inline(always)]
    pub(super) fn token(&mut self) -> u8 {
        let byte = self.peek();
        if byte > b' ' && byte != b'/' && byte != b'\\' {
            byte
        } else {
            self.skip_trivia()
        }
    }

    #[inline]
    fn skip_trivia(&mut self) -> u8 {
        while let Some(&byte) = self.text.get(self.at) {
            match byte {
                b'\n' => self.line += 1,
                b'\r' => self.line += u32::from(self.text.get(self.at + 1) != Some(&b'\n')),
                b' ' | b'\t' | b'\x0C' => {}
                ..b' ' => _ = self.trivia.control_character.get_or_insert(self.line),
                b'/' | b'\\' if self.skip_comment_or_directive() => continue,
                _ => return byte,
            }
            self.at += 1;
        }
        0
    }

    #[cold]
    fn skip_comment_or_directive(&mut self) -> bool {
        let end = match self.rest() {
            [b'/', b'*', ..] => {
                let end = self.comment_end(self.at + 2);
                end.inspect(|_| _ = self.trivia.comment.get_or_insert(self.line))
            }
            [b'\\', b'N' | b'F', b'\\', ..] => Some(self.at + 3),
            _ => None,
        };
        end.inspect(|&end| self.advance_to(end)).is_some()
    }

    /// The position after the first `*/` from `from` on.
    pub(super) fn comment_end(&mut self, from: usize) -> Option<usize> {
        if from >= self.no_comment_end {
            return None;
        }
        let end = memchr::memchr_iter(b'*', &self.text[from..]).find_map(|star| {
            let after = &self.text[from + star + 1..];
            let next = after.iter().position(|&byte| !is_line_break(byte))?;
            (after[next] == b'/').then_some(from + star + next + 2)
        });
        if end.is_none() {
            self.no_comment_end = from;
        }
        end
    }

    #[inline(always)]
    pub(super) fn eat(&mut self, byte: u8) -> bool {
        let found = self.token() == byte;
        self.at += usize::from(found);
        found
    }

    #[inline(always)]
    pub(super) fn expect(&mut self, byte: u8) -> Result<(), SyntaxFault> {
        if self.eat(byte) {
            Ok(())
        } else {
            Err(SyntaxFault::Byte(byte))
        }
    }

    /// Takes these upper-case bytes in any letter case.
    pub(super) fn eat_literal(&mut self, literal: &str) -> bool {
        let Some(found) = self.rest().get(..literal.len()) else {
            return false;
        };
        let matches = found.eq_ignore_ascii_case(literal.as_bytes());
        if matches {
            self.at += literal.len();
            self.note_case(found);
        }
        matches
    }

    #[inline]
    pub(super) fn note_case(&mut self, word: &[u8]) {
        if word.iter().any(u8::is_ascii_lowercase) {
            self.quirks.add(Quirk::LowerCaseName);
        }
    }

    /// Letters, digits and underscores, if any.
    #[inline]
    pub(super) fn word(&mut self) -> &'t [u8] {
        let rest = self.rest();
        let len = rest
            .iter()
            .position(|&byte| !IS_WORD[usize::from(byte)])
            .unwrap_or(rest.len());
        self.at += len;
        &rest[..len]
    }

    /// A standard or user-defined keyword, as written.
    #[inline]
    pub(super) fn keyword(&mut self) -> Result<&'t [u8], SyntaxFault> {
        let mark = usize::from(self.token() == b'!');
        let start = self.at;
        if !matches!(
            self.text.get(start + mark),
            Some(b'A'..=b'Z' | b'a'..=b'z' | b'_')
        ) {
            return Err(SyntaxFault::Keyword);
        }
        self.at += mark;
        self.word();
        Ok(&self.text[start..self.at])
    }

    /// `<...>`, which is never followed. Gives what is inside.
    pub(super) fn resource(&mut self) -> Result<Vec<u8>, SyntaxFault> {
        self.expect(b'<')?;
        let uri = &self.rest()[..resource_len(self.rest())];
        self.advance_to(self.at + uri.len());
        if self.peek() == b' ' || !is_uri(&without_line_breaks(uri)) {
            self.quirks.add(Quirk::Uri);
        }
        self.expect(b'>').map(|()| without_line_breaks(uri))
    }
}

pub(super) fn without_line_breaks(text: &[u8]) -> Vec<u8> {
    let bytes = text.iter().copied();
    bytes.filter(|&byte| !is_line_break(byte)).collect()
}

/// Whether it has only what RFC 3986 allows somewhere in a URI.
fn is_uri(text: &[u8]) -> bool {
    let is_allowed = |byte: &u8| byte.is_ascii_graphic() && !br#""\^`{|}"#.contains(byte);
    let is_escape = |after: &[u8]| {
        after
            .get(..2)
            .is_some_and(|it| it.iter().all(u8::is_ascii_hexdigit))
    };
    let mut escapes = text.split(|&byte| byte == b'%').skip(1);
    !text.is_empty() && text.iter().all(is_allowed) && escapes.all(is_escape)
}

/// The bytes at the start that may be part of a URI.
pub(super) fn resource_len(text: &[u8]) -> usize {
    text.iter()
        .position(|byte| b"<> ".contains(byte))
        .unwrap_or(text.len())
}
