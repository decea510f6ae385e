//! Has Cargo watch for files that do not exist yet.
//!
//! In a watched folder, Cargo skips a symbolic link that leads nowhere, and follows one that leads
//! to a file. So a folder with a link to each missing file changes just when one of them appears.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::hash::BuildHasher;
use std::io;
use std::path::{Component, Path, PathBuf};
use std::time::{Duration, SystemTime};

use rustc_hash::FxBuildHasher;

use crate::beside::folder_of;

/// From 1970 to a date that every file system can hold.
const LONG_AGO: Duration = Duration::from_secs(1_000_000_000);

/// `out_dir` is canonical.
pub(super) fn folder_of_links(
    out_dir: &Path,
    output: &Path,
    files: &BTreeSet<PathBuf>,
) -> io::Result<PathBuf> {
    let links = out_dir.join(format!(
        "express-awaited-{:x}",
        FxBuildHasher.hash_one(output)
    ));
    if links.exists() {
        fs::remove_dir_all(&links)?;
    }
    fs::create_dir(&links)?;
    for (number, file) in files.iter().enumerate() {
        let file = fs::canonicalize(folder_of(file))?.join(file.file_name().unwrap_or_default());
        symlink(relative(&links, &file), links.join(number.to_string()))?;
    }
    // Cargo takes whatever is newer than the start of the build script as changed.
    File::open(&links)?.set_modified(SystemTime::UNIX_EPOCH + LONG_AGO)?;
    Ok(links)
}

/// A relative link stays right when the project is moved with its `target` folder.
fn relative(from: &Path, to: &Path) -> PathBuf {
    let shared = from.iter().zip(to).take_while(|(a, b)| a == b).count();
    let up = from.components().skip(shared).map(|_| Component::ParentDir);
    up.chain(to.components().skip(shared)).collect()
}

#[cfg(unix)]
use std::os::unix::fs::symlink;

#[cfg(not(unix))]
fn symlink(_file: PathBuf, _link: PathBuf) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
