//! Writes a description as Markdown.
//!
//! The author's text cannot become HTML, a link or an image, and every code block is marked as `text`,
//! so that rustdoc never runs one.

use super::{Block, Description, Entry, Inline, Link};

impl Description {
    /// The whole description in CommonMark, with tables as GitHub has them.
    ///
    /// `destination` gives the address of a link, with no spaces in it. A link without one is shown as text.
    pub fn to_markdown(&self, destination: impl Fn(&Link) -> Option<String>) -> String {
        let writer = MarkdownWriter {
            destination: &destination,
        };
        let parts = [
            writer.blocks(&self.blocks),
            writer.entries("Parameters", &self.parameters),
            writer.entries("Local names", &self.locals),
            writer.entries("Informal propositions", &self.propositions),
        ];
        paragraphs(parts)
    }
}

/// One line that Markdown shows as it is.
pub fn escape_markdown(text: &str) -> String {
    let mut line = String::new();
    push_escaped(&mut line, &text.replace('\n', " "));
    line
}

struct MarkdownWriter<'a> {
    destination: &'a dyn Fn(&Link) -> Option<String>,
}

impl MarkdownWriter<'_> {
    fn entries(&self, title: &str, entries: &[Entry]) -> String {
        if entries.is_empty() {
            return String::new();
        }
        let items = entries
            .iter()
            .map(|it| self.labelled(&format!("`{}`:", it.name), &it.blocks));
        format!("**{title}**\n\n{}", list(items, "- "))
    }

    fn blocks(&self, blocks: &[Block]) -> String {
        paragraphs(blocks.iter().map(|it| self.block(it)))
    }

    fn block(&self, block: &Block) -> String {
        match block {
            Block::Paragraph(pieces) => self.paragraph(pieces),
            Block::Title(pieces) => self.paragraph(&[Inline::Strong(pieces.clone())]),
            Block::Bullets(items) => list(items.iter().map(|it| self.blocks(it)), "- "),
            Block::Numbered(items) => list(items.iter().map(|it| self.blocks(it)), "1. "),
            Block::Listing(text) => {
                let fence = "`".repeat(3.max(longest_backticks(text) + 1));
                let lines = text.lines().map(|line| visible(&line.replace('\t', "  ")));
                format!("{fence}text\n{}\n{fence}", Vec::from_iter(lines).join("\n"))
            }
            Block::Table(rows) => self.table(rows),
            Block::Aside(aside) => {
                let label = format!("**{}:**", escape_markdown(&aside.label));
                prefixed(&self.labelled(&label, &aside.blocks), "> ", "> ")
            }
        }
    }

    fn labelled(&self, label: &str, blocks: &[Block]) -> String {
        let is_run_in = matches!(blocks.first(), Some(Block::Paragraph(_) | Block::Title(_)));
        [
            label,
            if is_run_in { " " } else { "\n\n" },
            &self.blocks(blocks),
        ]
        .concat()
    }

    fn table(&self, rows: &[Vec<Vec<Inline>>]) -> String {
        let cell = |pieces: &Vec<Inline>| {
            // Text has its bars escaped already, and code has not.
            let text = self.paragraph(pieces).replace('\n', " ");
            format!(" {} |", text.replace("\\|", "|").replace('|', "\\|"))
        };
        let row = |cells: &Vec<_>| format!("|{}", String::from_iter(cells.iter().map(cell)));
        let mut lines = Vec::from_iter(rows.iter().map(row));
        if let Some(head) = rows.first() {
            lines.insert(1, format!("|{}", "---|".repeat(head.len())));
        }
        lines.join("\n")
    }

    fn paragraph(&self, pieces: &[Inline]) -> String {
        let mut text = String::new();
        self.push_pieces(&mut text, pieces, &[]);
        text.trim_end().to_owned()
    }

    /// `open` are the markers of the emphasis around the pieces.
    fn push_pieces(&self, out: &mut String, pieces: &[Inline], open: &[&str]) {
        for (index, piece) in pieces.iter().enumerate() {
            match piece {
                Inline::Strong(inner) | Inline::Emphasis(inner) => {
                    let marker = if matches!(piece, Inline::Strong(_)) {
                        "**"
                    } else {
                        "*"
                    };
                    let next = pieces
                        .get(index + 1)
                        .map(Inline::to_plain_text)
                        .unwrap_or_default();
                    let mut inside = String::new();
                    self.push_pieces(&mut inside, inner, &[open, &[marker]].concat());
                    let inside = inside.trim_end();
                    match !open.contains(&marker) && can_emphasise(out, inside, &next) {
                        true => out.extend([marker, inside, marker]),
                        false => self.push_pieces(out, inner, open),
                    }
                }
                Inline::Code(code) => push_code(out, code),
                Inline::Link(link) => match (self.destination)(link) {
                    Some(address) => {
                        // `![` would start an image.
                        if out.ends_with('!') {
                            out.insert(out.len() - 1, '\\');
                        }
                        let address = address.replace('(', "%28").replace(')', "%29");
                        out.extend(["[", &escape_markdown(&link.text), "](", &address, ")"]);
                    }
                    None => push_escaped(out, &link.text),
                },
                other => push_escaped(out, &other.to_plain_text()),
            }
        }
    }
}

/// CommonMark takes no marker that has punctuation on its inner side and a letter on its outer side.
fn can_emphasise(before: &str, inside: &str, after: &str) -> bool {
    let is_letter = char::is_alphanumeric;
    !inside.is_empty()
        && !before.ends_with('*')
        && (inside.starts_with(is_letter) || !before.ends_with(is_letter))
        && (inside.ends_with(is_letter) || !after.starts_with(is_letter))
}

fn push_code(out: &mut String, code: &str) {
    let code = visible(code);
    if code.trim().is_empty() {
        return;
    }
    // Backticks that touch would be read as one run.
    if out.ends_with('`') {
        out.push(' ');
    }
    let fence = "`".repeat(longest_backticks(&code) + 1);
    let padding = if code.contains('`') { " " } else { "" };
    out.extend([&fence, padding, &code, padding, &fence]);
}

fn push_escaped(out: &mut String, text: &str) {
    for (at, c) in text.char_indices() {
        let rest = &text[at + c.len_utf8()..];
        let starts_line = |before: &str| before.is_empty() || before.ends_with('\n');
        let is_markup = match c {
            '\\' | '`' | '*' | '[' | ']' | '<' | '>' | '&' | '~' | '|' => true,
            '_' => {
                !(out.ends_with(char::is_alphanumeric) && rest.starts_with(char::is_alphanumeric))
            }
            '#' | '-' | '+' | '=' => starts_line(out),
            '.' | ')' => {
                !starts_line(out) && starts_line(out.trim_end_matches(|c: char| c.is_ascii_digit()))
            }
            ':' => rest.starts_with("//") || starts_line(out),
            _ => false,
        };
        if is_markup {
            out.push('\\');
        }
        match c {
            // Indentation would start a code block, and an empty line would end the paragraph.
            _ if (c.is_whitespace() || is_invisible(c)) && starts_line(out) => {}
            '\n' => out.push(c),
            _ => out.push(if is_invisible(c) { ' ' } else { c }),
        }
    }
}

/// Whether a character could move a terminal's cursor or reorder the text around it.
pub fn is_invisible(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn visible(line: &str) -> String {
    line.replace(is_invisible, " ")
}

fn longest_backticks(text: &str) -> usize {
    text.split(|c| c != '`').map(str::len).max().unwrap_or(0)
}

fn paragraphs(parts: impl IntoIterator<Item = String>) -> String {
    Vec::from_iter(parts.into_iter().filter(|it| !it.is_empty())).join("\n\n")
}

fn list(items: impl Iterator<Item = String>, marker: &str) -> String {
    let indent = " ".repeat(marker.len());
    Vec::from_iter(items.map(|item| prefixed(&item, marker, &indent))).join("\n")
}

fn prefixed(text: &str, first: &str, later: &str) -> String {
    let prefixes = [first].into_iter().chain(std::iter::repeat(later));
    let lines = prefixes
        .zip(text.split('\n'))
        .map(|(prefix, line)| [prefix, line].concat().trim_end().to_owned());
    Vec::from_iter(lines).join("\n")
}
