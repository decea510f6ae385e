//! Shows that a rename changes no meaning, by checking the files before and after it.
//!
//! Say that the constant `limit` is renamed to `mass`, and a rule in an entity that has an attribute
//! `mass` uses it. That still compiles, but the name in the rule now leads to the attribute. So each
//! old or new name must lead to the same declaration as before, and no diagnostic may be added.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::edits::Edits;
use crate::analysis::{Group, MentionForm};
use crate::features::Refusal;
use crate::features::diagnostics::Verdict;
use crate::workspace::{FileKind, Workspace};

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
        let point = |path: &Path, offset| Point {
            path: path.to_owned(),
            offset,
        };
        let mut diagnostics = analysis.survey.diagnostics.clone();
        for file in &group.files {
            for mention in analysis.mentions(file).iter() {
                if mention.form != MentionForm::Guess
                    && names.contains(&mention.spelling(file).to_ascii_lowercase())
                {
                    let entry = self.names.entry(point(file.path(), mention.span.start));
                    let (_, declarations) =
                        entry.or_insert_with(|| (file.describe(mention.span), BTreeSet::new()));
                    let origin = analysis.origin(mention.symbol, file);
                    declarations.extend(origin.map(|it| point(it.file.path(), it.span.start)));
                }
            }
            if file.kind == FileKind::Mapping {
                diagnostics.extend(Verdict::of(workspace, file, analysis).diagnostics);
            }
        }
        for diagnostic in diagnostics {
            let (file, span) = (
                analysis.file(&diagnostic.primary.file),
                diagnostic.primary.span,
            );
            let message = format!("{}: {}", file.describe(span), diagnostic.message);
            self.diagnostics
                .insert((point(file.path(), span.start), diagnostic.code), message);
        }
    }

    /// The same, at the offsets that things have once the edits are made.
    pub fn moved_by(self, edits: &Edits) -> Self {
        let moved = |Point { path, offset }| {
            let offset = edits.moved(&path, offset);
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
                "after this rename, there would be a new problem at {message}"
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
                "after this rename, the name at {position} would mean something else"
            ))),
            None => Ok(()),
        }
    }
}
