//! The replacements that one rename makes.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use express_mapping::compiler::editing as mapping;
use express_parser::editing::LexemeKind;
use express_semantics::Span;

use super::{Renamed, ambiguous, check_editable};
use crate::analysis::{Analysis, MentionForm, Place};
use crate::features::{Refusal, Replacement, workspace_edit};
use crate::workspace::{File, FileKind, Workspace};

/// A caution lists this many places, and counts the rest.
const MOST_LISTED: usize = 5;

pub(super) struct Edits<'a> {
    /// The name that the others copy.
    namer: Place,
    new: &'a str,
    /// The replacements of each file are in order.
    files: BTreeMap<PathBuf, (Arc<File>, Vec<Replacement>)>,
    /// The places that may mean the attribute or another, and are left as they are.
    doubtful: BTreeSet<String>,
}

impl<'a> Edits<'a> {
    pub fn new(namer: Place, new: &'a str) -> Self {
        Self {
            namer,
            new,
            files: BTreeMap::new(),
            doubtful: BTreeSet::new(),
        }
    }

    pub fn add(
        &mut self,
        workspace: &Workspace,
        analysis: &Analysis,
        file: &Arc<File>,
    ) -> Result<(), Refusal> {
        for here in analysis.mentions(file).chunk_by(|a, b| a.span == b.span) {
            let (span, form) = (here[0].span, here[0].form);
            if !here[0]
                .spelling(file)
                .eq_ignore_ascii_case(self.namer.text())
            {
                continue;
            }
            let namers = Vec::from_iter(here.iter().filter_map(|it| analysis.namer(it, file)));
            if !namers.contains(&self.namer) {
                continue;
            }
            let place = Place {
                file: file.clone(),
                span,
            };
            match (namers.iter().find(|it| **it != self.namer), form) {
                (Some(_), MentionForm::Guess) => drop(self.doubtful.insert(file.describe(span))),
                (Some(other), _) => return Err(ambiguous(&place, other)),
                (None, _) => {
                    check_editable(workspace, &place)?;
                    self.replace(place, form);
                }
            }
        }
        match self.hidden_use(analysis, file) {
            Some(span) => Err(Refusal(format!(
                "a syntax error hides what `{}` means at {}. Correct the error first",
                file.slice(span),
                file.describe(span)
            ))),
            None => Ok(()),
        }
    }

    fn replace(&mut self, Place { file, span }: Place, form: MentionForm) {
        let is_keyword = file.kind == FileKind::Mapping && mapping::keywords().contains(&self.new);
        let text = match form {
            MentionForm::String => self.new.to_ascii_uppercase(),
            // Only the upper-case spelling is reserved in a mapping file.
            _ if is_keyword => self.new.to_ascii_lowercase(),
            _ => self.new.into(),
        };
        let entry = self.files.entry(file.path().to_owned());
        let (_, replacements) = entry.or_insert((file, Vec::new()));
        if let Err(at) = replacements.binary_search_by_key(&span, |it| it.0) {
            replacements.insert(at, (span, text));
        }
    }

    /// The old name, where it leads nowhere and a syntax error may be the cause.
    fn hidden_use(&self, analysis: &Analysis, file: &File) -> Option<Span> {
        let can_see = analysis.files().any(|it| it.is(&self.namer.file));
        let lexemes = (can_see && file.has_syntax_error()).then(|| file.lexemes())?;
        let mentions = analysis.mentions(file);
        let mut names = lexemes
            .iter()
            .filter(|it| it.kind == LexemeKind::Name)
            .map(|it| it.span);
        names.find(|span| {
            file.slice(*span).eq_ignore_ascii_case(self.namer.text())
                && mentions.binary_search_by_key(span, |it| it.span).is_err()
        })
    }

    pub fn applied_to(&self, workspace: &Workspace) -> Workspace {
        let mut edited = workspace.clone();
        for (file, replacements) in self.files.values() {
            let mut text = file.text().to_owned();
            for (span, new) in replacements.iter().rev() {
                text.replace_range(span.range(), new);
            }
            edited.put(file.with_text(text));
        }
        edited
    }

    /// Where an offset is once the edits are made.
    pub fn moved(&self, path: &Path, offset: u32) -> u32 {
        let replacements = self.files.get(path).into_iter().flat_map(|it| &it.1);
        let earlier = replacements.take_while(|it| it.0.end <= offset);
        earlier.fold(offset, |offset, (span, new)| {
            offset + new.len() as u32 - (span.end - span.start)
        })
    }

    pub fn finish(self) -> Renamed {
        let mut places = Vec::from_iter(self.doubtful.iter().take(MOST_LISTED).cloned());
        if self.doubtful.len() > MOST_LISTED {
            places.push(format!("and {} more", self.doubtful.len() - MOST_LISTED));
        }
        let caution = format!(
            "`{}` was not renamed where the type of the value before it is unknown. \
             Check whether these mean the renamed attribute: {}",
            self.namer.text(),
            places.join(", ")
        );
        Renamed {
            edit: workspace_edit(self.files.values().map(|(file, it)| (&**file, &it[..]))),
            caution: (!places.is_empty()).then_some(caution),
        }
    }
}
