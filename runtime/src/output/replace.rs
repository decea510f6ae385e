//! Replacing a file in one step.

use std::fs::{self, File, OpenOptions};
use std::io;
use std::path::{Path, PathBuf};

use super::pending::PendingFile;
use crate::Error;

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// Has `write` fill a new file beside `path`, which then takes its place and its permissions.
/// A device or a pipe is written directly.
///
/// # Errors
///
/// Those of `write` and of the file system. The old file is then unchanged.
pub fn replace_file(
    path: &Path,
    write: impl FnOnce(&mut File) -> Result<(), Error>,
) -> Result<(), Error> {
    replace(path, write).map_err(|error| match error {
        Error::Io(error) => Error::Write {
            path: path.into(),
            error,
        },
        other => other,
    })
}

fn replace(path: &Path, write: impl FnOnce(&mut File) -> Result<(), Error>) -> Result<(), Error> {
    // Opening also refuses a file that the user may not write, which renaming would not.
    let old = match OpenOptions::new().append(true).open(path) {
        Ok(file) => Some((file.metadata()?, file)),
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error.into()),
    };
    let target = follow_links(path);
    let permissions = match old {
        Some((metadata, mut file)) if !metadata.is_file() || is_descriptor(&target) => {
            return write(&mut file);
        }
        old => old.map(|(metadata, _)| metadata.permissions()),
    };
    let folder = target
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    let mut new = PendingFile::new_in(folder)?;
    if let Some(permissions) = &permissions {
        new.file.set_permissions(permissions.clone())?;
    }
    write(&mut new.file)?;
    if permissions.is_some() {
        // Otherwise a crash could leave neither the old content nor the new.
        new.file.sync_data()?;
    }
    Ok(new.finish(folder, &target)?)
}

/// Whether it names a file that is already open, as `/dev/stdout` does.
fn is_descriptor(path: &Path) -> bool {
    path.starts_with("/dev/fd") || path.starts_with("/proc")
}

/// The file that a link leads to, whether or not it exists.
fn follow_links(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        match fs::read_link(&path) {
            Ok(target) if !is_descriptor(&path) => {
                path = path.parent().unwrap_or(&path).join(target)
            }
            _ => break,
        }
    }
    path
}
