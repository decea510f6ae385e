//! Names as small numbers, whatever their letter case.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Symbol(u32);

/// Each spelling met so far, and the lower-case form of each. Most uses repeat a spelling, so they
/// are found without changing their case.
#[derive(Default)]
pub(crate) struct Symbols(RefCell<FxHashMap<Box<str>, Symbol>>);

impl Symbols {
    pub fn reserve(&mut self, more: usize) {
        self.0.get_mut().reserve(more);
    }

    pub fn of(&self, name: &str) -> Symbol {
        let spellings = &mut *self.0.borrow_mut();
        if let Some(&symbol) = spellings.get(name) {
            return symbol;
        }
        let fresh = Symbol(spellings.len() as u32);
        let lower = name.to_ascii_lowercase();
        let differs = lower != name;
        let symbol = *spellings.entry(lower.into()).or_insert(fresh);
        if differs {
            spellings.insert(name.into(), symbol);
        }
        symbol
    }
}
