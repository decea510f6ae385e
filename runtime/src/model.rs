//! The instances of one file.

use std::fmt;

use crate::access::ModelId;
use crate::indexes::Indexes;
use crate::sections::Sections;
use crate::store::{Index, Store};
use crate::{Finding, Header, Schema};

/// The instances of one schema, with the header of their file.
pub struct Model {
    pub(crate) schema: Schema,
    pub(crate) store: Store,
    pub(crate) header: Header,
    pub(crate) sections: Sections,
    /// In file order.
    pub(crate) read_findings: Vec<Finding>,
    pub(crate) id: ModelId,
    pub(crate) indexes: Indexes,
    /// How often each instance is referred to. Kept from the first removal on.
    pub(crate) reference_counts: Option<Vec<u32>>,
}

impl Model {
    /// A model with no instances, and a header that names the schema.
    pub fn new(schema: &Schema) -> Self {
        Self::from_parts(
            schema,
            Store::new(schema),
            Header::new(schema),
            Sections::default(),
            Vec::new(),
        )
    }

    pub(crate) fn from_parts(
        schema: &Schema,
        store: Store,
        header: Header,
        sections: Sections,
        read_findings: Vec<Finding>,
    ) -> Self {
        Self {
            schema: schema.clone(),
            store,
            header,
            sections,
            read_findings,
            id: ModelId::default(),
            indexes: Indexes::default(),
            reference_counts: None,
        }
    }

    /// The schema that gives the instances their meaning.
    pub fn schema(&self) -> &Schema {
        &self.schema
    }

    /// The number of instances, unknown and malformed ones included.
    pub fn len(&self) -> usize {
        self.store.len()
    }

    /// Whether there are no instances.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The header section.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// The header section, to edit.
    pub fn header_mut(&mut self) -> &mut Header {
        &mut self.header
    }

    /// What was wrong with the text that the model was read from, in file order. Validation reports
    /// these too.
    pub fn read_findings(&self) -> &[Finding] {
        &self.read_findings
    }

    /// The instances that the ANCHOR section refers to.
    pub(crate) fn anchored(&self) -> impl Iterator<Item = Index> {
        self.sections
            .anchored
            .iter()
            .filter_map(|&number| self.store.find(number))
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Model")
            .field("schema", &self.schema.name())
            .field("len", &self.len())
            .finish_non_exhaustive()
    }
}

const _: () = {
    const fn is_shareable<T: Send + Sync>() {}
    is_shareable::<Model>();
};
