//! Why a model could not be read.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use express_catalogue::{Cache, Published};
use express_parser::Diagnostic;
use express_runtime::{Error, printable};

use super::candidates::Candidates;
use super::shelf::ShelvedSchema;
use crate::identifier::NamedSchema;

const MOST_LISTED: usize = 20;

/// Why a model could not be read. It displays as one line that says what to do.
#[derive(Clone, Debug)]
pub struct LoadError {
    message: String,
    diagnostics: Vec<Diagnostic>,
    missing: Option<&'static Published>,
}

impl LoadError {
    /// The schema's errors, if it has any, the first time that it is needed.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The published schema that the cache lacks, if that is the cause.
    pub fn missing(&self) -> Option<&'static Published> {
        self.missing
    }

    pub(super) fn because(reason: impl fmt::Display) -> Self {
        Self {
            message: printable(reason.to_string()),
            diagnostics: Vec::new(),
            missing: None,
        }
    }

    pub(super) fn in_file(self, path: &Path) -> Self {
        let message = printable(format!("{}: {}", path.display(), self.message));
        Self { message, ..self }
    }

    /// Other errors than diagnostics name their files themselves.
    pub(super) fn in_schema(self, path: &Path) -> Self {
        match self.diagnostics.is_empty() {
            true => self,
            false => self.in_file(path),
        }
    }

    pub(super) fn without_diagnostics(self) -> Self {
        Self {
            diagnostics: Vec::new(),
            ..self
        }
    }

    pub(super) fn unreadable(path: &Path, error: &Error) -> Self {
        match error {
            Error::Read { .. } => Self::because(error),
            _ => Self::because(error).in_file(path),
        }
    }

    pub(super) fn has_errors(mut diagnostics: Vec<Diagnostic>) -> Self {
        // The warnings are for the schema's author, who sees them with `check`.
        diagnostics.retain(Diagnostic::is_error);
        Self {
            diagnostics,
            ..Self::because("the schema has errors")
        }
    }

    pub(super) fn not_cached(edition: &'static Published) -> Self {
        Self::to_fetch(
            edition,
            format!("the schema for {} has not been downloaded", edition.title()),
        )
    }

    pub(super) fn damaged(edition: &'static Published, cache: &Cache) -> Self {
        let path = cache.path(edition);
        Self::to_fetch(
            edition,
            format!(
                "{} is damaged: its hash differs from the one in the catalogue",
                path.display()
            ),
        )
    }

    fn to_fetch(edition: &'static Published, cause: String) -> Self {
        Self {
            missing: Some(edition),
            ..Self::because(format!(
                "{cause}; add --fetch, or run: expressc schemas get {}",
                edition.name()
            ))
        }
    }

    pub(super) fn no_such_name(path: &Path) -> Self {
        let names = listed(Published::all().iter().map(Published::name));
        Self::because(format!(
            "cannot read {path:?}: it is not a file, a folder or a name in the catalogue; the \
             catalogue has {names}"
        ))
    }

    pub(super) fn none_of_given(named: &[NamedSchema<'_>], given: &[Arc<ShelvedSchema>]) -> Self {
        let wanted = if named.is_empty() {
            "no schema".into()
        } else {
            either(named)
        };
        let names = listed(given.iter().map(|it| it.schema.name()));
        Self::because(format!(
            "FILE_SCHEMA names {wanted}, which matches none of the {} schemas given with \
             --schema: {names}",
            given.len()
        ))
    }

    pub(super) fn no_schema(named: &[NamedSchema<'_>], candidates: &Candidates) -> Self {
        let mut sentences = vec![match named {
            [] => "the header names no schema; give its EXPRESS file, or its name in the catalogue, with --schema".into(),
            _ => format!(
                "schema {} was not found in the -I folders, EXPRESS_PATH, the shipped modules or \
                 the catalogue; give its EXPRESS file with --schema",
                either(named)
            ),
        }];
        sentences.extend(candidates.impostor());
        let mut built_in = (candidates.built_in)();
        // Those without an identifier are only there to be imported.
        built_in.sort_by_key(|it| it.object_identifier().is_none());
        let available = [
            (
                "In the -I folders and EXPRESS_PATH",
                listed(candidates.included_names()),
            ),
            (
                "In the catalogue",
                listed(Published::all().iter().map(Published::name)),
            ),
            (
                "In the shipped modules",
                listed(built_in.iter().map(|it| it.name())),
            ),
        ];
        let available = available.into_iter().filter(|(_, names)| !names.is_empty());
        sentences.extend(available.map(|(place, names)| format!("{place}: {names}")));
        Self::because(sentences.join(". "))
    }
}

fn either(named: &[NamedSchema<'_>]) -> String {
    Vec::from_iter(named.iter().map(|it| it.name)).join(" or ")
}

fn listed<'n>(names: impl IntoIterator<Item = &'n str>) -> String {
    let mut seen = std::collections::HashSet::new();
    let names: Vec<_> = (names.into_iter())
        .filter(|it| seen.insert(it.to_ascii_lowercase()))
        .collect();
    match names.split_at_checked(MOST_LISTED) {
        Some((shown, [_, rest @ ..])) => {
            format!("{} and {} more", shown.join(", "), rest.len() + 1)
        }
        _ => names.join(", "),
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for LoadError {}
