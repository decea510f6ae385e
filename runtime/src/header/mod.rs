//! The header section of a file.

mod check;
mod declarations;

pub(crate) use check::{check_entity, check_presence, check_schema};
pub(crate) use declarations::declaration;
use declarations::{FILE_DESCRIPTION, FILE_NAME, FILE_SCHEMA, HeaderType, REQUIRED};

use crate::Schema;
use crate::part21::write::{Speller, push_string};
use crate::store::{Cell, Heap, Stored};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum HeaderValue {
    Text(String),
    Texts(Vec<String>),
    /// Any other parameter, in Part 21.
    Other(String),
}

impl HeaderValue {
    pub(crate) fn of(heap: &Heap, cell: Cell) -> Self {
        let text = |cell: &Cell| match heap.view(*cell, &[]) {
            Stored::String(text) => Some(text.to_owned()),
            _ => None,
        };
        let texts = || heap.list(cell)?.iter().map(text).collect::<Option<_>>();
        text(&cell)
            .map(Self::Text)
            .or_else(|| texts().map(Self::Texts))
            .unwrap_or_else(|| {
                let mut out = String::new();
                // Only an edit can make a real that is not finite.
                let _ = heap.push_value(&mut out, cell);
                Self::Other(out)
            })
    }

    pub(crate) fn push_to(&self, out: &mut String) {
        match self {
            Self::Text(text) => push_string(out, text),
            Self::Texts(texts) => push_list(out, texts, |text, out| push_string(out, text)),
            Self::Other(text) => out.push_str(text),
        }
    }
}

fn push_list<T>(out: &mut String, items: &[T], push: impl Fn(&T, &mut String)) {
    out.push('(');
    for (position, item) in items.iter().enumerate() {
        out.extend((position > 0).then_some(','));
        push(item, out);
    }
    out.push(')');
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct HeaderEntity {
    pub keyword: String,
    pub values: Vec<HeaderValue>,
}

impl HeaderEntity {
    pub(crate) fn push_to(&self, out: &mut String) {
        out.push_str(&self.keyword);
        push_list(out, &self.values, HeaderValue::push_to);
        out.push(';');
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum HeaderEntry {
    Entity(HeaderEntity),
    /// As it came.
    Malformed(String),
}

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
            match self.value($entity, $position) {
                Some(HeaderValue::Text(text)) => text,
                _ => "",
            }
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
            match self.value($entity, $position) {
                Some(HeaderValue::Texts(texts)) => texts,
                Some(HeaderValue::Text(text)) => std::slice::from_ref(text),
                _ => &[],
            }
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
                }),
            );
            at
        });
        if let HeaderEntry::Entity(HeaderEntity { values, .. }) = &mut self.entries[at] {
            let lacking = declaration(keyword)
                .unwrap_or_default()
                .iter()
                .skip(values.len());
            values.extend(lacking.map(|attribute| match attribute.kind {
                HeaderType::Text => HeaderValue::Text(String::new()),
                HeaderType::List | HeaderType::Set => HeaderValue::Texts(vec![String::new()]),
            }));
            values[position] = value;
        }
        self
    }
}

/// The name in a FILE_SCHEMA entry, and its object identifier or nothing.
fn split_identifier(entry: &str) -> (&str, &str) {
    let (name, identifier) = entry.split_at(entry.find('{').unwrap_or(entry.len()));
    (name.trim(), identifier.trim())
}
