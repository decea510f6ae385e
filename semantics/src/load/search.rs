//! Finding schema files on disk.

use std::fs;
use std::path::{Path, PathBuf};

use express_parser::{ForeignFormat, SourceFile};
use walkdir::WalkDir;

use super::copies::Homes;
use crate::Error;

pub(super) fn unreadable(path: &Path) -> impl FnOnce(std::io::Error) -> Error {
    move |source| Error::Io {
        path: path.to_owned(),
        source,
    }
}

pub(super) fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

/// Whether a search of a folder for this extension takes a file. It leaves out the `._name` in which
/// macOS keeps the metadata of `name`.
pub fn is_listed(path: &Path, extension: &str) -> bool {
    let name = path.file_name().unwrap_or_default();
    has_extension(path, extension) && !name.as_encoded_bytes().starts_with(b"._")
}

/// Every such file under `folder` in order of name, and whatever could not be looked into.
pub(super) fn files_in(
    folder: &Path,
    extension: &str,
    excluded: &[PathBuf],
) -> Vec<Result<PathBuf, Error>> {
    let excluded: Vec<_> = excluded.iter().flat_map(fs::canonicalize).collect();
    let is_excluded = |path: &Path| {
        !excluded.is_empty() && fs::canonicalize(path).is_ok_and(|path| excluded.contains(&path))
    };
    let walk = WalkDir::new(folder).follow_links(true).sort_by_file_name();
    walk.into_iter()
        .filter_entry(|entry| entry.depth() == 0 || !is_excluded(entry.path()))
        .filter_map(|entry| match entry {
            Ok(entry) => (entry.file_type().is_file() && is_listed(entry.path(), extension))
                .then(|| Ok(entry.into_path())),
            Err(error) => {
                // A link that loops or dangles, such as an editor's lock, hides no schema.
                let path = error.path().unwrap_or(folder).to_owned();
                let error = error.into_io_error().filter(|_| path.exists())?;
                Some(Err(unreadable(&path)(error)))
            }
        })
        .collect()
}

/// The schemas in the include folders, found without parsing them.
#[derive(Default)]
pub(super) struct Catalogue {
    pub schemas: Homes,
    pub files_read: Vec<PathBuf>,
    /// The first `.exp` file that is something else, and so may be why a schema is missing.
    pub impostor: Option<(PathBuf, ForeignFormat)>,
}

impl Catalogue {
    pub fn scan(folders: &[PathBuf], excluded: &[PathBuf]) -> Self {
        let mut catalogue = Self::default();
        let paths = folders.iter().enumerate().flat_map(|(position, folder)| {
            let paths = files_in(folder, "exp", excluded).into_iter().flatten();
            paths.map(move |path| (position, path))
        });
        for (folder, path) in paths {
            // What cannot be read matters only if it is imported, and then the import fails.
            let Ok(file) = SourceFile::read(path) else {
                continue;
            };
            catalogue.schemas.offer(&file, folder);
            if let (None, Some(format)) = (&catalogue.impostor, file.foreign_format()) {
                catalogue.impostor = Some((file.path().to_owned(), format));
            }
            catalogue.files_read.push(file.path().to_owned());
        }
        catalogue
    }
}
