use memchr::memmem::Finder;

use crate::Span;
use crate::ast::Ident;
use crate::lexer::{embedded_remark_end, line_end, word_end};

/// The names of the schemas that `text` declares, found without parsing it.
///
/// This is for searching folders. It skips remarks and strings, and a mistake in one schema does
/// not hide the next.
///
/// ```
/// let names = express_parser::schema_names("(* SCHEMA old; *) schema Shapes; ENTITY ???");
/// assert_eq!(names.len(), 1);
/// assert!(names[0].is("shapes"));
/// ```
pub fn schema_names(text: &str) -> Vec<Ident> {
    let bytes = text.as_bytes();
    let mut names = Vec::new();
    let mut context = RemarkTracker::new(text);
    let mut from = 0;
    while let Some(start) = next_schema_keyword(bytes, from) {
        from = start + KEYWORD.len();
        if !context.is_code(start) {
            continue;
        }
        let name = context.skip_blank(from);
        let end = word_end(bytes, name);
        let follows_end = text[..start]
            .trim_end_matches([' ', '\t'])
            .as_bytes()
            .last_chunk::<3>()
            .is_some_and(|word| word.eq_ignore_ascii_case(b"END"));
        if bytes.get(name).is_some_and(u8::is_ascii_alphabetic) && !follows_end {
            names.push(Ident::new(&text[name..end], (name..end).into()));
        }
    }
    names
}

/// The text from one semicolon to the next.
pub struct Passage {
    /// With the blanks and remarks before it, and a remark that follows on its line.
    pub whole: Span,
    /// From its first token to its semicolon.
    pub code: Span,
    /// Where the word that `code` starts with ends.
    pub first_word_end: u32,
}

/// Cuts a text that has no mistakes at its semicolons, several times faster than the lexer reads it.
pub fn passages(text: &str) -> impl Iterator<Item = Passage> {
    let (bytes, mut tracker) = (text.as_bytes(), RemarkTracker::new(text));
    let finder = Finder::new("--");
    let find_dashes = move |from: usize| finder.find(&bytes[from..]).map(|it| from + it);
    let mut dashes = find_dashes(0);
    std::iter::from_fn(move || {
        let start = tracker.skip_blank(tracker.at);
        let mut at = start;
        let end = loop {
            if dashes.is_some_and(|it| it < at) {
                dashes = find_dashes(at);
            }
            let next = at + memchr::memchr3(b';', b'\'', b'*', &bytes[at..])?;
            at = match (dashes.filter(|&it| it < next), bytes[next]) {
                (Some(remark), _) => line_end(bytes, remark),
                (_, b';') => break next + 1,
                (_, b'\'') => tracker.string_end(next),
                _ if next > at => tracker.remark_end(next - 1).unwrap_or(next + 1),
                _ => next + 1,
            };
        };
        let blanks = bytes[end..]
            .iter()
            .take_while(|it| matches!(it, b' ' | b'\t'));
        let whole = tracker.at..tracker.remark_end(end + blanks.count()).unwrap_or(end);
        tracker.at = whole.end;
        Some(Passage {
            whole: whole.into(),
            code: (start..end).into(),
            first_word_end: word_end(bytes, start) as u32,
        })
    })
}

/// The names and keywords in a text, outside its strings and remarks.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    let (bytes, mut tracker) = (text.as_bytes(), RemarkTracker::new(text));
    std::iter::from_fn(move || {
        loop {
            let start = tracker.at;
            tracker.at = match bytes.get(start)? {
                b'a'..=b'z' | b'A'..=b'Z' => {
                    tracker.at = word_end(bytes, start);
                    return Some(&text[start..tracker.at]);
                }
                b'\'' => tracker.string_end(start),
                b'(' | b'-' => tracker.remark_end(start).unwrap_or(start + 1),
                _ => start + 1,
            };
        }
    })
}

const KEYWORD: &[u8] = b"SCHEMA";

/// Skips along six bytes at a time, in the manner of Horspool's search.
fn next_schema_keyword(bytes: &[u8], mut at: usize) -> Option<usize> {
    let length = bytes.len();
    while at + 6 <= length {
        at += match bytes[at + 5] | 0x20 {
            b's' => 5,
            b'c' => 4,
            b'h' => 3,
            b'e' => 2,
            b'm' => 1,
            b'a' if bytes[at] | 0x20 == b's'
                && (at == 0 || word_end(bytes, at - 1) == at - 1)
                && word_end(bytes, at) == at + 6
                && bytes[at..at + 6].eq_ignore_ascii_case(KEYWORD) =>
            {
                return Some(at);
            }
            _ => 6,
        };
    }
    None
}

/// Follows remarks and strings, only as far as the last candidate.
struct RemarkTracker<'a> {
    bytes: &'a [u8],
    at: usize,
    /// Cleared by the first remark that never closes, so that the search is not repeated.
    remarks_close: bool,
}

impl<'a> RemarkTracker<'a> {
    fn new(text: &'a str) -> Self {
        Self {
            bytes: text.as_bytes(),
            at: 0,
            remarks_close: true,
        }
    }

    fn string_end(&self, start: usize) -> usize {
        let length = memchr::memchr(b'\'', &self.bytes[start + 1..]);
        length.map_or(self.bytes.len(), |it| start + it + 2)
    }

    fn is_code(&mut self, offset: usize) -> bool {
        while self.at < offset {
            self.at = match self.bytes[self.at] {
                // Ending a string with its line keeps a lost quote from hiding the rest.
                b'\'' => {
                    let rest = &self.bytes[self.at + 1..];
                    self.at + 2 + memchr::memchr3(b'\'', b'\n', b'\r', rest).unwrap_or(rest.len())
                }
                b'(' | b'-' => self.remark_end(self.at).unwrap_or(self.at + 1),
                _ => self.at + 1,
            };
        }
        self.at == offset
    }

    fn skip_blank(&mut self, mut at: usize) -> usize {
        loop {
            at = match self.bytes[at..] {
                [b' ' | b'\t'..=b'\r', ..] => at + 1,
                [0xC2, 0xA0, ..] => at + 2,
                _ => match self.remark_end(at) {
                    Some(end) => end,
                    None => return at,
                },
            };
        }
    }

    fn remark_end(&mut self, at: usize) -> Option<usize> {
        match self.bytes[at..] {
            [b'-', b'-', ..] => Some(line_end(self.bytes, at)),
            [b'(', b'*', ..] if self.remarks_close => {
                let end = embedded_remark_end(self.bytes, at, |_, _| {});
                self.remarks_close = end.is_some();
                end
            }
            _ => None,
        }
    }
}
