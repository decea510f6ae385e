//! How a command ends.

use std::path::Path;
use std::process::ExitCode;

use express_parser::Diagnostic;

/// The exit status. Of several, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Clean = 0,
    ErrorsFound = 1,
    CouldNotRun = 2,
}

impl Status {
    pub fn of(diagnostics: &[Diagnostic]) -> Self {
        let status = |error: &Diagnostic| match error.code {
            express_parser::codes::LIMIT | "depth-limit" => Self::CouldNotRun,
            _ => Self::ErrorsFound,
        };
        diagnostics
            .iter()
            .filter(|diagnostic| diagnostic.is_error())
            .map(status)
            .max()
            .unwrap_or(Self::Clean)
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

/// Why a command could not run.
#[derive(Clone, Debug)]
pub struct Failure(pub String);

impl Failure {
    pub fn in_file(self, path: &Path) -> Self {
        Self(format!("{}: {}", path.display(), self.0))
    }
}

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self(error.to_string())
    }
}
