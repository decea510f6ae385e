//! Checks the ENTITY entries of a module's files against both schemas.
//!
//! A case that has an error is reported, and then treated as if it were not there.

mod attribute;
mod ending;
mod entity;

use std::collections::BTreeMap;

use express_parser::{Diagnostic, Span};
use express_semantics::{AttributeId, EntityId, Named, Type};

use super::scope::SchemaView;
use super::syntax::{CaseBody, Edition, EntityEntry, MappingSyntax, PathItem};
use super::tables::PlanBuilder;
use super::value::Sides;
use super::{Checked, OrReport};
use crate::plan::{EntityRef, Literal, Path, PathStep};

/// What the files of one module say about each ARM entity.
pub(super) type Entries<'a> = BTreeMap<EntityId, EntityEntries<'a>>;

pub(super) struct EntityEntries<'a> {
    /// The ARM of the last file that has the entry, and the entry's name there.
    pub scope: SchemaView<'a>,
    pub span: Span,
    /// What each file says of the entity itself. The last counts.
    heads: Vec<Head<'a>>,
    /// The names of its cases, those that are left out too.
    labels: Vec<&'a str>,
    pub attributes: Vec<Alternative<'a>>,
}

struct Head<'a> {
    precedence: Precedence,
    variants: Vec<Variant<'a>>,
    /// The entities that /SUBTYPE/ names.
    subtypes: Vec<EntityId>,
}

/// Which of two files has the last word on an entity. Modules may import each other, so the one
/// that declares the entity comes first wherever its file stands.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Precedence {
    is_imported: bool,
    file: usize,
}

impl<'a> EntityEntries<'a> {
    pub(super) fn variants(&self) -> &[Variant<'a>] {
        self.heads.last().map_or(&[], |head| &head.variants)
    }

    /// The head that a file's author wrote against, which an importer may have replaced.
    fn head_for(&self, file: usize) -> Option<&Head<'a>> {
        let earlier = self.heads.iter().rfind(|it| it.precedence.file <= file);
        earlier.or(self.heads.first())
    }
}

/// One way to store an entity.
#[derive(Clone, PartialEq)]
pub(super) struct Variant<'a> {
    pub label: Option<&'a str>,
    pub elements: Vec<EntityRef>,
    pub path: Path,
    /// The attribute as first declared, and what WHEN asks of it.
    pub condition: Option<(AttributeId, Wanted)>,
}

#[derive(Clone, PartialEq)]
pub(super) enum Wanted {
    Value(Literal),
    Entity(EntityId),
}

/// One way to store an attribute.
pub(super) struct Alternative<'a> {
    pub scope: SchemaView<'a>,
    /// Its case.
    pub span: Span,
    /// The declaration that the entry's entity has of it.
    pub in_force: AttributeId,
    pub label: Option<&'a str>,
    /// The type after TO.
    pub target: Option<Named>,
    /// Whether it adds to the entry of a supertype, rather than hiding it.
    pub is_extension: bool,
    pub path: Path,
    pub meaning: Meaning,
}

/// What the end of an alternative's path gives.
pub(super) enum Meaning {
    /// NOT MAPPED, or a path that does not tell which value it stands for.
    Nothing,
    Stored(Stored),
    /// That the path leads somewhere implies this value.
    Implied(Literal),
    Joined(Vec<Path>),
}

pub(super) struct Stored {
    /// What the value is known to be, the latest last.
    pub end: Vec<Type>,
    /// What VALUES says.
    pub pairs: Vec<(Literal, Literal)>,
    /// The values that the path's constraints allow.
    pub listed: Vec<Literal>,
    /// Whether the path is only a constraint on the object's own instance.
    pub is_constraint: bool,
}

/// One file's entry for an entity.
struct Entry<'a, 's> {
    entity: EntityId,
    precedence: Precedence,
    sides: Sides<'a>,
    syntax: &'s EntityEntry,
}

struct EntryChecker<'a, 't> {
    sides: Sides<'a>,
    entity: EntityId,
    precedence: Precedence,
    tables: &'t mut PlanBuilder<'a>,
    entries: &'t mut Entries<'a>,
    diagnostics: &'t mut Vec<Diagnostic>,
}

/// `files` has each file after those that its module imports.
pub(super) fn check<'a>(
    files: &[(&MappingSyntax, Sides<'a>)],
    tables: &mut PlanBuilder<'a>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Entries<'a> {
    let mut all = Vec::new();
    for (position, (file, sides)) in files.iter().enumerate() {
        all.extend(entries_of(file, position, *sides, diagnostics));
    }
    all.sort_by_key(|it| {
        (
            it.sides.arm.program[it.entity].ancestors.len(),
            it.precedence,
        )
    });
    let mut entries = Entries::new();
    for entry in &all {
        let blank = EntityEntries {
            scope: entry.sides.arm,
            span: entry.syntax.name,
            heads: Vec::new(),
            labels: Vec::new(),
            attributes: Vec::new(),
        };
        entries.insert(entry.entity, blank);
    }
    let mut check = |entry: &Entry<'a, '_>, check: &dyn Fn(&mut EntryChecker<'a, '_>)| {
        check(&mut EntryChecker {
            sides: entry.sides,
            entity: entry.entity,
            precedence: entry.precedence,
            tables,
            entries: &mut entries,
            diagnostics,
        });
    };
    for entry in in_order_of_use(&all) {
        check(entry, &|checker| checker.entity(&entry.syntax.cases));
    }
    // An extension goes on from another entry, so those come first.
    for extends in [false, true] {
        for entry in &all {
            for attribute in &entry.syntax.attributes {
                let mut bodies = attribute.cases.iter().map(|case| &case.body);
                if extends == bodies.any(|it| matches!(it, CaseBody::Extension(..))) {
                    check(entry, &|checker| checker.attribute(attribute));
                }
            }
        }
    }
    entries
}

fn entries_of<'a, 's>(
    file: &'s MappingSyntax,
    position: usize,
    sides: Sides<'a>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Entry<'a, 's>> {
    let (arm, mut entries) = (sides.arm, Vec::<Entry<'_, '_>>::new());
    for syntax in &file.entities {
        if syntax.edition == Edition::Some && arm.named(syntax.name).is_err() {
            continue;
        }
        let Some(entity) = arm.entity(syntax.name).report(diagnostics) else {
            continue;
        };
        if let Some(first) = entries.iter().find(|it| it.entity == entity) {
            let message = "this entity already has an entry".to_owned();
            let error = arm.error("mapping-entry", message, syntax.name);
            diagnostics.push(error.with_related(
                "the first entry is here",
                arm.source,
                first.syntax.name,
            ));
            continue;
        }
        let precedence = Precedence {
            is_imported: arm.program[entity].location.schema != arm.schema,
            file: position,
        };
        entries.push(Entry {
            entity,
            precedence,
            sides,
            syntax,
        });
    }
    entries
}

/// Puts each entry after those of the entities whose mappings it uses, unless they form a ring.
fn in_order_of_use<'e, 'a, 's>(entries: &'e [Entry<'a, 's>]) -> Vec<&'e Entry<'a, 's>> {
    let used = |entry: &Entry<'_, '_>| {
        let (mut names, mut items) = (Vec::new(), Vec::new());
        for case in &entry.syntax.cases {
            match &case.body {
                CaseBody::Supertype(name) => names.push(*name),
                CaseBody::Path(element, path) => items.extend(element.iter().chain(path)),
                _ => {}
            }
        }
        while let Some(item) = items.pop() {
            items.extend(item.groups().iter().flatten());
            if let PathItem::MappingOf(name) = item {
                names.push(*name);
            }
        }
        Vec::from_iter(names.into_iter().flat_map(|it| entry.sides.arm.entity(it)))
    };
    let mut pending: Vec<_> = entries.iter().map(|entry| (entry, used(entry))).collect();
    let mut ordered = Vec::new();
    while !pending.is_empty() {
        let open: rustc_hash::FxHashSet<_> = pending.iter().map(|it| it.0.entity).collect();
        let waits = |(_, used): &(_, Vec<EntityId>)| used.iter().any(|it| open.contains(it));
        let is_ring = pending.iter().all(waits);
        let ready = pending.extract_if(.., |it| is_ring || !waits(it));
        ordered.extend(ready.map(|(entry, _)| entry));
    }
    ordered
}

/// The variants of an entity, and those of the subtypes that it is stored as.
fn variants_of<'e, 'a>(
    entries: &'e Entries<'a>,
    entity: EntityId,
    file: usize,
) -> Vec<&'e Variant<'a>> {
    let (mut entities, mut variants) = (vec![entity], Vec::new());
    let mut next = 0;
    while let Some(entity) = entities.get(next) {
        next += 1;
        if let Some(head) = entries.get(entity).and_then(|it| it.head_for(file)) {
            variants.extend(&head.variants);
            for subtype in &head.subtypes {
                if !entities.contains(subtype) {
                    entities.push(*subtype);
                }
            }
        }
    }
    variants
}

impl EntryChecker<'_, '_> {
    /// The type that `name` picks from those that an ARM attribute can hold.
    fn target(&self, ty: &Type, name: Span) -> Checked<Named> {
        let arm = self.sides.arm;
        let target = arm.named(name)?;
        let sort = arm.sort(ty);
        match ty {
            Type::Named(ty) if arm.overlap(*ty, target) => Ok(target),
            _ if sort.is_some() && sort == arm.sort(&Type::Named(target)) => Ok(target),
            _ => Err(arm.mismatch(ty, name)),
        }
    }

    fn fault(&self, message: &str, span: Span) -> Box<Diagnostic> {
        (self.sides.arm).error("mapping-entry", message.to_owned(), span)
    }
}

/// The entities that a path says its first instance is of.
pub(super) fn leading_entities(path: &[PathStep]) -> Vec<EntityRef> {
    let mut entities = Vec::new();
    for step in path {
        match step {
            PathStep::Is(entity) => entities.push(*entity),
            PathStep::All(branches) => {
                entities.extend(branches.iter().flat_map(|it| leading_entities(&it[0])));
            }
            _ if step.moves() => break,
            _ => {}
        }
    }
    entities
}
