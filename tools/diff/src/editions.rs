//! The entry points: reading both editions, each with its own imports.

use std::fs;
use std::path::{Path, PathBuf};

use express_semantics::{Checker, DUPLICATE_SCHEMA, Diagnostic, Origin, is_listed};

use crate::view::Edition;
use crate::{Error, Report, Side, roots};

/// Compares the schemas that two checkers are given.
///
/// Schemas of one name are compared with each other. So are two that are left over, one on each side.
///
/// # Errors
///
/// If an edition cannot be read, has errors or has no schema.
pub fn compare(old: &Checker, new: &Checker) -> Result<Report, Error> {
    Ok(roots::compare(
        &load(old, Side::Old)?,
        &load(new, Side::New)?,
    ))
}

fn load(checker: &Checker, side: Side) -> Result<Edition, Error> {
    // Rules are wanted as they are written, with no pass run on them.
    let outcome = checker.clone().for_diagnostics_only().check();
    let outcome = outcome.map_err(|source| Error::Unreadable { side, source })?;
    let mut diagnostics = outcome.diagnostics;
    let Some(program) = outcome.program else {
        diagnostics.retain(Diagnostic::is_error);
        return Err(Error::Invalid { side, diagnostics });
    };
    if !program.schemas().any(|it| it.1.origin == Origin::Source) {
        return Err(Error::Empty(side));
    }
    diagnostics.retain(|it| it.code == DUPLICATE_SCHEMA);
    Ok(Edition::new(program, diagnostics))
}

/// Two editions on disk, each a file or a folder.
///
/// Each looks for its imports beside itself, then in the include folders that hold it, then in those
/// that hold neither edition. Only if one is still missing does it look in the folders below itself,
/// and in those that hold the other edition.
///
/// ```no_run
/// let report = express_diff::Editions::new("v1/gears/arm.exp", "v2/gears/arm.exp")
///     .include("v1")
///     .include("v2")
///     .compare()?;
/// print!("{report}");
/// # Ok::<(), express_diff::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Editions {
    old: PathBuf,
    new: PathBuf,
    includes: Vec<PathBuf>,
    schema: Option<String>,
    checker: Checker,
}

impl Editions {
    /// The editions at these paths.
    pub fn new(old: impl Into<PathBuf>, new: impl Into<PathBuf>) -> Self {
        Self {
            old: old.into(),
            new: new.into(),
            includes: Vec::new(),
            schema: None,
            checker: Checker::new(),
        }
    }

    /// Searches a folder, at any depth, for imported schemas.
    pub fn include(mut self, folder: impl Into<PathBuf>) -> Self {
        self.includes.push(folder.into());
        self
    }

    /// Compares only the schema of this name, with its imports. Errors in other files then do not matter.
    pub fn schema(self, name: impl Into<String>) -> Self {
        let schema = Some(name.into());
        Self { schema, ..self }
    }

    /// Starts both editions from this checker, for its limits and settings.
    pub fn checker(self, checker: Checker) -> Self {
        Self { checker, ..self }
    }

    /// Reads and compares them.
    ///
    /// # Errors
    ///
    /// As for [`compare`].
    pub fn compare(&self) -> Result<Report, Error> {
        let old = self.load(&self.old, &self.new, Side::Old)?;
        let new = self.load(&self.new, &self.old, Side::New)?;
        Ok(roots::compare(&old, &new))
    }

    fn load(&self, path: &Path, other: &Path, side: Side) -> Result<Edition, Error> {
        let mut checker = match &self.schema {
            Some(name) => self.checker.clone().include(path).schema(name),
            None => self.checker.clone().source(path),
        };
        if !holds(other, path) {
            checker = checker.exclude(other);
        }
        let (own, rest): (Vec<_>, Vec<_>) = self.includes.iter().partition(|it| holds(it, path));
        let (others, shared): (Vec<_>, Vec<_>) = rest.into_iter().partition(|it| holds(it, other));
        let beside = siblings(path).filter(|it| !holds(other, it));
        let first = beside.chain(own.into_iter().chain(shared).cloned());
        let checker = first.fold(checker, Checker::include);
        match load(&checker, side) {
            Err(Error::Invalid { diagnostics, .. })
                if diagnostics.iter().any(|it| it.code == "unknown-schema") =>
            {
                let below = path.is_file().then(|| folder_of(path));
                let last = below.into_iter().chain(others.into_iter().map(|it| &**it));
                load(&last.fold(checker, Checker::include), side)
            }
            result => result,
        }
    }
}

/// Whether `inner` is `outer`, or lies in it at any depth.
fn holds(outer: &Path, inner: &Path) -> bool {
    let paths = fs::canonicalize(outer)
        .ok()
        .zip(fs::canonicalize(inner).ok());
    paths.is_some_and(|(outer, inner)| inner.starts_with(outer))
}

fn folder_of(file: &Path) -> &Path {
    let parent = file.parent().filter(|it| !it.as_os_str().is_empty());
    parent.unwrap_or(Path::new("."))
}

/// The EXPRESS files in the folder of a file, in order of name.
fn siblings(path: &Path) -> impl Iterator<Item = PathBuf> {
    let entries = path.is_file().then(|| fs::read_dir(folder_of(path)).ok());
    let entries = entries.flatten().into_iter().flatten().flatten();
    let mut files = Vec::from_iter(entries.map(|it| path.with_file_name(it.file_name())));
    files.retain(|it| is_listed(it, "exp") && it.is_file());
    files.sort();
    files.into_iter()
}
