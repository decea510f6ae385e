//! What both test binaries ask of the formatter.

use express_parser::ast::Schema;
use express_parser::{SourceFile, format, parse};

/// The `Debug` text of `schemas` without its spans, which look like `12..34`.
pub fn without_spans(schemas: &[Schema]) -> String {
    let text = format!("{schemas:?}");
    let pieces = text
        .split("..")
        .map(|piece| piece.trim_matches(|c: char| c.is_ascii_digit()));
    pieces.collect()
}

/// Formats `file`, and asserts that its tree and remarks survive and that the result is stable.
pub fn checked_format(file: &SourceFile) -> String {
    let text = format(file).unwrap_or_else(|error| panic!("{error}"));
    let formatted = SourceFile::new("formatted.exp", text.as_str());
    let contents = |file: &SourceFile| {
        let parsed = parse(file);
        let remarks = parsed
            .remarks
            .iter()
            .map(|remark| file.slice(remark.span).trim_end().to_owned());
        (without_spans(&parsed.schemas), remarks.collect::<Vec<_>>())
    };
    let (before, after) = (contents(file), contents(&formatted));
    assert!(before.0 == after.0, "the tree of {file:?} changed");
    assert_eq!(before.1, after.1, "the remarks of {file:?} changed");
    assert!(
        format(&formatted).unwrap() == text,
        "{file:?} is not stable"
    );
    text
}
