//! Finds the files in which a name can be used, so that only those are checked.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::Arc;

use memchr::memmem::Finder;
use rustc_hash::FxHashMap;

use super::Analysis;
use crate::positions::is_word_character;
use crate::workspace::{File, FileKind, Reading, Viewpoint, Workspace};

/// A check of files that agree on where their imports come from.
pub(crate) struct Group {
    /// Those that spell one of the names.
    pub files: Vec<Arc<File>>,
    pub analysis: Analysis,
}

/// Whether a file spells one of the lower-case names, even as `'SPARE_' + 'PART'`.
fn spells(file: &File, names: &[Finder<'_>]) -> bool {
    let lower = file.text().to_ascii_lowercase();
    let is_joint = |it: char| it.is_ascii_whitespace() || it == '+';
    let joined = String::from_iter(lower.split('\'').filter(|it| !it.chars().all(is_joint)));
    let is_word = |text: &str, start: usize, end: usize| {
        !text[..start].ends_with(is_word_character) && !text[end..].starts_with(is_word_character)
    };
    [lower, joined].iter().any(|text| {
        names.iter().any(|name| {
            let mut starts = name.find_iter(text.as_bytes());
            starts.any(|it| is_word(text, it, it + name.needle().len()))
        })
    })
}

/// `names` are in lower case.
pub(crate) fn files_that_spell<'w>(
    workspace: &'w Workspace,
    names: &[String],
) -> Vec<&'w Arc<File>> {
    let names = Vec::from_iter(names.iter().map(Finder::new));
    let mut files = Vec::from_iter(workspace.files().filter(|it| spells(it, &names)));
    files.sort_by_key(|&it| it.path());
    files
}

/// Some names, and every other that AS or RENAMED may give to the same things, in lower case.
pub(crate) fn with_aliases<'n>(
    workspace: &Workspace,
    names: impl Iterator<Item = &'n str>,
) -> Vec<String> {
    let mut names = Vec::from_iter(names.map(str::to_ascii_lowercase));
    names.dedup();
    let mut searched = 0;
    while searched < names.len() {
        let files = files_that_spell(workspace, &names[searched..]);
        searched = names.len();
        for file in files.into_iter().filter(|it| it.kind == FileKind::Listing) {
            for words in file.lexemes().array_windows::<3>() {
                let [old, keyword, new] = words.map(|it| file.slice(it.span));
                let is_known = |it: &str| names.iter().any(|name| name.eq_ignore_ascii_case(it));
                let renames = ["AS", "RENAMED"]
                    .iter()
                    .any(|it| it.eq_ignore_ascii_case(keyword));
                if renames && is_known(old) && !is_known(new) {
                    names.push(new.to_ascii_lowercase());
                }
            }
        }
    }
    names
}

/// The files to check, in order to find every use of some names.
pub(crate) struct Search {
    /// Those that spell one of the names.
    spelling: BTreeSet<PathBuf>,
    subjects: BTreeSet<PathBuf>,
    /// The file that declares what is looked for.
    home: PathBuf,
}

impl Search {
    /// `names` are in lower case.
    pub fn new(workspace: &Workspace, names: &[String], home: &File) -> Self {
        let files = files_that_spell(workspace, names).into_iter();
        Self::among(files.map(|it| it.path().to_owned()).collect(), home)
    }

    pub fn only(home: &File) -> Self {
        Self::among([home.path().to_owned()].into(), home)
    }

    fn among(spelling: BTreeSet<PathBuf>, home: &File) -> Self {
        Self {
            subjects: spelling.clone(),
            spelling,
            home: home.path().to_owned(),
        }
    }

    /// Adds the files that import the home, at any depth. Two names can clash in one that spells neither.
    pub fn with_importers(mut self, workspace: &Workspace) -> Self {
        let mut importers = FxHashMap::<_, Vec<_>>::default();
        for file in workspace.files().filter(|it| it.kind == FileKind::Listing) {
            let schemas = file.tree(Reading::AsWritten).schemas.iter();
            for interface in schemas.flat_map(|it| &it.interfaces) {
                let name = interface.schema.text.to_ascii_lowercase();
                importers.entry(name).or_default().push(file);
            }
        }
        let mut pending = Vec::from_iter(workspace.file(&self.home));
        while let Some(file) = pending.pop() {
            self.subjects.insert(file.path().to_owned());
            let names = file.schemas.iter().map(|it| it.to_ascii_lowercase());
            pending.extend(names.filter_map(|it| importers.remove(&it)).flatten());
        }
        self
    }

    /// Checks them, one group at a time. A file that several groups import is in each.
    ///
    /// The home joins each group that would choose it, since a string may name a schema without
    /// importing it.
    pub fn groups(&self, workspace: &Workspace) -> impl Iterator<Item = Group> {
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for file in self.subjects.iter().filter_map(|it| workspace.file(it)) {
            let choices = Viewpoint::new(workspace, file).choices();
            groups.entry(choices).or_default().push(file.clone());
        }
        groups.into_values().map(move |mut subjects| {
            let viewpoint = Viewpoint::new(workspace, &subjects[0]);
            let is_chosen = |home: &&Arc<File>| {
                let mut chosen = home.schemas.iter().map(|it| viewpoint.file_of(it));
                home.kind == FileKind::Listing && chosen.all(|it| it.is_some_and(|it| it.is(home)))
            };
            subjects.extend(workspace.file(&self.home).filter(is_chosen).cloned());
            let analysis = Analysis::new(workspace, &subjects, Reading::Mended);
            let files = analysis
                .files()
                .filter(|it| self.spelling.contains(it.path()));
            let mut files = Vec::from_iter(files.cloned());
            files.sort_by(|a, b| a.path().cmp(b.path()));
            Group { files, analysis }
        })
    }
}
