//! Finds the models in a folder.

use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::LoadError;

const EXTENSIONS: [&str; 7] = ["stp", "step", "p21", "ifc", "stpz", "ifczip", "ifcz"];

/// The STEP and IFC files at any depth in a folder, in order of name.
///
/// They are known by their extensions: `.stp`, `.step`, `.p21`, `.ifc`, `.stpz`, `.ifcz` and
/// `.ifczip`, in any letter case, and perhaps with `.gz` or `.zip` after that. Hidden files and
/// folders are left out.
///
/// # Errors
///
/// If a folder cannot be read.
pub fn models_in(folder: impl AsRef<Path>) -> Result<Vec<PathBuf>, LoadError> {
    let walk = WalkDir::new(folder).follow_links(true).sort_by_file_name();
    let is_hidden = |it: &walkdir::DirEntry| it.file_name().as_encoded_bytes().starts_with(b".");
    let mut models = Vec::new();
    for entry in walk
        .into_iter()
        .filter_entry(|it| it.depth() == 0 || !is_hidden(it))
    {
        match entry {
            Ok(entry) if entry.file_type().is_file() => models.push(entry.into_path()),
            Ok(_) => {}
            Err(error) if error.loop_ancestor().is_some() => {}
            // A link that dangles is reported when it is read, if it is named like a model.
            Err(error) => match error.path().filter(|it| it.is_symlink()) {
                Some(link) => models.push(link.into()),
                None => return Err(LoadError::because(error)),
            },
        }
    }
    models.retain(|it| is_model(it));
    Ok(models)
}

fn is_model(path: &Path) -> bool {
    let name = path.to_string_lossy().to_ascii_lowercase();
    let name = name.trim_end_matches(".gz").trim_end_matches(".zip");
    name.rsplit_once('.')
        .is_some_and(|(_, it)| EXTENSIONS.contains(&it))
}
