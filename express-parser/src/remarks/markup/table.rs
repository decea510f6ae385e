//! AsciiDoc's tables, as rows of plain cells.

use super::inline;
use crate::remarks::Block;

const MAX_COLUMNS: usize = 64;

/// The lines between two `|===`. Cells that span others cannot be laid out, so such a table is a listing.
pub(super) fn read(lines: &[&str], attributes: &str) -> Option<Block> {
    let text = format!("\n{}", lines.join("\n")).replace("\\|", "\0");
    let mut cells = Vec::from_iter(text.split('|'));
    let last = cells.len() - 1;
    let specifiers = Vec::from_iter(cells[..last].iter_mut().map(take_specifier));
    let first_line = text
        .lines()
        .find(|line| line.contains('|'))
        .unwrap_or_default();
    let columns = declared_columns(attributes).unwrap_or(first_line.matches('|').count());
    let is_regular = (1..=MAX_COLUMNS).contains(&columns)
        && last.is_multiple_of(columns)
        && last > 0
        && cells[0].trim().is_empty()
        && !specifiers.iter().any(|it| it.contains(['+', '*']));
    if !is_regular {
        return (!text.trim().is_empty()).then(|| Block::Listing(lines.join("\n")));
    }
    let cell = |text: &&str| inline::asciidoc(&text.trim().replace('\0', "|"));
    let rows = cells[1..]
        .chunks(columns)
        .map(|row| row.iter().map(cell).collect());
    Some(Block::Table(rows.collect()))
}

/// Cuts off what stands directly before the next bar and describes the next cell, such as `^` or `2+`.
fn take_specifier<'a>(cell: &mut &'a str) -> &'a str {
    let start = cell.trim_end_matches(|c: char| !c.is_whitespace()).len();
    let (before, word) = cell.split_at(start);
    let marks = word.strip_suffix(['a', 'h']).unwrap_or(word);
    let is_specifier = marks
        .chars()
        .all(|c| c.is_ascii_digit() || "<^>.+*".contains(c))
        && (marks.ends_with(['<', '^', '>', '+', '*']) || marks.is_empty())
        && (before.ends_with('\n') || !before.trim().is_empty() && !marks.is_empty());
    if !is_specifier {
        return "";
    }
    *cell = before;
    word
}

/// `cols="1,2,1"` or `cols=3`
fn declared_columns(attributes: &str) -> Option<usize> {
    let (_, value) = attributes.split_once("cols=")?;
    let value = match value.strip_prefix('"') {
        Some(quoted) => quoted.split('"').next()?,
        None => value.split(',').next()?,
    };
    match value.contains(',') {
        true => Some(value.split(',').count()),
        false => value.split('*').next()?.parse().ok(),
    }
}
