//! A file that is being filled, and that vanishes unless it is finished.

use std::fs::File;
use std::io;
use std::path::Path;

use tempfile::{NamedTempFile, TempPath};

pub(super) struct PendingFile {
    pub file: File,
    /// None if the file has no name yet, so that even a killed process leaves nothing behind.
    path: Option<TempPath>,
}

impl PendingFile {
    pub(super) fn new_in(folder: &Path) -> io::Result<Self> {
        if let Some(file) = unnamed::create_in(folder) {
            return Ok(Self { file, path: None });
        }
        let (file, path) = under_new_name(folder, |path| File::create_new(path))?.into_parts();
        let path = Some(path);
        Ok(Self { file, path })
    }

    /// Puts the file in the place of `target`, which is in `folder`.
    pub(super) fn finish(self, folder: &Path, target: &Path) -> io::Result<()> {
        let path = match self.path {
            Some(path) => path,
            None if unnamed::link(&self.file, target).is_ok() => return Ok(()),
            // A link cannot replace a file, but a rename can.
            None => {
                under_new_name(folder, |path| unnamed::link(&self.file, path))?.into_temp_path()
            }
        };
        path.persist(target).map_err(|failure| failure.error)
    }
}

fn under_new_name<T>(
    folder: &Path,
    create: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<NamedTempFile<T>> {
    (tempfile::Builder::new().prefix(".express-")).make_in(folder, create)
}

#[cfg(target_os = "linux")]
mod unnamed {
    use std::os::fd::AsRawFd;
    use std::path::PathBuf;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    use super::{File, Path, io};

    /// None where the file system cannot make one, or `/proc` is not there to name it.
    pub(super) fn create_in(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = rustix::fs::open(folder, flags, Mode::from_raw_mode(0o666)).ok()?;
        Some(File::from(file)).filter(|file| descriptor(file).exists())
    }

    pub(super) fn link(file: &File, path: &Path) -> io::Result<()> {
        let flags = AtFlags::SYMLINK_FOLLOW;
        Ok(rustix::fs::linkat(CWD, descriptor(file), CWD, path, flags)?)
    }

    fn descriptor(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }
}

#[cfg(not(target_os = "linux"))]
mod unnamed {
    use super::{File, Path, io};

    pub(super) fn create_in(_: &Path) -> Option<File> {
        None
    }

    pub(super) fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
