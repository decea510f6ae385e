//! The entries of `schemas.toml`.

use std::collections::HashMap;
use std::sync::LazyLock;

use serde::Deserialize;

use crate::notes::Family;
use crate::{digest, pattern};

/// One edition of a published schema.
#[derive(Debug, Deserialize, PartialEq, Eq)]
#[serde(deny_unknown_fields)]
pub struct Published {
    name: String,
    standard: String,
    title: String,
    schema_name: String,
    short_form: Option<String>,
    #[serde(default)]
    identifiers: Vec<String>,
    #[serde(default)]
    near_names: Vec<String>,
    sha256: String,
    outline: String,
    official: Option<String>,
    pinned: String,
    terms: String,
    pub(crate) notes: Option<Family>,
}

#[derive(Deserialize)]
struct SchemasFile {
    terms: HashMap<String, String>,
    schema: Vec<Published>,
}

static ALL: LazyLock<Vec<Published>> = LazyLock::new(|| {
    let SchemasFile { terms, mut schema } =
        toml::from_str(include_str!("../schemas.toml")).expect("the tests read this file");
    for entry in &mut schema {
        entry.terms.clone_from(&terms[&entry.terms]);
    }
    schema
});

impl Published {
    /// The whole catalogue. Within a standard, older editions come first.
    pub fn all() -> &'static [Self] {
        &ALL
    }

    /// The entry with this [name](Self::name), in any letter case.
    pub fn named(name: &str) -> Option<&'static Self> {
        ALL.iter().find(|it| it.name.eq_ignore_ascii_case(name))
    }

    /// The entry that this text is a copy of. Remarks, blanks and letter case may differ.
    pub fn recognise(text: &str) -> Option<&'static Self> {
        Self::with_exact_text(text).or_else(|| {
            let outline = digest::of_outline(text);
            ALL.iter().find(|it| it.outline == outline)
        })
    }

    /// The entry whose own file has this text. Every such file is free of errors.
    #[doc(hidden)]
    pub fn with_exact_text(text: &str) -> Option<&'static Self> {
        let hash = digest::of_file(text.as_bytes());
        ALL.iter().find(|it| it.sha256 == hash)
    }

    /// Its name in the catalogue, such as `ap242e2`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What it is an edition of, such as `AP242`.
    pub fn standard(&self) -> &str {
        &self.standard
    }

    /// Its name for people, such as `AP242 edition 2`.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The name after SCHEMA, in upper case. Several editions may have the same.
    pub fn schema_name(&self) -> &str {
        &self.schema_name
    }

    /// The names, in upper case, of the short forms that the catalogue's long forms were made from.
    #[doc(hidden)]
    pub fn short_forms() -> impl Iterator<Item = &'static str> {
        ALL.iter().filter_map(|it| it.short_form.as_deref())
    }

    /// Whether this is the name of its schema, or of the short form that it was made from.
    pub(crate) fn is_form_of(&self, name: &str) -> bool {
        let mut names = self.short_form.iter().chain([&self.schema_name]);
        names.any(|it| it.eq_ignore_ascii_case(name))
    }

    /// The object identifiers that files give for this edition, where any is known.
    pub fn identifiers(&self) -> impl Iterator<Item = &str> {
        self.identifiers.iter().map(String::as_str)
    }

    /// Whether files that give this other name in FILE_SCHEMA are best read with this schema.
    pub fn is_near(&self, name: &str) -> bool {
        self.near_names.iter().any(|it| pattern::fits(it, name))
    }

    /// The SHA-256 of its file without carriage returns, in hexadecimal.
    pub fn sha256(&self) -> &str {
        &self.sha256
    }

    /// Where it can be downloaded, in the order to try: the publisher first, if it has an address.
    pub fn addresses(&self) -> impl Iterator<Item = &str> {
        self.official.as_deref().into_iter().chain([&*self.pinned])
    }

    /// A summary of the terms on which it may be used. It is not legal advice.
    pub fn terms(&self) -> &str {
        &self.terms
    }

    pub(crate) fn is_file(&self, bytes: &[u8]) -> bool {
        digest::of_file(bytes) == self.sha256
    }

    pub(crate) fn file_name(&self) -> String {
        format!("{}.exp", self.name)
    }

    /// An entry for a text of the tests' own.
    #[cfg(test)]
    pub(crate) fn made_up(text: &str, official: Option<String>, pinned: String) -> Self {
        let mut entry: Self = toml::from_str(
            "name='kit'\nstandard=''\ntitle=''\nschema_name=''\nsha256=''\noutline=''\npinned=''\nterms=''",
        )
        .unwrap();
        (entry.sha256, entry.official, entry.pinned) =
            (digest::of_file(text.as_bytes()), official, pinned);
        entry
    }
}
