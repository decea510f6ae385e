//! A folder of published schemas, each as `NAME.exp`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::{Error, Published};

/// A folder of published schemas, each as `NAME.exp`. Several processes may share it.
#[derive(Clone, Debug)]
pub struct Cache {
    folder: PathBuf,
}

/// What a [`Cache`] has of one schema.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CacheState {
    /// The file is there, with the right hash.
    Present,
    /// There is no file.
    Absent,
    /// The file cannot be read, or has another hash.
    Damaged,
}

impl Cache {
    /// This folder, which is made when something is first stored.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self {
            folder: folder.into(),
        }
    }

    /// The folder in `EXPRESS_CACHE`, or else `expressc` in the platform's cache folder.
    ///
    /// # Errors
    ///
    /// If there is neither.
    pub fn from_env() -> Result<Self, Error> {
        let given = env::var_os("EXPRESS_CACHE").filter(|it| !it.is_empty());
        let usual = || Some(dirs::cache_dir()?.join("expressc"));
        let folder = given.map(PathBuf::from).or_else(usual);
        folder.map(Self::new).ok_or(Error::NoCache)
    }

    /// The folder.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Where the schema is, or would be.
    pub fn path(&self, schema: &Published) -> PathBuf {
        self.folder.join(schema.file_name())
    }

    /// Reads the schema's file, and checks its hash.
    pub fn state(&self, schema: &Published) -> CacheState {
        let path = self.path(schema);
        // A pipe in its place would block.
        match path.is_file().then(|| fs::read(&path)) {
            Some(Ok(bytes)) if schema.is_file(&bytes) => CacheState::Present,
            None if !path.exists() => CacheState::Absent,
            _ => CacheState::Damaged,
        }
    }

    /// Puts the schema's file in place in one step, so that nobody reads a part of it.
    ///
    /// # Errors
    ///
    /// If the bytes do not have the schema's hash, or cannot be written.
    pub fn store(&self, schema: &Published, bytes: &[u8]) -> Result<PathBuf, Error> {
        if !schema.is_file(bytes) {
            return Err(Error::WrongHash(schema.name().into()));
        }
        let path = self.path(schema);
        match self.replace(&path, bytes) {
            // Windows refuses to replace the file that another process has just stored and opened.
            Err(source) if self.state(schema) != CacheState::Present => {
                Err(Error::Write { path, source })
            }
            _ => Ok(path),
        }
    }

    fn replace(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        fs::create_dir_all(&self.folder)?;
        // A temporary file is private by default, and a cache may be shared.
        let mut file = tempfile::Builder::new()
            .prefix(".express-")
            .make_in(&self.folder, |path| fs::File::create_new(path))?;
        file.write_all(bytes)?;
        file.persist(path).map(drop).map_err(|it| it.error)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_right_bytes_are_stored_and_trusted() {
        let folder = tempfile::tempdir().unwrap();
        let cache = Cache::new(folder.path().join("new"));
        let kit = Published::made_up("a\nb", None, String::new());
        assert!(matches!(cache.store(&kit, b"a"), Err(Error::WrongHash(_))));
        assert_eq!(cache.state(&kit), CacheState::Absent);
        let path = cache.store(&kit, b"a\r\nb").unwrap();
        assert_eq!(cache.state(&kit), CacheState::Present);
        fs::write(path, "a").unwrap();
        assert_eq!(cache.state(&kit), CacheState::Damaged);
    }

    #[test]
    fn a_reader_never_sees_part_of_what_others_are_storing() {
        let folder = tempfile::tempdir().unwrap();
        let text = "SCHEMA kit;\n".repeat(10_000);
        let kit = Published::made_up(&text, None, String::new());
        let cache = Cache::new(folder.path());
        std::thread::scope(|scope| {
            for _ in 0..4 {
                scope.spawn(|| {
                    for _ in 0..10 {
                        cache.store(&kit, text.as_bytes()).unwrap();
                        assert_eq!(cache.state(&kit), CacheState::Present);
                    }
                });
            }
        });
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
