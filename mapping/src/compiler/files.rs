//! Finds the mapping files that go with some schemas.

use std::path::{Path, PathBuf};
use std::{fs, io};

use express_parser::SourceFile;
use walkdir::WalkDir;

/// The mapping files of one build.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Files {
    /// Those to check.
    pub sources: Vec<SourceFile>,
    /// Those that may hold the mappings of imported modules. Earlier ones win.
    pub included: Vec<SourceFile>,
}

impl Files {
    /// Reads the mapping files that are among `sources`, or at any depth in a folder of `sources` or
    /// `includes`, but not in one of `excluded`.
    ///
    /// # Errors
    ///
    /// If a mapping file among the sources cannot be read. The message names it.
    pub fn find(
        sources: &[PathBuf],
        includes: &[PathBuf],
        excluded: &[PathBuf],
    ) -> io::Result<Self> {
        let excluded: Vec<_> = excluded.iter().flat_map(fs::canonicalize).collect();
        let mut seen = Vec::new();
        let mut files = Self::default();
        for path in sources.iter().flat_map(|it| search(it, &excluded)) {
            let identity = fs::canonicalize(&path).unwrap_or_else(|_| path.clone());
            if !seen.contains(&identity) {
                seen.push(identity);
                files.sources.push(SourceFile::read(&path).map_err(|error| {
                    io::Error::new(error.kind(), format!("cannot read {path:?}: {error}"))
                })?);
            }
        }
        if !files.sources.is_empty() {
            let paths = includes.iter().flat_map(|it| search(it, &excluded));
            files.included = paths.flat_map(SourceFile::read).collect();
        }
        Ok(files)
    }
}

/// Whether the path ends in `.mapping`, in any letter case, and is not a folder.
pub fn is_mapping_file(path: &Path) -> bool {
    let extension = path.extension();
    extension.is_some_and(|it| it.eq_ignore_ascii_case("mapping")) && !path.is_dir()
}

fn search(path: &Path, excluded: &[PathBuf]) -> Vec<PathBuf> {
    if is_mapping_file(path) {
        return vec![path.to_owned()];
    }
    let is_excluded = |path: &Path| {
        !excluded.is_empty() && fs::canonicalize(path).is_ok_and(|path| excluded.contains(&path))
    };
    let walk = WalkDir::new(path).follow_links(true).sort_by_file_name();
    // The search for schemas has already reported any folder that cannot be read.
    (walk.into_iter())
        .filter_entry(|entry| entry.depth() == 0 || !is_excluded(entry.path()))
        .flatten()
        .filter(|entry| entry.file_type().is_file() && is_mapping_file(entry.path()))
        .map(walkdir::DirEntry::into_path)
        .collect()
}
