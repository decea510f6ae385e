//! All that TYPEOF gives, for code that does more with it than look for one name.

use std::rc::Rc;

use express_semantics::{Named, TypeId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::names::unqualified;
use super::{Meanings, Surface};
use crate::Pair;
use crate::code::{Aspects, Reference, Unit, Uses};
use crate::pairing::{Pairing, declared, schema_key};
use crate::view::View;

const SIMPLE_NAMES: [&str; 11] = [
    "ARRAY", "BAG", "BINARY", "BOOLEAN", "INTEGER", "LIST", "LOGICAL", "NUMBER", "REAL", "SET",
    "STRING",
];

/// TYPEOF gains or loses the names of one entity or type.
pub(super) struct NameChange {
    /// In upper case, and without a schema.
    names: Vec<String>,
    /// The values of old files for which it does.
    values: Rc<Vec<Named>>,
}

impl Meanings<'_, '_> {
    /// A call of TYPEOF whose result is used in these ways.
    pub(super) fn type_of(
        &self,
        uses: Uses,
        subject: Option<Named>,
        declared: Pair<Option<TypeId>>,
        surface: &mut Surface,
    ) {
        surface.include(&self.renamings.get(declared, || self.renamings_in(declared)));
        if Uses::SEARCHED.contains(uses) {
            return;
        }
        surface.notices |= Aspects::TAG | Aspects::RENAMINGS;
        if !(Uses::SEARCHED | Uses::COUNTED).contains(uses) {
            surface.notices |= Aspects::SCHEMA_NAME;
        }
        if let Some(cause) = self.type_name_change(subject) {
            surface.drift(Aspects::VALUE, cause.to_string());
        }
    }

    /// TYPEOF gives a type that renames a SELECT if the declared type leads there, and the rules on
    /// the way let the value pass.
    fn renamings_in(&self, declared: Pair<Option<TypeId>>) -> Surface {
        let pairing @ Pairing { old, new, .. } = self.pairing;
        let inside =
            |view: &View<'_>, id: Option<TypeId>| id.map_or(Vec::new(), |it| view.choices_in(it));
        let (before, after) = (inside(old, declared.old), inside(new, declared.new));
        let mut surface = Surface::default();
        let mut is_same = before.len() == after.len()
            && (declared.old.zip(declared.new)).is_none_or(|it| pairing.are_paired(it.0, it.1));
        for &from in &before {
            let Some(&to) = after.iter().find(|&&to| pairing.are_paired(from, to)) else {
                is_same = false;
                break;
            };
            let rules = Pair::of(sorted_rules(old, from), sorted_rules(new, to));
            let named = Pair::of(from, to).map(|it| Some(Named::Type(it)));
            is_same &= rules.old.len() == rules.new.len() && self.strays(named).is_empty();
            let pairs = rules.old.into_iter().zip(rules.new);
            (surface.renaming_rules).extend(pairs.map(|it| Pair::of(it.0, it.1)));
        }
        if !is_same {
            let name =
                (declared.old.map(|it| old.name(it))).or(declared.new.map(|it| new.name(it)));
            surface.drift(
                Aspects::RENAMINGS,
                format!("the types inside {} changed", name.unwrap_or_default()),
            );
        }
        surface
    }

    /// A count of the names that have this ending.
    pub(super) fn ending(&self, ending: &str, subject: Option<Named>, surface: &mut Surface) {
        let schemas = self.pairing.old.schemas().chain(self.pairing.new.schemas());
        let types = schemas
            .flat_map(|it| &it.known)
            .filter(|it| matches!(it.item, Named::Type(_)));
        let mut names = types.map(|it| &*it.name).chain(SIMPLE_NAMES);
        if names.any(|it| it.to_ascii_uppercase().ends_with(ending)) {
            surface.notices |= Aspects::TAG | Aspects::RENAMINGS;
        }
        if let Some((value, _)) = self.value_with_other_names(subject, ending) {
            surface.drift(
                Aspects::VALUE,
                format!("TYPEOF changed for {value} in the names that end in {ending}"),
            );
        }
    }

    /// Why TYPEOF gives other names for some value that is declared as `subject`, if it does.
    pub(super) fn type_name_change(&self, subject: Option<Named>) -> Option<Rc<str>> {
        let (value, name) = self.value_with_other_names(subject, "")?;
        Some(
            format!("TYPEOF gains or loses {name} for {value}, and the code may depend on any name that TYPEOF gives")
                .into(),
        )
    }

    /// The name of such a value's entity or type, and a name that it gains or loses.
    fn value_with_other_names(&self, subject: Option<Named>, ending: &str) -> Option<(&str, &str)> {
        let (old, changes) = (
            &self.pairing.old,
            self.type_name_changes
                .get_or_init(|| self.find_type_name_changes()),
        );
        changes.iter().find_map(|change| {
            let name = change
                .names
                .iter()
                .filter(|it| it.ends_with(ending))
                .min()?;
            let value = change
                .values
                .iter()
                .find(|&&it| old.may_also_be(subject, it))?;
            Some((old.name(*value), name.as_str()))
        })
    }

    fn find_type_name_changes(&self) -> Vec<NameChange> {
        let pairing @ Pairing { old, new, .. } = self.pairing;
        let names = Pair::of(old, new).map(qualified_names);
        let olds = declared(old).filter_map(|it| it.named());
        let news = declared(new).filter(|&it| pairing.predecessor(it).is_none());
        let pairs = (olds
            .map(|it| Pair::of(Some(it), pairing.successor(it).and_then(|it| it.named()))))
        .chain(news.filter_map(|it| Some(Pair::of(None, Some(it.named()?)))));
        let change = |named: Pair<Option<Named>>| {
            let (before, after) = (
                named.old.and_then(|it| names.old.get(&it)),
                named.new.and_then(|it| names.new.get(&it)),
            );
            let mut values = self.strays(named);
            if before != after {
                let all = [Pair::of(named.old, None), Pair::of(None, named.new)]
                    .map(|it| self.strays(it));
                values = Rc::new([&all[0][..], &all[1][..]].concat());
            }
            let names = before
                .into_iter()
                .chain(after)
                .flatten()
                .map(|it| it.1.clone());
            (!values.is_empty()).then(|| NameChange {
                names: names.collect(),
                values,
            })
        };
        pairs.filter_map(change).collect()
    }
}

/// The rules of a type, in an order that does not depend on how they are written.
fn sorted_rules(view: &View<'_>, id: TypeId) -> Vec<Unit> {
    let positions = 0..view.program[id].where_rules.len();
    let mut rules = Vec::from_iter(positions.map(|it| Unit::Where(Named::Type(id), it)));
    rules.sort_by_cached_key(|&unit| {
        let outline = &view.outlines[unit];
        let texts = outline.references.iter().filter_map(|it| match it {
            Reference::Text(text, _) => Some(unqualified(text)),
            _ => None,
        });
        (&outline.skeleton, Vec::from_iter(texts))
    });
    rules
}

/// The names that TYPEOF has for each entity and type: one for each schema that knows it.
fn qualified_names(view: &View<'_>) -> FxHashMap<Named, FxHashSet<(Rc<str>, String)>> {
    let mut names = FxHashMap::<_, FxHashSet<_>>::default();
    for schema in view.schemas() {
        let key = Rc::from(schema_key(view, schema));
        for known in &schema.known {
            let name = (Rc::clone(&key), known.name.to_ascii_uppercase());
            names.entry(known.item).or_default().insert(name);
        }
    }
    names
}
