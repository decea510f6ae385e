//! A schema, as models refer to it.

use std::fmt;
use std::sync::Arc;

use crate::dictionary::{Dictionary, SchemaDecl, View};

/// An EXPRESS schema with all that it imports. Cloning is cheap.
///
/// A generated module gives one from its `schema()` function, and `express-interpreter` loads one
/// from `.exp` files.
#[derive(Clone)]
pub struct Schema {
    dictionary: Arc<Dictionary>,
    position: u32,
}

impl Schema {
    /// The schema at this position of the dictionary's tables.
    #[doc(hidden)]
    pub fn new(dictionary: &Arc<Dictionary>, position: u32) -> Self {
        Self {
            dictionary: Arc::clone(dictionary),
            position,
        }
    }

    /// What generated code shares with a schema that the interpreter has loaded for it.
    #[doc(hidden)]
    pub fn shared_dictionary(&self) -> Arc<Dictionary> {
        Arc::clone(&self.dictionary)
    }

    /// The name, spelled as in its declaration.
    pub fn name(&self) -> &str {
        &self.declaration().name
    }

    /// The object identifier that new files carry in FILE_SCHEMA, such as `{ 1 0 10303 1250 1 1 2 }`.
    pub fn object_identifier(&self) -> Option<&str> {
        self.declaration().object_identifier.as_deref()
    }

    /// The object identifier of the part of ISO 10303 that defines the schema, such as `{ 1 0 10303 1250 1 }`.
    pub fn document_identifier(&self) -> Option<String> {
        express_tables::identifier::document_identifier(self.object_identifier()?)
    }

    /// Whether the schema declares or imports a constant under this name, in any letter case.
    pub(crate) fn has_constant(&self, name: &str) -> bool {
        let name = name.to_ascii_lowercase().into();
        self.declaration().constants.binary_search(&name).is_ok()
    }

    /// The schema of this name among those that were loaded or generated together with this one.
    pub(crate) fn sibling(&self, name: &str) -> Option<Self> {
        let mut schemas = self.dictionary.schemas.iter();
        let position = schemas.position(|schema| schema.name.eq_ignore_ascii_case(name))?;
        Some(Self::new(&self.dictionary, position as u32))
    }

    pub(crate) fn declaration(&self) -> &SchemaDecl {
        &self.dictionary.schemas[self.position as usize]
    }

    #[inline]
    pub(crate) fn dictionary(&self) -> &Dictionary {
        &self.dictionary
    }

    pub(crate) fn view(&self) -> &View {
        self.dictionary.view(self.position)
    }
}

impl PartialEq for Schema {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.dictionary, &other.dictionary) && self.position == other.position
    }
}

impl Eq for Schema {}

impl fmt::Debug for Schema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Schema").field(&self.name()).finish()
    }
}
