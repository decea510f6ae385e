//! What each release promised: its programs keep working, and what it stored opens whole.

mod commands;
mod expressc;
mod program;
mod report;

use std::fs;
use std::path::{Path, PathBuf};

/// Stands for the root of the checkout in a release's files.
const PROJECT: &str = "PROJECT";

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .ancestors()
        .nth(2)
        .unwrap()
}

/// The folders that are named after a commit.
fn releases() -> Vec<PathBuf> {
    let entries = fs::read_dir(env!("CARGO_MANIFEST_DIR")).unwrap();
    let mut folders: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    folders.retain(|it| name_of(it).bytes().all(|byte| byte.is_ascii_hexdigit()));
    assert!(!folders.is_empty());
    folders
}

fn name_of(path: &Path) -> &str {
    path.file_name().unwrap().to_str().unwrap()
}

fn text_of(path: PathBuf) -> String {
    fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path:?}: {error}"))
}
