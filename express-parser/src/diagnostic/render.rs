//! Diagnostics as text, through `annotate-snippets`.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Padding, Patch, Renderer, Snippet};

use super::{Diagnostic, Label, Severity, Style};
use crate::{SourceFile, Span};

/// The most characters shown before a span, of it, and after it.
const CONTEXT: usize = 100;
const MESSAGE_LENGTH: usize = 1000;
const ELLIPSIS: &str = "...";

pub(super) fn render(diagnostic: &Diagnostic, style: Style) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
    };
    let title = level
        .primary_title(printable(&diagnostic.message))
        .id(diagnostic.code);
    let mut main = labelled(
        Group::with_title(title),
        &diagnostic.primary,
        &diagnostic.primary.message,
    );
    if let Some(help) = &diagnostic.help {
        main = main.element(Level::HELP.message(printable(help)));
    }
    let mut groups = vec![main];
    for label in &diagnostic.related {
        let title = Level::NOTE.secondary_title(printable(&label.message));
        groups.push(labelled(Group::with_title(title), label, ""));
    }
    if let Some(suggestion) = &diagnostic.suggestion {
        let excerpt = Excerpt::new(&diagnostic.primary.file, suggestion.span);
        let patch = Patch::new(excerpt.span, printable(&suggestion.replacement));
        let title = Level::HELP.secondary_title(printable(&suggestion.message));
        let snippet = Snippet::source(excerpt.text)
            .line_start(excerpt.line)
            .patch(patch);
        groups.push(Group::with_title(title).element(snippet));
    }
    let renderer = match style {
        Style::Plain => Renderer::plain(),
        Style::Colored => Renderer::styled(),
    };
    renderer.render(&groups)
}

fn labelled<'a>(group: Group<'a>, label: &Label, words: &str) -> Group<'a> {
    let excerpt = Excerpt::new(&label.file, label.span);
    let path = printable(&label.file.path().to_string_lossy());
    let words = (!words.is_empty()).then(|| printable(words));
    let snippet = Snippet::source(excerpt.text)
        .line_start(excerpt.line)
        .annotation(AnnotationKind::Primary.span(excerpt.span).label(words));
    if !excerpt.starts_mid_line {
        return group.element(snippet.path(path));
    }
    // The renderer would count the column from the cut.
    let position = label.file.position(label.span.start);
    let origin = Origin::path(path)
        .line(position.line)
        .char_column(position.column);
    group.element(origin).element(Padding).element(snippet)
}

/// The first line of a span, cut to size and made printable.
struct Excerpt {
    text: String,
    span: Range<usize>,
    line: usize,
    starts_mid_line: bool,
}

impl Excerpt {
    fn new(file: &SourceFile, span: Span) -> Self {
        let start = file.character_start(span.start);
        let end = file.character_start(span.end).max(start);
        let (line, line_start) = file.line_at(start);
        let in_line = |c: &char| !matches!(c, '\n' | '\r');

        let before = &file.text()[line_start..start];
        let cut = before.char_indices().rev().nth(CONTEXT).map(|(at, _)| at);
        let mut text = String::from(if cut.is_some() { ELLIPSIS } else { "" });
        text.extend(before[cut.unwrap_or(0)..].chars().map(neutral));

        let first = text.len();
        let mut shown = start;
        for c in file.text()[start..end]
            .chars()
            .take_while(in_line)
            .take(CONTEXT)
        {
            shown += c.len_utf8();
            text.push(neutral(c));
        }
        let span = first..text.len();

        let mut after = file.text()[shown..].chars().take_while(in_line);
        text.extend(after.by_ref().take(CONTEXT).map(neutral));
        if after.next().is_some() {
            text.push_str(ELLIPSIS);
        }
        Self {
            text,
            span,
            line,
            starts_mid_line: cut.is_some(),
        }
    }
}

fn printable(text: &str) -> String {
    let mut characters = text.chars();
    let mut shown: String = characters
        .by_ref()
        .take(MESSAGE_LENGTH)
        .map(neutral)
        .collect();
    if characters.next().is_some() {
        shown.push_str(ELLIPSIS);
    }
    shown
}

/// Replaces what would move the cursor, start an escape sequence or reorder the line.
fn neutral(c: char) -> char {
    match c {
        '\t' => c,
        '\n' | '\r' => ' ',
        '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}
