//! Doc comments. Text from a schema stays text: it cannot end the comment, link or become a doctest.

use express_semantics::text::is_invisible;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

/// Joins the lines of a comment until it has been formatted, which is much faster for one attribute than
/// for many. No text of a schema keeps a control character.
pub(crate) const DOC_BREAK: &str = "\u{1}";

/// Paragraphs of Markdown.
#[derive(Default)]
pub(crate) struct DocComment {
    lines: Vec<String>,
}

impl DocComment {
    /// Starts with the schema's remark, if there is one.
    pub(crate) fn new(remark: Option<&str>) -> Self {
        Self::default().remark(remark)
    }

    /// Adds a remark of the schema, if there is one.
    pub(crate) fn remark(mut self, remark: Option<&str>) -> Self {
        let mut lines = remark.unwrap_or_default().trim().lines().peekable();
        if !self.lines.is_empty() && lines.peek().is_some() {
            self.lines.push(String::new());
        }
        (self.lines).extend(lines.map(|line| escaped(line.replace(is_invisible, " ").trim())));
        self
    }

    /// Adds a paragraph of our own.
    pub(crate) fn paragraph(mut self, markdown: impl Into<String>) -> Self {
        if !self.lines.is_empty() {
            self.lines.push(String::new());
        }
        self.lines.push(markdown.into());
        self
    }

    /// Adds lines of our own under a heading, if there are any.
    pub(crate) fn section(self, heading: &str, lines: Vec<String>) -> Self {
        if lines.is_empty() {
            return self;
        }
        let mut doc = self.paragraph(format!("# {heading}"));
        doc.lines.push(String::new());
        doc.lines.extend(lines);
        doc
    }

    /// Adds a paragraph of our own where the schema has no remark.
    pub(crate) fn or(self, markdown: impl Into<String>) -> Self {
        if self.lines.is_empty() {
            self.paragraph(markdown)
        } else {
            self
        }
    }

    /// Adds EXPRESS text, whose later lines still have the indentation of their file.
    pub(crate) fn express(self, text: &str) -> Self {
        let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
        let fence = "`".repeat(3.max(longest_run + 1));
        let mut doc = self.paragraph(format!("{fence}text"));
        let lines: Vec<_> = text
            .lines()
            .map(|line| line.replace('\t', "  ").replace(is_invisible, " "))
            .collect();
        let indentation = |line: &String| line.len() - line.trim_start_matches(' ').len();
        let later = lines.iter().skip(1).filter(|line| !line.trim().is_empty());
        let margin = later.map(indentation).min().unwrap_or(0);
        let is_block = lines
            .last()
            .is_some_and(|last| last.trim_start().to_ascii_uppercase().starts_with("END_"));
        let margin = if is_block {
            margin
        } else {
            margin.saturating_sub(2)
        };
        doc.lines.extend(
            lines
                .iter()
                .map(|line| line[margin.min(indentation(line))..].trim_end().to_owned()),
        );
        doc.lines.push(fence);
        doc
    }
}

impl ToTokens for DocComment {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        if !self.lines.is_empty() {
            let text = format!(" {}", self.lines.join(DOC_BREAK));
            tokens.extend(quote!(#[doc = #text]));
        }
    }
}

/// EXPRESS text as code on one line, also inside a table.
pub(crate) fn code_span(text: &str) -> String {
    let line = text.replace(|c| is_invisible(c) || c == '\n' || c == '\t', " ");
    match line.contains(['`', '|']) {
        true => escaped_plain(&line),
        false => format!("`{line}`"),
    }
}

/// One line that Markdown shows as it is, but for names between backticks, which stay code.
fn escaped(line: &str) -> String {
    let parts: Vec<_> = line.split('`').collect();
    let is_name = |part: &&str| {
        !part.is_empty()
            && part
                .chars()
                .all(|c| c.is_ascii_alphanumeric() || "_.".contains(c))
    };
    let inner = parts.get(1..parts.len() - 1).unwrap_or_default();
    if parts.len() % 2 == 0 || inner.contains(&"") || !inner.iter().step_by(2).all(is_name) {
        return escaped_plain(line);
    }
    let shown = parts.iter().enumerate().map(|(at, part)| {
        if at % 2 == 0 {
            escaped_plain(part)
        } else {
            (*part).to_owned()
        }
    });
    shown.collect::<Vec<_>>().join("`")
}

fn escaped_plain(line: &str) -> String {
    let marker = line.find(|c: char| !c.is_ascii_digit());
    let mut safe = String::with_capacity(line.len());
    for (at, c) in line.char_indices() {
        let is_in_word = || {
            line[..at].ends_with(char::is_alphanumeric)
                && line[at + 1..].starts_with(char::is_alphanumeric)
        };
        let is_markup = match c {
            '\\' | '`' | '*' | '[' | ']' | '<' | '>' | '&' | '~' | '|' => true,
            '_' => !is_in_word(),
            '#' | '-' | '+' | '=' => at == 0,
            '.' | ')' => at > 0 && marker == Some(at),
            ':' => line[at + 1..].starts_with("//"),
            _ => false,
        };
        if is_markup {
            safe.push('\\');
        }
        safe.push(c);
    }
    safe
}
