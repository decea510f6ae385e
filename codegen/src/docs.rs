//! Doc comments. Text from a schema stays text: it cannot end the comment or become a doctest.

use express_semantics::remarks::{Block, Description, Link, escape_markdown};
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
    /// Starts with what the schema says, if it says anything. A link in it is only text.
    pub(crate) fn new(description: &Description) -> Self {
        Self::default().description(description, |_| None)
    }

    /// What the schema says and our own summary. Rustdoc lists an item by its first paragraph, which
    /// must not be a note.
    pub(crate) fn described(
        description: &Description,
        summary: String,
        destination: impl Fn(&Link) -> Option<String>,
    ) -> Self {
        let doc = Self::default();
        match description.blocks.first() {
            Some(Block::Paragraph(_)) => {
                doc.description(description, destination).paragraph(summary)
            }
            _ => doc.paragraph(summary).description(description, destination),
        }
    }

    /// Adds what the schema says, if it says anything.
    pub(crate) fn description(
        mut self,
        description: &Description,
        destination: impl Fn(&Link) -> Option<String>,
    ) -> Self {
        let markdown = description.to_markdown(destination);
        if !self.lines.is_empty() && !markdown.is_empty() {
            self.lines.push(String::new());
        }
        self.lines.extend(markdown.lines().map(String::from));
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
        true => escape_markdown(&line),
        false => format!("`{line}`"),
    }
}
