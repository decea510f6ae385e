//! What a checker was told to read.

use std::fs;
use std::path::{Path, PathBuf};

use express_parser::{Limits, SourceFile};
use rustc_hash::FxHashSet;

use super::Embedded;
use super::search::{files_in, has_extension, unreadable};
use crate::Error;

#[derive(Clone, Debug, Default)]
pub(crate) struct Inputs {
    pub sources: Vec<PathBuf>,
    pub texts: Vec<SourceFile>,
    pub embedded: Vec<Embedded>,
    pub roots: Vec<String>,
    pub includes: Vec<PathBuf>,
    pub excluded: Vec<PathBuf>,
    pub limits: Limits,
    pub import_depth: usize,
    /// See [`super::Loaded::is_known_sound`].
    pub is_known_sound: bool,
    /// Only the roots and their imports are wanted, and an earlier check found no error in them.
    pub is_sound_part: bool,
    pub mends_prefixes: bool,
    /// The schemas that need `mends_prefixes`, if they are in the build.
    pub short_forms: Vec<String>,
}

impl Inputs {
    /// Each source file that `is_wanted`, and each file with this extension in a source folder.
    pub(super) fn read(
        &self,
        extension: &str,
        is_wanted: impl Fn(&Path) -> bool,
    ) -> Result<Vec<SourceFile>, Error> {
        let (mut seen, mut files) = (FxHashSet::default(), Vec::new());
        for source in &self.sources {
            let paths = if source.is_dir() {
                files_in(source, extension, &self.excluded)
            } else {
                Vec::from_iter(is_wanted(source).then(|| Ok(source.clone())))
            };
            for path in paths {
                let path = path?;
                if seen.insert(fs::canonicalize(&path).unwrap_or_else(|_| path.clone())) {
                    files.push(SourceFile::read(&path).map_err(unreadable(&path))?);
                }
            }
        }
        Ok(files)
    }

    pub fn possible(&self) -> Vec<PathBuf> {
        let mut paths = Vec::new();
        for path in self.sources.iter().chain(&self.includes) {
            if path.is_dir() {
                let search = |extension| files_in(path, extension, &self.excluded);
                paths.extend(["exp", "mapping"].into_iter().flat_map(search).flatten());
            } else {
                paths.push(path.clone());
            }
        }
        let beside = |extension| paths.iter().map(move |path| path.with_extension(extension));
        let companions = Vec::from_iter(["annex", "notes.toml"].into_iter().flat_map(beside));
        [paths, companions].concat()
    }

    pub fn included_files(&self) -> Vec<Vec<PathBuf>> {
        let search = |folder: &PathBuf| files_in(folder, "exp", &self.excluded);
        let found = self.includes.iter().map(search);
        found.map(|it| it.into_iter().flatten().collect()).collect()
    }

    pub fn source_mappings(&self) -> Result<Vec<SourceFile>, Error> {
        self.read("mapping", |path| has_extension(path, "mapping"))
    }

    pub fn included_mappings(&self) -> Vec<SourceFile> {
        let paths = self
            .includes
            .iter()
            .flat_map(|it| files_in(it, "mapping", &self.excluded));
        paths.flatten().flat_map(SourceFile::read).collect()
    }
}
