//! Text to tokens and remarks.
//!
//! The hot loops index bytes rather than use iterators, because build scripts run unoptimised.

mod keyword;
mod literal;
mod misprint;
mod remark;
mod token;

pub(crate) use literal::{encoded_string_value, string_value};
pub(crate) use misprint::latin_spelling;
pub(crate) use remark::embedded_remark_end;
pub(crate) use token::{Token, TokenKind};

use crate::ast::Remark;
use crate::{Diagnostic, Limits, SourceFile, Span, codes};

pub(crate) struct Lexed {
    /// Ends with [`TokenKind::EndOfFile`].
    pub tokens: Vec<Token>,
    pub remarks: Vec<Remark>,
    pub diagnostics: Vec<Diagnostic>,
}

pub(crate) fn lex(file: &SourceFile, limits: Limits) -> Lexed {
    let text = file.text();
    let mut lexer = Lexer {
        file,
        text,
        bytes: text.as_bytes(),
        limits,
        quiet_until: 0,
        out: Lexed {
            tokens: Vec::with_capacity(text.len() / 6),
            remarks: Vec::new(),
            diagnostics: Vec::new(),
        },
    };
    if u32::try_from(text.len()).is_ok() {
        lexer.run();
    } else {
        lexer.report(lexer.error(
            codes::LIMIT,
            "the file exceeds the size limit of 4 GiB",
            0,
            0,
        ));
        lexer.push(TokenKind::Invalid, 0, 0);
    }
    let end = lexer
        .out
        .tokens
        .last()
        .map_or(0, |last| last.span.end as usize);
    lexer.push(TokenKind::EndOfFile, end, end);
    lexer.out
}

/// Each method that scans takes the offset where its token starts and returns where it ends.
struct Lexer<'a> {
    file: &'a SourceFile,
    text: &'a str,
    bytes: &'a [u8],
    limits: Limits,
    /// Invalid characters before this offset share a line with one that has been reported.
    quiet_until: usize,
    out: Lexed,
}

pub(crate) static IS_WORD_BYTE: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0_u8;
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
        byte += 1;
    }
    table
};

/// The end of the run of ASCII letters, digits and underscores at `at`.
#[inline]
pub(crate) fn word_end(bytes: &[u8], mut at: usize) -> usize {
    let length = bytes.len();
    while at < length && IS_WORD_BYTE[bytes[at] as usize] {
        at += 1;
    }
    at
}

/// The offset of the first line break from `at` on, or the end of the text.
pub(crate) fn line_end(bytes: &[u8], at: usize) -> usize {
    memchr::memchr2(b'\n', b'\r', &bytes[at..]).map_or(bytes.len(), |length| at + length)
}

impl Lexer<'_> {
    fn run(&mut self) {
        let bytes = self.bytes;
        let length = bytes.len();
        let mut at = if self.text.starts_with('\u{FEFF}') {
            3
        } else {
            0
        };
        while at < length {
            at = match bytes[at] {
                b' ' | b'\t'..=b'\r' => at + 1,
                b'a'..=b'z' | b'A'..=b'Z' => self.word(at),
                b'0'..=b'9' => self.number(at),
                b'\'' => self.simple_string(at),
                b'"' => self.encoded_string(at),
                b'%' => self.binary(at),
                _ => self.symbol(at),
            };
        }
    }

    fn word(&mut self, start: usize) -> usize {
        let end = word_end(self.bytes, start);
        if self.byte(end) >= 0x80 && self.text[end..].starts_with(misprint::continues_word) {
            return self.foreign_word(start);
        }
        match keyword::lookup(&self.bytes[start..end]) {
            None => self.push(TokenKind::Name, start, end),
            Some(word) => {
                if word.may_be_split
                    && let Some(end) = self.split_keyword(start, end)
                {
                    return end;
                }
                self.push_token(word.kind, word.built_in, false, start, end)
            }
        }
    }

    fn symbol(&mut self, at: usize) -> usize {
        let next = self.byte(at + 1);
        let (kind, length) = match (self.bytes[at], next) {
            (b'(', b'*') => return self.embedded_remark(at),
            (b'-', b'-') => return self.tail_remark(at, at + 2),
            (b'*', b')') => return self.stray_remark_end(at),
            (b';', _) => (TokenKind::Semicolon, 1),
            (b',', _) => (TokenKind::Comma, 1),
            (b'.', _) => (TokenKind::Dot, 1),
            (b'\\', _) => (TokenKind::Backslash, 1),
            (b'(', _) => (TokenKind::OpenParen, 1),
            (b')', _) => (TokenKind::CloseParen, 1),
            (b'[', _) => (TokenKind::OpenBracket, 1),
            (b']', _) => (TokenKind::CloseBracket, 1),
            (b'{', _) => (TokenKind::OpenBrace, 1),
            (b'}', _) => (TokenKind::CloseBrace, 1),
            (b'?', _) => (TokenKind::Question, 1),
            (b'+', _) => (TokenKind::Plus, 1),
            (b'/', _) => (TokenKind::Slash, 1),
            (b'=', _) => (TokenKind::Equal, 1),
            (b'-', _) => return self.minus(at),
            (b':' | b'<' | b'>' | b'*' | b'|', _) => return self.operator(at),
            _ => return self.unusual_character(at),
        };
        self.push(kind, at, at + length)
    }

    /// The longest operator at `start`. No two tokens can spell one, so spaces inside are a misprint.
    fn operator(&mut self, start: usize) -> usize {
        let second = self.skip_spaces(start + 1);
        let (kind, last) = match (self.bytes[start], self.byte(second)) {
            (b':', b'=') => match self.skip_spaces(second + 1) {
                third if self.byte(third) == b':' => (TokenKind::InstanceEqual, third),
                _ => (TokenKind::Assign, second),
            },
            (b':', b'<') => {
                let third = self.skip_spaces(second + 1);
                match self.skip_spaces(third + 1) {
                    last if self.byte(third) == b'>' && self.byte(last) == b':' => {
                        (TokenKind::InstanceNotEqual, last)
                    }
                    _ => (TokenKind::Colon, start),
                }
            }
            (b'<', b'>') => (TokenKind::NotEqual, second),
            (b'<', b'=') => (TokenKind::LessOrEqual, second),
            (b'<', b'*') => (TokenKind::DrawnFrom, second),
            (b'>', b'=') => (TokenKind::GreaterOrEqual, second),
            (b'*', b'*') => (TokenKind::Power, second),
            (b'|', b'|') => (TokenKind::Combine, second),
            (b':', _) => (TokenKind::Colon, start),
            (b'<', _) => (TokenKind::Less, start),
            (b'>', _) => (TokenKind::Greater, start),
            (b'*', _) => (TokenKind::Star, start),
            _ => (TokenKind::Bar, start),
        };
        if last + 1 - start != kind.text().len() {
            self.split_operator(kind, start, last + 1);
        }
        self.push(kind, start, last + 1)
    }

    /// The byte at `at`, or zero past the end.
    #[inline]
    fn byte(&self, at: usize) -> u8 {
        if at < self.bytes.len() {
            self.bytes[at]
        } else {
            0
        }
    }

    /// Skips plain and non-breaking spaces within a line.
    #[inline]
    fn skip_spaces(&self, mut at: usize) -> usize {
        loop {
            match self.byte(at) {
                b' ' | b'\t' => at += 1,
                0xC2 if self.byte(at + 1) == 0xA0 => at += 2,
                _ => return at,
            }
        }
    }

    #[inline]
    fn push(&mut self, kind: TokenKind, start: usize, end: usize) -> usize {
        self.push_token(kind, 0, false, start, end)
    }

    #[inline]
    fn push_token(
        &mut self,
        kind: TokenKind,
        built_in: u8,
        repaired: bool,
        start: usize,
        end: usize,
    ) -> usize {
        let span = Span {
            start: start as u32,
            end: end as u32,
        };
        self.out.tokens.push(Token {
            kind,
            repaired,
            built_in,
            span,
        });
        end
    }

    fn error(
        &self,
        code: &'static str,
        message: impl Into<String>,
        start: usize,
        end: usize,
    ) -> Diagnostic {
        Diagnostic::error(code, message, self.file, (start..end).into())
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.out.diagnostics.push(diagnostic);
    }

    /// Reports an error whose mend is to replace the text under its caret.
    fn report_repair(&mut self, error: Diagnostic, advice: &str, replacement: &str) {
        let span = error.primary.span;
        self.report(error.with_suggestion(advice, span, replacement));
    }
}
