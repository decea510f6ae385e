//! Shows that a rename changes no meaning, by checking the files before and after it.
//!
//! Say that the constant `limit` is renamed to `mass`, and a rule in an entity that has an attribute
//! `mass` uses it. That still compiles, but the name in the rule now leads to the attribute. So each
//! old or new name must lead to the same declaration as before, and no diagnostic may be added.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use super::FileEdits;
use crate::analysis::Group;
use crate::features::Refusal;
use crate::features::diagnostics::Verdict;
use crate::workspace::Workspace;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Point {
    path: PathBuf,
    offset: u32,
}

/// What some names mean, and what is wrong with the files that have them.
#[derive(Default)]
pub(super) struct Meanings {
    /// For each name: its position in words, and the declarations that it leads to.
    names: BTreeMap<Point, (String, BTreeSet<Point>)>,
    /// By position and code: the whole message.
    diagnostics: BTreeMap<(Point, &'static str), String>,
}

impl Meanings {
    /// `names` are in lower case.
    pub fn note(&mut self, workspace: &Workspace, group: &Group, names: &[String]) {
        let analysis = &group.analysis;
        for file in &group.files {
            let point = |offset| Point {
                path: file.path().to_owned(),
                offset,
            };
            for mention in analysis.mentions(file).iter() {
                if names.contains(&mention.spelling(file).to_ascii_lowercase()) {
                    let entry = self.names.entry(point(mention.span.start));
                    let (_, declarations) =
                        entry.or_insert_with(|| (file.describe(mention.span), BTreeSet::new()));
                    declarations.extend(analysis.origin(mention.symbol, file).map(|it| Point {
                        path: it.file.path().to_owned(),
                        offset: it.span.start,
                    }));
                }
            }
            for diagnostic in Verdict::of(workspace, file, analysis).diagnostics {
                let span = diagnostic.primary.span;
                let message = format!("{}: {}", file.describe(span), diagnostic.message);
                self.diagnostics
                    .insert((point(span.start), diagnostic.code), message);
            }
        }
    }

    /// The same, at the offsets that things have once the edits are made.
    pub fn moved_by(self, edits: &[FileEdits]) -> Self {
        let edits = BTreeMap::from_iter(edits.iter().map(|(file, it)| (file.path(), it)));
        let moved = |Point { path, offset }| {
            let replacements = edits.get(&*path).into_iter().copied().flatten();
            let earlier = replacements.take_while(|it| it.0.end <= offset);
            let offset = earlier.fold(offset, |offset, (span, new)| {
                offset + new.len() as u32 - (span.end - span.start)
            });
            Point { path, offset }
        };
        let names = self
            .names
            .into_iter()
            .map(|(point, (words, declarations))| {
                (
                    moved(point),
                    (words, declarations.into_iter().map(moved).collect()),
                )
            });
        let diagnostics = self.diagnostics.into_iter();
        Self {
            names: names.collect(),
            diagnostics: diagnostics
                .map(|((point, code), it)| ((moved(point), code), it))
                .collect(),
        }
    }

    pub fn compare(&self, after: &Self) -> Result<(), Refusal> {
        let mut added = after.diagnostics.iter();
        if let Some((_, message)) = added.find(|(key, _)| !self.diagnostics.contains_key(key)) {
            return Err(Refusal(format!(
                "the new name would cause a problem at {message}"
            )));
        }
        // A name that led nowhere before may now lead somewhere: the rename has mended it.
        let is_same = |point, declarations: &BTreeSet<Point>| {
            after
                .names
                .get(point)
                .is_some_and(|it| it.1 == *declarations)
        };
        match self
            .names
            .iter()
            .find(|(point, it)| !is_same(*point, &it.1))
        {
            Some((_, (position, _))) => Err(Refusal(format!(
                "with the new name, the name at {position} would mean something else"
            ))),
            None => Ok(()),
        }
    }
}
