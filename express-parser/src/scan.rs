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
    let mut context = RemarkTracker {
        bytes,
        at: 0,
        remarks_close: true,
    };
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

impl RemarkTracker<'_> {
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
