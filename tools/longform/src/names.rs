//! One name for each declaration of the long form.

use express_parser::ast::Ident;
use express_semantics::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::selection::KeptParts;

/// The names given out so far, in lower case.
#[derive(Clone, Default)]
pub(crate) struct Taken(FxHashSet<String>);

impl Taken {
    /// `wanted`, or else the first of `wanted_2`, `wanted_3` and so on that is free.
    pub fn claim(&mut self, wanted: &str) -> Ident {
        let mut name = wanted.to_owned();
        for number in 2.. {
            if self.0.insert(name.to_ascii_lowercase()) {
                break;
            }
            name = format!("{wanted}_{number}");
        }
        name.as_str().into()
    }

    pub fn contains(&self, name: &str) -> bool {
        self.0.contains(&name.to_ascii_lowercase())
    }
}

pub(crate) struct FlatNames {
    by_item: FxHashMap<Item, Ident>,
    pub taken: Taken,
}

impl FlatNames {
    /// Files use the root schema's names, so those are given out first.
    pub fn new(selection: &KeptParts) -> Self {
        let (program, root) = (selection.program, selection.root);
        let bound = root.names.iter().map(|it| (it.item, &*it.name));
        let (plain, renamed): (Vec<_>, Vec<_>) =
            bound.partition(|&(item, name)| program.name_of(item) == name);
        let known = root.known.iter().map(|it| (it.item.into(), &*it.name));
        let rest = selection
            .parts
            .iter()
            .flat_map(|&part| selection.item_of(part));
        let rest = rest.map(|item| (item, program.name_of(item)));

        let mut taken = Taken::default();
        let mut by_item = FxHashMap::default();
        for (item, name) in plain.into_iter().chain(renamed).chain(known).chain(rest) {
            if selection.has(item) {
                by_item.entry(item).or_insert_with(|| taken.claim(name));
            }
        }
        Self { by_item, taken }
    }

    /// `None` for what is left out, or is local to an algorithm.
    pub fn ident(&self, item: impl Into<Item>) -> Option<Ident> {
        self.by_item.get(&item.into()).cloned()
    }
}
