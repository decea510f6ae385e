//! The files that generated code holds. They have been checked together, so no import is missing.

use express_parser::SourceFile;

use super::{AnnexBlock, Loader};
use crate::Origin;

#[derive(Clone, Debug)]
pub(crate) struct Embedded {
    /// Those that are in the build. A file from an include folder may have others.
    schemas: Vec<String>,
    listing: SourceFile,
    annex: Option<SourceFile>,
}

impl Embedded {
    pub(crate) fn new(schemas: &[&str], text: &str, annex: Option<&str>) -> Self {
        let name = schemas.first().copied().unwrap_or_default();
        Self {
            schemas: schemas.iter().map(|&it| it.to_owned()).collect(),
            listing: SourceFile::new(format!("{name}.exp"), text),
            annex: annex.map(|text| SourceFile::new(format!("{name}.annex"), text)),
        }
    }
}

impl Loader<'_> {
    pub(super) fn add_embedded(&mut self) {
        for embedded in &self.inputs.embedded {
            let listing = self.parse(embedded.listing.clone());
            for ast in self.loaded.files[listing].schemas.clone() {
                if embedded.schemas.iter().any(|it| ast.name.is(it)) {
                    self.add_unit(listing, ast, Origin::Source);
                }
            }
            if let Some(annex) = &embedded.annex {
                let file = self.parse(annex.clone());
                for ast in self.loaded.files[file].schemas.clone() {
                    self.attach(listing, AnnexBlock { file, ast });
                }
            }
        }
    }
}
