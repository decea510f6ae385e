//! What a file holds besides its header and its instances.

use std::ops::Range;

use crate::header::{HeaderValue, split_identifier};
use crate::part21::carried::Carried;
use crate::part21::scan::renumbered;
use crate::store::Index;
use crate::{Header, Schema};

/// Something between two records of the DATA sections.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Interlude {
    Section(DataSection),
    Scope(InstanceScope),
    /// Text that is not a record.
    Text(Carried),
}

/// The start of a DATA section.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct DataSection {
    /// Its parameter list, or nothing.
    pub parameters: Carried,
    /// None unless the parameters are a name and a list of one schema.
    pub title: Option<SectionTitle>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct SectionTitle {
    pub name: String,
    pub schema: String,
}

impl DataSection {
    pub(crate) fn new(parameters: Carried, values: &[HeaderValue]) -> Self {
        let title = match values {
            [HeaderValue::Text(name), HeaderValue::Texts(schemas)] if schemas.len() == 1 => {
                Some(SectionTitle {
                    name: name.clone(),
                    schema: split_identifier(&schemas[0]).0.to_owned(),
                })
            }
            _ => None,
        };
        Self { parameters, title }
    }

    pub(crate) fn name(&self) -> Option<&str> {
        self.title.as_ref().map(|title| &*title.name)
    }
}

/// The start of `#n=&SCOPE ... ENDSCOPE /exports/ RECORD(...);`
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct InstanceScope {
    /// The record that ends it, and whose number starts it.
    pub owner: Index,
    pub exports: Vec<u64>,
}

/// What a FILE_POPULATION says: these instances are to meet this schema's rules together.
#[derive(Clone, Debug)]
pub(crate) struct DeclaredPopulation {
    pub schema: Schema,
    pub method: Determination,
    /// None means all.
    pub sections: Option<Vec<String>>,
}

/// Which instances of other sections a population has, besides all those of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Determination {
    /// None.
    SectionBoundary,
    /// Those that its own refer to.
    IncludeReferenced,
    /// Those of an entity that its schema has.
    IncludeAllCompatible,
}

/// The schemas that a file may use: first the one that it is read with, then the others that
/// FILE_SCHEMA names and that were loaded together with it.
#[derive(Clone, Debug)]
pub(crate) struct FileSchemas {
    schemas: Vec<Schema>,
    /// The file is read with a schema that it does not name, which then stands for all that it does.
    pub is_overridden: bool,
}

impl FileSchemas {
    pub(crate) fn new(header: &Header, first: &Schema) -> Self {
        let mut schemas = vec![first.clone()];
        let is_overridden = !header.names_schema(first.name());
        for name in header.schema_names().filter(|_| !is_overridden) {
            schemas.extend(first.sibling(name).filter(|it| !schemas.contains(it)));
        }
        Self {
            schemas,
            is_overridden,
        }
    }

    pub(crate) fn first(&self) -> &Schema {
        &self.schemas[0]
    }

    pub(crate) fn named(&self, name: &str) -> Option<&Schema> {
        (self.schemas.iter()).find(|schema| schema.name().eq_ignore_ascii_case(name))
    }

    /// The schema that a section is read with.
    pub(crate) fn governing(&self, section: &DataSection) -> &Schema {
        let named = (section.title.as_ref()).and_then(|title| self.named(&title.schema));
        named.unwrap_or(self.first())
    }
}

/// The sections of a file, and stray text. Statements are kept as they came.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sections {
    pub anchors: Vec<Carried>,
    /// The instance numbers that anchors name, sorted once the file is read.
    pub anchored: Vec<u64>,
    pub references: Vec<Carried>,
    /// Each with the index of the record that it comes before, in order.
    pub interludes: Vec<(usize, Interlude)>,
    /// In Base64.
    pub signatures: Vec<String>,
    /// Text that was in no section.
    pub trailer: Carried,
    /// The line of the first comment, which like the rest is not kept.
    pub first_comment: Option<u32>,
    pub populations: Vec<DeclaredPopulation>,
    /// The schemas of sections and populations, other than the model's own.
    pub other_schemas: Vec<Schema>,
    /// Each place at which the schema changes, with the schema from that record on.
    pub schema_changes: Vec<(usize, Schema)>,
}

impl Sections {
    /// The parameter list of the first DATA section, and the interludes after its start.
    pub(crate) fn data(&self) -> (&[u8], &[(usize, Interlude)]) {
        match &self.interludes[..] {
            [(0, Interlude::Section(first)), later @ ..] => (first.parameters.bytes(), later),
            all => (b"", all),
        }
    }

    /// Each DATA section, with the position of its first record.
    pub(crate) fn starts(&self) -> impl DoubleEndedIterator<Item = (usize, &DataSection)> + Clone {
        (self.interludes.iter()).filter_map(|(position, interlude)| match interlude {
            Interlude::Section(section) => Some((*position, section)),
            _ => None,
        })
    }

    /// Each DATA section with the positions of its records, of which the last is before `end`.
    pub(crate) fn ranges(&self, end: usize) -> impl Iterator<Item = (Range<u32>, &DataSection)> {
        let ends = self.starts().skip(1).map(|(start, _)| start).chain([end]);
        (self.starts().zip(ends)).map(|((start, section), end)| (start as u32..end as u32, section))
    }

    pub(crate) fn scopes(&self) -> impl Iterator<Item = &InstanceScope> {
        (self.interludes.iter()).filter_map(|(_, interlude)| match interlude {
            Interlude::Scope(scope) => Some(scope),
            _ => None,
        })
    }

    /// Has the anchors that name one instance name another.
    pub(crate) fn move_anchors(&mut self, from: u64, to: u64) {
        let moved = |number| if number == from { to } else { number };
        let digits = from.to_string();
        let finder = memchr::memmem::Finder::new(&digits);
        for text in (self.anchors.iter_mut()).filter(|it| finder.find(it.bytes()).is_some()) {
            *text = Carried::new(&renumbered(text.bytes(), None, moved));
        }
        self.anchored.iter_mut().for_each(|it| *it = moved(*it));
        // The stable sort is linear on what is nearly sorted.
        self.anchored.sort();
    }

    /// Takes a removed instance out of the scopes. What was in its own scope stays in the model.
    pub(crate) fn forget(&mut self, index: Index, number: u64) {
        self.interludes
            .retain_mut(|(_, interlude)| match interlude {
                Interlude::Scope(scope) => {
                    scope.exports.retain(|&export| export != number);
                    scope.owner != index
                }
                _ => true,
            });
    }

    /// New records go at the end, which needs a new section if the last is of another schema.
    pub(crate) fn continue_under(&mut self, schema: &Schema, position: usize) {
        if (self.schema_changes.last()).is_none_or(|(_, last)| last == schema) {
            return;
        }
        let mut name = String::from("added");
        while (self.starts()).any(|(_, section)| section.name() == Some(&name)) {
            name.push('+');
        }
        let title = SectionTitle {
            name,
            schema: schema.name().to_ascii_uppercase(),
        };
        let section = DataSection {
            parameters: Carried::new(format!("('{}',('{}'))", title.name, title.schema).as_bytes()),
            title: Some(title),
        };
        self.interludes
            .push((position, Interlude::Section(section)));
        self.schema_changes.push((position, schema.clone()));
    }
}
