//! Defined types, SELECTs and enumerations.

use std::collections::BTreeMap;

use express_semantics::{Named, TypeId, TypeKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Comparer, Refusal, listed};
use crate::view::{View, as_type, bare};
use crate::{Change, FileImpact, Pair, RustImpact, rust};

/// A member or an item that a SELECT or ENUMERATION gains or loses.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    is_lost: bool,
    name: String,
    /// The type that lists it, in the edition that has it.
    lister: TypeId,
}

/// Each entry with what it does to each type that has it. Extensible types share their entries.
type Entries = BTreeMap<Entry, Vec<Consequence>>;

struct Consequence {
    ids: Pair<TypeId>,
    refusal: Option<Refusal>,
    rust: RustImpact,
}

impl Comparer<'_, '_> {
    pub(super) fn types(&mut self) {
        let (pairing, old, new) = (self.pairing, self.old, self.new);
        for id in old
            .known()
            .filter(|&it| pairing.kept(it).is_none())
            .filter_map(as_type)
        {
            let refusal = (self.usage.typed.contains(&id))
                .then(|| Refusal::unreadable("a file can name it in a typed parameter"));
            self.changes.push(
                self.removal(Named::Type(id), noun(old, id))
                    .refused(refusal),
            );
        }
        for id in new
            .known()
            .filter(|&it| pairing.former(it).is_none())
            .filter_map(as_type)
        {
            self.changes
                .push(self.addition(Named::Type(id), noun(new, id)));
        }
        let mut entries = Entries::new();
        for named in pairing.all_kept() {
            let (Named::Type(from), Named::Type(to)) = (named.old, named.new) else {
                continue;
            };
            let ids = Pair::of(from, to);
            match (&old.program[from].kind, &new.program[to].kind) {
                (TypeKind::Select(_), TypeKind::Select(_)) => self.members(ids, &mut entries),
                (TypeKind::Enumeration(_), TypeKind::Enumeration(_)) => {
                    self.items(ids, &mut entries)
                }
                _ => self.definition(ids),
            }
            self.extensibility(ids);
            if self.usage.typed.contains(&from) && old.is_interfaced(from) && !new.is_interfaced(to)
            {
                let change = self.alteration(
                    named,
                    "no longer imported, so a typed parameter cannot name it",
                );
                self.changes
                    .push(change.with_files(FileImpact::MayBeInvalid));
            }
        }
        self.entries(entries);
    }

    /// A type that no attribute has turns nothing down.
    fn if_held(&self, id: TypeId, refusal: impl FnOnce() -> Option<Refusal>) -> Option<Refusal> {
        self.usage.held.contains(&id).then(refusal).flatten()
    }

    fn definition(&mut self, ids: Pair<TypeId>) {
        let (old, new) = (self.old, self.new);
        let (before, after) = (&old.program[ids.old], &new.program[ids.new]);
        let is_same = matches!(
            (&before.kind, &after.kind),
            (TypeKind::Defined(from), TypeKind::Defined(to)) if self.are_same_types(from, to)
        ) && old.precision(before.location) == new.precision(after.location);
        let refusal = self.if_held(ids.old, || {
            Refusal::worst([
                self.refusal_of_definition(ids),
                self.refusal_of_keyword(ids).filter(|_| !is_same),
            ])
        });
        if is_same && refusal.is_none() {
            return;
        }
        let (from, to) = (definition(old, ids.old), definition(new, ids.new));
        let message = match bare(&from) == bare(&to) {
            true => format!("{to} has another meaning"),
            false => format!("{from} becomes {to}"),
        };
        let change = self
            .alteration(ids.map(Named::Type), message)
            .refused(refusal);
        let rust = if is_same {
            RustImpact::Unchanged
        } else {
            rust::of_definition(self.pairing, ids)
        };
        self.report(change.with_rust(rust), after.location);
    }

    /// A typed parameter may name any type that is defined as a member of its SELECT.
    fn refusal_of_keyword(&self, ids: Pair<TypeId>) -> Option<Refusal> {
        let bases = self
            .old
            .chain(ids.old)
            .filter_map(|it| self.pairing.kept(Named::Type(it)));
        let mut lost =
            bases.filter(|&base| !self.new.chain(ids.new).any(|it| Named::Type(it) == base));
        let lost =
            lost.find(|it| self.usage.typed.contains(&ids.old) && self.usage.wanted.contains(it))?;
        Some(Refusal::invalid(format!(
            "it no longer fits where {} is wanted",
            self.new.name(lost)
        )))
    }

    fn extensibility(&mut self, ids: Pair<TypeId>) {
        let (Some(from), Some(to)) = (heading(self.old, ids.old), heading(self.new, ids.new))
        else {
            return;
        };
        if !from.eq_ignore_ascii_case(&to) && noun(self.old, ids.old) == noun(self.new, ids.new) {
            let change = self.alteration(ids.map(Named::Type), format!("{from} becomes {to}"));
            let is_same_api = rust::is_open(self.old, ids.old) == rust::is_open(self.new, ids.new);
            self.changes
                .push(change.with_rust(RustImpact::Changed.when(!is_same_api)));
        }
    }

    fn members(&self, ids: Pair<TypeId>, entries: &mut Entries) {
        let (pairing, old, new) = (self.pairing, self.old, self.new);
        let (before, after) = (old.members(ids.old), new.members(ids.new));
        let (had, has) = (
            FxHashMap::from_iter(before.iter().copied()),
            FxHashMap::from_iter(after.iter().copied()),
        );
        let is_in = |members: &FxHashMap<Named, TypeId>, item: Option<express_semantics::Item>| {
            item.and_then(|it| it.named())
                .is_some_and(|it| members.contains_key(&it))
        };
        for &(member, lister) in before
            .iter()
            .filter(|it| !is_in(&has, pairing.successor(it.0)))
        {
            let refusal = self.if_held(ids.old, || {
                self.refusal_of_choices(ids.map(Named::Type), member)
            });
            let entry = Entry {
                is_lost: true,
                name: old.name(member).into(),
                lister,
            };
            entries.entry(entry).or_default().push(Consequence {
                ids,
                refusal,
                rust: RustImpact::Changed,
            });
        }
        let had_entity = had.keys().any(|it| matches!(it, Named::Entity(_)));
        for &(member, lister) in after
            .iter()
            .filter(|it| !is_in(&had, pairing.predecessor(it.0)))
        {
            // The first entity brings a type parameter, and the first other type takes `Eq` away.
            let extends =
                rust::is_open(old, ids.old) && had_entity && matches!(member, Named::Entity(_));
            let rust = RustImpact::of_addition(!extends);
            let entry = Entry {
                is_lost: false,
                name: new.name(member).into(),
                lister,
            };
            entries.entry(entry).or_default().push(Consequence {
                ids,
                refusal: None,
                rust,
            });
        }
    }

    fn items(&self, ids: Pair<TypeId>, entries: &mut Entries) {
        let (before, after) = (self.old.items(ids.old), self.new.items(ids.new));
        for (is_lost, own, other) in [(true, &before, &after), (false, &after, &before)] {
            let others =
                FxHashSet::from_iter(other.iter().map(|it| it.0.name.to_ascii_uppercase()));
            for &(item, lister) in own
                .iter()
                .filter(|it| !others.contains(&it.0.name.to_ascii_uppercase()))
            {
                let refusal = self.if_held(ids.old, || is_lost.then(|| Refusal::invalid("")));
                let extends = !is_lost && rust::is_open(self.old, ids.old);
                let rust = RustImpact::of_addition(!extends);
                let entry = Entry {
                    is_lost,
                    name: item.name.clone(),
                    lister,
                };
                entries
                    .entry(entry)
                    .or_default()
                    .push(Consequence { ids, refusal, rust });
            }
        }
    }

    /// Reports each entry once: with the type that lists it, or else with the first base that has it.
    fn entries(&mut self, entries: Entries) {
        let mut changes = BTreeMap::<_, (Change, Vec<String>)>::new();
        for (entry, consequences) in entries {
            let rank = |it: &&Consequence| {
                let (view, id) = if entry.is_lost {
                    (self.old, it.ids.old)
                } else {
                    (self.new, it.ids.new)
                };
                (
                    id != entry.lister,
                    view.family(id).iter().position(|&it| it == id),
                    view.name(id).to_ascii_lowercase(),
                )
            };
            let Some(ids) = consequences.iter().min_by_key(rank).map(|it| it.ids) else {
                continue;
            };
            let files = consequences
                .iter()
                .filter_map(|it| Some(it.refusal.as_ref()?.files))
                .max()
                .unwrap_or_default();
            let (change, names) = changes
                .entry((ids.old, entry.is_lost, files))
                .or_insert_with(|| {
                    (
                        self.alteration(ids.map(Named::Type), "").with_files(files),
                        Vec::new(),
                    )
                });
            change.rust = consequences
                .iter()
                .map(|it| it.rust)
                .fold(change.rust, Ord::max);
            names.push(entry.name);
        }
        for ((id, is_lost, _), (mut change, mut names)) in changes {
            names.sort_by_cached_key(|it| it.to_ascii_lowercase());
            names.dedup();
            let verb = if is_lost { "loses" } else { "gains" };
            change.message = format!("{} {verb} {}", noun(self.old, id), listed(&names));
            if is_lost && change.files == FileImpact::Unaffected {
                change.message += "; no value of an old file is lost";
            }
            change.items = names;
            self.changes.push(change);
        }
    }
}

fn noun(view: &View<'_>, id: TypeId) -> &'static str {
    match view.program[id].kind {
        TypeKind::Defined(_) => "type",
        TypeKind::Select(_) => "SELECT",
        TypeKind::Enumeration(_) => "ENUMERATION",
    }
}

fn definition(view: &View<'_>, id: TypeId) -> String {
    heading(view, id).unwrap_or_else(|| view.type_text(view.program[id].location))
}

/// A SELECT or ENUMERATION as it is declared, without its list.
fn heading(view: &View<'_>, id: TypeId) -> Option<String> {
    let kind = &view.program[id].kind;
    let extension = kind.extension()?;
    let is_for_entities = matches!(kind, TypeKind::Select(it) if it.generic_entity);
    let words = [
        extension.extensible.then(|| "EXTENSIBLE".to_owned()),
        is_for_entities.then(|| "GENERIC_ENTITY".to_owned()),
        Some(noun(view, id).to_owned()),
        extension
            .based_on
            .map(|it| format!("BASED_ON {}", view.name(it))),
    ];
    Some(Vec::from_iter(words.into_iter().flatten()).join(" "))
}
