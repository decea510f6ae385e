//! Completion. A made-up name takes the place of the word at the cursor, the file is checked, and
//! the checker says what it knew when it met that name.

mod context;
mod offers;

use std::sync::Arc;

use express_parser::editing::LexemeKind;
use express_semantics::Span;
use lsp_types::{CompletionItem, CompletionItemTextEdit, TextEdit};

use crate::analysis::Analysis;
use crate::positions::is_word_character;
use crate::workspace::{File, FileKind, Reading, Viewpoint, Workspace};
use context::Context;
use offers::Offers;

/// It is in upper case, so that a string which holds it still counts as the name of a type.
const PROBE: &str = "AT_THE_CURSOR__";

pub(crate) fn complete(workspace: &Workspace, file: &File, offset: u32) -> Vec<CompletionItem> {
    let (before, after) = file.text().split_at(offset as usize);
    let start = before.trim_end_matches(is_word_character);
    let end = after.trim_start_matches(is_word_character);
    let typed = file.positions().range((start.len()..before.len()).into());
    if before[start.len()..].starts_with(|it: char| it.is_ascii_digit()) {
        return Vec::new();
    }

    let mut probed = workspace.clone();
    probed.put(file.with_text([start, PROBE, end].concat()));
    let probe = Span::from(start.len()..start.len() + PROBE.len());
    let items = (probed.file(file.path())).and_then(|it| offer(&probed, it, probe));
    let items = items.into_iter().flatten().enumerate();
    let items = items.map(|(position, mut item)| {
        let edit = TextEdit::new(typed, item.label.clone());
        item.text_edit = Some(CompletionItemTextEdit::TextEdit(edit));
        item.sort_text = Some(format!("{position:05}"));
        item
    });
    items.collect()
}

/// None inside a remark, where the probe is part of no token.
fn offer(workspace: &Workspace, file: &Arc<File>, probe: Span) -> Option<Vec<CompletionItem>> {
    let lexemes = file.lexemes();
    let at = lexemes.partition_point(|it| it.span.end <= probe.start);
    let own = lexemes.get(at).filter(|it| it.span.start <= probe.start)?;
    let analysis = Analysis::new(workspace, std::slice::from_ref(file), Reading::Mended);
    let context = Context {
        analysis: &analysis,
        viewpoint: Viewpoint::new(workspace, file),
        file,
        before: &lexemes[..at],
        probe,
    };
    let mut offers = Offers::new(&analysis, file);
    match (file.kind, own.kind) {
        (FileKind::Mapping, LexemeKind::Name) => context.in_mapping(&mut offers),
        (FileKind::Mapping, _) => None,
        (_, LexemeKind::Name) => context.in_code(&mut offers),
        _ => context.in_string(own.span, &mut offers),
    };
    Some(offers.finish())
}
