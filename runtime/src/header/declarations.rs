//! The header section schema of ISO 10303-21.

pub(super) const FILE_DESCRIPTION: &str = "FILE_DESCRIPTION";
pub(super) const FILE_NAME: &str = "FILE_NAME";
pub(crate) const FILE_SCHEMA: &str = "FILE_SCHEMA";
pub(crate) const FILE_POPULATION: &str = "FILE_POPULATION";
pub(crate) const SECTION_LANGUAGE: &str = "SECTION_LANGUAGE";
pub(crate) const SECTION_CONTEXT: &str = "SECTION_CONTEXT";
/// Its one value is a list of lists, so it has no [`declaration`].
pub(crate) const SCHEMA_POPULATION: &str = "SCHEMA_POPULATION";
/// Every header starts with these, in this order.
pub(crate) const REQUIRED: [&str; 3] = [FILE_DESCRIPTION, FILE_NAME, FILE_SCHEMA];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum HeaderType {
    Text,
    /// One string or more.
    List,
    /// One string or more, all different.
    Set,
}

#[derive(Clone, Copy)]
pub(crate) struct HeaderAttribute {
    pub name: &'static str,
    pub(super) kind: HeaderType,
    /// The most characters in a string.
    pub(super) width: usize,
    pub(super) is_optional: bool,
}

const ANY_WIDTH: usize = usize::MAX;

const fn required(name: &'static str, kind: HeaderType, width: usize) -> HeaderAttribute {
    HeaderAttribute {
        name,
        kind,
        width,
        is_optional: false,
    }
}

const fn optional(name: &'static str, kind: HeaderType) -> HeaderAttribute {
    HeaderAttribute {
        is_optional: true,
        ..required(name, kind, ANY_WIDTH)
    }
}

const ENTITIES: [(&str, &[HeaderAttribute]); 6] = [
    (
        FILE_DESCRIPTION,
        &[
            required("description", HeaderType::List, 256),
            required("implementation_level", HeaderType::Text, 256),
        ],
    ),
    (
        FILE_NAME,
        &[
            required("name", HeaderType::Text, 256),
            required("time_stamp", HeaderType::Text, 256),
            required("author", HeaderType::List, 256),
            required("organization", HeaderType::List, 256),
            required("preprocessor_version", HeaderType::Text, 256),
            required("originating_system", HeaderType::Text, 256),
            required("authorization", HeaderType::Text, 256),
        ],
    ),
    (
        FILE_SCHEMA,
        &[required("schema_identifiers", HeaderType::Set, 1024)],
    ),
    (
        FILE_POPULATION,
        &[
            required("governing_schema", HeaderType::Text, 1024),
            required("determination_method", HeaderType::Text, ANY_WIDTH),
            optional("governed_sections", HeaderType::Set),
        ],
    ),
    (
        SECTION_LANGUAGE,
        &[
            optional("section", HeaderType::Text),
            required("default_language", HeaderType::Text, ANY_WIDTH),
        ],
    ),
    (
        SECTION_CONTEXT,
        &[
            optional("section", HeaderType::Text),
            required("context_identifiers", HeaderType::List, ANY_WIDTH),
        ],
    ),
];

/// The attributes of a header entity.
pub(crate) fn declaration(keyword: &str) -> Option<&'static [HeaderAttribute]> {
    ENTITIES
        .iter()
        .find(|(name, _)| *name == keyword)
        .map(|(_, attributes)| *attributes)
}
