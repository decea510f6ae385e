//! Mapping files that lie beside a source file, and are not sources themselves.
//!
//! Nobody asked for them, so they never fail a build and never bring another schema into it.

use std::path::{Path, PathBuf};
use std::{fmt, fs};

use express_mapping::compiler::{Outcome, check};
use express_semantics::{Origin, Program, SourceFile, is_listed};

use crate::Checker;

pub(crate) struct MappingsBeside {
    /// The sources that are files of schemas.
    pub listings: Vec<PathBuf>,
    pub files: Vec<PathBuf>,
    /// Whether a mapping file that is added later could change anything.
    pub are_wanted: bool,
    pub left_out: Vec<LeftOut>,
}

pub(crate) struct LeftOut {
    file: PathBuf,
    reason: String,
}

impl fmt::Display for LeftOut {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} is left out: {}", self.file.display(), self.reason)
    }
}

impl MappingsBeside {
    pub(crate) fn find(checker: &Checker) -> Self {
        let [sources, _, excluded] = checker.paths();
        let mut listings = sources.to_vec();
        listings.retain(|path| path.is_file() && is_listing(path));
        let excluded: Vec<_> = excluded.iter().flat_map(fs::canonicalize).collect();
        let mut files: Vec<_> = (listings.iter())
            .flat_map(|listing| entries(folder_of(listing)))
            .filter(|path| is_listed(path, "mapping") && path.is_file())
            .filter(|path| {
                fs::canonicalize(path)
                    .is_ok_and(|path| !excluded.iter().any(|it| path.starts_with(it)))
            })
            .collect();
        files.sort();
        files.dedup();
        Self {
            listings,
            files,
            are_wanted: false,
            left_out: Vec::new(),
        }
    }

    /// Checks again with the files that map one source schema to another, and keeps the sound ones.
    pub(crate) fn add_to(&mut self, outcome: &mut Outcome, checker: &Checker, is_embedding: bool) {
        let Some(program) = &outcome.schemas.program else {
            return;
        };
        let sources = program
            .schemas()
            .filter(|(_, it)| it.origin == Origin::Source)
            .count();
        self.are_wanted = is_embedding || sources > 1;

        let mut chosen = Vec::new();
        for file in self.files.iter().flat_map(SourceFile::read) {
            let Some([arm, mim]) = schema_names(file.text()) else {
                continue;
            };
            let is_mapped = outcome
                .mappings
                .iter()
                .any(|it| it.arm.eq_ignore_ascii_case(&arm));
            if is_mapped || !is_source(program, &arm) {
                continue;
            }
            let file = file.path().to_owned();
            if is_source(program, &mim) {
                chosen.push(file);
            } else if is_embedding {
                let reason = format!("its MIM, `{mim}`, is not among the sources");
                self.left_out.push(LeftOut { file, reason });
            }
        }
        // One mapping may need another, so they are tried together.
        while !chosen.is_empty() {
            match check_with(checker, &chosen) {
                Ok(checked) => return *outcome = checked,
                Err((culprit, reason)) => {
                    let file = chosen.remove(culprit);
                    self.left_out.push(LeftOut { file, reason });
                }
            }
        }
    }
}

/// An error has the position in `mappings` of the file to blame, and the first fault.
fn check_with(checker: &Checker, mappings: &[PathBuf]) -> Result<Outcome, (usize, String)> {
    let checker = mappings.iter().fold(checker.clone(), Checker::source);
    let outcome = check(&checker).map_err(|error| (0, error.to_string()))?;
    let Some(error) = outcome.schemas.diagnostics.iter().find(|it| it.is_error()) else {
        return Ok(outcome);
    };
    let culprit = mappings
        .iter()
        .position(|it| it == error.primary.file.path());
    Err((culprit.unwrap_or(0), crate::cargo::one_line(error)))
}

/// The ARM and the MIM in `MAPPING 1 FROM arm TO mim;`.
fn schema_names(text: &str) -> Option<[String; 2]> {
    let lines = text
        .split(['\n', '\r'])
        .flat_map(|line| line.split("--").next());
    let mut words = lines
        .flat_map(|line| line.split(';'))
        .flat_map(str::split_whitespace);
    let mut after = |keyword: &str| {
        words.find(|word| word.eq_ignore_ascii_case(keyword))?;
        words.next().map(str::to_owned)
    };
    Some([after("FROM")?, after("TO")?])
}

fn is_source(program: &Program, name: &str) -> bool {
    (program.schema_named(name)).is_some_and(|id| program[id].origin == Origin::Source)
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension()
        .is_some_and(|it| it.eq_ignore_ascii_case(wanted))
}

pub(crate) fn is_listing(path: &Path) -> bool {
    !has_extension(path, "annex") && !has_extension(path, "mapping")
}

pub(crate) fn folder_of(file: &Path) -> &Path {
    let parent = file.parent().filter(|it| !it.as_os_str().is_empty());
    parent.unwrap_or(Path::new("."))
}

/// What a folder holds, or nothing if it cannot be read.
pub(crate) fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.map(|entry| entry.path())
}
