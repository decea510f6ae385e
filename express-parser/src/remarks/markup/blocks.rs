//! AsciiDoc's paragraphs, lists and delimited blocks.

use super::{MAX_DEPTH, inline, table};
use crate::remarks::{Aside, AsideKind, Block, Inline};

const ADMONITIONS: [(&str, &str); 5] = [
    ("NOTE", "Note"),
    ("TIP", "Tip"),
    ("IMPORTANT", "Important"),
    ("WARNING", "Warning"),
    ("CAUTION", "Caution"),
];

pub(super) fn read(lines: &[&str], depth: usize) -> Vec<Block> {
    if depth > MAX_DEPTH {
        return vec![Block::Listing(lines.join("\n"))];
    }
    let mut reader = BlockReader { rest: lines, depth };
    let mut blocks = Vec::new();
    while !reader.rest.is_empty() {
        blocks.extend(reader.block(&[]));
    }
    blocks
}

struct BlockReader<'a> {
    rest: &'a [&'a str],
    depth: usize,
}

impl<'a> BlockReader<'a> {
    /// Reads one block with the lines that introduce it, inside the lists that have these markers.
    fn block(&mut self, open_lists: &[&'a str]) -> Vec<Block> {
        let (mut blocks, mut attributes) = (Vec::new(), "");
        while let Some(line) = self.peek() {
            if let Some(title) = title(line) {
                blocks.push(Block::Title(inline::asciidoc(title)));
            } else if let Some(list) = attribute_list(line) {
                attributes = if list.starts_with('[') {
                    attributes
                } else {
                    list
                };
            } else if !(line.is_empty() || line == "+" || line.starts_with("// ")) {
                blocks.extend(self.content(line, attributes, open_lists));
                break;
            }
            self.skip(1);
        }
        let aside = match style(attributes) {
            "example" => Some((AsideKind::Example, "Example")),
            "note" => Some((AsideKind::Note, "Note")),
            style => admonition(style).map(|label| (AsideKind::Note, label)),
        };
        match aside.filter(|_| !blocks.is_empty()) {
            Some((kind, label)) => vec![Block::Aside(Aside::new(kind, label, blocks))],
            None => blocks,
        }
    }

    fn content(&mut self, line: &'a str, attributes: &str, open_lists: &[&'a str]) -> Vec<Block> {
        if is_delimiter(line) {
            return self.delimited(line, attributes);
        }
        if let Some((marker, _)) = list_item(line) {
            return vec![self.list(marker, open_lists)];
        }
        if let Some((path, _)) = (line.strip_prefix("image::")).and_then(|it| it.split_once('[')) {
            self.skip(1);
            let pieces = vec![Inline::Text("Image: ".into()), Inline::Code(path.into())];
            return vec![Block::Paragraph(pieces)];
        }
        let text = self.paragraph(line, !open_lists.is_empty());
        let labelled =
            (text.split_once(": ")).and_then(|(word, rest)| Some((admonition(word)?, rest)));
        vec![match (style(attributes), labelled) {
            ("source" | "listing" | "literal" | "stem", _) => Block::Listing(text),
            (_, Some((label, rest))) => {
                let paragraph = Block::Paragraph(inline::asciidoc(rest));
                Block::Aside(Aside::new(AsideKind::Note, label, vec![paragraph]))
            }
            _ => Block::Paragraph(inline::asciidoc(&text)),
        }]
    }

    fn delimited(&mut self, delimiter: &str, attributes: &str) -> Vec<Block> {
        self.skip(1);
        let closing = if delimiter.starts_with("```") {
            "```"
        } else {
            delimiter
        };
        // One that is never closed was drawn for the eye.
        let Some(length) = self.rest.iter().position(|line| line.trim() == closing) else {
            return Vec::new();
        };
        let inside = &self.rest[..length];
        self.skip(length + 1);
        match delimiter.as_bytes() {
            [b'/', ..] => Vec::new(),
            [b'|', ..] => Vec::from_iter(table::read(inside, attributes)),
            [b'-' | b'.' | b'+' | b'`', _, _, ..] => vec![Block::Listing(inside.join("\n"))],
            _ => read(inside, self.depth + 1),
        }
    }

    /// Takes the line that starts with `first`, and those that continue it.
    fn paragraph(&mut self, first: &str, is_in_list: bool) -> String {
        self.skip(1);
        let mut lines = vec![first];
        while let Some(line) = self.peek() {
            // AsciiDoc asks for a blank line before a list, but after a colon one is clearly meant.
            let may_list = is_in_list || lines.last().is_some_and(|it| it.ends_with(':'));
            let is_end = line.is_empty() || line == "+" || attribute_list(line).is_some();
            if is_end || is_delimiter(line) || may_list && list_item(line).is_some() {
                break;
            }
            lines.push(line);
            self.skip(1);
        }
        let unbroken = lines
            .iter()
            .map(|line| line.strip_suffix(" +").unwrap_or(line));
        Vec::from_iter(unbroken).join("\n")
    }

    /// A marker that no open list has starts an inner list, as in AsciiDoc.
    fn list(&mut self, marker: &'a str, outer: &[&'a str]) -> Block {
        let open = [outer, &[marker]].concat();
        let has_room = self.depth + open.len() < MAX_DEPTH;
        let mut items = Vec::<Vec<Block>>::new();
        loop {
            let blank = self
                .rest
                .iter()
                .take_while(|it| it.trim().is_empty())
                .count();
            let line = self.rest.get(blank).map_or("", |line| line.trim());
            match (list_item(line), items.last_mut()) {
                (Some((next, _)), Some(_)) if next != marker && outer.contains(&next) => break,
                (Some((next, _)), Some(item)) if next != marker && has_room => {
                    item.push(self.list(next, &open));
                }
                (Some((_, text)), _) => {
                    self.skip(blank);
                    let text = self.paragraph(text, true);
                    let text = if marker == "::" {
                        text.replacen("::", ":", 1)
                    } else {
                        text
                    };
                    items.push(vec![Block::Paragraph(inline::asciidoc(&text))]);
                }
                (None, Some(item)) if line == "+" && has_room => {
                    let depth = self.depth;
                    self.depth += open.len();
                    item.extend(self.block(&open));
                    self.depth = depth;
                }
                _ => break,
            }
        }
        match marker.ends_with('.') {
            true => Block::Numbered(items),
            false => Block::Bullets(items),
        }
    }

    fn peek(&self) -> Option<&'a str> {
        self.rest.first().map(|line| line.trim())
    }

    fn skip(&mut self, count: usize) {
        self.rest = &self.rest[count..];
    }
}

fn admonition(word: &str) -> Option<&'static str> {
    ADMONITIONS.iter().find(|it| it.0 == word).map(|it| it.1)
}

/// `.Title` or `== Title`. `.T.` is a value of Part 21.
fn title(line: &str) -> Option<&str> {
    let is_value = |rest: &str| {
        rest.split([' ', ','])
            .next()
            .is_some_and(|it| it.ends_with('.'))
    };
    let of_block = (line.strip_prefix('.')).filter(|rest| {
        rest.starts_with(|c: char| c.is_alphabetic() || "*_<".contains(c)) && !is_value(rest)
    });
    of_block.or_else(|| {
        line.strip_prefix("==")?
            .trim_start_matches('=')
            .strip_prefix(' ')
    })
}

/// The inside of `[example]` or `[[anchor]]`. Bounds such as `[1:?]` and `[x, y]` are text.
fn attribute_list(line: &str) -> Option<&str> {
    const STYLES: [&str; 12] = [
        "example",
        "note",
        "source",
        "listing",
        "literal",
        "stem",
        "latexmath",
        "asciimath",
        "quote",
        "figure",
        "key",
        "svgmap",
    ];
    let list = line.strip_prefix('[')?.strip_suffix(']')?;
    let is_anchor = list.starts_with('[') && list.ends_with(']') && !list.contains([' ', ',']);
    let style = style(list);
    let has_options =
        list.starts_with(['.', '%', '#']) || list.contains('=') && !style.contains(' ');
    (is_anchor || has_options || STYLES.contains(&style) || admonition(style).is_some())
        .then_some(list)
}

fn style(attributes: &str) -> &str {
    attributes
        .split([',', '%', '#', '.', '='])
        .next()
        .unwrap_or_default()
}

fn is_delimiter(line: &str) -> bool {
    let is_run = |c| line.len() >= 4 && line.chars().all(|other| other == c);
    let is_fence =
        (line.strip_prefix("```")).is_some_and(|it| it.chars().all(char::is_alphanumeric));
    line == "--" || line == "|===" || is_fence || "=-.+*_/".chars().any(is_run)
}

/// The marker and the text of a list's item. Every number counts as the marker `1.`, and a term
/// with its definition, `term:: text`, as `::`.
fn list_item(line: &str) -> Option<(&str, &str)> {
    let (word, text) = line.split_once([' ', '\t']).unwrap_or((line, ""));
    let is_run = |c| (1..=5).contains(&word.len()) && word.chars().all(|other| other == c);
    let is_number = (word.strip_suffix('.')).is_some_and(|it| it.parse::<u8>().is_ok());
    if !text.is_empty() && (word == "-" || is_run('*') || is_run('.') || is_number) {
        return Some((if is_number { "1." } else { word }, text.trim_start()));
    }
    let (term, definition) = line.split_once("::")?;
    let is_term = !term.is_empty() && !term.ends_with([' ', ':']);
    (is_term && (definition.is_empty() || definition.starts_with(' '))).then_some(("::", line))
}
