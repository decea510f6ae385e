//! The header section of a file.

mod check;
mod declarations;
mod edition;
mod entity;
mod time_stamp;

pub use check::identifier_arcs;
pub(crate) use check::{check_entity, check_presence, check_schema};
use declarations::{FILE_DESCRIPTION, FILE_NAME, HeaderType};
pub(crate) use declarations::{
    FILE_POPULATION, FILE_SCHEMA, REQUIRED, SCHEMA_POPULATION, SECTION_CONTEXT, SECTION_LANGUAGE,
    declaration,
};
pub(crate) use edition::Edition;
pub(crate) use entity::{HeaderEntity, HeaderEntry, HeaderValue};

use crate::Schema;

/// The header section of a file.
///
/// A value that the file omits or mistypes reads as empty. It is written back as it came, as are
/// header entities other than the three that every file has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Header {
    pub(crate) entries: Vec<HeaderEntry>,
}

macro_rules! text_fields {
    ($($(#[$doc:meta])* $get:ident, $set:ident: $entity:ident[$position:literal];)*) => {$(
        $(#[$doc])*
        pub fn $get(&self) -> &str {
            self.value($entity, $position).and_then(HeaderValue::text).unwrap_or_default()
        }

        #[doc = concat!("Replaces the [`", stringify!($get), "`](Self::", stringify!($get), ").")]
        pub fn $set(&mut self, text: impl Into<String>) -> &mut Self {
            self.set($entity, $position, HeaderValue::Text(text.into()))
        }
    )*};
}

macro_rules! list_fields {
    ($($(#[$doc:meta])* $get:ident, $set:ident: $entity:ident[$position:literal];)*) => {$(
        $(#[$doc])*
        pub fn $get(&self) -> &[String] {
            self.value($entity, $position).map_or(&[], HeaderValue::texts)
        }

        #[doc = concat!("Replaces the [`", stringify!($get), "`](Self::", stringify!($get), ").")]
        pub fn $set(&mut self, texts: impl IntoIterator<Item = impl Into<String>>) -> &mut Self {
            self.set($entity, $position, HeaderValue::Texts(texts.into_iter().map(Into::into).collect()))
        }
    )*};
}

impl Header {
    /// The header of a new file. It has no time stamp, so that equal models give equal files.
    pub(crate) fn new(schema: &Schema) -> Self {
        let mut identifier = schema.name().to_ascii_uppercase();
        identifier.extend(
            schema
                .object_identifier()
                .into_iter()
                .flat_map(|oid| [" ", oid]),
        );
        let mut header = Self {
            entries: Vec::new(),
        };
        header
            .set_implementation_level("2;1")
            .set_preprocessor_version(concat!(
                env!("CARGO_PKG_NAME"),
                " ",
                env!("CARGO_PKG_VERSION")
            ))
            .set_schema_identifiers([identifier]);
        header
    }

    list_fields! {
        /// What the file holds.
        description, set_description: FILE_DESCRIPTION[0];
        /// Who made the file.
        author, set_author: FILE_NAME[2];
        /// The authors' organizations.
        organization, set_organization: FILE_NAME[3];
        /// The entries of FILE_SCHEMA: each a name, perhaps with an object identifier.
        schema_identifiers, set_schema_identifiers: FILE_SCHEMA[0];
    }

    text_fields! {
        /// The edition and conformance class of Part 21, such as `2;1`.
        implementation_level, set_implementation_level: FILE_DESCRIPTION[1];
        /// The name of the exchange structure.
        name, set_name: FILE_NAME[0];
        /// When the file was made, in ISO 8601. It is empty in a new model.
        time_stamp, set_time_stamp: FILE_NAME[1];
        /// The software that wrote the file.
        preprocessor_version, set_preprocessor_version: FILE_NAME[4];
        /// The system that the data came from.
        originating_system, set_originating_system: FILE_NAME[5];
        /// Who approved sending the file.
        authorization, set_authorization: FILE_NAME[6];
    }

    /// The names in FILE_SCHEMA, without object identifiers or empty entries.
    pub fn schema_names(&self) -> impl Iterator<Item = &str> {
        self.schema_identifiers()
            .iter()
            .map(|entry| split_identifier(entry).0)
            .filter(|name| !name.is_empty())
    }

    pub(crate) fn names_schema(&self, name: &str) -> bool {
        self.schema_names().any(|it| it.eq_ignore_ascii_case(name))
    }

    /// For a file that has proved to be UTF-8.
    pub(crate) fn trust_utf8(&mut self) {
        for entity in self.entities_mut() {
            (entity.spellings).retain(|(_, spelling)| spelling.is_needed_in_utf8());
        }
    }

    /// Has each value that was copied from `source` written with the bytes that it had there.
    pub(crate) fn copy_spellings(&mut self, source: &Self) {
        for entity in self.entities_mut() {
            if let Some(same) = source.entities().find(|it| it.keyword == entity.keyword) {
                entity.copy_spellings(same);
            }
        }
    }

    fn entities_mut(&mut self) -> impl Iterator<Item = &mut HeaderEntity> {
        self.entries.iter_mut().filter_map(|entry| match entry {
            HeaderEntry::Entity(entity) => Some(entity),
            HeaderEntry::Malformed(_) => None,
        })
    }

    pub(crate) fn entities(&self) -> impl Iterator<Item = &HeaderEntity> {
        self.entries.iter().filter_map(|entry| match entry {
            HeaderEntry::Entity(entity) => Some(entity),
            HeaderEntry::Malformed(_) => None,
        })
    }

    fn value(&self, keyword: &str, position: usize) -> Option<&HeaderValue> {
        self.entities()
            .find(|entity| entity.keyword == keyword)?
            .values
            .get(position)
    }

    fn set(&mut self, keyword: &str, position: usize, value: HeaderValue) -> &mut Self {
        let is_it = |entry: &HeaderEntry| matches!(entry, HeaderEntry::Entity(entity) if entity.keyword == keyword);
        let at = self.entries.iter().position(is_it).unwrap_or_else(|| {
            let rank = REQUIRED
                .iter()
                .take_while(|&&required| required != keyword)
                .count();
            let at = rank.min(self.entries.len());
            self.entries.insert(
                at,
                HeaderEntry::Entity(HeaderEntity {
                    keyword: keyword.into(),
                    values: Vec::new(),
                    spellings: Vec::new(),
                }),
            );
            at
        });
        if let HeaderEntry::Entity(HeaderEntity {
            values, spellings, ..
        }) = &mut self.entries[at]
        {
            let lacking = declaration(keyword)
                .unwrap_or_default()
                .iter()
                .skip(values.len());
            values.extend(lacking.map(|attribute| match attribute.kind {
                HeaderType::Text => HeaderValue::Text(String::new()),
                HeaderType::List | HeaderType::Set => HeaderValue::Texts(vec![String::new()]),
            }));
            if std::mem::replace(&mut values[position], value) != values[position] {
                spellings.retain(|((at, _), _)| *at != position);
            }
        }
        self
    }
}

/// The name in a FILE_SCHEMA entry, and its object identifier or nothing.
pub fn split_identifier(entry: &str) -> (&str, &str) {
    let (name, identifier) = entry.split_at(entry.find('{').unwrap_or(entry.len()));
    (name.trim(), identifier.trim())
}
