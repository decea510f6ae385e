//! Finding and reading the files that the editor has not opened.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use express_parser::SourceFile;
use lsp_types::Uri;
use rustc_hash::FxHashSet;
use url::Url;
use walkdir::{DirEntry, WalkDir};

use super::{File, FileKind, Keeper, Workspace};

/// What shows that a file has changed on the disk.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stamp {
    modified: Option<SystemTime>,
    length: u64,
}

/// The path that a URI names, as it is spelled. A document that was never saved has none.
pub(crate) fn spelled_path(uri: &Uri) -> Option<PathBuf> {
    let url = Url::parse(&uri.0).ok().filter(|it| it.scheme() == "file")?;
    url.to_file_path().ok()
}

/// The one name of a document, whichever URI leads to it.
pub(crate) fn path_of(uri: &Uri) -> PathBuf {
    spelled_path(uri).map_or_else(|| uri.0.clone().into(), |it| without_links(&it))
}

/// It gives a file the same path before and after the file is first saved.
pub(super) fn without_links(path: &Path) -> PathBuf {
    let in_folder = || {
        Some(
            fs::canonicalize(path.parent()?)
                .ok()?
                .join(path.file_name()?),
        )
    };
    (fs::canonicalize(path).ok().or_else(in_folder)).unwrap_or_else(|| path.to_owned())
}

/// Hidden folders, caches such as Cargo's `target`, and `node_modules` hold nobody's schemas.
fn is_skipped(entry: &DirEntry) -> bool {
    let name = entry.file_name().as_encoded_bytes();
    entry.depth() > 0
        && entry.file_type().is_dir()
        && (name.starts_with(b".")
            || name == b"node_modules"
            || entry.path().join("CACHEDIR.TAG").exists())
}

impl Workspace {
    /// Reads the files that are new or have changed, and forgets those that are gone.
    pub fn scan(&mut self) {
        let whole =
            (self.projects.iter().chain(&self.libraries)).map(|it| WalkDir::new(&it.spelled));
        let beside = (self.folders_beside().into_iter()).map(|it| WalkDir::new(it).max_depth(1));
        let walks = Vec::from_iter(whole.chain(beside));
        let mut present = FxHashSet::default();
        for walk in walks {
            let entries = walk.follow_links(true).into_iter();
            for entry in entries.filter_entry(|it| !is_skipped(it)).flatten() {
                if entry.file_type().is_file() && FileKind::of(entry.path()).is_some() {
                    let path = without_links(entry.path());
                    if !present.contains(&path) && self.refresh(&path, &entry).is_some() {
                        present.insert(path);
                    }
                }
            }
        }
        let is_gone = |it: &&File| it.version().is_none() && !present.contains(it.path());
        let gone = self.files().map(|it| &**it).filter(is_gone);
        for path in Vec::from_iter(gone.map(|it| it.path().to_owned())) {
            self.remove(&path);
        }
    }

    /// The folders of the open files that are outside every project and library.
    fn folders_beside(&self) -> FxHashSet<PathBuf> {
        let is_known =
            |path| (self.projects.iter().chain(&self.libraries)).any(|it| it.holds(path));
        let open = self.files().filter(|it| it.version().is_some());
        let outside = open.filter(|it| !is_known(it.path()));
        (outside.filter_map(|it| Some(spelled_path(&it.uri)?.parent()?.to_owned()))).collect()
    }

    fn refresh(&mut self, path: &Path, entry: &DirEntry) -> Option<()> {
        let metadata = entry.metadata().ok()?;
        let keeper = Keeper::Disk(Stamp {
            modified: metadata.modified().ok(),
            length: metadata.len(),
        });
        let known = self.file(path);
        if !known.is_some_and(|it| it.version().is_some() || it.keeper == keeper) {
            let uri = Uri(Url::from_file_path(entry.path()).ok()?.into());
            let source = SourceFile::read(path).ok()?;
            self.put(File::new(source, uri, keeper, self.settings));
        }
        Some(())
    }

    /// Goes back to the text on the disk, if there is one.
    pub fn close(&mut self, path: &Path) {
        if let Some(file) = self.file(path) {
            let mut closed = file.with_text(file.text().to_owned());
            // No file has this stamp, so the scan that follows reads or removes it.
            closed.keeper = Keeper::Disk(Stamp {
                modified: None,
                length: u64::MAX,
            });
            self.put(closed);
        }
    }
}
