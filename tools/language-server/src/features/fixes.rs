//! Quick fixes: the compiler's suggestions, and imports for names that another schema declares.

use express_parser::ast::{self, DeclarationKind};
use express_semantics::{Diagnostic, Span};
use lsp_types::{CodeAction, CodeActionKind};

use super::diagnostics::for_editor;
use super::{Replacement, workspace_edit};
use crate::analysis::files_that_spell;
use crate::workspace::{File, FileKind, Reading, Viewpoint, Workspace};

/// A name that many schemas declare gets this many offers.
const MOST_SCHEMAS: usize = 5;

/// The fixes for the diagnostics that touch `span`.
pub(crate) fn fixes(
    workspace: &Workspace,
    file: &File,
    diagnostics: &[Diagnostic],
    span: Span,
) -> Vec<CodeAction> {
    let mut actions = Vec::new();
    let is_here =
        |it: &&Diagnostic| it.primary.span.start <= span.end && span.start <= it.primary.span.end;
    for diagnostic in diagnostics.iter().filter(is_here) {
        let suggested = diagnostic.suggestion.iter().map(|it| {
            let title = match (file.slice(it.span), it.replacement.trim()) {
                (old, "") if !old.is_empty() => format!("Remove `{old}`"),
                ("", new) => format!("Insert `{new}`"),
                (_, new) => format!("Replace with `{new}`"),
            };
            (title, (it.span, it.replacement.clone()))
        });
        let offers = suggested.chain(imports(workspace, file, diagnostic).unwrap_or_default());
        actions.extend(
            offers
                .enumerate()
                .map(|(position, (title, replacement))| CodeAction {
                    title,
                    kind: Some(CodeActionKind::QuickFix),
                    diagnostics: Some(vec![for_editor(workspace, file, diagnostic)]),
                    is_preferred: Some(position == 0),
                    edit: Some(workspace_edit([(file, &[replacement][..])])),
                    ..CodeAction::default()
                }),
        );
    }
    actions
}

fn imports(
    workspace: &Workspace,
    file: &File,
    diagnostic: &Diagnostic,
) -> Option<Vec<(String, Replacement)>> {
    let is_missing = matches!(diagnostic.code, "unknown-name" | "missing-import");
    let at = (is_missing && file.kind == FileKind::Listing).then_some(diagnostic.primary.span)?;
    let name = file.slice(at);
    let mut blocks = file.tree(Reading::AsWritten).schemas.iter();
    let own = blocks.rfind(|it| it.span.start <= at.start)?;
    let offset = end_of_imports(file, own)?;
    let indentation = indentation(file, own);

    let viewpoint = Viewpoint::new(workspace, file);
    let mut declarers = Vec::new();
    for other in files_that_spell(workspace, &[name.to_ascii_lowercase()]) {
        let schemas =
            (other.kind == FileKind::Listing).then(|| &other.tree(Reading::AsWritten).schemas);
        for schema in schemas.into_iter().flatten() {
            let chosen = viewpoint.file_of(schema.name.as_str());
            if chosen.is_some_and(|it| it.path() == other.path())
                && !schema.name.is(own.name.as_str())
            {
                declarers.extend(importable(schema, name).map(|it| (other, &schema.name, it)));
            }
        }
    }
    // The schema that the compiler points to comes first.
    let is_advised = |it: &File| {
        diagnostic
            .related
            .iter()
            .any(|label| label.file.path() == it.path())
    };
    declarers.sort_by_key(|it| !is_advised(it.0));

    let mut offers = Vec::new();
    for (_, schema, (name, keywords)) in declarers.into_iter().take(MOST_SCHEMAS) {
        for keyword in keywords {
            let import = format!("{keyword} FROM {schema} ({name});");
            let line = format!("{}{indentation}{import}", file.line_end());
            offers.push((format!("Add `{import}`"), (Span::new(offset, offset), line)));
        }
    }
    Some(offers)
}

/// The declared name, and the keywords that can import it.
fn importable<'s>(
    schema: &'s ast::Schema,
    name: &str,
) -> Option<(&'s ast::Ident, &'static [&'static str])> {
    let constants = schema
        .constants
        .iter()
        .map(|it| (&it.name, DeclarationKind::Constant));
    let mut all = constants.chain(schema.declarations.iter().map(|it| (it.name(), it.kind())));
    all.find_map(|(declared, kind)| match kind {
        _ if !declared.is(name) => None,
        DeclarationKind::Entity | DeclarationKind::Type => {
            Some((declared, &["REFERENCE", "USE"][..]))
        }
        DeclarationKind::Rule | DeclarationKind::SubtypeConstraint => None,
        _ => Some((declared, &["REFERENCE"][..])),
    })
}

/// After the last import, or else the schema's heading, and after a remark that ends that line.
fn end_of_imports(file: &File, schema: &ast::Schema) -> Option<u32> {
    let end = match schema.interfaces.last() {
        Some(last) => last.span.end,
        None => {
            let mut spans = file.lexemes().into_iter().map(|it| it.span);
            spans
                .find(|&it| it.start >= schema.name.span.end && file.slice(it) == ";")?
                .end
        }
    };
    let line = file.text()[end as usize..].split(['\n', '\r']).next()?;
    Some(match line.trim_start().starts_with("--") {
        true => end + line.len() as u32,
        false => end,
    })
}

fn indentation<'f>(file: &'f File, schema: &ast::Schema) -> &'f str {
    let Some(last) = schema.interfaces.last() else {
        return "";
    };
    let before = &file.text()[..last.span.start as usize];
    &before[before.trim_end_matches([' ', '\t']).len()..]
}
