//! Why schemas could not be loaded.

use std::fmt;

use express_semantics::Diagnostic;

/// Why schemas could not be loaded. `Debug` gives the same text as `Display`.
#[derive(thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An input could not be read or found.
    #[error(transparent)]
    Input(#[from] express_semantics::Error),
    /// The schemas have errors. These are all the diagnostics, warnings included.
    #[error("{}", errors(.0))]
    Invalid(Vec<Diagnostic>),
}

fn errors(diagnostics: &[Diagnostic]) -> String {
    let errors = diagnostics
        .iter()
        .filter(|diagnostic| diagnostic.is_error());
    errors
        .map(Diagnostic::to_string)
        .collect::<Vec<_>>()
        .join("\n\n")
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
