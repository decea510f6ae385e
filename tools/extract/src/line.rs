//! What one line of a document looks like, taken by itself.

use crate::fragment::{code_only, words};
use crate::markup::unescaped;

const DECLARATIONS: [&str; 7] = [
    "SUBTYPE_CONSTRAINT",
    "ENTITY",
    "TYPE",
    "FUNCTION",
    "PROCEDURE",
    "RULE",
    "CONSTANT",
];

pub(crate) struct Line<'a> {
    pub number: usize,
    /// As in the document, less any markers.
    pub text: &'a str,
    /// `text` without markup or surrounding space.
    pub plain: String,
    /// A `*)` that opens a listing before `text`, as it was printed.
    pub opening: Option<&'a str>,
    /// A `(*` that closes a listing after `text`, as it was printed.
    pub closing: Option<&'a str>,
}

impl<'a> Line<'a> {
    pub fn new(number: usize, text: &'a str) -> Self {
        let (opening, text) = split_opening(text.trim_end());
        let (text, closing) = split_closing(text);
        let is_fence = text.trim_start().starts_with("```") || text.trim_start().starts_with("~~~");
        let text = if is_fence { "" } else { text };
        Self {
            number,
            text,
            plain: unescaped(text).trim().to_owned(),
            opening,
            closing,
        }
    }

    pub fn is_blank(&self) -> bool {
        self.plain.is_empty()
    }

    /// Whether a schema, an import, a declaration or a schema's end starts here.
    pub fn starts_item(&self) -> bool {
        starts_item(&self.plain)
    }

    pub fn starts_remark(&self) -> bool {
        ["--", "- -", "(*"]
            .iter()
            .any(|marker| self.plain.starts_with(marker))
            && !self.plain.starts_with("---")
    }

    /// The change in the number of open declarations over this line.
    pub fn depth_change(&self) -> isize {
        let code = code_only(&self.plain).to_ascii_uppercase();
        let (mut change, mut after_end) = (0, false);
        for word in words(&code).map(|range| &code[range]) {
            let ended = word
                .strip_prefix("END")
                .map(|rest| rest.trim_start_matches(['_', 'J']));
            if ended.is_some_and(|rest| DECLARATIONS.contains(&rest)) {
                change -= 1;
            } else if DECLARATIONS.contains(&word) {
                change += if after_end {
                    -1
                } else {
                    isize::from(!code.contains("GENERIC ENTITY") || word != "ENTITY")
                };
            }
            after_end = ended == Some("");
        }
        change
    }

    /// Whether the code on this line ends with a semicolon, or what a scan makes of one.
    pub fn ends_sentence(&self) -> bool {
        let code = code_only(&self.plain.replace("- -", "--"));
        let code = code.trim_end_matches(['#', ' ']);
        code.ends_with(';') || code.starts_with("END")
    }

    /// What a scan leaves of a marker: a character or two that can be nothing else.
    pub fn is_smudge(&self) -> bool {
        (1..=2).contains(&self.plain.chars().count())
            && !self.is_number()
            && !self.plain.contains(';')
    }

    pub fn is_number(&self) -> bool {
        !self.is_blank() && self.plain.bytes().all(|byte| byte.is_ascii_digit())
    }

    /// Whether no EXPRESS can look like this: a heading, a running head, or words of another script.
    pub fn is_prose(&self) -> bool {
        let code = code_only(&self.plain.replace("- -", "--"));
        let is_foreign = |word: &str| word.chars().all(|c| c.is_alphabetic() && !c.is_ascii());
        let (foreign, other): (Vec<_>, Vec<_>) = words(&code)
            .map(|range| &code[range])
            .partition(|word| is_foreign(word));
        let is_running_head = code.contains("10303-") || code.contains('©');
        let has_code_marks = self.plain.contains([';', '=', '\'', '‘', '’']) || self.starts_item();
        !has_code_marks
            && (self.plain.starts_with('#') || is_running_head || foreign.len() > other.len())
    }

    /// Whether this announces a listing, as `EXPRESS specification:` does in any language.
    pub fn is_caption(&self) -> bool {
        self.plain
            .trim_start_matches(['*', '_', '#', ' '])
            .starts_with("EXPRESS")
            && words(&self.plain).count() <= 3
    }
}

fn starts_item(plain: &str) -> bool {
    let mut first_words = words(plain).map(|range| plain[range].to_ascii_uppercase());
    let (Some(first), second) = (first_words.next(), first_words.next()) else {
        return false;
    };
    // Prose has these words too, but not in capitals, nor in lower case before a semicolon.
    let is_keyword = plain.starts_with(&first)
        || plain.starts_with(&first.to_ascii_lowercase()) && plain.contains(';');
    let is_sentence = plain.ends_with('.') && !plain.contains([';', '=', '(']);
    is_keyword
        && !is_sentence
        && match (first.as_str(), second.as_deref()) {
            ("USE" | "REFERENCE", Some("FROM")) => {
                first_words.next().is_some() || !plain.contains(';')
            }
            ("END", Some("SCHEMA")) | ("END_SCHEMA" | "CONSTANT", _) => true,
            (keyword, _) => keyword == "SCHEMA" || DECLARATIONS.contains(&keyword),
        }
}

/// A marker may have a Markdown escape, a space inside, or a near miss for one character.
const OPENINGS: [&str; 7] = ["*)", "\\*)", "\\*\\)", "* )", "\\* )", "•)", "*>"];
const CLOSINGS: [&str; 7] = ["\\(\\*", "(*", "(\\*", "( *", "( \\*", "(*)", "(\\*)"];

fn split_opening(text: &str) -> (Option<&str>, &str) {
    let split = OPENINGS
        .iter()
        .find_map(|&marker| Some((marker, text.trim_start().strip_prefix(marker)?.trim_start())));
    match split {
        // Anything else after it is a footnote.
        Some((marker, rest)) if rest.is_empty() || starts_item(&unescaped(rest)) => {
            (Some(marker), rest)
        }
        _ => (None, text),
    }
}

fn split_closing(text: &str) -> (&str, Option<&str>) {
    match CLOSINGS
        .iter()
        .find_map(|&marker| Some((text.strip_suffix(marker)?.trim_end(), marker)))
    {
        Some((rest, marker)) if rest.is_empty() || rest.contains(';') => (rest, Some(marker)),
        _ => (text, None),
    }
}
