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
/// Each looks for its imports beside itself, then in its own include folders, and then in the shared
/// ones. An include folder is an edition's own if it holds only that edition, or lies on its side of the
/// folder that holds both. Only if an import is still missing does it look in the other edition's,
/// with a warning, and last in the folders below itself.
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
        let includes = self.includes.iter().map(PathBuf::as_path);
        let (own, rest): (Vec<_>, Vec<_>) = includes.partition(|it| is_own(it, path, other));
        let (others, shared): (Vec<_>, Vec<_>) =
            rest.into_iter().partition(|it| is_own(it, other, path));

        let checker = match &self.schema {
            Some(name) => self.checker.clone().include(path).schema(name),
            None => self.checker.clone().source(path),
        };
        let excluded = Some(other).filter(|it| !holds(it, path));
        let checker = excluded.into_iter().fold(checker, Checker::exclude);
        let beside = siblings(path).filter(|it| !holds(other, it));
        let checker = beside.fold(checker, Checker::include);
        let near = own
            .into_iter()
            .chain(shared)
            .fold(checker, Checker::include);
        let far = others.iter().copied().fold(near.clone(), Checker::include);
        let apart = |checker| {
            branch(other, path)
                .into_iter()
                .fold(checker, Checker::exclude)
        };

        let mut result = load(&apart(near), side);
        let first_missing = missing_import(&result).cloned();
        for wider in [far.clone(), apart(far.include(home(path)))] {
            if missing_import(&result).is_some() {
                result = load(&wider, side);
            }
        }
        if let (Ok(edition), Some(missing)) = (&mut result, first_missing) {
            let borrowed = borrowed_import(edition, &missing, &others);
            edition.warnings.extend(borrowed);
        }
        result
    }
}

/// Whether an include folder belongs to the edition at `path`, and not to the one at `other`.
fn is_own(folder: &Path, path: &Path, other: &Path) -> bool {
    let is_inside = holds(home(path), folder) && !holds(home(path), other);
    is_inside || branch(path, other).is_some_and(|it| holds(&it, folder))
}

/// A warning, if an import that was `missing` has come from one of the other edition's folders.
fn borrowed_import(
    edition: &Edition,
    missing: &Diagnostic,
    others: &[&Path],
) -> Option<Diagnostic> {
    let (file, span) = (&missing.primary.file, missing.primary.span);
    let schema = &edition.program[edition.program.schema_named(file.slice(span))?];
    let folder = others.iter().find(|it| holds(it, schema.source.path()))?;
    let message = format!(
        "both editions take their imports from {}, so changes in those are not found",
        folder.display()
    );
    let warning = Diagnostic::warning(DUPLICATE_SCHEMA, message, file, span);
    Some(warning.with_help("if this edition has a library of its own, give that with `-I` too"))
}

fn missing_import(result: &Result<Edition, Error>) -> Option<&Diagnostic> {
    let Err(Error::Invalid { diagnostics, .. }) = result else {
        return None;
    };
    diagnostics.iter().find(|it| it.code == "unknown-schema")
}

/// Whether `inner` is `outer`, or lies in it at any depth.
fn holds(outer: &Path, inner: &Path) -> bool {
    let paths = fs::canonicalize(outer)
        .ok()
        .zip(fs::canonicalize(inner).ok());
    paths.is_some_and(|(outer, inner)| inner.starts_with(outer))
}

/// The highest folder that holds `path` and not `other`: `v1` for `v1/a/x.exp` and `v2/a/x.exp`.
fn branch(path: &Path, other: &Path) -> Option<PathBuf> {
    let whole = fs::canonicalize(path)
        .ok()
        .filter(|_| !holds(other, path))?;
    let apart = whole.ancestors().take_while(|it| !holds(it, other));
    apart.last().map(Path::to_owned)
}

/// A folder itself, or the folder of a file.
fn home(path: &Path) -> &Path {
    match path.parent() {
        Some(parent) if !path.is_dir() && parent.as_os_str().is_empty() => Path::new("."),
        Some(parent) if !path.is_dir() => parent,
        _ => path,
    }
}

/// The EXPRESS files in the folder of a file, in order of name.
fn siblings(path: &Path) -> impl Iterator<Item = PathBuf> {
    let entries = path.is_file().then(|| fs::read_dir(home(path)).ok());
    let entries = entries.flatten().into_iter().flatten().flatten();
    let mut files = Vec::from_iter(entries.map(|it| path.with_file_name(it.file_name())));
    files.retain(|it| is_listed(it, "exp") && it.is_file());
    files.sort();
    files.into_iter()
}
