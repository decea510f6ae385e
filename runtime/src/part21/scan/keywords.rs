//! What the keywords of a file name in its schema.

use rustc_hash::FxHashMap;

use super::cursor::{Cursor, SyntaxFault};
use super::number::each;
use super::parameter::upper;
use super::quirk::Quirk;
use crate::Schema;
use crate::tables::{EntityId, Named};

/// More spellings than this come only from a file that varies its letter case on purpose.
const MOST_SPELLINGS: usize = 1 << 14;

#[derive(Clone, Copy)]
pub(super) struct Keyword {
    pub named: Named,
    /// The values of a simple record of this entity.
    pub all_values: u32,
    /// The values of its part of a complex record.
    pub own_values: u32,
    has_lower_case: bool,
}

impl Keyword {
    /// The entity, if a simple record of it has so many values.
    #[inline]
    pub(super) fn entity_with(self, values: usize) -> Option<EntityId> {
        match self.named {
            Named::Entity(entity) if values == self.all_values as usize => Some(entity),
            _ => None,
        }
    }
}

pub(super) struct Keywords<'s> {
    schema: Option<&'s Schema>,
    by_spelling: FxHashMap<Box<[u8]>, Keyword>,
}

impl<'s> Keywords<'s> {
    pub(super) fn new(schema: Option<&'s Schema>) -> Self {
        Self {
            schema,
            by_spelling: FxHashMap::default(),
        }
    }

    /// Takes a keyword, and gives its text and what it names.
    #[inline(always)]
    pub(super) fn take<'t>(
        &mut self,
        cursor: &mut Cursor<'t>,
    ) -> Result<(&'t [u8], Option<Keyword>), SyntaxFault> {
        cursor.token();
        if let Some((word, keyword)) = self.known(cursor.rest()) {
            cursor.at += word.len();
            return Ok((word, Some(keyword)));
        }
        let word = cursor.keyword()?;
        Ok((word, self.get(word, cursor)))
    }

    /// A spelling that was met before needs no check of each of its letters.
    #[inline(always)]
    pub(super) fn known<'t>(&self, text: &'t [u8]) -> Option<(&'t [u8], Keyword)> {
        let word = up_to_punctuation(text);
        let keyword = self.by_spelling.get(word)?;
        (!keyword.has_lower_case).then_some((word, *keyword))
    }

    fn get(&mut self, word: &[u8], cursor: &mut Cursor<'_>) -> Option<Keyword> {
        let Some(&keyword) = self.by_spelling.get(word) else {
            cursor.note_case(word);
            return self.learn(word);
        };
        if keyword.has_lower_case {
            cursor.quirks.add(Quirk::LowerCaseName);
        }
        Some(keyword)
    }

    #[cold]
    fn learn(&mut self, word: &[u8]) -> Option<Keyword> {
        let dictionary = self.schema?.dictionary();
        let named = self.schema?.view().lookup(&upper(word))?;
        let own = |entity| dictionary.stored_attributes(entity).count() as u32;
        let (all_values, own_values) = match named {
            Named::Entity(entity) => (
                dictionary.lineage(&[entity]).into_iter().map(own).sum(),
                own(entity),
            ),
            Named::Type(_) => (0, 0),
        };
        let has_lower_case = word.iter().any(u8::is_ascii_lowercase);
        let keyword = Keyword {
            named,
            all_values,
            own_values,
            has_lower_case,
        };
        if self.by_spelling.len() < MOST_SPELLINGS {
            self.by_spelling.insert(word.into(), keyword);
        }
        Some(keyword)
    }
}

/// The text before the first byte below `0`, such as a blank or `(`. Nothing if that is near its end.
#[inline(always)]
fn up_to_punctuation(text: &[u8]) -> &[u8] {
    let mut len = 0;
    // The bound keeps text without punctuation linear.
    while let Some(&bytes) = text[len..].first_chunk().filter(|_| len < 256) {
        let word = u64::from_le_bytes(bytes);
        let below = word.wrapping_sub(each(b'0')) & !word & each(0x80);
        if below != 0 {
            return &text[..len + below.trailing_zeros() as usize / 8];
        }
        len += 8;
    }
    &[]
}
