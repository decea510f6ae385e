//! Finds the files in which a name can be used, so that only those are checked.

use std::collections::BTreeMap;
use std::sync::Arc;

use memchr::memmem::Finder;

use super::Analysis;
use crate::positions::is_word_character;
use crate::workspace::{File, FileKind, Reading, Viewpoint, Workspace};

/// Files that can be checked together.
pub(crate) struct Group {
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

/// Checks the files that spell one of the lower-case names, one group at a time.
///
/// The file `home` declares what is looked for. It joins each group that would choose it, since a
/// string may name a schema without importing it.
pub(crate) fn groups_that_spell<'w>(
    workspace: &'w Workspace,
    names: &[String],
    home: &'w Arc<File>,
) -> impl Iterator<Item = Group> + use<'w> {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for file in files_that_spell(workspace, names) {
        let choices = Viewpoint::new(workspace, file).choices();
        groups.entry(choices).or_default().push(file.clone());
    }
    groups.into_values().map(move |files| {
        let viewpoint = Viewpoint::new(workspace, &files[0]);
        let is_home = |name: &String| {
            viewpoint
                .file_of(name)
                .is_some_and(|it| it.path() == home.path())
        };
        let is_chosen = home.kind == FileKind::Listing && home.schemas.iter().all(is_home);
        let home = is_chosen.then(|| home.clone());
        let subjects = Vec::from_iter(files.iter().cloned().chain(home));
        let analysis = Analysis::new(workspace, &subjects, Reading::Mended);
        Group { files, analysis }
    })
}
