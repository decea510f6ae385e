//! Renaming, which either keeps the meaning of every file or changes nothing.

mod edits;
mod proof;

use express_parser::editing::reserved_words;
use lsp_types::{Range, WorkspaceEdit};

use super::{Pointed, Refusal};
use crate::analysis::{Place, Search, Symbol};
use crate::positions::is_word_character;
use crate::workspace::{Viewpoint, Workspace};
use edits::Edits;
use proof::Meanings;

pub(crate) struct Renamed {
    pub edit: WorkspaceEdit,
    /// What the user should look at afterwards.
    pub caution: Option<String>,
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
) -> Result<Renamed, Refusal> {
    check_name(new)?;
    let namer = namer(workspace, pointed)?;
    // The files that have the new name are checked too, since the old one may come to hide it.
    let names = [namer.text(), new].map(str::to_ascii_lowercase);
    let symbol = pointed.mentions[0].symbol;
    if let Symbol::Schema(_) = symbol
        && names[0] != names[1]
        && let Some(other) = Viewpoint::new(workspace, &namer.file).file_of(new)
    {
        let path = other.path().display();
        return Err(Refusal(format!(
            "{path} already has a schema named `{new}`"
        )));
    }
    let search = match symbol {
        Symbol::Local(_) => Search::only(&namer.file),
        _ => Search::new(workspace, &names, &namer.file).with_importers(workspace),
    };

    let (mut edits, mut before) = (Edits::new(namer, new), Meanings::default());
    for group in search.groups(workspace) {
        for file in &group.files {
            edits.add(workspace, &group.analysis, file)?;
        }
        before.note(workspace, &group, &names);
    }
    let (edited, mut after) = (edits.applied_to(workspace), Meanings::default());
    for group in search.groups(&edited) {
        after.note(&edited, &group, &names);
    }
    before.moved_by(&edits).compare(&after)?;
    Ok(edits.finish())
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

/// The name that the one under the cursor copies.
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
