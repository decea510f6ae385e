//! The diagnostic that every stage of the compiler reports.

mod render;

use std::fmt;

use crate::{Position, SourceFile, Span};

/// An error or a warning, with all that is needed to show it.
///
/// `Display` gives the source lines with carets, without colour.
///
/// ```
/// use express_parser::{SourceFile, codes, parse};
///
/// let parsed = parse(&SourceFile::new("a.exp", "SCHEMA a;\nEND SCHEMA;"));
/// let error = &parsed.diagnostics[0];
/// assert_eq!((error.code, error.position().line), (codes::SPLIT_KEYWORD, 2));
/// assert!(error.to_string().contains("a.exp:2:1"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether this stops compilation.
    pub severity: Severity,
    /// The kind of mistake, in kebab case. Codes do not change between releases.
    pub code: &'static str,
    /// One line that says what is wrong.
    pub message: String,
    /// Where it is wrong.
    pub primary: Label,
    /// Other places that explain it, in any file.
    pub related: Vec<Label>,
    /// Advice in words.
    pub help: Option<String>,
    /// An edit to the primary label's file that would mend it.
    pub suggestion: Option<Suggestion>,
}

/// How much a diagnostic matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// Suspect, but it compiles.
    Warning,
    /// It cannot be compiled.
    Error,
}

/// A stretch of a file, with words to print beside it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// The file.
    pub file: SourceFile,
    /// The stretch to underline.
    pub span: Span,
    /// The words, which may be empty.
    pub message: String,
}

/// A proposed edit.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Suggestion {
    /// What the edit does.
    pub message: String,
    /// The text to replace; empty for an insertion.
    pub span: Span,
    /// The text to put there.
    pub replacement: String,
}

/// How [`Diagnostic::render`] decorates its text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Style {
    /// No escape sequences.
    #[default]
    Plain,
    /// ANSI colours.
    Colored,
}

// For the later stages of the compiler.
#[doc(hidden)]
impl Diagnostic {
    /// A diagnostic at `span` in `file`.
    pub fn new(
        severity: Severity,
        code: &'static str,
        message: impl Into<String>,
        file: &SourceFile,
        span: Span,
    ) -> Self {
        Self {
            severity,
            code,
            message: message.into(),
            primary: Label {
                file: file.clone(),
                span,
                message: String::new(),
            },
            related: Vec::new(),
            help: None,
            suggestion: None,
        }
    }

    /// An error at `span` in `file`.
    pub fn error(
        code: &'static str,
        message: impl Into<String>,
        file: &SourceFile,
        span: Span,
    ) -> Self {
        Self::new(Severity::Error, code, message, file, span)
    }

    /// A warning at `span` in `file`.
    pub fn warning(
        code: &'static str,
        message: impl Into<String>,
        file: &SourceFile,
        span: Span,
    ) -> Self {
        Self::new(Severity::Warning, code, message, file, span)
    }

    /// Sets the words beside the caret.
    #[must_use]
    pub fn with_label(mut self, message: impl Into<String>) -> Self {
        self.primary.message = message.into();
        self
    }

    /// Points at another place as well.
    #[must_use]
    pub fn with_related(
        mut self,
        message: impl Into<String>,
        file: &SourceFile,
        span: Span,
    ) -> Self {
        self.related.push(Label {
            file: file.clone(),
            span,
            message: message.into(),
        });
        self
    }

    /// Sets the advice.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// Proposes to replace `span`, in the primary label's file.
    #[must_use]
    pub fn with_suggestion(
        mut self,
        message: impl Into<String>,
        span: Span,
        replacement: impl Into<String>,
    ) -> Self {
        self.suggestion = Some(Suggestion {
            message: message.into(),
            span,
            replacement: replacement.into(),
        });
        self
    }
}

impl Diagnostic {
    /// Whether the severity is [`Severity::Error`].
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// The line and column of the primary label.
    pub fn position(&self) -> Position {
        self.primary.file.position(self.primary.span.start)
    }

    /// The message and the source lines, safe to write to a terminal: control characters are
    /// replaced and long lines are cut. There is no final line break.
    pub fn render(&self, style: Style) -> String {
        render::render(self, style)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(Style::Plain))
    }
}

impl std::error::Error for Diagnostic {}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Warning => "warning",
            Self::Error => "error",
        })
    }
}
