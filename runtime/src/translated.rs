//! What a model that is made from another keeps of it, and what it loses.

use std::collections::HashMap;

use crate::header::REQUIRED;
use crate::{Finding, FindingKind, Instance, Key, Model, WriteOptions};

impl Model {
    /// Has each string that was copied from `source` written with the bytes that it had there, if
    /// their encoding is unknown. `origins` gives the instances that one of this model was made from.
    ///
    /// A known `Ø` and the byte `D8` have the same text, so a string is first looked for in its origins.
    #[doc(hidden)]
    pub fn keep_bytes_of<'o>(&mut self, source: &Self, origins: impl Fn(Key) -> &'o [Key]) {
        self.header.copy_spellings(&source.header);
        let guesses: HashMap<_, _> = source.store.heap().spellings().collect();
        if guesses.is_empty() {
            return;
        }
        let strings_of = |model: &'_ Self, key: Key| {
            let mut found = Vec::new();
            if let Ok(index) = model.resolve(key) {
                let store = &model.store;
                store.for_each_string(store.values(index), &mut |cell| found.push(cell));
            }
            found
        };
        let mut spellings = Vec::new();
        for key in self.instances().map(Instance::to_key) {
            let mut own = strings_of(self, key);
            own.retain(|&cell| guesses.contains_key(self.store.heap().text(cell)));
            if own.is_empty() {
                continue;
            }
            let origins = origins(key).iter();
            let mut originals: Vec<_> = origins.flat_map(|&it| strings_of(source, it)).collect();
            for cell in own {
                let (text, heap) = (self.store.heap().text(cell), source.store.heap());
                let spelling = match originals.iter().position(|&it| heap.text(it) == text) {
                    Some(at) => {
                        // Equal strings of one instance are paired in order.
                        originals[at..].rotate_left(1);
                        originals.last().and_then(|&it| heap.spelling(it))
                    }
                    None => guesses.get(text).copied(),
                };
                spellings.extend(spelling.map(|it| (cell, it.clone())));
            }
        }
        self.store.heap_mut().add_spellings(spellings);
    }

    /// What the file holds besides instances and the usual header, and a translation would not.
    #[doc(hidden)]
    pub fn translation_warnings(&self) -> Vec<Finding> {
        let dropped = |kind, what: &str| Finding::warning(kind, format!("{what} is dropped"));
        let keywords = self.header.entities().map(|it| &*it.keyword);
        let entities = (keywords.filter(|keyword| !REQUIRED.contains(keyword)))
            .map(|keyword| dropped(FindingKind::Header, &format!("the header's {keyword}")));
        let sections = [
            ("the ANCHOR section", &self.sections.anchors),
            ("the REFERENCE section", &self.sections.references),
        ];
        let sections = (sections.into_iter().filter(|(_, held)| !held.is_empty()))
            .map(|(name, _)| dropped(FindingKind::Syntax, name));
        let of_any_rewrite = self.write_warnings(&WriteOptions::new());
        entities.chain(sections).chain(of_any_rewrite).collect()
    }
}
