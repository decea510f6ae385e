//! Diagnostics as text, through `annotate-snippets`.

use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Level, Patch, Renderer, Snippet};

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
    let mut origins = Vec::new();
    let title = level
        .primary_title(printable(&diagnostic.message))
        .id(diagnostic.code);
    let primary = &diagnostic.primary;
    let mut main = title.element(snippet(primary, &primary.message, &mut origins));
    if let Some(help) = &diagnostic.help {
        main = main.element(Level::HELP.message(printable(help)));
    }
    let mut groups = vec![main];
    for label in &diagnostic.related {
        let title = Level::NOTE.secondary_title(printable(&label.message));
        groups.push(title.element(snippet(label, "", &mut origins)));
    }
    if let Some(suggestion) = &diagnostic.suggestion {
        let excerpt = Excerpt::new(&primary.file, suggestion.span);
        let patch = Patch::new(excerpt.span, printable(&suggestion.replacement));
        let title = Level::HELP.secondary_title(printable(&suggestion.message));
        groups.push(
            title.element(
                Snippet::source(excerpt.text)
                    .line_start(excerpt.line)
                    .patch(patch),
            ),
        );
    }
    let renderer = match style {
        Style::Plain => Renderer::plain(),
        Style::Colored => Renderer::styled(),
    };
    with_true_origins(&renderer.render(&groups), &origins)
}

/// A `path:line:column` as the renderer writes it, counting from where a long line was cut, and
/// as it should be.
struct RenderedOrigin {
    rendered: String,
    actual: String,
}

fn snippet<'a>(
    label: &Label,
    words: &str,
    origins: &mut Vec<RenderedOrigin>,
) -> Snippet<'a, Annotation<'a>> {
    let excerpt = Excerpt::new(&label.file, label.span);
    let path = printable(&label.file.path().to_string_lossy());
    let column = excerpt.text[..excerpt.span.start].chars().count() + 1;
    origins.push(RenderedOrigin {
        rendered: format!("{path}:{}:{column}", excerpt.line),
        actual: format!("{path}:{}", label.file.position(label.span.start)),
    });
    let words = (!words.is_empty()).then(|| printable(words));
    Snippet::source(excerpt.text)
        .path(path)
        .line_start(excerpt.line)
        .annotation(AnnotationKind::Primary.span(excerpt.span).label(words))
}

fn with_true_origins(mut rest: &str, origins: &[RenderedOrigin]) -> String {
    let mut text = String::new();
    for origin in origins {
        if let Some((before, after)) = rest.split_once(&origin.rendered) {
            text.extend([before, &origin.actual]);
            rest = after;
        }
    }
    text + rest
}

/// The first line of a span, cut to size and made printable.
struct Excerpt {
    text: String,
    span: Range<usize>,
    line: usize,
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
        Self { text, span, line }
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
