use std::ops::Range;

use express_parser::{Diagnostic, SourceFile, parse};

use crate::{Repair, RepairKind};

/// One listing. It has a line for each of the document's, so repairs keep line breaks.
pub(crate) struct ListingText {
    pub first_line: usize,
    pub text: String,
}

/// A replacement of part of a fragment.
pub(crate) struct Edit {
    pub range: Range<usize>,
    pub kind: RepairKind,
    pub replacement: String,
}

/// What makes a fragment a file, as far as its start goes.
const PREAMBLE: &str = "SCHEMA fragment;\n";

impl ListingText {
    /// What the parser says of the fragment, each with the range that it proposes to replace.
    pub fn diagnostics(&self) -> Vec<(Diagnostic, Range<usize>)> {
        let file = SourceFile::new("", format!("{PREAMBLE}{}\n", self.text));
        let located = |diagnostic: Diagnostic| {
            let span = diagnostic
                .suggestion
                .as_ref()
                .map_or(diagnostic.primary.span, |it| it.span)
                .range();
            let range = span.start.checked_sub(PREAMBLE.len())?..span.end - PREAMBLE.len();
            Some((diagnostic, range))
        };
        parse(&file)
            .diagnostics
            .into_iter()
            .filter_map(located)
            .collect()
    }

    /// Makes and lists `edits`, which are in order. One that overlaps the last is dropped.
    pub fn apply(&mut self, edits: Vec<Edit>, repairs: &mut Vec<Repair>) {
        let mut text = String::new();
        let (mut copied, mut line) = (0, self.first_line);
        for edit in edits {
            let Some(kept) = self.text.get(copied..edit.range.start) else {
                continue;
            };
            let before = &self.text[edit.range.clone()];
            line += kept.matches('\n').count();
            repairs.push(Repair::new(line, edit.kind, before, &edit.replacement));
            let line_breaks = before.matches('\n').count();
            line += line_breaks;
            text.extend([kept, &edit.replacement, &"\n".repeat(line_breaks)]);
            copied = edit.range.end;
        }
        self.text = text + &self.text[copied..];
    }
}

/// `text` with a `#` for every byte of its strings and remarks, so that offsets still agree.
///
/// A string ends with its line at the latest, because scans lose quotes.
pub(crate) fn code_only(text: &str) -> String {
    enum Within {
        Code,
        String,
        TailRemark,
        Remarks(usize),
    }
    let mut within = Within::Code;
    let mut code = String::with_capacity(text.len());
    for (at, c) in text.char_indices() {
        let was_code = matches!(within, Within::Code);
        within = match (within, c) {
            (Within::String | Within::TailRemark, '\n') | (Within::String, '\'') => Within::Code,
            (Within::Code, '\'') => Within::String,
            (Within::Code, '-') if text[at..].starts_with("--") => Within::TailRemark,
            (Within::Code, '(') if text[at..].starts_with("(*") => Within::Remarks(1),
            (Within::Remarks(depth), '(') if text[at..].starts_with("(*") => {
                Within::Remarks(depth + 1)
            }
            (Within::Remarks(1), ')') if text[..at].ends_with('*') => Within::Code,
            (Within::Remarks(depth), ')') if text[..at].ends_with('*') => {
                Within::Remarks(depth - 1)
            }
            (unchanged, _) => unchanged,
        };
        if c == '\n' || was_code && matches!(within, Within::Code) {
            code.push(c);
        } else {
            code.extend(std::iter::repeat_n('#', c.len_utf8()));
        }
    }
    code
}

/// The runs of letters, digits and underscores in `text`.
pub(crate) fn words(text: &str) -> impl Iterator<Item = Range<usize>> {
    let in_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + text[end..].find(in_word)?;
        end = text[start..]
            .find(|c| !in_word(c))
            .map_or(text.len(), |length| start + length);
        Some(start..end)
    })
}
