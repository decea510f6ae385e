use express_parser::{Diagnostic, SourceFile, Span, Style};

use crate::file;

#[test]
fn control_characters_never_reach_the_output() {
    let file = SourceFile::new("a\u{1b}[2J.exp", "x \u{1b}[31m \u{7} \u{202e} y");
    let span = Span::new(0, 1);
    let diagnostic = Diagnostic::error("test", "one\ncargo:two\u{9b}", &file, span)
        .with_help("\r")
        .with_suggestion("\u{0}", span, "\u{1b}");
    let text = diagnostic.render(Style::Plain);
    assert!(
        !text.contains(|c: char| c.is_control() && c != '\n' || c == '\u{202e}'),
        "{text:?}"
    );
    assert!(!text.contains("\ncargo:"));
    assert!(diagnostic.render(Style::Colored).contains("\u{1b}["));
}

#[test]
fn a_long_line_is_cut_and_keeps_its_column() {
    let file = file(&format!(
        "\n{}here{}",
        "é".repeat(50_000),
        "z".repeat(50_000)
    ));
    let other = SourceFile::new("other.exp", "there");
    let diagnostic = Diagnostic::error("test", "m", &file, Span::new(100_001, 100_005))
        .with_related("see", &other, Span::new(1, 2));
    for style in [Style::Plain, Style::Colored] {
        let text = diagnostic.render(style);
        assert!(
            text.len() < 1500
                && text.contains("test.exp:2:50001")
                && text.contains("other.exp:1:2"),
            "{text}"
        );
    }
}

#[test]
fn a_span_that_does_not_fit_the_file_still_renders() {
    for span in [Span::new(1, 3), Span::new(4, 2), Span::new(90, 99)] {
        let diagnostic =
            Diagnostic::warning("test", "m", &file("éé\n"), span).with_suggestion("s", span, "x");
        assert!(diagnostic.to_string().starts_with("warning[test]: m"));
    }
}
