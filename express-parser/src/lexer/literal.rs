//! Numbers, strings and binaries.

use super::{Lexer, TokenKind, keyword, line_end, word_end};
use crate::ast::Text;
use crate::encoding::with_line_feeds;
use crate::{Diagnostic, codes};

const SINGLE_QUOTES: [char; 5] = ['\'', '‘', '’', '‚', '′'];
const DOUBLE_QUOTES: [char; 6] = ['"', '“', '”', '„', '«', '»'];

pub(super) fn is_quote(c: char) -> bool {
    SINGLE_QUOTES.contains(&c) || DOUBLE_QUOTES.contains(&c)
}

/// What lies between a string's quotes, of whatever kind they are.
fn unquoted(literal: &str) -> &str {
    let mut characters = literal.chars();
    characters.next();
    characters.next_back();
    characters.as_str()
}

pub(crate) fn string_value(literal: &str) -> Text {
    let content = unquoted(literal);
    match memchr::memchr2(b'\'', b'\r', content.as_bytes()) {
        None => content.into(),
        Some(_) => with_line_feeds(content).replace("''", "'").into(),
    }
}

pub(crate) fn encoded_string_value(literal: &str) -> Option<String> {
    let digits = unquoted(literal).as_bytes();
    if !digits.len().is_multiple_of(8) {
        return None;
    }
    let character = |octets: &[u8]| {
        let code = octets.iter().try_fold(0, |code, &digit| {
            Some(code << 4 | char::from(digit).to_digit(16)?)
        });
        char::from_u32(code?)
    };
    digits.chunks(8).map(character).collect()
}

fn underflows(real: &str) -> bool {
    let mut mantissa = real.bytes().take_while(|byte| !byte.is_ascii_alphabetic());
    mantissa.any(|digit| matches!(digit, b'1'..=b'9')) && real.parse() == Ok(0.0)
}

impl Lexer<'_> {
    pub(super) fn number(&mut self, start: usize) -> usize {
        let mut end = self.digits_end(start);
        let mut kind = TokenKind::IntegerLiteral;
        if self.byte(end) == b'.' {
            kind = TokenKind::RealLiteral;
            end = self.digits_end(end + 1);
        }
        if matches!(self.byte(end), b'e' | b'E') {
            let digits = end + 1 + usize::from(matches!(self.byte(end + 1), b'+' | b'-'));
            if self.byte(digits).is_ascii_digit() {
                if kind == TokenKind::IntegerLiteral {
                    let error = self.error(
                        codes::INVALID_LITERAL,
                        "a real number needs a decimal point",
                        start,
                        self.digits_end(digits),
                    );
                    self.report(error.with_suggestion(
                        "add a decimal point",
                        (end..end).into(),
                        ".0",
                    ));
                }
                kind = TokenKind::RealLiteral;
                end = self.digits_end(digits);
            }
        }
        let text = &self.text[start..end];
        let problem = match kind {
            TokenKind::IntegerLiteral if text.len() > 18 && text.parse::<i64>().is_err() => {
                "this integer does not fit in 64 bits"
            }
            TokenKind::RealLiteral if !text.parse().is_ok_and(f64::is_finite) => {
                "this real number is too large for 64 bits"
            }
            TokenKind::RealLiteral if underflows(text) => {
                let message = "this real number is too small for 64 bits, and is read as zero";
                let span = (start..end).into();
                self.report(Diagnostic::warning(
                    codes::REAL_UNDERFLOW,
                    message,
                    self.file,
                    span,
                ));
                return self.push(kind, start, end);
            }
            _ => return self.push(kind, start, end),
        };
        self.report(self.error(codes::INVALID_LITERAL, problem, start, end));
        self.push(TokenKind::Invalid, start, end)
    }

    fn digits_end(&self, mut at: usize) -> usize {
        while self.byte(at).is_ascii_digit() {
            at += 1;
        }
        at
    }

    pub(super) fn binary(&mut self, start: usize) -> usize {
        let end = word_end(self.bytes, start + 1);
        let bits = &self.bytes[start + 1..end];
        if !bits.is_empty() && bits.iter().all(|bit| matches!(bit, b'0' | b'1')) {
            return self.push(TokenKind::BinaryLiteral, start, end);
        }
        self.report(self.error(
            codes::INVALID_LITERAL,
            "`%` must be followed by the digits 0 and 1",
            start,
            end,
        ));
        self.push(TokenKind::Invalid, start, end)
    }

    pub(super) fn simple_string(&mut self, start: usize) -> usize {
        let mut at = start + 1;
        let end = loop {
            match memchr::memchr(b'\'', &self.bytes[at..]) {
                Some(length) if self.byte(at + length + 1) == b'\'' => at += length + 2,
                Some(length) => break Some(at + length + 1),
                None => break None,
            }
        };
        // A quote with a name hard against it opens the next string: this one lost its own.
        let closed = end.filter(|&end| !self.starts_operand(end));
        if let Some(end) = closed {
            if let Some(warning) = self.file.warn_of_guess((start..end).into()) {
                self.report(warning);
            }
            return self.push(TokenKind::StringLiteral, start, end);
        }
        if end == Some(start + 2) && self.has_quote_on_line(start + 2) {
            // An empty string is never followed by a name, so there is no other reading.
            let span = (start..start + 2).into();
            let warning = Diagnostic::warning(
                codes::DOUBLED_QUOTE,
                "this string opens with two quotes",
                self.file,
                span,
            );
            self.report_repair(warning, "remove one of the quotes", "'");
            return self.simple_string(start + 1);
        }
        let content = &self.text[start + 1..end.unwrap_or(self.bytes.len())];
        let first_line = &content[..line_end(content.as_bytes(), 0)];
        if let Some((at, quote)) = first_line
            .char_indices()
            .find(|(_, c)| SINGLE_QUOTES[1..].contains(c))
        {
            return self.curly_string(start, start + 1 + at + quote.len_utf8());
        }
        match end {
            Some(end) if first_line.len() == content.len() => {
                self.push(TokenKind::StringLiteral, start, end)
            }
            _ => self.unterminated_string(start),
        }
    }

    fn has_quote_on_line(&self, from: usize) -> bool {
        memchr::memchr3(b'\'', b'\n', b'\r', &self.bytes[from..])
            .is_some_and(|length| self.bytes[from + length] == b'\'')
    }

    fn starts_operand(&self, at: usize) -> bool {
        self.byte(at).is_ascii_alphabetic()
            && keyword::lookup(&self.bytes[at..word_end(self.bytes, at)])
                .is_none_or(|word| word.kind.is_name())
    }

    pub(super) fn encoded_string(&mut self, start: usize) -> usize {
        self.quoted(start, '"')
    }

    /// A string that opens with anything but `'`, and so must close on the same line.
    pub(super) fn quoted(&mut self, start: usize, opening: char) -> usize {
        let quotes: &[char] = if SINGLE_QUOTES.contains(&opening) {
            &SINGLE_QUOTES
        } else {
            &DOUBLE_QUOTES
        };
        let content = start + opening.len_utf8();
        let mut line = self.text[content..]
            .char_indices()
            .take_while(|(_, c)| !matches!(c, '\n' | '\r'));
        let Some((length, closing)) = line.find(|(_, c)| quotes.contains(c)) else {
            return self.unterminated_string(start);
        };
        let end = content + length + closing.len_utf8();
        if (opening, closing) != ('"', '"') {
            return self.curly_string(start, end);
        }
        let literal = &self.text[start..end];
        if encoded_string_value(literal).is_some() {
            return self.push(TokenKind::EncodedStringLiteral, start, end);
        }
        let message = "an encoded string needs eight hexadecimal digits for each Unicode character";
        let error = self.error(codes::INVALID_LITERAL, message, start, end);
        if unquoted(literal)
            .bytes()
            .all(|byte| byte.is_ascii_hexdigit())
        {
            self.report(error);
        } else {
            self.report_repair(
                error,
                "write plain text in single quotes",
                &single_quoted(literal),
            );
        }
        self.push(TokenKind::StringLiteral, start, end)
    }

    fn curly_string(&mut self, start: usize, end: usize) -> usize {
        let literal = &self.text[start..end];
        let is_encoded = literal.starts_with(DOUBLE_QUOTES)
            && encoded_string_value(literal).is_some_and(|value| !value.is_empty());
        let (kind, straight) = if is_encoded {
            (
                TokenKind::EncodedStringLiteral,
                format!("\"{}\"", unquoted(literal)),
            )
        } else {
            (TokenKind::StringLiteral, single_quoted(literal))
        };
        let error = self.error(
            codes::CURLY_QUOTE,
            "this string has typographic quotes",
            start,
            end,
        );
        self.report_repair(error, "use straight quotes", &straight);
        self.push(kind, start, end)
    }

    fn unterminated_string(&mut self, start: usize) -> usize {
        let end = line_end(self.bytes, start);
        self.report(self.error(
            codes::UNTERMINATED_STRING,
            "this string has no closing quote",
            start,
            end,
        ));
        self.push(TokenKind::Invalid, start, end)
    }
}

fn single_quoted(literal: &str) -> String {
    format!("'{}'", string_value(literal).replace('\'', "''"))
}
