//! The markup inside a paragraph.

use super::MAX_DEPTH;
use crate::remarks::description::plain_text;
use crate::remarks::path::{LINK_OPENING, link_target};
use crate::remarks::{Inline, Link, NamePath};

/// The openings of the macros that are understood.
const MACROS: [&str; 5] = [
    "stem:[",
    "latexmath:[",
    "asciimath:[",
    "footnote:[",
    "pass:[",
];

pub(super) fn asciidoc(text: &str) -> Vec<Inline> {
    InlineReader::new(text, 0).read(InlineReader::markup)
}

pub(super) fn plain(text: &str) -> Vec<Inline> {
    InlineReader::new(text, 0).read(InlineReader::link_or_name)
}

/// Pieces, and the offset after their markup.
type Found = Option<(Vec<Inline>, usize)>;

struct InlineReader<'a> {
    text: &'a str,
    depth: usize,
    /// The closings that the rest of the text is known to lack. Seeking them again would be quadratic.
    lacking: Vec<&'static str>,
}

impl<'a> InlineReader<'a> {
    fn new(text: &'a str, depth: usize) -> Self {
        let lacking = Vec::new();
        Self {
            text,
            depth,
            lacking,
        }
    }

    fn read(mut self, markup: fn(&mut Self, usize) -> Found) -> Vec<Inline> {
        let (mut pieces, mut at) = (Vec::new(), 0);
        while let Some(c) = self.text[at..].chars().next() {
            let Some((found, end)) = markup(&mut self, at) else {
                push_text(&mut pieces, c.encode_utf8(&mut [0; 4]));
                at += c.len_utf8();
                continue;
            };
            for piece in found {
                match piece {
                    Inline::Text(text) => push_text(&mut pieces, &text),
                    other => pieces.push(other),
                }
            }
            at = end;
        }
        pieces
    }

    fn link_or_name(&mut self, at: usize) -> Found {
        let (before, rest) = self.text.split_at(at);
        if rest.starts_with(LINK_OPENING) && !before.ends_with('\\') {
            return self.cross_reference(at);
        }
        let rest = rest.strip_prefix('`').filter(|_| !before.ends_with('`'))?;
        let length = rest.find(|c: char| !c.is_ascii_alphanumeric() && !"_.".contains(c))?;
        let (name, after) = rest.split_at(length);
        let is_closed = after.starts_with('`') && !after.starts_with("``");
        (is_closed && length > 0).then(|| (vec![Inline::Code(name.into())], at + length + 2))
    }

    fn markup(&mut self, at: usize) -> Found {
        let (before, rest) = self.text.split_at(at);
        let text = |text: &str, length| Some((vec![Inline::Text(text.into())], at + length));
        let starts_word = !before.ends_with(|c: char| c.is_alphanumeric() || c == '_');
        match rest.as_bytes() {
            [b'\\', b'*' | b'_' | b'`' | b'<' | b'^' | b'~' | b'{', ..] => text(&rest[1..2], 2),
            [b'<', b'<', ..] => self.cross_reference(at),
            [b'{', b'{', ..] => self.term(at),
            [b'{', ..] if rest.starts_with("{blank}") => text("", 7),
            [b'{', ..] if rest.starts_with("{nbsp}") => text("\u{a0}", 6),
            [b'~', ..] => {
                script(rest, '~').map(|it| (vec![Inline::Subscript(it.into())], at + it.len() + 2))
            }
            [b'^', ..] => script(rest, '^')
                .map(|it| (vec![Inline::Superscript(it.into())], at + it.len() + 2)),
            // `a**2` and `(a)*b` are arithmetic.
            _ if !starts_word || before.ends_with([')', ']']) => None,
            [b'*', b'*', ..] => self.span(at, "**", Inline::Strong),
            [b'_', b'_', ..] => self.span(at, "__", Inline::Emphasis),
            [b'*', ..] => self.span(at, "*", Inline::Strong),
            [b'_', ..] => self.span(at, "_", Inline::Emphasis),
            [b'`', ..] => self.code(at),
            _ => self.inline_macro(at),
        }
    }

    fn span(&mut self, at: usize, marker: &'static str, wrap: fn(Vec<Inline>) -> Inline) -> Found {
        let (inside, end) = self.between(at, marker)?;
        let pieces = self.nested(inside);
        Some((vec![wrap(pieces)], end))
    }

    fn code(&mut self, at: usize) -> Found {
        let (inside, end) = self.between(at, "`")?;
        let literal = inside.strip_prefix('+').and_then(|it| it.strip_suffix('+'));
        match literal.filter(|it| !it.is_empty()) {
            None if inside.contains(LINK_OPENING) => Some((self.nested(inside), end)),
            literal => Some((vec![Inline::Code(literal.unwrap_or(inside).into())], end)),
        }
    }

    /// The text up to the marker that closes this one. A single marker closes only at the end of a word.
    fn between(&mut self, at: usize, marker: &'static str) -> Option<(&'a str, usize)> {
        let (text, start) = (self.text, at + marker.len());
        let first = text[start..].chars().next()?;
        if first.is_whitespace() || marker.starts_with(first) {
            return None;
        }
        let end = self.seek(start + first.len_utf8(), marker, |end| {
            let continues_word = |c: char| c.is_alphanumeric() || marker.starts_with(c);
            !text[..end].ends_with(char::is_whitespace)
                && (marker.len() == 2 || !text[end + 1..].starts_with(continues_word))
        })?;
        Some((&text[start..end], end + marker.len()))
    }

    /// `<<target>>` or `<<target,text>>`. Only a target in a schema makes a link.
    fn cross_reference(&mut self, at: usize) -> Found {
        let target = link_target(&self.text[at + 2..])?;
        let start = at + 2 + target.len();
        let end = self.seek(start, ">>", |_| true)?;
        let written = self.text[start..end]
            .trim_start()
            .trim_start_matches(',')
            .trim();
        let shown = plain_text(&self.nested(written));
        let shown = Some(shown).filter(|it| !it.trim().is_empty());
        let path = target.strip_prefix(&LINK_OPENING[2..]);
        let piece = match path.and_then(|it| Some((it, NamePath::of_link(it, 0)?.steps.pop()?))) {
            Some((path, last)) => Inline::Link(Link {
                path: path.to_owned(),
                text: shown.unwrap_or(last.name),
            }),
            // A citation has a place instead of a text: `<<ISO_10303-41,clause=4>>`.
            None => Inline::Text(match shown {
                Some(place) if place.contains('=') => {
                    format!("{target}, {}", place.replace('=', " "))
                }
                shown => shown.unwrap_or(target.to_owned()),
            }),
        };
        Some((vec![piece], end + 2))
    }

    /// `{{term}}` or `{{term,text}}`, which names a defined term of the standard.
    fn term(&mut self, at: usize) -> Found {
        self.text[at + 2..]
            .chars()
            .next()
            .filter(|&c| c.is_alphabetic() || c == '<')?;
        let end = self.seek(at + 2, "}}", |_| true)?;
        let shown = self.text[at + 2..end].rsplit(',').next()?;
        Some((vec![Inline::Text(shown.trim().into())], end + 2))
    }

    fn inline_macro(&mut self, at: usize) -> Found {
        let text = self.text;
        let opening = MACROS.into_iter().find(|it| text[at..].starts_with(it))?;
        let start = at + opening.len();
        let end = self.seek(start, "]", |end| !text[..end].ends_with('\\'))?;
        let inside = text[start..end].replace("\\]", "]");
        let pieces = match opening {
            _ if inside.trim().is_empty() => Vec::new(),
            "footnote:[" => {
                let [open, close] = ["(", ")"].map(|it| vec![Inline::Text(it.into())]);
                [open, self.nested(&inside), close].concat()
            }
            "pass:[" => vec![Inline::Text(inside)],
            _ => vec![Inline::Code(inside)],
        };
        Some((pieces, end + 1))
    }

    fn nested(&self, text: &str) -> Vec<Inline> {
        let reader = InlineReader::new(text, self.depth + 1);
        match self.depth < MAX_DEPTH {
            true => reader.read(InlineReader::markup),
            false => vec![Inline::Text(text.into())],
        }
    }

    fn seek(
        &mut self,
        from: usize,
        closing: &'static str,
        accepts: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        if self.lacking.contains(&closing) {
            return None;
        }
        let mut offsets = self.text[from..]
            .match_indices(closing)
            .map(|(at, _)| from + at);
        let found = offsets.find(|&at| accepts(at));
        self.lacking.extend(found.is_none().then_some(closing));
        found
    }
}

/// The inside of `~2~` or `^2^`, which has no spaces.
fn script(text: &str, marker: char) -> Option<&str> {
    let (inside, after) =
        text[1..].split_at(text[1..].find(|c: char| c == marker || c.is_whitespace())?);
    (after.starts_with(marker) && !inside.is_empty()).then_some(inside)
}

fn push_text(pieces: &mut Vec<Inline>, text: &str) {
    match pieces.last_mut() {
        Some(Inline::Text(last)) => last.push_str(text),
        _ if text.is_empty() => {}
        _ => pieces.push(Inline::Text(text.into())),
    }
}
