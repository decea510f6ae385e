//! The `.annex` file beside a schema's file, which has what its standard says outside the listing.

use std::collections::BTreeSet;
use std::sync::Arc;

use express_parser::{SourceFile, ast};

use super::{Loader, unreadable};
use crate::Error;
use crate::diagnose::Code;

/// A SCHEMA block that adds to the schema of the same name.
pub(crate) struct AnnexBlock {
    /// Its position among the loaded files.
    pub file: usize,
    pub ast: Arc<ast::Schema>,
}

impl Loader<'_> {
    pub(super) fn read_annexes(&mut self) -> Result<(), Error> {
        let files: BTreeSet<_> = self.loaded.units.values().map(|unit| unit.file).collect();
        for listing in files {
            let Some(annex) = self.annex_of(&self.loaded.files[listing].source)? else {
                continue;
            };
            self.loaded.files_read.push(annex.path().to_owned());
            let file = self.parse(annex);
            for ast in self.loaded.files[file].schemas.clone() {
                self.attach(listing, AnnexBlock { file, ast });
            }
        }
        Ok(())
    }

    fn annex_of(&self, listing: &SourceFile) -> Result<Option<SourceFile>, Error> {
        if let Some(shelf) = self.shelf {
            return Ok(shelf.annex_of(listing.path()));
        }
        let path = listing.path().with_extension("annex");
        if path == listing.path() || self.inputs.texts.contains(listing) || !path.is_file() {
            return Ok(None);
        }
        SourceFile::read(&path).map(Some).map_err(unreadable(&path))
    }

    pub(super) fn attach(&mut self, listing: usize, annex: AnnexBlock) {
        let (name, files) = (&annex.ast.name, &self.loaded.files);
        let is_listed = (files[listing].schemas.iter()).any(|it| it.name.is(name.as_str()));
        let unit = self.loaded.units.get_mut(&name.text.to_ascii_lowercase());
        let message = match unit.filter(|unit| unit.file == listing) {
            _ if !is_listed => {
                format!("the .exp file that this annex belongs to has no schema `{name}`")
            }
            Some(unit) if unit.annex.is_some() => format!("`{name}` already has an annex"),
            Some(unit) => return unit.annex = Some(annex),
            // Nothing imports it.
            None => return,
        };
        if self.inputs.is_sound_part {
            return;
        }
        let source = &files[annex.file].source;
        (self.report).add(Code::BadAnnex.at(source, name.span, message));
    }
}
