//! What reports need to know of schemas and models, beyond the public API.

use rustc_hash::FxHashMap;

use crate::dictionary::RecordForm;
use crate::finding::{RuleText, printable};
use crate::part21::carried::{Spelling, guess};
use crate::part21::write::{Speller, keyword, parts};
use crate::store::{Cell, Index, Store, Stored};
use crate::tables::{AttributeKind, Named};
use crate::validate::derived::derivation_rule;
use crate::{Finding, Model, Schema};

#[doc(hidden)]
impl Schema {
    /// The name and the text of each rule, as its findings would have them.
    pub fn rule_texts(&self) -> Vec<(String, String)> {
        let (dictionary, schema) = (self.dictionary(), self.declaration());
        let mut all = Vec::new();
        let mut add = |rule: &RuleText| all.push((rule.name.to_string(), rule.source.to_string()));
        for named in schema.known() {
            match named {
                Named::Type(ty) => dictionary[ty].rules.iter().for_each(|it| add(&it.text)),
                Named::Entity(id) => {
                    dictionary[id].rules.iter().for_each(|it| add(&it.text));
                    dictionary[id].unique.iter().for_each(|it| add(&it.text));
                    (dictionary.attributes(id))
                        .filter_map(|(id, attribute)| match attribute.kind {
                            AttributeKind::Derived(_) => Some(derivation_rule(dictionary, id)),
                            _ => dictionary.inverse_rule(self.view(), id),
                        })
                        .for_each(|it| add(&it));
                }
            }
        }
        for rule in schema.global_rules.iter() {
            let clauses = &dictionary.global_rules[rule as usize].clauses;
            clauses.iter().for_each(|it| add(it));
        }
        all
    }

    pub fn entity_names(&self) -> impl Iterator<Item = &str> {
        let entities = (self.declaration().known()).filter(|it| matches!(it, Named::Entity(_)));
        entities.map(|it| self.dictionary().name(it))
    }

    /// The names of its entities and types.
    pub fn declared_names(&self) -> impl Iterator<Item = &str> {
        (self.declaration().known()).map(|it| self.dictionary().name(it))
    }

    /// Whether an entity declares or inherits an attribute.
    pub fn has_attribute(&self, entity: &str, attribute: &str) -> bool {
        let Some(Named::Entity(id)) = self.view().lookup_any_case(entity) else {
            return false;
        };
        let lineage = self.dictionary().lineage(&[id]).into_iter();
        let mut attributes = lineage.flat_map(|it| self.dictionary().attributes(it));
        attributes.any(|(_, it)| it.name.eq_ignore_ascii_case(attribute))
    }

    /// The entity of this name and its supertypes, each before its own supertypes.
    pub fn lineage_of(&self, entity: &str) -> Vec<&str> {
        let Some(Named::Entity(id)) = self.view().lookup_any_case(entity) else {
            return Vec::new();
        };
        let lineage = self.dictionary().lineage(&[id]).into_iter().rev();
        lineage.map(|it| &*self.dictionary()[it].name).collect()
    }
}

#[doc(hidden)]
impl Model {
    /// Puts a finding on how the file was read ahead of the others.
    pub fn add_read_finding(&mut self, finding: Finding) {
        self.read_findings.push_front(finding);
    }

    /// The number of records of each entity, or combination of entities, in no order.
    pub fn entity_counts(&self) -> Vec<(String, usize)> {
        let (store, dictionary) = (&self.store, self.schema.dictionary());
        let mut by_shape = vec![0; store.shapes().len()];
        let mut by_name = FxHashMap::<String, usize>::default();
        for index in store.indices() {
            match store.unknown_name(index) {
                Some(name) => *by_name.entry(name.into()).or_default() += 1,
                None => by_shape[store.shape_id(index) as usize] += 1,
            }
        }
        for (shape, count) in store.shapes().iter().zip(by_shape).filter(|it| it.1 > 0) {
            *by_name.entry(shape.name(dictionary)).or_default() += count;
        }
        by_name.into_iter().collect()
    }

    /// What follows the `#n=` of a record, on one line.
    pub fn record_text(&self, number: u64) -> Option<String> {
        self.record_of(self.store.find(number)?)
    }

    pub(crate) fn record_of(&self, index: Index) -> Option<String> {
        if let Some(bytes) = self.store.verbatim(index) {
            let text = guess(bytes);
            return Some(printable(text.lines().map(str::trim).collect()));
        }
        let (schema, shape) = (self.schema_of(index), self.store.shape(index));
        let mut text = String::new();
        for (entity, own) in parts(schema, shape) {
            text += &keyword(schema, entity);
            let values = &self.store.values(index)[own];
            Escaped(&self.store).push_list(&mut text, values).ok()?;
        }
        Some(match shape.form {
            RecordForm::Complex(_) => format!("({text});"),
            RecordForm::Simple(_) => text + ";",
        })
    }

    /// The name and the value of each parameter of a record. A string has its characters in place of
    /// their escapes.
    pub fn record_values(&self, number: u64) -> Vec<(&str, String)> {
        let Some(index) = self.store.find(number) else {
            return Vec::new();
        };
        let slots = self.store.shape(index).slots.iter();
        let values = slots.zip(self.store.values(index)).map(|(slot, &cell)| {
            let name = &*self.schema.dictionary()[slot.in_force()].name;
            (name, printable(self.plain_text(cell)))
        });
        values.collect()
    }

    fn plain_text(&self, cell: Cell) -> String {
        match self.store.view(cell) {
            Stored::String(text) => format!("'{text}'"),
            Stored::Typed { keyword, value, .. } => {
                format!("{keyword}({})", self.plain_text(value))
            }
            Stored::List(cells) => {
                let texts: Vec<_> = cells.iter().map(|&it| self.plain_text(it)).collect();
                format!("({})", texts.join(", "))
            }
            _ => {
                let mut text = String::new();
                let written = Escaped(&self.store).push_value(&mut text, cell);
                written.map_or_else(|_| "?".into(), |()| text)
            }
        }
    }
}

/// Writes every string with escapes, whatever bytes it came in.
struct Escaped<'m>(&'m Store);

impl Speller for Escaped<'_> {
    fn view(&self, cell: Cell) -> Stored<'_> {
        self.0.view(cell)
    }

    fn number(&self, index: Index) -> u64 {
        self.0.number(index)
    }

    fn spelling(&self, _: Cell) -> Option<&Spelling> {
        None
    }
}
