//! The entities that some files may have instances of, found before their schema is loaded.

use std::fs;
use std::path::Path;

use express_runtime::Model;
use rustc_hash::FxHashSet;

/// For input that exceeds this, loading a whole schema is a small part of the work.
const MOST_BYTES: u64 = 4 << 20;

/// Each word that stands before a parenthesis, in lower case.
#[derive(Default)]
pub(super) struct Keywords(FxHashSet<String>);

impl Keywords {
    /// None unless all are small Part 21 files that can be read again.
    pub(super) fn of(paths: &[impl AsRef<Path>]) -> Option<Self> {
        let size = |path: &Path| Some(path.metadata().ok().filter(|it| it.is_file())?.len());
        let total: Option<u64> = paths.iter().map(|it| size(it.as_ref())).sum();
        total.filter(|&it| it <= MOST_BYTES)?;
        let mut all = Self::default();
        for path in paths {
            let bytes = fs::read(path).ok()?;
            let text = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(&bytes);
            (text.trim_ascii_start().starts_with(b"ISO-10303-21")).then_some(())?;
            let words = memchr::memchr_iter(b'(', text).map(|at| last_word(&text[..at]));
            for word in FxHashSet::from_iter(words.filter(|it| !it.is_empty())) {
                all.add(&String::from_utf8_lossy(word));
            }
        }
        Some(all)
    }

    pub(super) fn add(&mut self, word: &str) {
        self.0.insert(word.to_ascii_lowercase());
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(String::as_str)
    }

    /// False if the search missed an entity, as it does where a remark or a line break is in the way.
    pub(super) fn cover(&self, model: &Model) -> bool {
        let counts = model.entity_counts();
        let mut names = counts.iter().flat_map(|(name, _)| name.split('+'));
        names.all(|it| self.0.contains(&it.to_ascii_lowercase()))
    }
}

fn last_word(text: &[u8]) -> &[u8] {
    let text = text.trim_ascii_end();
    let before = (text.iter()).rposition(|&it| !it.is_ascii_alphanumeric() && it != b'_');
    &text[before.map_or(0, |it| it + 1)..]
}
