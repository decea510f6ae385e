//! Mistakes made when a schema is copied from print. Each is reported with its repair, and the
//! tokens are those of the repaired text.

use super::{Lexer, TokenKind, keyword, line_end, literal, word_end};
use crate::codes;

const LOOK_ALIKES: [(&str, &str); 2] = [
    // Cyrillic
    ("АВЕКМНОРСТУХЅІЈаеорсухѕіјк", "ABEKMHOPCTYXSIJaeopcyxsijk"),
    // Greek
    ("ΑΒΕΖΗΙΚΜΝΟΡΤΥΧον", "ABEZHIKMNOPTYXov"),
];

/// How far back to look for the start of a clause.
const CLAUSE_TOKENS: usize = 1024;

fn latin_twin(c: char) -> Option<char> {
    let mut pairs = LOOK_ALIKES
        .iter()
        .flat_map(|(foreign, latin)| foreign.chars().zip(latin.chars()));
    pairs
        .find(|&(foreign, _)| foreign == c)
        .map(|(_, latin)| latin)
}

fn is_invisible(c: char) -> bool {
    matches!(
        c,
        '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}'
    )
}

fn is_odd_space(c: char) -> bool {
    !c.is_ascii() && (c.is_whitespace() || is_invisible(c))
}

pub(super) fn continues_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || is_invisible(c)
}

/// `word` with Latin letters for their look-alikes and without invisible characters.
pub(crate) fn latin_spelling(word: &str) -> String {
    let visible = word.chars().filter(|&c| !is_invisible(c));
    visible
        .map(|c| {
            if c.is_ascii() {
                c
            } else {
                latin_twin(c).unwrap_or(c)
            }
        })
        .collect()
}

impl Lexer<'_> {
    /// Joins the word at `start..end` with the one or two after it, if together they are a keyword.
    pub(super) fn split_keyword(&mut self, start: usize, mut end: usize) -> Option<usize> {
        if self.byte(end) == b';' {
            return None;
        }
        let mut joined = self.text[start..end].trim_end_matches('_').to_owned();
        for _ in 0..2 {
            let next = self.skip_spaces(end);
            end = word_end(self.bytes, next);
            joined.push('_');
            joined.push_str(self.text[next..end].trim_start_matches('_'));
            if let Some(word) =
                keyword::lookup(joined.as_bytes()).filter(|word| word.kind.is_keyword())
            {
                let message = format!("`{}` must be written as one word", word.kind.text());
                let error = self.error(codes::SPLIT_KEYWORD, message, start, end);
                self.report_repair(error, "join the words with an underscore", &joined);
                return Some(self.push(word.kind, start, end));
            }
        }
        None
    }

    pub(super) fn split_operator(&mut self, kind: TokenKind, start: usize, end: usize) {
        let message = format!("the operator `{}` has a space inside", kind.text());
        let error = self.error(codes::SPLIT_OPERATOR, message, start, end);
        self.report_repair(error, "remove the space", kind.text());
    }

    pub(super) fn minus(&mut self, start: usize) -> usize {
        let second = self.skip_spaces(start + 1);
        if self.byte(second) != b'-'
            || self.byte(second + 1) == b'-'
            || !self.is_remark_position(second + 1)
        {
            return self.push(TokenKind::Minus, start, start + 1);
        }
        let error = self.error(
            codes::SPLIT_REMARK_MARKER,
            "a remark starts with `--`, not `- -`",
            start,
            second + 1,
        );
        self.report_repair(error, "remove the space", "--");
        self.tail_remark(start, second + 1)
    }

    /// Whether dashes that end at `at` cannot be arithmetic, as they are in `a - -b`.
    fn is_remark_position(&self, at: usize) -> bool {
        let tokens = &self.out.tokens;
        let mut clause = tokens
            .iter()
            .rev()
            .take(CLAUSE_TOKENS)
            .map(|token| token.kind)
            .take_while(|&kind| kind != TokenKind::Semicolon);
        let holds_no_expression = |kind: TokenKind| {
            kind.is_end()
                || matches!(
                    kind,
                    TokenKind::From
                        | TokenKind::Schema
                        | TokenKind::Entity
                        | TokenKind::Select
                        | TokenKind::Enumeration
                )
        };
        match tokens.last().map(|token| token.kind) {
            None
            | Some(
                TokenKind::Semicolon
                | TokenKind::Derive
                | TokenKind::Inverse
                | TokenKind::Unique
                | TokenKind::Where
                | TokenKind::Local
                | TokenKind::Constant
                | TokenKind::Then
                | TokenKind::Else
                | TokenKind::Begin,
            ) => {
                // A case label or an unlabelled rule may start with a sign, though not with two.
                true
            }
            Some(TokenKind::Comma | TokenKind::OpenParen | TokenKind::And | TokenKind::Or)
                if self.byte(at) == b' ' =>
            {
                true
            }
            Some(_) => clause.any(holds_no_expression),
        }
    }

    /// A word with characters outside ASCII.
    pub(super) fn foreign_word(&mut self, start: usize) -> usize {
        let rest = &self.text[start..];
        let word = &rest[..rest.find(|c| !continues_word(c)).unwrap_or(rest.len())];
        let end = start + word.len();
        let latin = latin_spelling(word);
        if let Some(letter) = latin.chars().find(|c| !c.is_ascii()) {
            let at = start + word.find(letter).unwrap_or(0);
            self.invalid_character(
                at,
                letter,
                "names are made of ASCII letters, digits and `_`",
            );
            return self.push(TokenKind::Name, start, end);
        }
        if let Some((offset, c)) = word.char_indices().find(|(_, c)| !c.is_ascii()) {
            let (code, message) = match latin_twin(c) {
                Some(twin) => {
                    let script = if c < '\u{400}' { "Greek" } else { "Cyrillic" };
                    (
                        codes::LOOK_ALIKE_LETTER,
                        format!(
                            "`{word}` has the {script} letter U+{:04X}, which looks like `{twin}`",
                            u32::from(c)
                        ),
                    )
                }
                None => (
                    codes::NON_BREAKING_SPACE,
                    format!(
                        "`{latin}` contains the invisible character U+{:04X}",
                        u32::from(c)
                    ),
                ),
            };
            let error = self.error(code, message, start + offset, start + offset + c.len_utf8());
            self.report(error.with_suggestion("write it in ASCII", (start..end).into(), &latin));
        }
        let (kind, built_in) = keyword::lookup(latin.as_bytes())
            .map_or((TokenKind::Name, 0), |word| (word.kind, word.built_in));
        self.push_token(kind, built_in, true, start, end)
    }

    pub(super) fn unusual_character(&mut self, start: usize) -> usize {
        let rest = &self.text[start..];
        let c = rest.chars().next().unwrap_or_default();
        let end = start + c.len_utf8();
        match c {
            '\u{1A}' if rest.trim_start_matches(c).trim_start().is_empty() => self.bytes.len(),
            '\u{2010}'..='\u{2015}' | '\u{2212}' => self.dash(start, end),
            _ if is_odd_space(c) => self.odd_spaces(start, c),
            _ if literal::is_quote(c) => self.quoted(start, c),
            _ if c.is_alphabetic() => self.foreign_word(start),
            '_' => {
                self.invalid_character(start, c, "a name must start with a letter");
                self.push(TokenKind::Name, start, word_end(self.bytes, start))
            }
            '\0' => {
                self.invalid_character(start, c, "if the file is in UTF-32, save it as UTF-8");
                self.push(TokenKind::Invalid, start, end)
            }
            _ => {
                self.invalid_character(start, c, "it may appear only in a string or a remark");
                self.push(TokenKind::Invalid, start, end)
            }
        }
    }

    fn dash(&mut self, start: usize, end: usize) -> usize {
        let after_semicolon = self
            .out
            .tokens
            .last()
            .is_none_or(|last| last.kind == TokenKind::Semicolon);
        let is_long = self.text[start..].starts_with(['—', '―']);
        let is_remark =
            after_semicolon && self.byte(end) == b' ' || is_long && self.is_remark_position(end);
        let hyphens = if is_remark { "--" } else { "-" };
        let error = self.error(
            codes::TYPOGRAPHIC_DASH,
            format!("a typographic dash is used in place of `{hyphens}`"),
            start,
            end,
        );
        self.report_repair(error, "write it in ASCII", hyphens);
        if is_remark {
            self.tail_remark(start, end)
        } else {
            self.push(TokenKind::Minus, start, end)
        }
    }

    fn odd_spaces(&mut self, start: usize, first: char) -> usize {
        let rest = &self.text[start..];
        let run = rest[..rest
            .find(|c| c != ' ' && !is_odd_space(c))
            .unwrap_or(rest.len())]
            .trim_end_matches(' ');
        let what = match first {
            '\u{A0}' | '\u{2007}' | '\u{202F}' => "a non-breaking space",
            _ if is_invisible(first) => "an invisible character",
            _ => "a typographic space",
        };
        let message = format!(
            "{what} (U+{:04X}) is not white space in EXPRESS",
            u32::from(first)
        );
        let error = self.error(codes::NON_BREAKING_SPACE, message, start, start + run.len());
        self.report_repair(error, "use a plain space", &" ".repeat(run.chars().count()));
        start + run.len()
    }

    fn invalid_character(&mut self, at: usize, c: char, help: &str) {
        if at < self.quiet_until {
            return;
        }
        self.quiet_until = line_end(self.bytes, at);
        let shown = if c.is_ascii_graphic() || c.is_alphanumeric() {
            format!("`{c}`")
        } else {
            format!("U+{:04X}", u32::from(c))
        };
        let error = self.error(
            codes::INVALID_CHARACTER,
            format!("the character {shown} is not allowed here"),
            at,
            at + c.len_utf8(),
        );
        self.report(error.with_help(help));
    }
}
