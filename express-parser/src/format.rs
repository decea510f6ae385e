use std::fmt;

use crate::encoding::with_line_feeds;
use crate::parser::parse_keeping_tokens;
use crate::print::print_file;
use crate::{Diagnostic, Limits, SourceFile};

/// A wrapped line can leave a remark at the end of a line, where it then holds the break. Breaks are
/// only ever gained in this way, so repeating settles, in practice at once.
const MOST_ROUNDS: usize = 8;

/// Lays a file out in the standard style, within 100 columns where names and strings allow.
///
/// The result has the same syntax tree and every remark, and formatting it again changes nothing.
/// It has LF line ends; [`SourceFile::encode`] gives the bytes to write back.
///
/// ```
/// use express_parser::{SourceFile, format};
///
/// let file = SourceFile::new("a.exp", "schema a; type t=real; -- metres\nend_type; end_schema;");
/// assert_eq!(format(&file)?, "SCHEMA a;\n\nTYPE t = REAL; -- metres\nEND_TYPE;\n\nEND_SCHEMA;\n");
/// # Ok::<(), express_parser::FormatError>(())
/// ```
///
/// # Errors
///
/// When parsing the file gives any error.
pub fn format(file: &SourceFile) -> Result<String, FormatError> {
    format_with_limits(file, Limits::default())
}

/// Formats a file as [`format()`] does, within other limits.
///
/// # Errors
///
/// When parsing the file gives any error.
pub fn format_with_limits(file: &SourceFile, limits: Limits) -> Result<String, FormatError> {
    let mut file = match file.text().contains('\r') {
        true => SourceFile::new(file.path(), with_line_feeds(file.text())),
        false => file.clone(),
    };
    for _ in 0..MOST_ROUNDS {
        let (parsed, tokens) = parse_keeping_tokens(&file, limits);
        if parsed.has_errors() {
            let diagnostics = parsed
                .diagnostics
                .into_iter()
                .filter(Diagnostic::is_error)
                .collect();
            return Err(FormatError { diagnostics });
        }
        let text = print_file(&file, &parsed, &tokens);
        if text == file.text() {
            break;
        }
        file = SourceFile::new(file.path(), text);
    }
    Ok(file.text().to_owned())
}

/// A file was not formatted, because it does not parse.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FormatError {
    diagnostics: Vec<Diagnostic>,
}

impl FormatError {
    /// The errors in the file; at least one.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl fmt::Display for FormatError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rendered: Vec<_> = self.diagnostics.iter().map(Diagnostic::to_string).collect();
        f.write_str(&rendered.join("\n\n"))
    }
}

impl std::error::Error for FormatError {}
