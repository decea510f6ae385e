//! Which file gives a schema that several declare.
//!
//! The earliest include folder wins. Within one folder, or among the sources, a file that holds the
//! schema alone beats a bundle of several, because bundles are made from such files and go stale.
//! After that the first file wins.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::fs;
use std::path::{Path, PathBuf};

use express_parser::ast::Ident;
use express_parser::{Diagnostic, SourceFile, schema_names};

use crate::diagnose::Code;

/// A warning names this many of the files that lose, and counts the rest.
const MOST_NAMED: usize = 3;

/// The least is the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    folder: usize,
    is_bundle: bool,
    /// How many files were offered before.
    position: usize,
}

/// The file that gives a schema.
#[derive(Clone)]
pub(super) struct Home {
    pub name: Ident,
    pub source: SourceFile,
    rank: Rank,
    /// The other files that declare it.
    passed_over: Vec<(Rank, PathBuf)>,
}

/// The schemas of some files, found without parsing them.
#[derive(Default)]
pub(super) struct Homes {
    /// By lower-case name.
    by_name: BTreeMap<String, Home>,
    offered: usize,
}

impl Homes {
    /// Takes a file from the include folder at this position. The sources count as one folder.
    pub fn offer(&mut self, source: &SourceFile, folder: usize) {
        let names = schema_names(source.text());
        let rank = Rank {
            folder,
            is_bundle: names.len() > 1,
            position: self.offered,
        };
        self.offered += 1;
        for name in names {
            let key = name.text.to_ascii_lowercase();
            let home = Home {
                name,
                source: source.clone(),
                rank,
                passed_over: Vec::new(),
            };
            match self.by_name.entry(key) {
                Entry::Vacant(vacant) => drop(vacant.insert(home)),
                Entry::Occupied(occupied) => occupied.into_mut().contend(home),
            }
        }
    }

    pub fn get(&self, name: &str) -> Option<&Home> {
        self.by_name.get(&name.to_ascii_lowercase())
    }

    pub fn all(&self) -> impl Iterator<Item = &Home> {
        self.by_name.values()
    }

    /// Whether a schema comes from another file than the one that was offered at this position.
    pub fn is_elsewhere(&self, name: &str, position: usize) -> bool {
        self.get(name)
            .is_some_and(|it| it.rank.position != position)
    }
}

impl Home {
    fn contend(&mut self, mut other: Self) {
        if other.rank == self.rank {
            return;
        }
        if other.rank < self.rank {
            other.passed_over = std::mem::take(&mut self.passed_over);
            std::mem::swap(self, &mut other);
        }
        self.passed_over
            .push((other.rank, other.source.path().into()));
    }

    /// The files that lose, best first. Folders may overlap, so one file can have come twice.
    fn rivals(&self) -> Vec<&(Rank, PathBuf)> {
        let mut rivals = Vec::from_iter(&self.passed_over);
        if !rivals.is_empty() {
            let mut seen = Vec::from_iter(fs::canonicalize(self.source.path()));
            rivals.sort();
            rivals.retain(|(_, path)| match fs::canonicalize(path) {
                Ok(path) if seen.contains(&path) => false,
                path => {
                    seen.extend(path);
                    true
                }
            });
        }
        rivals
    }

    /// The warning, if another file declares the schema too.
    pub fn warning(&self) -> Option<Diagnostic> {
        let rivals = self.rivals();
        let (runner_up, _) = rivals.first()?;
        let reason = if self.rank.folder < runner_up.folder {
            "its include folder comes first"
        } else if runner_up.is_bundle && !self.rank.is_bundle {
            "it contains no other schema"
        } else {
            "it is found first"
        };
        let shown = |path: &Path| path.display().to_string();
        let mut others = Vec::from_iter(rivals.iter().take(MOST_NAMED).map(|it| shown(&it.1)));
        if rivals.len() > MOST_NAMED {
            others.push(format!("{} more", rivals.len() - MOST_NAMED));
        }
        let message = format!(
            "schema `{}` is taken from {}, and not from {}",
            self.name,
            shown(self.source.path()),
            others.join(", ")
        );
        let warning = Code::DuplicateSchema.at(&self.source, self.name.span, message);
        Some(warning.with_label(format!("this file is used, because {reason}")))
    }
}
