//! Names that lost their underscores, or were broken at the end of a line.
//!
//! Two names side by side may also have lost a comma or an operator, so they are joined only into
//! a name that the document spells whole somewhere else.

use std::collections::HashSet;
use std::ops::Range;

use express_parser::codes;

use crate::fragment::{Edit, ListingText, code_only, words};
use crate::markup::unescaped;
use crate::{Repair, RepairKind};

/// The words of a document that have an underscore, in lower case.
pub(crate) struct Vocabulary(HashSet<String>);

impl Vocabulary {
    pub fn of(document: &str) -> Self {
        let text = unescaped(document);
        let compounds = words(&text)
            .map(|range| &text[range])
            .filter(|word| word.contains('_'));
        Self(
            compounds
                .map(|word| word.trim_matches('_').to_ascii_lowercase())
                .collect(),
        )
    }
}

pub(crate) fn repair(
    fragment: &mut ListingText,
    vocabulary: &Vocabulary,
    repairs: &mut Vec<Repair>,
) {
    // An empty range is the end of the text: a fragment need not be a whole schema.
    let is_damaged = fragment
        .diagnostics()
        .iter()
        .any(|(diagnostic, range)| diagnostic.code == codes::SYNTAX && !range.is_empty());
    if !is_damaged {
        return;
    }
    let code = code_only(&fragment.text);
    let edits = runs(&code).into_iter().filter_map(|range| {
        let parts: Vec<_> = code[range.clone()]
            .split_whitespace()
            .map(|part| part.trim_matches('_'))
            .collect();
        let replacement = parts.join("_");
        let is_known = parts.len() > 1 && vocabulary.0.contains(&replacement.to_ascii_lowercase());
        is_known.then_some(Edit {
            range,
            kind: RepairKind::SplitName,
            replacement,
        })
    });
    fragment.apply(edits.collect(), repairs);
}

/// The longest stretches of words with only white space between them. Standards print keywords in
/// capitals, so a word in capitals ends a stretch and `as` or `in` does not.
fn runs(code: &str) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    let is_name_part = |word: &Range<usize>| {
        !code[word.clone()].starts_with(|c: char| c.is_uppercase())
            || code[word.clone()].contains(char::is_lowercase)
    };
    for word in words(code).filter(is_name_part) {
        match runs.last_mut() {
            Some(run) if code[run.end..word.start].trim_start().is_empty() => run.end = word.end,
            _ => runs.push(word),
        }
    }
    runs
}
