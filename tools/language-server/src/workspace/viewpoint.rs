//! Which file gives each schema, as seen from one file.
//!
//! A workspace may hold two editions of a module side by side. Each then imports its own neighbours.

use std::cmp::Reverse;
use std::path::Path;
use std::sync::Arc;

use express_mapping::compiler::editing as mapping;

use super::{File, FileKind, Workspace};

#[derive(Clone, Copy)]
pub(crate) struct Viewpoint<'w> {
    pub workspace: &'w Workspace,
    from: &'w Path,
}

impl<'w> Viewpoint<'w> {
    pub fn new(workspace: &'w Workspace, file: &'w File) -> Self {
        let listing = (file.kind == FileKind::Annex).then(|| workspace.listing_beside(file.path()));
        let from = listing.flatten().map_or(file.path(), |it| it.path());
        Self { workspace, from }
    }

    /// The file itself wins, then a project over a library, then a file that holds the schema alone
    /// over a bundle of several, and then the nearest.
    pub fn file_of(self, schema: &str) -> Option<&'w Arc<File>> {
        let workspace = self.workspace;
        let paths = workspace.declarers.get(&schema.to_ascii_lowercase())?;
        let files = paths.iter().filter_map(|it| workspace.file(it));
        files.min_by_key(|&file| {
            let path = file.path();
            let pairs = path.components().zip(self.from.components());
            let shared = pairs.take_while(|(left, right)| left == right).count();
            (
                path != self.from,
                workspace.library_of(path),
                file.schemas.len() > 1,
                Reverse(shared),
                path.components().count(),
                path,
            )
        })
    }

    /// In lower case, and in no order.
    pub fn schema_names(self) -> impl Iterator<Item = &'w str> {
        self.workspace.declarers.keys().map(String::as_str)
    }

    /// Its choice for each schema that several files declare. Files that agree on this can be
    /// checked together.
    pub fn choices(self) -> Vec<Option<&'w Path>> {
        let contested = self.workspace.declarers.iter().filter(|it| it.1.len() > 1);
        (contested.map(|(name, _)| self.file_of(name).map(|it| it.path()))).collect()
    }

    /// The files to check, so that the names in `file` are resolved.
    pub fn sources_for(self, file: &'w Arc<File>) -> Vec<&'w Arc<File>> {
        match file.kind {
            FileKind::Listing => vec![file],
            FileKind::Annex => Vec::from_iter(self.workspace.listing_beside(file.path())),
            FileKind::Mapping => {
                let names = mapping::schema_names(&file.source).into_iter().flatten();
                names.filter_map(|it| self.file_of(it)).collect()
            }
        }
    }

    /// The mapping files, the nearest to their ARMs first.
    pub fn mappings(self) -> Vec<&'w Arc<File>> {
        let files = self.workspace.files();
        let mut mappings = Vec::from_iter(files.filter(|it| it.kind == FileKind::Mapping));
        mappings.sort_by_cached_key(|&file| {
            let arm = mapping::schema_names(&file.source).map(|[arm, _]| arm);
            let seen_from = |it: Self| Some(it.file_of(arm?)?.path());
            let is_for_another = seen_from(self) != seen_from(Self::new(self.workspace, file));
            let library = self.workspace.library_of(file.path());
            (is_for_another, library, file.path())
        });
        mappings
    }
}
