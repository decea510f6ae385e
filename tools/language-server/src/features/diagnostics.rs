//! The errors and warnings of one file.

use std::path::PathBuf;
use std::sync::Arc;

use express_mapping::compiler::editing as mapping;
use express_semantics::{Diagnostic, Severity, Span};
use lsp_types::{Code, DiagnosticRelatedInformation, DiagnosticSeverity};
use rustc_hash::FxHashSet;

use crate::analysis::Analysis;
use crate::workspace::{File, FileKind, Reading, Viewpoint, Workspace};

/// The code of the warning that a file could not be checked in full.
const NOT_CHECKED: &str = "not-checked";

/// What a check of one file found, and the files that this depends on.
pub(crate) struct Verdict {
    pub diagnostics: Vec<Diagnostic>,
    pub inputs: FxHashSet<PathBuf>,
}

impl Verdict {
    /// `analysis` has `file` among its subjects.
    pub fn of(workspace: &Workspace, file: &Arc<File>, analysis: &Analysis) -> Self {
        let mut inputs = FxHashSet::from_iter(analysis.files().map(|it| it.path().to_owned()));
        let diagnostics = match file.kind {
            FileKind::Mapping => of_mapping(workspace, file, analysis, &mut inputs),
            FileKind::Annex if workspace.listing_beside(file.path()).is_none() => {
                let reason = "there is no `.exp` file of the same name beside it";
                let syntax = file.tree(Reading::AsWritten).diagnostics.iter().cloned();
                syntax.chain([not_checked(file, reason)]).collect()
            }
            _ => {
                let all = analysis.survey.diagnostics.iter();
                let own = all.filter(|it| it.primary.file.path() == file.path());
                own.cloned().collect()
            }
        };
        Self {
            diagnostics,
            inputs,
        }
    }
}

fn not_checked(file: &File, reason: &str) -> Diagnostic {
    let start = file.lexemes().first().map_or(Span::default(), |it| it.span);
    let message = format!("only the syntax of this file is checked, because {reason}");
    Diagnostic::warning(NOT_CHECKED, message, &file.source, start)
}

fn of_mapping(
    workspace: &Workspace,
    file: &Arc<File>,
    analysis: &Analysis,
    inputs: &mut FxHashSet<PathBuf>,
) -> Vec<Diagnostic> {
    if let Some(error) = analysis.survey.diagnostics.iter().find(|it| it.is_error()) {
        let (source, span) = (&error.primary.file, error.primary.span);
        let warning = not_checked(file, "one of its schemas has an error");
        let mut diagnostics = mapping::syntax_errors(&file.source);
        diagnostics.push(warning.with_related(&error.message, source, span));
        return diagnostics;
    }
    let others = Viewpoint::new(workspace, file).mappings();
    inputs.extend(others.iter().map(|it| it.path().to_owned()));
    let others = Vec::from_iter(others.into_iter().map(|it| it.source.clone()));
    let found = mapping::check(analysis.program(), &file.source, &others);
    let mut found = workspace.checker.at_levels(found);
    found.retain(|it| it.primary.file.path() == file.path());
    found
}

/// A diagnostic of `file` in the protocol's terms.
pub(crate) fn for_editor(
    workspace: &Workspace,
    file: &File,
    diagnostic: &Diagnostic,
) -> lsp_types::Diagnostic {
    let mut message = diagnostic.message.clone();
    if !diagnostic.primary.message.is_empty() {
        message += &format!("\n{}", diagnostic.primary.message);
    }
    if let Some(help) = &diagnostic.help {
        message += &format!("\nhelp: {help}");
    }
    if let Some(suggestion) = &diagnostic.suggestion {
        message += &format!("\nhelp: {}", suggestion.message);
        if !suggestion.replacement.trim().is_empty() {
            message += &format!(": `{}`", suggestion.replacement.trim());
        }
    }
    let related = diagnostic.related.iter().filter_map(|label| {
        Some(DiagnosticRelatedInformation {
            location: workspace.file(label.file.path())?.location(label.span),
            message: label.message.clone(),
        })
    });
    lsp_types::Diagnostic {
        range: file.positions().range(diagnostic.primary.span),
        severity: Some(match diagnostic.severity {
            Severity::Error => DiagnosticSeverity::Error,
            _ => DiagnosticSeverity::Warning,
        }),
        code: Some(Code::String(diagnostic.code.into())),
        source: Some("expressc".into()),
        message: message.into(),
        related_information: Some(Vec::from_iter(related)).filter(|it| !it.is_empty()),
        ..lsp_types::Diagnostic::default()
    }
}
