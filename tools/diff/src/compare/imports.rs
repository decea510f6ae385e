//! The schema's own name, what it imports, and the names by which a file knows things.

use std::collections::{BTreeMap, BTreeSet};

use express_semantics::{Item, Named, Schema};

use super::{Comparer, listed};
use crate::pairing::schema_key;
use crate::view::View;
use crate::{Change, Construct, FileImpact, Pair, RustImpact, rust};

impl Comparer<'_, '_> {
    pub(super) fn schema(&mut self) {
        self.identity();
        self.keywords();
        self.homes();
        self.bindings();
    }

    fn schema_change(&self, message: String) -> Change {
        let (old, new) = (self.old, self.new);
        let places = (
            old.place(old.schema.location),
            new.place(new.schema.location),
        );
        Change::new(
            Construct::Schema,
            &old.schema.name,
            message,
            places.0,
            places.1,
        )
    }

    fn identity(&mut self) {
        let (before, after) = (self.old.schema, self.new.schema);
        if self.pairing.is_schema_renamed() {
            let message = format!(
                "schema renamed to {}; FILE_SCHEMA in old files still has the old name",
                after.name
            );
            let is_same_api = rust::is_same_method(&before.name, &after.name);
            self.changes.push(
                self.schema_change(message)
                    .with_rust(RustImpact::Changed.when(!is_same_api)),
            );
        }
        let identifiers =
            Pair::of(before, after).map(|it| it.object_identifier.as_ref().or(it.version.as_ref()));
        let words = identifiers.map(|it| {
            it.map(|it| Vec::from_iter(it.split([' ', '\t', '{', '}']).filter(|it| !it.is_empty())))
        });
        if words.old != words.new {
            let Pair { old, new } = identifiers.map(|it| it.map_or("none", String::as_str));
            let rust = match (&before.object_identifier, &after.object_identifier) {
                (None, Some(_)) => RustImpact::Extended,
                (Some(_), None) => RustImpact::Changed,
                _ => RustImpact::Unchanged,
            };
            self.changes.push(
                self.schema_change(format!("identifier changed from {old} to {new}"))
                    .with_rust(rust),
            );
        }
    }

    /// AS and short names decide what a record or a typed parameter is called.
    fn keywords(&mut self) {
        let (pairing, old, new) = (self.pairing, self.old, self.new);
        for (keyword, &from) in BTreeMap::from_iter(&old.keywords) {
            let Some(to) = pairing
                .kept(from)
                .filter(|it| new.keywords.get(keyword) != Some(it))
            else {
                continue;
            };
            let is_written = match from {
                Named::Entity(id) => !old.is_abstract(id) || self.has_complex_heir(&old.heirs(id)),
                Named::Type(id) => self.usage.typed.contains(&id),
            };
            let change = self.alteration(
                Pair::of(from, to),
                format!("a file can no longer call it {keyword}"),
            );
            self.changes
                .push(change.with_files(FileImpact::StopReading.when(is_written)));
        }
        let is_new = |it: &(&String, &Named)| {
            pairing
                .former(*it.1)
                .is_some_and(|from| old.keywords.get(it.0) != Some(&from))
        };
        let gained = Vec::from_iter(new.keywords.iter().filter(is_new).map(|it| it.0.clone()));
        self.list_in_schema(
            "a file may now use the names",
            gained,
            RustImpact::Unchanged,
        );
    }

    /// Generated Rust has each declaration in the module of the schema that declares it.
    fn homes(&mut self) {
        let (pairing, old, new) = (self.pairing, self.old, self.new);
        let mut moves = BTreeMap::<_, Vec<_>>::new();
        let algorithms = old
            .schema
            .names
            .iter()
            .map(|it| it.item)
            .filter(|it| it.named().is_none());
        for from in pairing.all_kept().map(|it| it.old.into()).chain(algorithms) {
            let Some(to) = pairing.successor(from) else {
                continue;
            };
            let (homes, names) = (
                Pair::of(old.home(from), new.home(to)),
                Pair::of(old.program.name_of(from), new.program.name_of(to)),
            );
            let is_at_home = schema_key(old, homes.old) == schema_key(new, homes.new)
                || homes.old.name.eq_ignore_ascii_case(&homes.new.name);
            let verb = match (is_at_home, names.old.eq_ignore_ascii_case(names.new)) {
                (true, true) => continue,
                (_, true) => format!("moved from {} to {}:", homes.old.name, homes.new.name),
                (_, false) => format!("declared in {} under another name:", homes.new.name),
            };
            moves.entry(verb).or_default().push(names.old.to_owned());
        }
        for (verb, names) in moves {
            self.list_in_schema(&verb, names, RustImpact::Changed);
        }
    }

    /// The names that USE and REFERENCE bring. Generated Rust exports them again.
    fn bindings(&mut self) {
        let (pairing, old, new) = (self.pairing, self.old, self.new);
        let lost = unmatched(old, new.schema, |it| pairing.successor(it));
        let gained = unmatched(new, old.schema, |it| pairing.predecessor(it));
        self.list_in_schema("no longer imports by name", lost, RustImpact::Changed);
        self.list_in_schema("now imports by name", gained, RustImpact::Extended);
    }

    fn list_in_schema(&mut self, verb: &str, names: Vec<String>, rust: RustImpact) {
        if !names.is_empty() {
            let mut change = self
                .schema_change(format!("{verb} {}", listed(&names)))
                .with_rust(rust);
            change.items = BTreeSet::from_iter(names).into_iter().collect();
            self.changes.push(change);
        }
    }
}

/// The names in one schema that the other lacks, although its edition has what they stand for.
fn unmatched(
    view: &View<'_>,
    other: &Schema,
    partner: impl Fn(Item) -> Option<Item>,
) -> Vec<String> {
    let is_procedure =
        |item| matches!(item, Item::Function(id) if view.program[id].result.is_none());
    let bindings = view.schema.names.iter().filter(|binding| {
        let there = other.lookup(&binding.name).map(|it| it.item);
        !is_procedure(binding.item) && partner(binding.item).is_some_and(|it| there != Some(it))
    });
    bindings.map(|it| it.name.to_string()).collect()
}
