//! Renaming, which either keeps the meaning of every file or changes nothing.

mod proof;

use std::sync::Arc;

use express_mapping::compiler::editing as mapping;
use express_parser::editing::{LexemeKind, reserved_words};
use lsp_types::{Range, WorkspaceEdit};

use super::{Pointed, Refusal, Replacement, workspace_edit};
use crate::analysis::{Analysis, Group, MentionForm, Place, Symbol, groups_that_spell};
use crate::positions::is_word_character;
use crate::workspace::{File, FileKind, Reading, Workspace};
use proof::Meanings;

/// The replacements in one file, in order.
type FileEdits = (Arc<File>, Vec<Replacement>);

struct Renaming<'a> {
    /// The name that the others copy.
    namer: Place,
    new: &'a str,
    /// Whether no other file can know the name.
    is_local: bool,
}

/// The text to select, and the name to offer for editing.
pub(crate) fn prepare(
    workspace: &Workspace,
    pointed: &Pointed,
) -> Result<(Range, String), Refusal> {
    let range = pointed.file.positions().range(pointed.span());
    Ok((range, namer(workspace, pointed)?.text().into()))
}

pub(crate) fn rename(
    workspace: &Workspace,
    pointed: &Pointed,
    new: &str,
) -> Result<WorkspaceEdit, Refusal> {
    check_name(new)?;
    let renaming = Renaming {
        namer: namer(workspace, pointed)?,
        new,
        is_local: matches!(pointed.mentions[0].symbol, Symbol::Local(_)),
    };
    let (mut edits, mut before) = (Vec::new(), Meanings::default());
    for group in renaming.groups(workspace) {
        for file in &group.files {
            let replacements = renaming.replacements(&group.analysis, file)?;
            if let Some((span, _)) = replacements.first() {
                check_editable(
                    workspace,
                    &Place {
                        file: file.clone(),
                        span: *span,
                    },
                )?;
                edits.push((file.clone(), replacements));
            }
        }
        before.note(workspace, &group, &renaming.names());
    }

    let mut edited = workspace.clone();
    for (file, replacements) in &edits {
        let mut text = file.text().to_owned();
        for (span, new) in replacements.iter().rev() {
            text.replace_range(span.range(), new);
        }
        edited.put(file.with_text(text));
    }
    let mut after = Meanings::default();
    for group in renaming.groups(&edited) {
        after.note(&edited, &group, &renaming.names());
    }
    before.moved_by(&edits).compare(&after)?;
    Ok(workspace_edit(
        edits.iter().map(|(file, it)| (&**file, &it[..])),
    ))
}

fn check_name(name: &str) -> Result<(), Refusal> {
    let starts_well = name.starts_with(|it: char| it.is_ascii_alphabetic());
    if !starts_well || !name.chars().all(is_word_character) {
        let rule = "a name starts with a letter, and has only the letters A to Z, digits and `_`";
        return Err(Refusal(format!("`{name}` is not an EXPRESS name: {rule}")));
    }
    match reserved_words().any(|it| it.eq_ignore_ascii_case(name)) {
        true => Err(Refusal(format!("`{name}` is a reserved word of EXPRESS"))),
        false => Ok(()),
    }
}

fn check_editable(workspace: &Workspace, place: &Place) -> Result<(), Refusal> {
    match (
        workspace.library_of(place.file.path()),
        place.file.version(),
    ) {
        (Some(_), None) => Err(Refusal(format!(
            "`{}` is in an include folder, at {}. A rename changes such a file only if it is open",
            place.text(),
            place.file.describe(place.span)
        ))),
        _ => Ok(()),
    }
}

fn namer(workspace: &Workspace, pointed: &Pointed) -> Result<Place, Refusal> {
    let namers = pointed
        .mentions
        .iter()
        .map(|it| pointed.analysis.namer(it, &pointed.file));
    let namers = Vec::from_iter(namers.flatten());
    let Some(namer) = namers.first() else {
        return Err(Refusal("the declaration of this name was not found".into()));
    };
    if let Some(other) = namers.iter().find(|it| *it != namer) {
        let (file, span) = (pointed.file.clone(), pointed.span());
        return Err(ambiguous(&Place { file, span }, other));
    }
    check_editable(workspace, namer)?;
    Ok(namer.clone())
}

fn ambiguous(used: &Place, other: &Place) -> Refusal {
    Refusal(format!(
        "`{}` at {} can also mean the attribute at {}, so renaming one would change that \
         expression. First say which entity it means, as in `x\\entity.{0}`",
        used.text(),
        used.file.describe(used.span),
        other.file.describe(other.span),
    ))
}

impl Renaming<'_> {
    /// The old and the new name, in lower case.
    fn names(&self) -> [String; 2] {
        [self.namer.text(), self.new].map(str::to_ascii_lowercase)
    }

    /// The files that have the new name are checked too, since the old one may come to hide it.
    fn groups<'w>(&self, workspace: &'w Workspace) -> Box<dyn Iterator<Item = Group> + 'w> {
        let Some(home) = workspace.file(self.namer.file.path()) else {
            return Box::new(std::iter::empty());
        };
        if !self.is_local {
            return Box::new(groups_that_spell(workspace, &self.names(), home));
        }
        let files = vec![home.clone()];
        let analysis = Analysis::new(workspace, &files, Reading::Mended);
        Box::new(std::iter::once(Group { files, analysis }))
    }

    fn replacements(
        &self,
        analysis: &Analysis,
        file: &Arc<File>,
    ) -> Result<Vec<Replacement>, Refusal> {
        let (old, mentions) = (self.namer.text(), analysis.mentions(file));
        let mut replacements = Vec::new();
        for here in mentions.chunk_by(|a, b| a.span == b.span) {
            let (span, form) = (here[0].span, here[0].form);
            if !here[0].spelling(file).eq_ignore_ascii_case(old) {
                continue;
            }
            let namers = Vec::from_iter(here.iter().filter_map(|it| analysis.namer(it, file)));
            if !namers.contains(&self.namer) {
                continue;
            }
            if let Some(other) = namers.iter().find(|it| **it != self.namer) {
                return Err(ambiguous(
                    &Place {
                        file: file.clone(),
                        span,
                    },
                    other,
                ));
            }
            let is_keyword =
                file.kind == FileKind::Mapping && mapping::keywords().contains(&self.new);
            replacements.push((
                span,
                match form {
                    MentionForm::String => self.new.to_ascii_uppercase(),
                    // Only the upper-case spelling is reserved in a mapping file.
                    _ if is_keyword => self.new.to_ascii_lowercase(),
                    _ => self.new.into(),
                },
            ));
        }
        let can_see = analysis
            .files()
            .any(|it| it.path() == self.namer.file.path());
        if can_see && !self.is_local && file.has_syntax_error() {
            let names = file
                .lexemes()
                .into_iter()
                .filter(|it| it.kind == LexemeKind::Name);
            let mut spelled = names
                .map(|it| it.span)
                .filter(|&it| file.slice(it).eq_ignore_ascii_case(old));
            if let Some(span) =
                spelled.find(|span| mentions.binary_search_by_key(span, |it| it.span).is_err())
            {
                return Err(Refusal(format!(
                    "a syntax error hides what `{old}` means at {}. Correct the error first",
                    file.describe(span)
                )));
            }
        }
        Ok(replacements)
    }
}
