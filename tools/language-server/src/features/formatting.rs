//! The layout of `expressc fmt`, as one edit.

use express_parser::format_with_limits;
use lsp_types::TextEdit;

use crate::workspace::{File, FileKind};

/// None for a file that does not parse, whose errors the editor already shows, and for a mapping.
pub(crate) fn format(file: &File) -> Option<Vec<TextEdit>> {
    let source = (file.kind != FileKind::Mapping).then_some(&file.source)?;
    let new = format_with_limits(source, file.settings.limits).ok()?;
    let mark = file.text().starts_with('\u{FEFF}') && !new.starts_with('\u{FEFF}');
    let new = String::from_iter(mark.then_some('\u{FEFF}')) + &new.replace('\n', file.line_end());
    let old = file.text();
    if old == new {
        return Some(Vec::new());
    }
    // The lines that stay are left out, so that the cursor and the editor's marks stay too.
    let start = shared_length(old.split_inclusive('\n'), new.split_inclusive('\n'));
    let [old_rest, new_rest] = [old, &new].map(|it| it[start..].split_inclusive('\n').rev());
    let end = shared_length(old_rest, new_rest);
    let range = file.positions().range((start..old.len() - end).into());
    Some(vec![TextEdit::new(
        range,
        new[start..new.len() - end].into(),
    )])
}

fn shared_length<'a>(
    old: impl Iterator<Item = &'a str>,
    new: impl Iterator<Item = &'a str>,
) -> usize {
    let shared = old.zip(new).take_while(|(old, new)| old == new);
    shared.map(|(line, _)| line.len()).sum()
}
