//! Every file that the server knows: the editor's text where it has one, and else the disk's.

mod disk;
mod file;
mod viewpoint;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use express_semantics::Checker;
use rustc_hash::FxHashMap;

pub(crate) use disk::{path_of, spelled_path};
pub(crate) use file::{File, FileKind, Keeper, Reading, TextSettings};
pub(crate) use viewpoint::Viewpoint;

/// A copy shares the files, so it is a cheap snapshot, or a place to try an edit.
#[derive(Clone)]
pub(crate) struct Workspace {
    pub checker: Arc<Checker>,
    pub settings: TextSettings,
    /// The editor's folders.
    pub projects: Vec<Folder>,
    /// The include folders, which are searched after those and are never changed by a rename.
    pub libraries: Vec<Folder>,
    files: FxHashMap<Arc<Path>, Arc<File>>,
    /// The files that declare each schema, by its lower-case name.
    declarers: FxHashMap<String, Vec<Arc<Path>>>,
    changes: Vec<Change>,
}

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Folder {
    spelled: PathBuf,
    real: PathBuf,
}

impl Folder {
    pub fn new(path: &Path) -> Self {
        Self {
            spelled: std::path::absolute(path).unwrap_or_else(|_| path.to_owned()),
            real: disk::without_links(path),
        }
    }

    pub fn path(&self) -> &Path {
        &self.spelled
    }

    fn holds(&self, file: &Path) -> bool {
        file.starts_with(&self.real)
    }
}

/// What makes earlier checks out of date.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Change {
    /// The checks that read this file.
    Text(Arc<Path>),
    /// All of them: a file or a schema has come or gone.
    Layout,
}

impl Workspace {
    pub fn new(checker: Checker, settings: TextSettings) -> Self {
        Self {
            checker: Arc::new(checker),
            settings,
            projects: Vec::new(),
            libraries: Vec::new(),
            files: FxHashMap::default(),
            declarers: FxHashMap::default(),
            changes: Vec::new(),
        }
    }

    pub fn file(&self, path: &Path) -> Option<&Arc<File>> {
        self.files.get(path)
    }

    /// In no order.
    pub fn files(&self) -> impl Iterator<Item = &Arc<File>> {
        self.files.values()
    }

    pub fn put(&mut self, file: File) {
        let path = Arc::<Path>::from(file.path());
        match self.files.get(&path) {
            Some(old) if old.text() == file.text() => {}
            Some(old) if old.schemas == file.schemas => {
                self.changes.push(Change::Text(path.clone()));
            }
            _ => {
                self.remove(&path);
                for name in &file.schemas {
                    let declarers = self.declarers.entry(name.to_ascii_lowercase()).or_default();
                    declarers.push(path.clone());
                }
            }
        }
        self.files.insert(path, Arc::new(file));
    }

    fn remove(&mut self, path: &Path) {
        let old = self.files.remove(path);
        for name in old.iter().flat_map(|it| &it.schemas) {
            let name = &name.to_ascii_lowercase();
            if let Some(declarers) = self.declarers.get_mut(name) {
                declarers.retain(|it| **it != *path);
                if declarers.is_empty() {
                    self.declarers.remove(name);
                }
            }
        }
        if self.changes.last() != Some(&Change::Layout) {
            self.changes.push(Change::Layout);
        }
    }

    pub fn has_changes(&self) -> bool {
        !self.changes.is_empty()
    }

    pub fn take_changes(&mut self) -> Vec<Change> {
        std::mem::take(&mut self.changes)
    }

    /// The position of the include folder that holds a file, unless a project holds it too.
    pub fn library_of(&self, path: &Path) -> Option<usize> {
        let is_in_project = self.projects.iter().any(|it| it.holds(path));
        let position = self.libraries.iter().position(|it| it.holds(path));
        position.filter(|_| !is_in_project)
    }

    /// The schema's file that an annex adds to.
    pub fn listing_beside(&self, annex: &Path) -> Option<&Arc<File>> {
        let mut paths = ["exp", "EXP"].into_iter();
        paths.find_map(|extension| self.file(&annex.with_extension(extension)))
    }
}
