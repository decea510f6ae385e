//! Definitions, references and highlights.

use std::sync::Arc;

use lsp_types::{DocumentHighlight, Location};

use super::Pointed;
use crate::analysis::{Analysis, Mention, Place, Search, Symbol, with_aliases};
use crate::workspace::{File, Workspace};

pub(crate) fn definitions(pointed: &Pointed) -> Vec<Location> {
    let symbols = pointed.mentions.iter().map(|it| it.symbol);
    let places = symbols.filter_map(|it| pointed.analysis.declaration(it, &pointed.file));
    places.map(|it| it.file.location(it.span)).collect()
}

fn origins(pointed: &Pointed) -> Vec<Place> {
    let symbols = pointed.mentions.iter().map(|it| it.symbol);
    (symbols.filter_map(|it| pointed.analysis.origin(it, &pointed.file))).collect()
}

/// The mentions in a file of what is declared at one of `origins`, one for each span.
fn uses(analysis: &Analysis, file: &Arc<File>, origins: &[Place]) -> Vec<Mention> {
    let is_use = |it: &&Mention| {
        analysis
            .origin(it.symbol, file)
            .is_some_and(|it| origins.contains(&it))
    };
    let mut found = Vec::from_iter(analysis.mentions(file).iter().filter(is_use).copied());
    found.dedup_by_key(|it| it.span);
    found
}

pub(crate) fn highlights(pointed: &Pointed) -> Vec<DocumentHighlight> {
    let uses = uses(&pointed.analysis, &pointed.file, &origins(pointed));
    let ranges = uses
        .iter()
        .map(|it| pointed.file.positions().range(it.span));
    ranges.map(|it| DocumentHighlight::new(it, None)).collect()
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum WithDeclaration {
    Yes,
    No,
}

pub(crate) fn references(
    workspace: &Workspace,
    pointed: &Pointed,
    with_declaration: WithDeclaration,
) -> Vec<Location> {
    let origins = origins(pointed);
    let mut places = Vec::new();
    let mut add = |analysis: &Analysis, file: &Arc<File>| {
        let uses = uses(analysis, file, &origins).into_iter();
        places.extend(uses.map(|it| Place {
            file: file.clone(),
            span: it.span,
        }));
    };
    match (pointed.mentions[0].symbol, origins.first()) {
        (Symbol::Local(_), _) | (_, None) => add(&pointed.analysis, &pointed.file),
        (_, Some(origin)) => {
            let names = with_aliases(workspace, origins.iter().map(Place::text));
            for group in Search::new(workspace, &names, &origin.file).groups(workspace) {
                group.files.iter().for_each(|it| add(&group.analysis, it));
            }
        }
    }
    places.retain(|it| with_declaration == WithDeclaration::Yes || !origins.contains(it));
    places.sort_by(|a, b| (a.file.path(), a.span).cmp(&(b.file.path(), b.span)));
    places.dedup();
    places.iter().map(|it| it.file.location(it.span)).collect()
}
