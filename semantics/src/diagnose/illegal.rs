//! The lints which mean that the text breaks ISO 10303-11.

use std::path::{Path, PathBuf};

use express_parser::codes::{DOUBLED_QUOTE, GUESSED_ENCODING, NONSTANDARD_SYNTAX, RESERVED_WORD};
use express_parser::{Diagnostic, Span};
use rustc_hash::FxHashMap;

use super::Code;

/// The name that allows or denies them all.
pub(crate) const ILLEGAL: &str = "illegal";

const OF_PARSER: [&str; 4] = [
    DOUBLED_QUOTE,
    GUESSED_ENCODING,
    NONSTANDARD_SYNTAX,
    RESERVED_WORD,
];

/// A string that matches nothing is legal, so the lints on those are not here.
const OF_CHECKER: [Code; 12] = [
    Code::ImportClash,
    Code::MissingImport,
    Code::Repeated,
    Code::ShadowedAttribute,
    Code::AmbiguousAttribute,
    Code::DoubtfulAttribute,
    Code::DoubtfulRedeclaration,
    Code::DoubtfulInverse,
    Code::TypeMismatch,
    Code::InheritedArguments,
    Code::TypeCast,
    Code::UnlistedPopulation,
];

/// A file may break one clause this often before only the first place is shown.
const MOST_LISTED: usize = 3;

pub(super) fn has(code: &str) -> bool {
    cites_a_clause(code)
        || OF_PARSER.contains(&code)
        || OF_CHECKER.iter().any(|it| it.as_str() == code)
}

pub(super) fn cites_a_clause(code: &str) -> bool {
    code.starts_with("illegal-")
}

/// Drops the breaches whose text overlaps that of an error, which may be their cause.
pub(super) fn drop_consequences(sorted: &mut Vec<Diagnostic>) {
    // By file: where each error starts, and the furthest end so far.
    let mut errors: FxHashMap<PathBuf, Vec<Span>> = FxHashMap::default();
    for error in sorted.iter().filter(|it| it.is_error()) {
        let spans = errors.entry(error.primary.file.path().into()).or_default();
        let Span { start, end } = error.primary.span;
        spans.push(Span::new(
            start,
            spans.last().map_or(end, |it| it.end.max(end)),
        ));
    }
    sorted.retain(|diagnostic| {
        let Span { start, end } = diagnostic.primary.span;
        let overlaps = |spans: &Vec<Span>| {
            let before = &spans[..spans.partition_point(|it| it.start < end)];
            before.last().is_some_and(|it| it.end > start)
        };
        !cites_a_clause(diagnostic.code)
            || !errors
                .get(diagnostic.primary.file.path())
                .is_some_and(overlaps)
    });
}

/// Reports a habit once: a published schema may break one clause in hundreds of places.
/// What is denied has to be mended, so it stays listed in full.
pub(super) fn fold(sorted: &mut Vec<Diagnostic>) {
    let mut habits: FxHashMap<(&Path, &str, &str), Vec<usize>> = FxHashMap::default();
    for (index, it) in sorted.iter().enumerate() {
        if cites_a_clause(it.code) && !it.is_error() {
            let habit = (it.primary.file.path(), it.code, it.primary.message.as_str());
            habits.entry(habit).or_default().push(index);
        }
    }
    let long: Vec<_> = habits
        .into_values()
        .filter(|it| it.len() > MOST_LISTED)
        .collect();
    let mut is_shown = vec![true; sorted.len()];
    for places in long {
        places[1..].iter().for_each(|&it| is_shown[it] = false);
        let first = &mut sorted[places[0]];
        first.help = Some(format!(
            "{} more places in this file violate this clause; `--deny {}` lists them",
            places.len() - 1,
            first.code
        ));
    }
    let mut is_shown = is_shown.into_iter();
    sorted.retain(|_| is_shown.next() == Some(true));
}
