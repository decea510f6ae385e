//! The bytes behind each guess in a document, since JSON can hold only Unicode.
//!
//! A guess stands in its place like any other text. An entry such as
//! `{"id":7,"string":"Ö§","bytes":"D6A7"}` says that the next such string of `#7` had those bytes.
//! It has no effect once that string is edited.

use std::collections::{HashMap, HashSet, VecDeque};
use std::fmt::Write as _;

use super::node::{JsonNode, JsonObject};
use super::write::quoted;
use crate::header::{HeaderEntry, HeaderValue};
use crate::part21::carried::{self, Spelling, push_bytes};
use crate::part21::scan::value_of;
use crate::part21::write::push_string;
use crate::sections::Interlude;
use crate::{Error, Model};

pub(super) const KEY: &str = "undecoded";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum TextRole {
    /// The value of a string.
    String,
    /// Part 21 text that is carried as it came.
    Carried,
}

impl TextRole {
    fn key(self) -> &'static str {
        match self {
            Self::String => "string",
            Self::Carried => "text",
        }
    }
}

/// A text, and the instance that has it.
type Guess = (Option<u64>, TextRole, String);

/// Sees each text of a model in the order of reading, with its bytes if it is a guess.
struct TextWalk<F>(F);

impl<F: FnMut(Option<u64>, TextRole, &str, Option<&[u8]>)> TextWalk<F> {
    fn string(&mut self, id: Option<u64>, text: &str, spelling: Option<&Spelling>) {
        self.0(id, TextRole::String, text, spelling.map(|it| &*it.0));
    }

    fn carried(&mut self, id: Option<u64>, bytes: &[u8]) {
        let unknown = str::from_utf8(bytes).is_err().then_some(bytes);
        self.0(id, TextRole::Carried, &carried::guess(bytes), unknown);
    }

    fn header_entry(&mut self, entry: &HeaderEntry) {
        let entity = match entry {
            HeaderEntry::Entity(entity) => entity,
            HeaderEntry::Malformed(text) => return self.carried(None, text.bytes()),
        };
        for (position, value) in entity.values.iter().enumerate() {
            if let HeaderValue::Other(text) = value {
                self.carried(None, text.bytes());
            }
            for (text, spelling) in entity.strings(position) {
                self.string(None, text, spelling);
            }
        }
    }

    fn model(
        &mut self,
        Model {
            header,
            sections,
            store,
            ..
        }: &Model,
    ) {
        header.entries.iter().for_each(|it| self.header_entry(it));
        for text in sections.anchors.iter().chain(&sections.references) {
            self.carried(None, text.bytes());
        }
        for (_, interlude) in &sections.interludes {
            match interlude {
                Interlude::Section(section) => self.carried(None, section.parameters.bytes()),
                Interlude::Text(text) => self.carried(None, text.bytes()),
                Interlude::Scope(_) => {}
            }
        }
        self.carried(None, sections.trailer.bytes());
        let heap = store.heap();
        if heap.spellings().next().is_none() {
            return;
        }
        for index in store.indices() {
            let id = Some(store.number(index));
            match store.verbatim(index) {
                Some(text) => self.carried(id, text),
                None => store.for_each_string(store.values(index), &mut |cell| {
                    self.string(id, heap.text(cell), heap.spelling(cell))
                }),
            }
        }
    }
}

/// The entries for a model. A known text that equals a guess beside it gets one too, to tell them apart.
pub(super) fn entries(model: &Model) -> Vec<String> {
    let mut guesses = HashSet::<Guess>::new();
    TextWalk(|id, role, text: &str, bytes: Option<&[u8]>| {
        guesses.extend(bytes.map(|_| (id, role, text.to_owned())))
    })
    .model(model);
    let mut entries = Vec::new();
    TextWalk(|id: Option<u64>, role, text: &str, bytes: Option<&[u8]>| {
        if guesses.contains(&(id, role, text.to_owned())) {
            let mut entry = id.map_or("{".into(), |id| format!("{{\"id\":{id},"));
            let _ = write!(entry, "\"{}\":{}", role.key(), quoted(text));
            if let Some(bytes) = bytes {
                let hex = bytes.iter().map(|byte| format!("{byte:02X}"));
                let _ = write!(entry, ",\"bytes\":\"{}\"", String::from_iter(hex));
            }
            entries.push(entry + "}");
        }
    })
    .model(model);
    entries
}

/// The entries of a document that no text has used yet.
#[derive(Default)]
pub(super) struct Undecoded {
    bytes: HashMap<Guess, VecDeque<Option<Vec<u8>>>>,
    /// The instance that is being read.
    pub id: Option<u64>,
    /// Whether bytes beyond ASCII were used.
    pub is_legacy: bool,
}

impl Undecoded {
    pub(super) fn read(top: &mut JsonObject<'_>) -> Result<Self, Error> {
        let mut all = Self::default();
        for node in top.items(KEY)? {
            let mut entry = node.object()?;
            let id = entry.take("id").map(|id| id.parse("an instance number"));
            let (role, text) = match entry.take(TextRole::Carried.key()) {
                Some(text) => (TextRole::Carried, text.string()?),
                None => (
                    TextRole::String,
                    entry.require(TextRole::String.key())?.string()?,
                ),
            };
            let bytes = entry.take("bytes").map(hexadecimal).transpose()?;
            entry.finish()?;
            // A tool that edits every copy of a text edits this one too, and means the new text.
            let bytes = bytes.filter(|bytes| match role {
                TextRole::String => value_of(bytes).as_deref() == Some(&text),
                TextRole::Carried => carried::guess(bytes) == text,
            });
            let guess = (id.transpose()?, role, text.into_owned());
            all.bytes.entry(guess).or_default().push_back(bytes);
        }
        Ok(all)
    }

    fn take(&mut self, role: TextRole, text: &str) -> Option<Vec<u8>> {
        if self.bytes.is_empty() {
            return None;
        }
        let bytes = self
            .bytes
            .get_mut(&(self.id, role, text.to_owned()))?
            .pop_front()??;
        self.is_legacy |= !bytes.is_ascii();
        Some(bytes)
    }

    pub(super) fn push_string(&mut self, out: &mut String, text: &str) {
        match self.take(TextRole::String, text) {
            Some(bytes) => Spelling(bytes.into()).push_to(out),
            None => push_string(out, text),
        }
    }

    /// Appends the Part 21 text that a JSON string holds.
    pub(super) fn push_carried(
        &mut self,
        out: &mut String,
        node: JsonNode<'_>,
    ) -> Result<(), Error> {
        let text = node.string()?;
        let bytes = self.take(TextRole::Carried, &text);
        push_bytes(out, bytes.as_deref().unwrap_or(text.as_bytes()));
        Ok(())
    }

    /// That text, between two others.
    pub(super) fn carried(
        &mut self,
        before: &str,
        node: JsonNode<'_>,
        after: &str,
    ) -> Result<String, Error> {
        let mut out = String::from(before);
        self.push_carried(&mut out, node)?;
        Ok(out + after)
    }
}

fn hexadecimal(node: JsonNode<'_>) -> Result<Vec<u8>, Error> {
    let digit = |byte: &u8| char::from(*byte).to_digit(16);
    let byte = |pair: &[u8]| Some((digit(&pair[0])? << 4 | digit(pair.get(1)?)?) as u8);
    let bytes: Option<_> = node.string()?.as_bytes().chunks(2).map(byte).collect();
    bytes.ok_or_else(|| node.error("expected pairs of hexadecimal digits"))
}
