//! The schemas that a file could be read with, found without loading any.

use std::cell::OnceCell;
use std::path::PathBuf;

use express_catalogue::{Cache, Published};
use express_parser::{SourceFile, schema_names};
use express_runtime::Schema;
use express_semantics::Checker;

use super::LoadError;
use crate::SchemaOrigin;
use crate::identifier::{Identifier, editions_named};

#[derive(Clone, Debug)]
pub(super) enum Location {
    Included(PathBuf),
    BuiltIn(Schema),
    Catalogue(&'static Published),
}

#[derive(Clone, Debug)]
pub(super) struct Candidate {
    pub name: String,
    pub location: Location,
    pub edition: Option<&'static Published>,
    pub identifiers: Vec<Identifier>,
    /// Whether it can be used without a download.
    pub is_at_hand: bool,
    /// Whether an earlier file in the include folders has the same name in it.
    pub is_shadowed: bool,
    source: Option<SourceFile>,
}

impl Candidate {
    pub(super) fn in_catalogue(&self) -> Option<&'static Published> {
        match self.location {
            Location::Catalogue(edition) => Some(edition),
            _ => None,
        }
    }

    pub(super) fn origin(&self) -> SchemaOrigin {
        SchemaOrigin {
            file: self.source.as_ref().map(|it| it.path().into()),
            edition: self.edition,
        }
    }

    pub(super) fn is_copy_of(&self, other: &Self) -> bool {
        let text = |it: &Self| Some(it.source.as_ref()?.text().replace('\r', ""));
        match self.edition {
            Some(_) => self.edition == other.edition,
            None => text(self).is_some_and(|own| Some(own) == text(other)),
        }
    }
}

/// A schema in the include folders.
struct IncludedSchema {
    name: String,
    source: SourceFile,
    /// The identifier after its name.
    version: Option<Identifier>,
    edition: OnceCell<Option<&'static Published>>,
}

#[derive(Default)]
struct IncludedFiles {
    schemas: Vec<IncludedSchema>,
    /// On the first file that is no EXPRESS at all, and so may be why a schema is missing.
    impostor: Option<String>,
}

pub(super) struct Candidates {
    checker: Checker,
    included: OnceCell<IncludedFiles>,
    pub built_in: fn() -> Vec<Schema>,
    pub cache: Option<Cache>,
}

impl Candidates {
    pub(super) fn new(checker: Checker) -> Self {
        Self {
            checker,
            included: OnceCell::new(),
            built_in: Vec::new,
            cache: None,
        }
    }

    fn included(&self) -> &IncludedFiles {
        self.included.get_or_init(|| {
            let mut found = IncludedFiles::default();
            let folders = self.checker.included_files().into_iter();
            for (source, declared) in folders.flat_map(in_order_of_preference) {
                for (name, version) in declared {
                    found.schemas.push(IncludedSchema {
                        name,
                        version,
                        source: source.clone(),
                        edition: OnceCell::new(),
                    });
                }
                if let (None, Some(format)) = (&found.impostor, source.foreign_format()) {
                    let path = source.path().display();
                    found.impostor =
                        Some(format!("{path} is {}; {}", format.name(), format.remedy()));
                }
            }
            found
        })
    }

    /// A folder that is not there is a mistake, even if the schema is found elsewhere.
    pub(super) fn check_folders(&self) -> Result<(), LoadError> {
        let [_, folders, _] = self.checker.paths();
        folders.iter().try_for_each(|it| match it.metadata() {
            Ok(_) => Ok(()),
            Err(error) => Err(LoadError::because(format!("cannot read {it:?}: {error}"))),
        })
    }

    /// Those that may be wanted, judging by a name and the identifiers that go with it: the user's
    /// in the order of the search, and then the catalogue's, newest first.
    pub(super) fn such_that(
        &self,
        is_wanted: impl Fn(&str, &[Identifier]) -> bool,
    ) -> Vec<Candidate> {
        let mut all: Vec<Candidate> = Vec::new();
        for schema in &self.included().schemas {
            let possible = editions_named(&schema.name).flat_map(Identifier::all_of);
            if is_wanted(
                &schema.name,
                &Vec::from_iter(possible.chain(schema.version.clone())),
            ) {
                let is_shadowed = all
                    .iter()
                    .any(|it| it.name.eq_ignore_ascii_case(&schema.name));
                all.push(schema.candidate(is_shadowed));
            }
        }
        let published = Published::all().iter().rev().map(|edition| Candidate {
            name: edition.schema_name().into(),
            location: Location::Catalogue(edition),
            edition: Some(edition),
            identifiers: Identifier::all_of(edition).collect(),
            is_at_hand: (self.cache.as_ref()).is_some_and(|it| it.path(edition).exists()),
            is_shadowed: false,
            source: None,
        });
        let built_in = (self.built_in)().into_iter().map(|schema| Candidate {
            name: schema.name().into(),
            identifiers: Vec::from_iter(schema.object_identifier().and_then(Identifier::parse)),
            location: Location::BuiltIn(schema),
            edition: None,
            is_at_hand: true,
            is_shadowed: false,
            source: None,
        });
        all.extend(
            built_in
                .chain(published)
                .filter(|it| is_wanted(&it.name, &it.identifiers)),
        );
        all
    }

    pub(super) fn included_names(&self) -> Vec<&str> {
        Vec::from_iter(self.included().schemas.iter().map(|it| it.name.as_str()))
    }

    pub(super) fn impostor(&self) -> Option<String> {
        self.included().impostor.clone()
    }
}

impl IncludedSchema {
    fn candidate(&self, is_shadowed: bool) -> Candidate {
        let edition = *self
            .edition
            .get_or_init(|| edition_of(&self.name, &self.source));
        let in_annex = SourceFile::read(self.source.path().with_extension("annex"));
        let mut in_annex = in_annex.iter().flat_map(declared_in);
        let in_annex =
            in_annex.find_map(|(name, it)| it.filter(|_| name.eq_ignore_ascii_case(&self.name)));
        let own = self.version.clone().into_iter().chain(in_annex);
        Candidate {
            name: self.name.clone(),
            location: Location::Included(self.source.path().into()),
            edition,
            identifiers: own
                .chain(edition.into_iter().flat_map(Identifier::all_of))
                .collect(),
            is_at_hand: true,
            is_shadowed,
            source: Some(self.source.clone()),
        }
    }
}

/// The published schema that a file with a schema of this name is a copy of.
pub(super) fn edition_of(name: &str, source: &SourceFile) -> Option<&'static Published> {
    editions_named(name)
        .next()
        .and_then(|_| Published::recognise(source.text()))
}

/// The name of each schema in a file, with the object identifier that follows it.
type Declared = Vec<(String, Option<Identifier>)>;

/// The files of one include folder. As for the checker, one that holds a single schema comes first.
fn in_order_of_preference(paths: Vec<PathBuf>) -> Vec<(SourceFile, Declared)> {
    let sources = paths.into_iter().flat_map(SourceFile::read);
    let mut files = Vec::from_iter(sources.map(|it| (it.clone(), declared_in(&it))));
    files.sort_by_key(|(_, declared)| declared.len() > 1);
    files
}

fn declared_in(source: &SourceFile) -> Declared {
    let declared = schema_names(source.text()).into_iter().map(|name| {
        let rest = source.text()[name.span.range().end..].trim_start();
        let version = rest.strip_prefix('\'').and_then(|it| it.split('\'').next());
        (name.to_string(), version.and_then(Identifier::parse))
    });
    declared.collect()
}
