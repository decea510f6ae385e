//! Loads schemas with their notes, each once.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::thread;

use express_catalogue::{Notes, Published};
use express_interpreter::Schemas;
use express_runtime::{Schema, ValidateOptions};
use express_semantics::{
    Checker, DUPLICATE_SCHEMA, Diagnostic, Error, Origin, Outcome, Program, SchemaId, SourceFile,
};

use super::candidates::{Candidate, edition_of};
use super::keywords::Keywords;
use super::{LoadError, notes};
use crate::SchemaOrigin;
use crate::identifier::Identifier;

#[derive(Debug)]
pub(super) struct ShelvedSchema {
    pub schema: Schema,
    pub origin: SchemaOrigin,
    pub identifiers: Vec<Identifier>,
    /// Those beside its file, and beside the files of what it imports.
    pub notes: Vec<Arc<Notes>>,
    /// Whether others were loaded with it, which a file's DATA sections may be under.
    pub has_siblings: bool,
    /// The warning, if a schema of its build had to be chosen from several files.
    pub choice_of_files: Option<String>,
}

impl ShelvedSchema {
    pub(super) fn generated(schema: Schema) -> Arc<Self> {
        Arc::new(Self {
            schema,
            origin: SchemaOrigin::default(),
            identifiers: Vec::new(),
            notes: Vec::new(),
            has_siblings: true,
            choice_of_files: None,
        })
    }

    pub(super) fn has_rule(&self, name: &str) -> bool {
        let own = self.notes.iter().map(|it| &**it);
        let notes = own.chain(Notes::published(self.schema.name()));
        let mut in_prose = notes.flat_map(Notes::prose_rules);
        let only = ValidateOptions::new().only(name);
        self.schema.has_rule(name) || in_prose.any(|it| only.wants_named(&it.name()))
    }
}

/// A file, and the names of the schemas that were asked for with it.
type ShelfKey = (PathBuf, String);

pub(super) struct Shelf {
    checker: Checker,
    /// If there are any, published schemas are loaded without the rules of other entities.
    pub keywords: Option<Keywords>,
    loaded: HashMap<ShelfKey, Result<Arc<ShelvedSchema>, LoadError>>,
}

impl Shelf {
    pub(super) fn new(checker: Checker) -> Self {
        Self {
            checker,
            keywords: None,
            loaded: HashMap::new(),
        }
    }

    /// Starts again, with whole schemas. Says whether that changes anything.
    pub(super) fn stop_abridging(&mut self) -> bool {
        let was_abridging = self.keywords.take().is_some();
        if was_abridging {
            self.loaded.clear();
        }
        was_abridging
    }

    /// Only a published text is known to have no errors in the parts that are left out.
    fn abridged(&self, path: &Path) -> Option<Vec<Arc<ShelvedSchema>>> {
        let keywords = self.keywords.as_ref().filter(|_| path.is_file())?;
        let file = SourceFile::read(path).ok()?;
        let edition = recognise_meanwhile(file.clone())?;
        let checker = self.checker.abridged(&file, keywords.iter())?;
        // Checking can then use its memory.
        drop(file);
        let edition = edition.recv().ok()??;
        shelve(checked(&checker).ok()?, Some(edition)).ok()
    }

    /// Every schema in a file or folder.
    pub(super) fn all_in(&self, path: &Path) -> Result<Vec<Arc<ShelvedSchema>>, LoadError> {
        if let Some(schemas) = self.abridged(path) {
            return Ok(schemas);
        }
        let checked = checked(&self.checker.clone().source(path));
        shelve(checked.map_err(|it| it.in_schema(path))?, None)
    }

    /// A candidate from its file, with those of the `others` that are found and sound.
    pub(super) fn one(
        &mut self,
        candidate: &Candidate,
        path: &Path,
        others: &[&str],
    ) -> Result<Arc<ShelvedSchema>, LoadError> {
        let names = [&[candidate.name.as_str()], others].concat().join(" ");
        let key = (path.to_owned(), names.to_ascii_lowercase());
        if let Some(known) = self.loaded.get(&key) {
            return known.clone();
        }
        let mut checker = self.checker.clone().schema(&candidate.name);
        if candidate.in_catalogue().is_some() {
            checker = checker.include_first(path);
        } else if candidate.is_shadowed {
            // What an edition imports is more likely beside it than beside the one that it beat.
            let folder = path.parent().unwrap_or(path);
            checker = checker.include_first(folder).include_first(path);
        }
        let whole = || {
            let mut checked =
                together(&checker, others.to_vec()).map_or_else(|| checked(&checker), Ok)?;
            // The header has chosen this file, and with it those beside it.
            checked.duplicates.retain(|it| {
                let name = it.primary.file.slice(it.primary.span);
                !candidate.is_shadowed && !name.eq_ignore_ascii_case(&candidate.name)
            });
            shelve(checked, None)
        };
        let is_alone = others.is_empty() && candidate.edition.is_some();
        let abridged = is_alone.then(|| self.abridged(path)).flatten();
        let result = abridged.map_or_else(whole, Ok).and_then(|all| {
            let mut all = all.into_iter();
            let own = all.find(|it| it.schema.name().eq_ignore_ascii_case(&candidate.name));
            own.ok_or_else(|| LoadError::because(Error::NoSuchSchema(candidate.name.clone())))
        });
        // The schema's errors are shown for the first file that needs it.
        self.loaded
            .insert(key, result.clone().map_err(LoadError::without_diagnostics));
        result
    }
}

/// Hashes the text on another thread, which goes on to read the notes that a report will want.
fn recognise_meanwhile(file: SourceFile) -> Option<Receiver<Option<&'static Published>>> {
    let (sender, receiver) = mpsc::channel();
    let recognise = move || {
        let edition = Published::with_exact_text(file.text());
        drop(file);
        _ = sender.send(edition);
        edition.and_then(|it| Notes::published(it.schema_name()));
    };
    thread::Builder::new().spawn(recognise).ok()?;
    Some(receiver)
}

struct Checked {
    program: Program,
    /// The warnings on schemas that several files declare.
    duplicates: Vec<Diagnostic>,
}

impl Checked {
    fn of(outcome: Outcome) -> Result<Self, LoadError> {
        let mut duplicates = outcome.diagnostics;
        let Some(program) = outcome.program else {
            return Err(LoadError::has_errors(duplicates));
        };
        duplicates.retain(|it| it.code == DUPLICATE_SCHEMA);
        Ok(Self {
            program,
            duplicates,
        })
    }

    fn choice_of_files(&self) -> Option<String> {
        let (first, rest) = self.duplicates.split_first()?;
        Some(match rest.len() {
            0 => first.message.clone(),
            more => format!(
                "{}; `expressc check` lists {more} more of these warnings",
                first.message
            ),
        })
    }
}

fn checked(checker: &Checker) -> Result<Checked, LoadError> {
    Checked::of(checker.check().map_err(LoadError::because)?)
}

/// A fault gives none: it matters only if it is the first schema's, and then loading that shows it.
fn together(first: &Checker, mut others: Vec<&str>) -> Option<Checked> {
    while !others.is_empty() {
        let checker = others
            .iter()
            .fold(first.clone(), |it, &name| it.schema(name));
        match checker.check() {
            Ok(outcome) => return Checked::of(outcome).ok(),
            Err(Error::NoSuchSchema(missing)) => {
                others.remove(others.iter().position(|it| *it == missing)?);
            }
            Err(_) => return None,
        }
    }
    None
}

/// The schemas that were asked for. `known` is their edition, if their text would not show it.
fn shelve(
    checked: Checked,
    known: Option<&'static Published>,
) -> Result<Vec<Arc<ShelvedSchema>>, LoadError> {
    let (choice_of_files, program) = (checked.choice_of_files(), checked.program);
    let mut notes_by_file = HashMap::new();
    for (_, schema) in program.schemas() {
        let path = schema.source.path();
        if !notes_by_file.contains_key(path) {
            notes_by_file.insert(path.to_owned(), notes::beside(path)?.map(Arc::new));
        }
    }
    let sources = program
        .schemas()
        .filter(|(_, it)| it.origin == Origin::Source);
    let describe = |(id, schema): (SchemaId, &express_semantics::Schema)| {
        let edition = known.or_else(|| edition_of(&schema.name, &schema.source));
        let own = [&schema.version, &schema.object_identifier]
            .into_iter()
            .flatten();
        let published = edition.into_iter().flat_map(Identifier::all_of);
        let identifiers = own.filter_map(|it| Identifier::parse(it)).chain(published);
        let mut notes: Vec<Arc<Notes>> = Vec::new();
        for &reached in [id].iter().chain(&schema.imported) {
            let found = notes_by_file[program[reached].source.path()].clone();
            notes.extend(found.filter(|new| !notes.iter().any(|it| Arc::ptr_eq(it, new))));
        }
        let file = Some(schema.source.path().into());
        (SchemaOrigin { file, edition }, identifiers.collect(), notes)
    };
    let described: Vec<_> = sources.map(describe).collect();
    let has_siblings = described.len() > 1;
    let schemas = Schemas::from(program);
    let shelved = schemas
        .sources()
        .zip(described)
        .map(|(schema, (origin, identifiers, notes))| {
            Arc::new(ShelvedSchema {
                schema: schema.clone(),
                origin,
                identifiers,
                notes,
                has_siblings,
                choice_of_files: choice_of_files.clone(),
            })
        });
    Ok(shelved.collect())
}
