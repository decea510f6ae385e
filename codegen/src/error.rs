//! Why no code was generated.

use std::path::PathBuf;
use std::{fmt, io};

use crate::Diagnostic;

/// Why no code was generated. `Debug` gives the rendered message, since that is what a failing
/// build script prints.
#[derive(thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An input could not be read or found, or a lint's code is wrong.
    #[error(transparent)]
    Input(#[from] express_semantics::Error),
    /// The schemas have errors. These are all the diagnostics, warnings included.
    #[error("{}", errors(.0))]
    Invalid(Vec<Diagnostic>),
    /// A name given to [`Builder::only`](crate::Builder::only) is that of no entity.
    #[error("no entity is named {0:?}")]
    UnknownEntity(String),
    /// [`Builder::alias`](crate::Builder::alias) was given, but the sources do not hold exactly one schema.
    #[error("the alias {0:?} needs sources with exactly one schema")]
    AmbiguousAlias(String),
    /// [`Builder::compile`](crate::Builder::compile) was called outside a build script.
    #[error("OUT_DIR is not set: call `compile` from a build script, or use `generate`")]
    NoOutDir,
    /// The generated file could not be written.
    #[error("cannot write {path:?}: {source}")]
    #[non_exhaustive]
    Output {
        /// The file.
        path: PathBuf,
        /// What the system said.
        source: io::Error,
    },
    /// The generator failed on a valid schema, which is a fault of this crate.
    #[error("the generator failed: {0}")]
    Internal(String),
    /// A name given to [`Builder::functions`](crate::Builder::functions) is that of no function or constant.
    #[error("no FUNCTION or CONSTANT is named {0:?}")]
    UnknownFunction(String),
}

fn errors(diagnostics: &[Diagnostic]) -> String {
    let errors: Vec<_> = diagnostics
        .iter()
        .filter(|it| it.is_error())
        .map(Diagnostic::to_string)
        .collect();
    let plural = if errors.len() == 1 { "" } else { "s" };
    format!(
        "the schemas have {} error{plural}\n\n{}",
        errors.len(),
        errors.join("\n\n")
    )
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
