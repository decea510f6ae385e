//! Reserved words, in a hash table built at compile time.

use super::TokenKind;
use crate::ast::{BuiltInFunction, BuiltInProcedure};

#[derive(Clone, Copy)]
pub(super) struct ReservedWord {
    hash: u32,
    text: &'static str,
    pub kind: TokenKind,
    pub built_in: u8,
    /// Whether a longer keyword starts with this word.
    pub may_be_split: bool,
}

const SLOTS: usize = 1024;

/// The first parts of keywords that have an underscore.
const FIRST_PARTS: [(&str, TokenKind); 6] = [
    ("END", TokenKind::End),
    ("END_", TokenKind::Name),
    ("BASED", TokenKind::Name),
    ("TOTAL", TokenKind::Name),
    ("GENERIC", TokenKind::Generic),
    ("SUBTYPE", TokenKind::Subtype),
];

static TABLE: [Option<ReservedWord>; SLOTS] = {
    let mut table = [None; SLOTS];
    let mut i = 0;
    while i < FIRST_PARTS.len() {
        insert(&mut table, FIRST_PARTS[i].0, FIRST_PARTS[i].1, 0, true);
        i += 1;
    }
    i = 0;
    while i < TokenKind::KEYWORDS.len() {
        insert(
            &mut table,
            TokenKind::KEYWORDS[i].text(),
            TokenKind::KEYWORDS[i],
            0,
            false,
        );
        i += 1;
    }
    i = 0;
    while i < BuiltInFunction::ALL.len() {
        insert(
            &mut table,
            BuiltInFunction::ALL[i].as_str(),
            TokenKind::BuiltInFunction,
            i as u8,
            false,
        );
        i += 1;
    }
    i = 0;
    while i < BuiltInProcedure::ALL.len() {
        insert(
            &mut table,
            BuiltInProcedure::ALL[i].as_str(),
            TokenKind::BuiltInProcedure,
            i as u8,
            false,
        );
        i += 1;
    }
    table
};

/// Of two entries for one word, the first is the one found.
const fn insert(
    table: &mut [Option<ReservedWord>; SLOTS],
    text: &'static str,
    kind: TokenKind,
    built_in: u8,
    may_be_split: bool,
) {
    let hash = hash(text.as_bytes());
    let mut slot = hash as usize % SLOTS;
    while table[slot].is_some() {
        slot = (slot + 1) % SLOTS;
    }
    table[slot] = Some(ReservedWord {
        hash,
        text,
        kind,
        built_in,
        may_be_split,
    });
}

/// Looks only at the length and three letters, in any case. `word` has at least two.
const fn hash(word: &[u8]) -> u32 {
    let letters =
        word[0] as u32 | (word[word.len() / 2] as u32) << 8 | (word[word.len() - 1] as u32) << 16;
    (letters | 0x0020_2020 | (word.len() as u32) << 24).wrapping_mul(0x9E37_79B1) >> 12
}

pub(super) fn lookup(word: &[u8]) -> Option<&'static ReservedWord> {
    if word.len() < 2 {
        return None;
    }
    let hash = hash(word);
    let mut slot = hash as usize % SLOTS;
    while let Some(entry) = &TABLE[slot] {
        if entry.hash == hash
            && (entry.text.as_bytes() == word || entry.text.as_bytes().eq_ignore_ascii_case(word))
        {
            return Some(entry);
        }
        slot = (slot + 1) % SLOTS;
    }
    None
}
