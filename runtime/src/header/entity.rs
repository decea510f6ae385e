//! One statement of the header section.

use crate::part21::carried::{self, Carried, Spelling};
use crate::part21::write::{Speller, push_string};
use crate::store::{Cell, Heap, Stored};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum HeaderValue {
    Text(String),
    Texts(Vec<String>),
    /// Any other parameter, in Part 21.
    Other(Carried),
}

impl HeaderValue {
    pub(crate) fn of(heap: &Heap, cell: Cell) -> Self {
        let text = |cell: &Cell| match heap.view(*cell, &[]) {
            Stored::String(text) => Some(text.to_owned()),
            _ => None,
        };
        let texts = || heap.list(cell)?.iter().map(text).collect::<Option<_>>();
        text(&cell)
            .map(Self::Text)
            .or_else(|| texts().map(Self::Texts))
            .unwrap_or_else(|| {
                let mut out = String::new();
                // Only an edit can make a real that is not finite.
                let _ = heap.push_value(&mut out, cell);
                Self::Other(Carried::new(&carried::to_bytes(&out)))
            })
    }

    pub(crate) fn is_unset(&self) -> bool {
        matches!(self, Self::Other(text) if text.bytes() == b"$")
    }

    pub(crate) fn text(&self) -> Option<&str> {
        match self {
            Self::Text(text) => Some(text),
            _ => None,
        }
    }

    /// Its one string, or those of its list.
    pub(crate) fn texts(&self) -> &[String] {
        match self {
            Self::Text(text) => std::slice::from_ref(text),
            Self::Texts(texts) => texts,
            Self::Other(_) => &[],
        }
    }
}

/// The position of a value, and that of a string among its [texts](HeaderValue::texts).
type StringPlace = (usize, usize);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct HeaderEntity {
    pub keyword: String,
    pub values: Vec<HeaderValue>,
    /// The bytes of each string that is a guess, in order.
    pub(super) spellings: Vec<(StringPlace, Spelling)>,
}

impl HeaderEntity {
    pub(crate) fn of(keyword: String, heap: &Heap, cells: &[Cell]) -> Self {
        let values: Vec<_> = (cells.iter().map(|&cell| HeaderValue::of(heap, cell))).collect();
        let mut spellings = Vec::new();
        for (position, (value, cell)) in values.iter().zip(cells).enumerate() {
            let strings = heap.list(*cell).unwrap_or(std::slice::from_ref(cell));
            for (item, &string) in strings[..value.texts().len()].iter().enumerate() {
                spellings.extend(
                    heap.spelling(string)
                        .map(|it| ((position, item), it.clone())),
                );
            }
        }
        Self {
            keyword,
            values,
            spellings,
        }
    }

    /// The strings of a value, each with its bytes if it is a guess.
    pub(crate) fn strings(
        &self,
        position: usize,
    ) -> impl Iterator<Item = (&str, Option<&Spelling>)> {
        let texts = self
            .values
            .get(position)
            .map_or(&[][..], HeaderValue::texts);
        texts.iter().enumerate().map(move |(item, text)| {
            let found = (self.spellings).binary_search_by_key(&(position, item), |(at, _)| *at);
            (&**text, found.ok().map(|found| &self.spellings[found].1))
        })
    }

    /// Takes over the spellings of each value that is the same in `source`.
    pub(super) fn copy_spellings(&mut self, source: &Self) {
        let is_same =
            |((at, _), _): &&(StringPlace, _)| self.values.get(*at) == source.values.get(*at);
        self.spellings = source.spellings.iter().filter(is_same).cloned().collect();
    }

    pub(crate) fn push_to(&self, out: &mut String) {
        let push = |(text, spelling): (&str, Option<&Spelling>), out: &mut String| match spelling {
            Some(spelling) => spelling.push_to(out),
            None => push_string(out, text),
        };
        out.push_str(&self.keyword);
        push_list(
            out,
            self.values.iter().enumerate(),
            |(position, value), out| match value {
                HeaderValue::Text(_) => self.strings(position).for_each(|it| push(it, out)),
                HeaderValue::Texts(_) => push_list(out, self.strings(position), push),
                HeaderValue::Other(text) => text.push_to(out),
            },
        );
        out.push(';');
    }
}

fn push_list<T>(out: &mut String, items: impl Iterator<Item = T>, push: impl Fn(T, &mut String)) {
    out.push('(');
    for (position, item) in items.enumerate() {
        out.extend((position > 0).then_some(','));
        push(item, out);
    }
    out.push(')');
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum HeaderEntry {
    Entity(HeaderEntity),
    /// As it came.
    Malformed(Carried),
}
