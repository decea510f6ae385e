//! The tokens of a mapping file.

use express_parser::{Diagnostic, SourceFile, Span};

use crate::plan::Literal;

/// Longer symbols come before their prefixes.
const SYMBOLS: &[&str] = &[
    "<=", "=>", "->", "<-", "*>", "<*", ":=", "!=", "!", "+", "=", "{", "}", "[", "]", "(", ")",
    "<", ">", "|", "*", "/", ".", ",", ":", ";",
];

/// These are reserved in upper case only, so an entity may still be called `path`. A word that the
/// format gains is not reserved at all: the parser knows it by its place.
pub(super) const KEYWORDS: &[&str] = &[
    "ATTRIBUTE",
    "CASE",
    "COMPANION",
    "DEFAULT",
    "DERIVED",
    "END_ENTITY",
    "ENTITY",
    "FROM",
    "IDENTICAL",
    "IS",
    "MAPPED",
    "MAPPING",
    "NOT",
    "NUMBERED",
    "PATH",
    "PLACEHOLDER",
    "SELF",
    "SUBTYPE",
    "SUPERTYPE",
    "TO",
    "VALUES",
    "WHEN",
];

#[derive(Clone, Debug, PartialEq)]
pub(super) enum MappingToken {
    Name,
    /// A keyword or a symbol.
    Fixed(&'static str),
    Literal(Literal),
    /// Text that is no token, and why.
    Faulty(&'static str),
    End,
}

/// Every token of the file, and then [`MappingToken::End`].
pub(super) fn tokens(file: &SourceFile) -> Vec<(MappingToken, Span)> {
    let text = file.text();
    let mut tokens = Vec::new();
    let mut rest = skip_trivia(text);
    while !rest.is_empty() {
        let start = text.len() - rest.len();
        let (token, length) = next(rest).unwrap_or_else(|message| {
            let width = rest.chars().next().map_or(0, char::len_utf8);
            (MappingToken::Faulty(message), width)
        });
        tokens.push((token, (start..start + length).into()));
        rest = skip_trivia(&rest[length..]);
    }
    tokens.push((MappingToken::End, (text.len()..text.len()).into()));
    tokens
}

/// A warning for each string whose value rests on a guess at the file's encoding.
pub(super) fn guesses(file: &SourceFile) -> impl Iterator<Item = Diagnostic> {
    let tokens = tokens(file).into_iter();
    tokens.filter_map(|(_, span)| file.warn_of_guess(span))
}

/// Skips blanks, remarks, and the `\` that continues a path on the next line.
fn skip_trivia(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\\');
        match text.strip_prefix("--") {
            Some(remark) => text = remark.trim_start_matches(|c| c != '\n' && c != '\r'),
            None => return text,
        }
    }
}

fn next(text: &str) -> Result<(MappingToken, usize), &'static str> {
    if text.starts_with('\'') {
        return string(text).ok_or("this string has no closing quote on its line");
    }
    if text.starts_with(|c: char| c.is_ascii_alphabetic()) {
        return Ok(word(text));
    }
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    if unsigned.starts_with(|c: char| c.is_ascii_digit()) {
        return Ok(number(text, unsigned));
    }
    let symbol = SYMBOLS.iter().find(|symbol| text.starts_with(**symbol));
    let symbol = symbol.ok_or("this character has no meaning in a mapping")?;
    Ok((MappingToken::Fixed(symbol), symbol.len()))
}

/// `unsigned` is `text` without its sign.
fn number(text: &str, unsigned: &str) -> (MappingToken, usize) {
    let after = unsigned.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    let mut digits = &text[..text.len() - after.len()];
    let number = if digits.contains('.') {
        digits = &text[..digits.len() + exponent_length(after)];
        let real = digits.parse().ok().filter(|real: &f64| real.is_finite());
        real.map(Literal::Real)
    } else {
        digits.parse().ok().map(Literal::Integer)
    };
    let faulty = MappingToken::Faulty("this number is malformed or too large");
    (number.map_or(faulty, MappingToken::Literal), digits.len())
}

fn exponent_length(text: &str) -> usize {
    let Some(signed) = text.strip_prefix(['e', 'E']) else {
        return 0;
    };
    let digits = signed.strip_prefix(['+', '-']).unwrap_or(signed);
    match digits.trim_start_matches(|c: char| c.is_ascii_digit()) {
        after if after.len() < digits.len() => text.len() - after.len(),
        _ => 0,
    }
}

fn word(text: &str) -> (MappingToken, usize) {
    let after = text.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
    let word = &text[..text.len() - after.len()];
    let token = match word {
        "TRUE" => MappingToken::Literal(Literal::Logical(Some(true))),
        "FALSE" => MappingToken::Literal(Literal::Logical(Some(false))),
        "UNKNOWN" => MappingToken::Literal(Literal::Logical(None)),
        _ => KEYWORDS
            .iter()
            .find(|keyword| **keyword == word)
            .map_or(MappingToken::Name, |keyword| MappingToken::Fixed(keyword)),
    };
    (token, word.len())
}

fn string(text: &str) -> Option<(MappingToken, usize)> {
    let mut end = 0;
    // A doubled quote reads as two strings that touch.
    while text[end..].starts_with('\'') {
        end += 1 + text[end + 1..].find(['\'', '\n'])?;
        text[end..].starts_with('\'').then_some(())?;
        end += 1;
    }
    let value = text[1..end - 1].replace("''", "'");
    Some((MappingToken::Literal(Literal::String(value)), end))
}
