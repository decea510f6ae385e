//! Changes the instance numbers in text that is written back as it came.

use std::ops::Range;

use super::cursor::{Cursor, resource_len};
use super::number::leading_digits;
use super::quirk::Quirks;
use super::string;

/// The text with each number that it refers to replaced.
///
/// `references` is how many the reader found. In a record that does not parse it takes every `#12`
/// for one, since it cannot tell where strings end. In any other text, a `#12` in a string, a comment
/// or a URI stays as it is.
pub(crate) fn renumbered(
    text: &[u8],
    references: Option<usize>,
    mut replace: impl FnMut(u64) -> u64,
) -> Vec<u8> {
    let hashes = memchr::memchr_iter(b'#', text);
    let mut names: Vec<_> = hashes.filter_map(|at| name_at(text, at)).collect();
    if references != Some(names.len()) {
        names = names_between_tokens(text);
    }
    let (mut out, mut copied) = (Vec::with_capacity(text.len()), 0);
    for (digits, number) in names {
        out.extend(&text[copied..digits.start]);
        match replace(number) {
            same if same == number => out.extend(&text[digits.clone()]),
            other => out.extend(itoa::Buffer::new().format(other).bytes()),
        }
        copied = digits.end;
    }
    out.extend(&text[copied..]);
    out
}

/// The digits after a `#`, and their value.
fn name_at(text: &[u8], hash: usize) -> Option<(Range<usize>, u64)> {
    let (number, count) = leading_digits(&text[hash + 1..]);
    let digits = hash + 1..hash + 1 + count;
    let fits = str::from_utf8(&text[digits.clone()]).is_ok_and(|it| it.parse() == Ok(number));
    fits.then_some((digits, number))
}

fn names_between_tokens(text: &[u8]) -> Vec<(Range<usize>, u64)> {
    let (mut names, mut at, mut cursor) = (Vec::new(), 0, Cursor::new(text));
    while at < text.len() {
        let end = match text[at..] {
            [b'\'', ..] => string::decode(text, at + 1, &mut String::new(), &mut Quirks::default()),
            [b'/', b'*', ..] => cursor.comment_end(at + 2),
            [b'<', ..] => Some(at + 1 + resource_len(&text[at + 1..])),
            [b'#', ..] => {
                names.extend(name_at(text, at));
                Some(at + 1)
            }
            _ => Some(at + 1),
        };
        at = end.unwrap_or(text.len());
    }
    names
}
