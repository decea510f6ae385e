//! Checks the ENTITY entries of a file against both schemas.

use std::collections::BTreeMap;

use express_parser::{Diagnostic, Span};
use express_semantics::{AttributeId, EntityId, Named, Type};

use super::path::{PathChecker, Trail};
use super::scope::SchemaView;
use super::syntax::{AttributeEntry, Case, CaseBody, EntityEntry, MappingSyntax, PathItem, Test};
use super::tables::PlanBuilder;
use super::{Checked, OrReport};
use crate::plan::{EntityRef, Literal, Path, PathStep};

/// What the files of one module say about each ARM entity.
pub(super) type Entries<'a> = BTreeMap<EntityId, EntityEntries<'a>>;

pub(super) struct EntityEntries<'a> {
    /// The ARM of the last file that has the entry, and the entry's name there.
    pub scope: SchemaView<'a>,
    pub span: Span,
    pub variants: Vec<Variant<'a>>,
    /// The entities that /SUBTYPE/ names.
    pub subtypes: Vec<EntityId>,
    pub attributes: Vec<Alternative<'a>>,
}

/// One way to store an entity.
#[derive(Clone)]
pub(super) struct Variant<'a> {
    pub label: Option<&'a str>,
    pub elements: Vec<EntityRef>,
    pub path: Path,
    /// The attribute as first declared, and what WHEN asks of it.
    pub condition: Option<(AttributeId, Wanted)>,
}

#[derive(Clone)]
pub(super) enum Wanted {
    Value(Literal),
    Entity(EntityId),
}

/// One way to store an attribute.
pub(super) struct Alternative<'a> {
    pub scope: SchemaView<'a>,
    pub span: Span,
    /// The declaration that the entry's entity has of it.
    pub in_force: AttributeId,
    pub label: Option<&'a str>,
    /// The type after TO.
    pub target: Option<Named>,
    /// None for NOT MAPPED.
    pub path: Option<Path>,
    /// What the value at the end of the path is known to be.
    pub end: Vec<Type>,
    pub pairs: Vec<(Literal, Literal)>,
}

pub(super) struct EntryChecker<'a, 't> {
    pub arm: SchemaView<'a>,
    pub mim: SchemaView<'a>,
    pub tables: &'t mut PlanBuilder<'a>,
    pub entries: &'t mut Entries<'a>,
}

impl<'a> EntryChecker<'a, '_> {
    pub(super) fn check(mut self, file: &MappingSyntax, diagnostics: &mut Vec<Diagnostic>) {
        let mut named: Vec<(EntityId, &EntityEntry)> = Vec::new();
        for entry in &file.entities {
            let Some(entity) = self.arm.entity(entry.name).report(diagnostics) else {
                continue;
            };
            match named.iter().find(|(other, _)| *other == entity) {
                Some((_, first)) => diagnostics.push(
                    (self.fault("this entity already has an entry", entry.name)).with_related(
                        "here",
                        self.arm.source,
                        first.name,
                    ),
                ),
                None => named.push((entity, entry)),
            }
        }
        // Supertypes come first, so that /SUPERTYPE/ finds them done.
        named.sort_by_key(|(entity, _)| self.arm.program[*entity].ancestors.len());
        named.retain(|(entity, entry)| self.entity(*entity, entry).report(diagnostics).is_some());
        for (entity, entry) in named {
            for attribute in &entry.attributes {
                self.attribute(entity, attribute).report(diagnostics);
            }
        }
    }

    fn entity(&mut self, entity: EntityId, entry: &EntityEntry) -> Checked<()> {
        let (mut variants, mut subtypes) = (Vec::new(), Vec::new());
        for case in &entry.cases {
            let condition = case.condition.as_ref();
            let condition = condition.map(|it| self.condition(entity, it)).transpose()?;
            let found = match &case.body {
                CaseBody::Path(element, path) if case.values.is_empty() => {
                    self.variants(element, path, case.span)?
                }
                CaseBody::Supertype(name) => {
                    let supertype = self.arm.entity(*name)?;
                    let is_above = self.arm.program[entity].ancestors.contains(&supertype);
                    let entry = self.entries.get(&supertype).filter(|_| is_above);
                    let fault = || self.fault("this is not a supertype that has a mapping", *name);
                    entry.ok_or_else(fault)?.variants.clone()
                }
                CaseBody::Subtypes(names) => {
                    for &name in names {
                        let subtype = self.arm.entity(name)?;
                        if !self.arm.program[subtype].ancestors.contains(&entity) {
                            return Err(self.fault("this is not a subtype of the entity", name));
                        }
                        subtypes.push(subtype);
                    }
                    Vec::new()
                }
                _ => return Err(self.fault("only an attribute can be mapped so", case.span)),
            };
            variants.extend(found.into_iter().map(|variant| Variant {
                label: case.label.map(|it| self.arm.text(it)).or(variant.label),
                condition: condition.clone().or(variant.condition),
                ..variant
            }));
        }
        let mut attributes = Vec::new();
        if let Some(imported) = self.entries.remove(&entity) {
            attributes = imported.attributes;
            if entry.cases.is_empty() {
                (variants, subtypes) = (imported.variants, imported.subtypes);
            }
        }
        let checked = EntityEntries {
            scope: self.arm,
            span: entry.name,
            variants,
            subtypes,
            attributes,
        };
        self.entries.insert(entity, checked);
        Ok(())
    }

    fn variants(
        &mut self,
        element: &[PathItem],
        path: &[PathItem],
        span: Span,
    ) -> Checked<Vec<Variant<'a>>> {
        let items: Vec<_> = element.iter().chain(path).collect();
        let trails = PathChecker::new(self.mim, self.tables, span).check(&[], &items)?;
        let variant = |trail: Trail<'_>| {
            let named = leading_entities(&trail.steps);
            let mut elements: Vec<EntityRef> = Vec::new();
            for entity in named {
                if !self.tables.plan.any_is_a(&elements, entity) {
                    elements.retain(|&other| !self.tables.plan.is_a(entity, other));
                    elements.push(entity);
                }
            }
            if elements.is_empty() {
                return Err(self.fault("this does not start at a MIM entity", span));
            }
            Ok(Variant {
                label: None,
                elements,
                path: trail.steps,
                condition: None,
            })
        };
        trails.into_iter().map(variant).collect()
    }

    fn condition(&self, entity: EntityId, test: &(Span, Test)) -> Checked<(AttributeId, Wanted)> {
        let attribute = &self.arm.program[self.arm.attribute(entity, test.0)?];
        let wanted = match &test.1 {
            Test::Equals(constant) => Wanted::Value(self.arm.constant(constant, &attribute.ty)?),
            Test::Is(name) => {
                self.target(&attribute.ty, *name)?;
                Wanted::Entity(self.arm.entity(*name)?)
            }
        };
        Ok((attribute.original, wanted))
    }

    /// The type that `name` picks from those that an ARM attribute can hold.
    fn target(&self, ty: &Type, name: Span) -> Checked<Named> {
        let target = self.arm.named(name)?;
        match ty {
            Type::Named(ty) if self.arm.overlap(*ty, target) => Ok(target),
            _ => Err(self.arm.mismatch(ty, name)),
        }
    }

    fn attribute(&mut self, entity: EntityId, entry: &AttributeEntry) -> Checked<()> {
        let arm = self.arm;
        let in_force = arm.attribute(entity, entry.name)?;
        let attribute = &arm.program[in_force];
        let ty = arm.element(&attribute.ty).unwrap_or(&attribute.ty);
        let target = entry.target.map(|name| self.target(ty, name)).transpose()?;
        let ty = target.map_or_else(|| ty.clone(), Type::Named);
        let mut alternatives = Vec::new();
        for case in &entry.cases {
            if case.condition.is_some() {
                return Err(self.fault("WHEN belongs to a case of the entity", entry.name));
            }
            for (path, end) in self.paths(entity, case)? {
                alternatives.push(Alternative {
                    scope: arm,
                    span: case.span,
                    in_force,
                    label: case.label.map(|label| arm.text(label)),
                    target,
                    pairs: match path {
                        Some(_) => self.conversion(case, &ty, &end)?,
                        None => Vec::new(),
                    },
                    path,
                    end,
                });
            }
        }
        if let Some(entry) = self.entries.get_mut(&entity) {
            // An importing module's word replaces that of an imported one.
            entry.attributes.retain(|other| {
                other.scope.schema == arm.schema
                    || (other.in_force, other.target) != (in_force, target)
            });
            entry.attributes.extend(alternatives);
        }
        Ok(())
    }

    fn paths(&mut self, entity: EntityId, case: &Case) -> Checked<Vec<(Option<Path>, Vec<Type>)>> {
        let starts = self.starts(entity, case.label)?;
        let (element, path) = match &case.body {
            CaseBody::Path(element, path) => (element, path),
            CaseBody::Identical => {
                let end = starts.iter().map(|&id| Type::Named(Named::Entity(id)));
                return Ok(vec![(Some(Path::new()), end.collect())]);
            }
            CaseBody::NotMapped => return Ok(vec![(None, Vec::new())]),
            _ => return Err(self.fault("only an entity can be mapped so", case.span)),
        };
        // The element is where the path ends, and most paths say so again.
        let is_repeated = |item: &&PathItem| {
            let text = |item: &PathItem| match item {
                PathItem::Attribute(it) => Some(self.mim.text(it.entity.to(it.name))),
                _ => None,
            };
            text(item).is_some() && path.iter().any(|other| text(other) == text(item))
        };
        let element = element.iter().filter(|item| !is_repeated(item));
        let items: Vec<_> = path.iter().chain(element).collect();
        let trails = PathChecker::new(self.mim, self.tables, case.span).check(&starts, &items)?;
        Ok((trails.into_iter().map(|it| (Some(it.steps), it.known))).collect())
    }

    /// The MIM entities at which the paths of an entity's attributes can start.
    fn starts(&self, entity: EntityId, label: Option<Span>) -> Checked<Vec<EntityId>> {
        let mut entities = vec![entity];
        let mut starts = Vec::new();
        while let Some(entity) = entities.pop() {
            let Some(entry) = self.entries.get(&entity) else {
                continue;
            };
            entities.extend(&entry.subtypes);
            let variants = entry.variants.iter().filter(|variant| {
                label.is_none_or(|label| variant.label == Some(self.arm.text(label)))
            });
            let elements = variants.flat_map(|variant| &variant.elements);
            starts.extend(elements.map(|&element| self.tables.id(element)));
        }
        match label {
            Some(label) if starts.is_empty() => {
                Err(self.fault("the entity has no case of this name", label))
            }
            _ => Ok(starts),
        }
    }

    /// Checks that a path ends at the sort of value that the ARM wants, and pairs up its VALUES.
    fn conversion(&self, case: &Case, ty: &Type, end: &[Type]) -> Checked<Vec<(Literal, Literal)>> {
        let stored = end.last().unwrap_or(&Type::Generic);
        let fits = match (self.arm.sort(ty), self.mim.sort(stored)) {
            (Some(wanted), Some(found)) => wanted == found || !case.values.is_empty(),
            (None, None) => matches!((ty, stored), (Type::Named(_), Type::Named(_))),
            _ => false,
        };
        if !fits {
            let (wanted, found) = (self.arm.describe(ty), self.mim.describe(stored));
            let message = format!("the attribute holds {wanted}, but its path ends at {found}");
            return Err(self.arm.error("mapping-type", message, case.span));
        }
        let pair = |(arm, mim): &(_, _)| {
            Ok((self.arm.constant(arm, ty)?, self.mim.constant(mim, stored)?))
        };
        case.values.iter().map(pair).collect()
    }

    fn fault(&self, message: &str, span: Span) -> Box<Diagnostic> {
        self.arm.error("mapping-entry", message.to_owned(), span)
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
