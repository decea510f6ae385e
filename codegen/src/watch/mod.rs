//! The paths that Cargo must watch, so that it reruns the build script when its result could change.
//!
//! Cargo watches a folder to any depth, and takes a missing path as changed. So neither a folder
//! that it builds in nor a file that is yet to appear can be given to it as it is.

mod awaited;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{env, fs};

use express_semantics::Outcome;

use crate::Checker;
use crate::beside::{MappingsBeside, entries, folder_of, is_listing};

/// What a module's mapping file is called by custom.
const USUAL_MAPPING: &str = "module.mapping";

pub(crate) struct Watched {
    out_dir: PathBuf,
    package: Option<PathBuf>,
    present: BTreeSet<PathBuf>,
    absent: BTreeSet<PathBuf>,
}

impl Watched {
    pub(crate) fn new(
        checker: &Checker,
        read: &Outcome,
        beside: &MappingsBeside,
        out_dir: &Path,
    ) -> Self {
        let mut watched = Self {
            out_dir: fs::canonicalize(out_dir).unwrap_or_else(|_| out_dir.to_owned()),
            package: env::var_os("CARGO_MANIFEST_DIR").and_then(|it| fs::canonicalize(it).ok()),
            present: read
                .files_read
                .iter()
                .chain(&beside.files)
                .cloned()
                .collect(),
            absent: BTreeSet::new(),
        };
        let [sources, includes, _] = checker.paths();
        // Any new file there is a source, so to watch less would leave the code stale.
        watched.present.extend(sources.iter().cloned());
        // Even one that no import needed has mapping files, and must go on existing.
        for folder in includes {
            watched.add_include(folder);
        }
        for listing in &beside.listings {
            watched.add_file(listing.with_extension("mapping"));
            watched.add_file(listing.with_file_name(USUAL_MAPPING));
            if beside.are_wanted {
                watched.add_folder_of(listing);
            }
        }
        for file in read.sources.iter().map(|it| it.path()) {
            if is_listing(file) && watched.present.contains(file) {
                watched.add_file(file.with_extension("annex"));
            }
        }
        watched
    }

    /// `output` tells this builder from the others of the build script.
    pub(crate) fn into_paths(mut self, output: &Path) -> BTreeSet<PathBuf> {
        let mut absent = std::mem::take(&mut self.absent);
        absent.retain(|file| !self.present.contains(folder_of(file)));
        if absent.is_empty() {
            return self.present;
        }
        match awaited::folder_of_links(&self.out_dir, output, &absent) {
            Ok(links) => self.present.extend([links]),
            Err(_) => absent.iter().for_each(|file| self.add_folder_of(file)),
        }
        self.present
    }

    fn add_file(&mut self, file: PathBuf) {
        if file.exists() {
            self.present.insert(file);
        } else {
            self.absent.insert(file);
        }
    }

    /// A folder outside the package, such as one for downloads, may be large and change often.
    fn add_folder_of(&mut self, file: &Path) {
        let folder = folder_of(file);
        let is_ours = |real: PathBuf| self.package.as_ref().is_some_and(|it| real.starts_with(it));
        if fs::canonicalize(folder).is_ok_and(is_ours) && !self.changes_in_a_build(folder) {
            self.present.insert(folder.to_owned());
        }
    }

    fn add_include(&mut self, folder: &Path) {
        if !self.changes_in_a_build(folder) {
            self.present.insert(folder.to_owned());
            return;
        }
        let is_hidden = |path: &Path| {
            path.file_name()
                .is_some_and(|it| it.as_encoded_bytes().starts_with(b"."))
        };
        for inner in entries(folder) {
            if inner.is_dir() && !is_hidden(&inner) && !self.changes_in_a_build(&inner) {
                self.present.insert(inner);
            }
        }
    }

    /// The package's root counts wherever the output goes, since an editor may build there too.
    fn changes_in_a_build(&self, folder: &Path) -> bool {
        let overlaps = |real: PathBuf| {
            real.starts_with(&self.out_dir)
                || self
                    .package
                    .iter()
                    .chain([&self.out_dir])
                    .any(|it| it.starts_with(&real))
        };
        let is_target = |folder: &Path| folder.join("CACHEDIR.TAG").exists();
        fs::canonicalize(folder).is_ok_and(overlaps)
            || is_target(folder)
            || is_target(&folder.join("target"))
    }
}
