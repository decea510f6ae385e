//! Misprints within a line. The parser knows most of them, and proposes the repair.

use express_parser::codes;

use crate::fragment::{Edit, ListingText, code_only, words};
use crate::{Repair, RepairKind};

/// A repair can uncover another: `END ENTITY` with a look-alike letter takes two.
const MOST_ROUNDS: usize = 4;

const CLOSING_KEYWORDS: [&str; 13] = [
    "END_ALIAS",
    "END_CASE",
    "END_CONSTANT",
    "END_ENTITY",
    "END_FUNCTION",
    "END_IF",
    "END_LOCAL",
    "END_PROCEDURE",
    "END_REPEAT",
    "END_RULE",
    "END_SCHEMA",
    "END_SUBTYPE_CONSTRAINT",
    "END_TYPE",
];

pub(crate) fn repair(fragment: &mut ListingText, repairs: &mut Vec<Repair>) {
    for _ in 0..MOST_ROUNDS {
        let listed = repairs.len();
        fragment.apply(suggested_edits(fragment), repairs);
        fragment.apply(closing_line_edits(&fragment.text), repairs);
        if repairs.len() == listed {
            break;
        }
    }
}

/// The parser's other suggestions are guesses: `:=` in a rule may have been `=` or `:=:`.
fn certain_kind(code: &str) -> Option<RepairKind> {
    Some(match code {
        codes::SPLIT_KEYWORD => RepairKind::SplitKeyword,
        codes::SPLIT_OPERATOR => RepairKind::SplitOperator,
        codes::SPLIT_REMARK_MARKER | codes::TYPOGRAPHIC_DASH => RepairKind::Dash,
        codes::CURLY_QUOTE | codes::DOUBLED_QUOTE => RepairKind::Quotes,
        codes::NON_BREAKING_SPACE => RepairKind::Space,
        codes::LOOK_ALIKE_LETTER => RepairKind::LookAlikeLetter,
        _ => return None,
    })
}

fn suggested_edits(fragment: &ListingText) -> Vec<Edit> {
    let edits = fragment
        .diagnostics()
        .into_iter()
        .filter_map(|(diagnostic, range)| {
            Some(Edit {
                range,
                kind: certain_kind(diagnostic.code)?,
                replacement: diagnostic.suggestion?.replacement,
            })
        });
    edits.collect()
}

/// Mends lines that hold nothing but a closing keyword, such as `ENDJTYPE:`.
fn closing_line_edits(text: &str) -> Vec<Edit> {
    let code = code_only(text);
    let mut edits = Vec::new();
    let mut line_start = 0;
    for line in code.split_inclusive('\n') {
        let offset = line_start;
        line_start += line.len();
        let Some(word) = words(line)
            .next()
            .filter(|word| line[..word.start].trim().is_empty())
        else {
            continue;
        };
        let punctuation = line[word.end..].trim_end_matches(['#', ' ', '\t', '\n']);
        let Some(keyword) = closing_keyword(&line[word.clone()])
            .filter(|_| matches!(punctuation, ";" | ":" | "." | ","))
        else {
            continue;
        };
        let (start, end) = (offset + word.start, offset + word.end);
        if keyword != &line[word.clone()] {
            // Anywhere but alone on a line in place of the keyword, it could be a name.
            if punctuation == "," || punctuation == "." {
                continue;
            }
            edits.push(Edit {
                range: start..end,
                kind: RepairKind::MisreadKeyword,
                replacement: keyword.into(),
            });
        }
        if punctuation != ";" {
            edits.push(Edit {
                range: end..end + 1,
                kind: RepairKind::Semicolon,
                replacement: ";".into(),
            });
        }
    }
    edits
}

/// The one keyword that `word` can be, when a scan has run its underscore into the next letter.
fn closing_keyword(word: &str) -> Option<&'static str> {
    let rest = word.strip_prefix("END")?;
    let mut candidates = CLOSING_KEYWORDS.into_iter().filter(|keyword| {
        let name = &keyword["END_".len()..];
        // No underscore is left in a misreading, so `END_IT` is somebody's name.
        *keyword == word
            || !rest.starts_with('_')
                && (rest == name
                    || rest
                        .strip_prefix('J')
                        .is_some_and(|rest| rest == name || rest == &name[1..]))
    });
    candidates.next()
}
