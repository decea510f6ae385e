//! JSON that is parsed one level at a time, so that depth costs no stack and every value has a line.

use std::borrow::Cow;
use std::fmt;

use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::Error;
use crate::part21::scan::count_lines;

/// A well-formed value, and the document that it is part of.
#[derive(Clone, Copy)]
pub(super) struct JsonNode<'d> {
    document: &'d str,
    pub text: &'d str,
}

impl<'d> JsonNode<'d> {
    pub(super) fn root(document: &'d str) -> Result<Self, Error> {
        match serde_json::from_str::<&RawValue>(document) {
            Ok(root) => Ok(Self {
                document,
                text: root.get(),
            }),
            Err(error) => Err(Error::unreadable(
                format!("the JSON is not well formed: {error}"),
                None,
            )),
        }
    }

    /// The root of a document that [`root`](Self::root) has accepted.
    pub(super) fn checked_root(document: &'d str) -> Self {
        Self {
            document,
            text: document,
        }
    }

    fn offset(self) -> usize {
        self.text.as_ptr().addr() - self.document.as_ptr().addr()
    }

    pub(super) fn line(self) -> u32 {
        Lines::default().of(self)
    }

    pub(super) fn error(self, message: impl Into<String>) -> Error {
        // Programs often write a whole document on one line.
        let before = self.document[..self.offset()].chars().rev();
        let column = before.take_while(|c| !matches!(c, '\n' | '\r')).count() + 1;
        let message = format!("{}, at column {column}", message.into());
        Error::unreadable(message, self.line())
    }

    pub(super) fn parse<T: Deserialize<'d>>(self, expected: &str) -> Result<T, Error> {
        serde_json::from_str(self.text).map_err(|_| {
            let found: String = self.text.chars().take(24).collect();
            self.error(format!("expected {expected}, found `{found}`"))
        })
    }

    pub(super) fn string(self) -> Result<Cow<'d, str>, Error> {
        Ok(match self.text.contains('\\') {
            true => Cow::Owned(self.parse("a string")?),
            false => Cow::Borrowed(self.parse("a string")?),
        })
    }

    fn child(self, value: &'d RawValue) -> Self {
        Self {
            text: value.get(),
            ..self
        }
    }

    pub(super) fn array(self) -> Result<impl Iterator<Item = Self>, Error> {
        Ok(self
            .parse::<Vec<_>>("an array")?
            .into_iter()
            .map(move |item| self.child(item)))
    }

    pub(super) fn object(self) -> Result<JsonObject<'d>, Error> {
        let OrderedEntries(entries) = self.parse("an object")?;
        let entry = |(key, value)| Ok((self.child(key).string()?, self.child(value)));
        Ok(JsonObject {
            node: self,
            entries: entries
                .into_iter()
                .map(entry)
                .collect::<Result<_, Error>>()?,
        })
    }
}

/// The entries of an object that have not been taken, in order.
pub(super) struct JsonObject<'d> {
    node: JsonNode<'d>,
    pub entries: Vec<(Cow<'d, str>, JsonNode<'d>)>,
}

impl<'d> JsonObject<'d> {
    pub(super) fn take(&mut self, key: &str) -> Option<JsonNode<'d>> {
        let position = self
            .entries
            .iter()
            .position(|(name, _)| name.eq_ignore_ascii_case(key))?;
        Some(self.entries.remove(position).1)
    }

    pub(super) fn require(&mut self, key: &str) -> Result<JsonNode<'d>, Error> {
        self.take(key)
            .ok_or_else(|| self.node.error(format!("the object lacks \"{key}\"")))
    }

    /// The items of an array that may be left out.
    pub(super) fn items(
        &mut self,
        key: &str,
    ) -> Result<impl Iterator<Item = JsonNode<'d>> + use<'d>, Error> {
        Ok(self
            .take(key)
            .map(JsonNode::array)
            .transpose()?
            .into_iter()
            .flatten())
    }

    /// Refuses what is left, which would otherwise be lost.
    pub(super) fn finish(self) -> Result<(), Error> {
        match self.entries.first() {
            Some((key, value)) => {
                Err(value.error(format!("\"{key}\" does not belong here, or is given twice")))
            }
            None => Ok(()),
        }
    }
}

/// Unlike a map, it keeps order and repeats.
struct OrderedEntries<'d>(Vec<(&'d RawValue, &'d RawValue)>);

impl<'d> Deserialize<'d> for OrderedEntries<'d> {
    fn deserialize<D: Deserializer<'d>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::new()))
    }
}

impl<'d> Visitor<'d> for OrderedEntries<'d> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'d>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}

/// Finds the lines of nodes, quickly when each is near the one before.
#[derive(Default)]
pub(super) struct Lines {
    offset: usize,
    breaks: u32,
}

impl Lines {
    pub(super) fn of(&mut self, node: JsonNode<'_>) -> u32 {
        let (bytes, offset) = (node.document.as_bytes(), node.offset());
        let between = count_lines(&bytes[offset.min(self.offset)..offset.max(self.offset)]);
        self.breaks = if offset < self.offset {
            self.breaks - between
        } else {
            self.breaks + between
        };
        self.offset = offset;
        self.breaks + 1
    }
}
