//! Taking imported schemas from an editor's files, in place of the include folders.

use super::Loader;
use crate::Origin;
use crate::editing::Shelf;

impl Loader<'_> {
    pub(super) fn require_from(&mut self, shelf: &dyn Shelf, name: &str, origin: Origin) -> bool {
        let Some(source) = shelf.file_of(name) else {
            return false;
        };
        let file = match self.included.get(source.path()) {
            Some(&file) => file,
            None => self.parse(source.clone()),
        };
        self.add_included(file, name, origin)
    }
}
