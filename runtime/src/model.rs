//! The instances of one file.

use std::fmt;

use crate::access::Descent;
use crate::indexes::Indexes;
use crate::read_findings::ReadFindings;
use crate::sections::Sections;
use crate::store::{Index, Store};
use crate::{Finding, Header, Schema};

/// The instances of one schema, with the header of their file.
pub struct Model {
    pub(crate) schema: Schema,
    pub(crate) store: Store,
    pub(crate) header: Header,
    pub(crate) sections: Sections,
    pub(crate) read_findings: ReadFindings,
    pub(crate) descent: Descent,
    pub(crate) indexes: Indexes,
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
            read_findings: read_findings.into(),
            descent: Descent::default(),
            indexes: Indexes::default(),
        }
    }

    /// The schema that gives the instances their meaning.
    pub fn schema(&self) -> &Schema {
        &self.schema
    }

    /// [`schema`](Self::schema), then the other schemas that the file's DATA sections or populations
    /// are under. Most files have no other.
    pub fn schemas(&self) -> impl Iterator<Item = &Schema> {
        std::iter::once(&self.schema).chain(&self.sections.other_schemas)
    }

    /// The schema of the DATA section that a record is in.
    #[inline]
    pub(crate) fn schema_of(&self, index: Index) -> &Schema {
        let changes = &self.sections.schema_changes;
        let before = changes.partition_point(|&(start, _)| start <= index.0 as usize);
        (changes[..before].last()).map_or(&self.schema, |(_, schema)| schema)
    }

    /// The position of [`schema_of`](Self::schema_of) among the [`schemas`](Self::schemas).
    #[inline]
    pub(crate) fn schema_position(&self, index: Index) -> usize {
        if self.sections.schema_changes.is_empty() {
            return 0;
        }
        let own = self.schema_of(index);
        self.schemas().position(|it| it == own).unwrap_or_default()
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
    /// these too, but for those of records that have since been removed or rewritten. A faulty record
    /// that is copied from another model brings its own.
    pub fn read_findings(&self) -> &[Finding] {
        self.read_findings.all()
    }

    /// Whether the ANCHOR section refers to an instance.
    pub(crate) fn is_anchored(&self, index: Index) -> bool {
        let number = self.store.number(index);
        self.sections.anchored.binary_search(&number).is_ok() && self.store.owns_number(index)
    }
}

/// The keys of the instances that the model has so far work in both it and the clone.
impl Clone for Model {
    fn clone(&self) -> Self {
        Self {
            schema: self.schema.clone(),
            store: self.store.clone(),
            header: self.header.clone(),
            sections: self.sections.clone(),
            read_findings: self.read_findings.clone(),
            descent: self.descent.of_clone(self.store.capacity()),
            indexes: Indexes::default(),
        }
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
