//! All the changes between two editions.

mod text;

use std::cmp::Reverse;
use std::collections::hash_map::Entry;

use express_semantics::Diagnostic;
use rustc_hash::FxHashMap;
use serde::{Serialize, Serializer};

use crate::{Change, FileImpact, RustImpact};

/// All the changes between two editions.
///
/// It displays as a report for people, which is safe for a terminal. It serialises as the one for programs.
#[derive(Clone, Debug)]
pub struct Report {
    schemas: Vec<ComparedSchemas>,
    changes: Vec<Change>,
    rust_notes: Vec<String>,
    warnings: Vec<Diagnostic>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct ComparedSchemas {
    pub old: String,
    pub new: String,
}

impl Report {
    pub(crate) fn new(
        schemas: Vec<ComparedSchemas>,
        found: Vec<Change>,
        mut rust_notes: Vec<String>,
        warnings: Vec<Diagnostic>,
    ) -> Self {
        // Several schemas may import one declaration.
        let (mut changes, mut positions) = (Vec::<Change>::new(), FxHashMap::default());
        for change in found {
            let key = (
                change.subject.clone(),
                change.message.clone(),
                change.old.clone(),
                change.new.clone(),
            );
            match positions.entry(key) {
                Entry::Occupied(it) => {
                    let position: usize = *it.get();
                    changes[position].absorb(change);
                }
                Entry::Vacant(it) => {
                    it.insert(changes.len());
                    changes.push(change);
                }
            }
        }
        for change in &mut changes {
            sort_names(&mut change.subtypes);
            sort_names(&mut change.schemas);
        }
        changes.sort_by_cached_key(|it| {
            let subject = it.subject.to_ascii_lowercase();
            (
                Reverse(it.files),
                it.cause.clone(),
                it.construct,
                it.kind,
                subject,
                it.message.clone(),
            )
        });
        sort_names(&mut rust_notes);
        Self {
            schemas,
            changes,
            rust_notes,
            warnings,
        }
    }

    /// The changes, the worst for files first.
    pub fn changes(&self) -> &[Change] {
        &self.changes
    }

    /// The worst that any change does to old files.
    pub fn files(&self) -> FileImpact {
        self.changes
            .iter()
            .map(|it| it.files)
            .max()
            .unwrap_or_default()
    }

    /// The worst that any change, or any of the [notes](Self::rust_notes), does to generated Rust.
    pub fn rust(&self) -> RustImpact {
        let of_notes = RustImpact::Changed.when(!self.rust_notes.is_empty());
        self.changes
            .iter()
            .map(|it| it.rust)
            .fold(of_notes, Ord::max)
    }

    /// The differences that have no meaning in EXPRESS and yet change generated Rust, such as `IFCWALL`
    /// for `IfcWall`.
    pub fn rust_notes(&self) -> &[String] {
        &self.rust_notes
    }

    /// A warning for each schema that several files declare, which says which file was used.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    fn count(&self, files: FileImpact) -> usize {
        self.changes.iter().filter(|it| it.files == files).count()
    }
}

impl Serialize for Report {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Fields<'r> {
            schemas: &'r [ComparedSchemas],
            files: FileImpact,
            rust: RustImpact,
            changes: &'r [Change],
            rust_notes: &'r [String],
        }
        let fields = Fields {
            schemas: &self.schemas,
            files: self.files(),
            rust: self.rust(),
            changes: &self.changes,
            rust_notes: &self.rust_notes,
        };
        fields.serialize(serializer)
    }
}

fn sort_names(names: &mut Vec<String>) {
    names.sort_by_cached_key(|it| (it.to_ascii_lowercase(), it.clone()));
    names.dedup();
}

/// `a, b and 3 more`
pub(crate) fn abridged(names: &[String], most: usize) -> String {
    match names.len() > most + 1 {
        true => format!(
            "{} and {} more",
            names[..most].join(", "),
            names.len() - most
        ),
        false => names.join(", "),
    }
}
