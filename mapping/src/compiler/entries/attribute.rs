//! The ATTRIBUTE entries of an entity.

use express_parser::Span;
use express_semantics::{AttributeId, EntityId, Named, Type};

use super::{Alternative, EntryChecker, Meaning, leading_entities, variants_of};
use crate::compiler::path::{Trail, furthest};
use crate::compiler::syntax::{AttributeEntry, Case, CaseBody, Edition, PathItem, is_comparison};
use crate::compiler::{Checked, OrReport};
use crate::plan::{Path, ValueSort};

/// A case whose path checks.
pub(super) struct CheckedCase<'a, 's> {
    pub syntax: &'s Case,
    pub label: Option<&'a str>,
    pub trails: Vec<Trail<'s>>,
}

impl<'a> EntryChecker<'a, '_> {
    pub(super) fn attribute(&mut self, entry: &AttributeEntry) {
        let arm = self.sides.arm;
        let in_force = arm.attribute_from(self.entity, entry.owner, entry.name);
        if in_force.is_err() && entry.edition == Edition::Some {
            return;
        }
        let Some(in_force) = in_force.report(self.diagnostics) else {
            return;
        };
        let ty = &arm.program[in_force].ty;
        let ty = arm.element(ty).unwrap_or(ty);
        let target = entry.target.map(|name| self.target(ty, name)).transpose();
        let Some(target) = target.report(self.diagnostics) else {
            return;
        };
        let wanted = target.map_or_else(|| ty.clone(), Type::Named);
        let mut cases = Vec::new();
        for case in &entry.cases {
            if !matches!(case.body, CaseBody::Faulty) {
                let checked = self.attribute_case(entry, case, in_force, &wanted);
                cases.extend(checked.report(self.diagnostics));
            }
        }
        let mut alternatives = Vec::new();
        for case in &cases {
            let meanings = match &case.syntax.body {
                CaseBody::NotMapped => Ok(vec![(Path::new(), Meaning::Nothing)]),
                CaseBody::Joined(parts) => self.joined(case, parts, &wanted),
                _ => self.endings(case, &cases, &wanted),
            };
            for (path, meaning) in meanings.report(self.diagnostics).into_iter().flatten() {
                alternatives.push(Alternative {
                    scope: arm,
                    span: case.syntax.span,
                    in_force,
                    label: case.label,
                    target,
                    is_extension: matches!(case.syntax.body, CaseBody::Extension(..)),
                    path,
                    meaning,
                });
            }
        }
        if let Some(entry) = self.entries.get_mut(&self.entity)
            && let Some(first) = alternatives.first()
        {
            // An importing module's word replaces that of an imported one, unless it extends it.
            entry.attributes.retain(|other| {
                other.scope.schema == arm.schema
                    || first.is_extension
                    || (other.in_force, other.target) != (in_force, target)
            });
            entry.attributes.extend(alternatives);
        }
    }

    fn attribute_case<'s>(
        &mut self,
        entry: &AttributeEntry,
        case: &'s Case,
        attribute: AttributeId,
        wanted: &Type,
    ) -> Checked<CheckedCase<'a, 's>> {
        if case.condition.is_some() {
            return Err(self.fault(
                "WHEN is allowed on a case of an entity, but not on a case of an attribute",
                entry.name,
            ));
        }
        let label = self.label(case.label)?;
        let start = [Trail::at(&self.starts(label))];
        let sides = self.sides;
        let suits = |trail: &Trail<'_>| !sides.carriers(wanted, &trail.here()).is_empty();
        let trails = match &case.body {
            CaseBody::Path(element, path) => {
                let items = self.path_to_element(path, element);
                let mut from = |start: &[Trail<'s>]| {
                    self.with_paths(case.span, Some(&suits), |it| it.check(start, &items))
                };
                match from(&start) {
                    Ok(trails) => trails,
                    // A table may repeat a supertype's alternatives, those of other subtypes too.
                    Err(error) => (from(&[Trail::at(&[])]).ok())
                        .filter(|trails| trails.iter().any(|it| self.starts_at_element(it, label)))
                        .ok_or(error)?,
                }
            }
            CaseBody::Extension(select, path) => {
                let (bases, items) = (self.bases(attribute, *select)?, Vec::from_iter(path));
                let outcomes =
                    self.with_paths(case.span, Some(&suits), |it| it.check_each(&bases, &items))?;
                let errors = outcomes.iter().filter_map(|it| it.as_ref().err().cloned());
                match furthest(errors) {
                    Some(error) if outcomes.iter().all(Result::is_err) => return Err(error),
                    _ => outcomes.into_iter().flatten().flatten().collect(),
                }
            }
            CaseBody::Identical | CaseBody::Joined(_) => start.into(),
            CaseBody::NotMapped => Vec::new(),
            _ => return Err(self.fault("this form is allowed only in an ENTITY entry", case.span)),
        };
        Ok(CheckedCase {
            syntax: case,
            label,
            trails,
        })
    }

    /// The case of the entity that a case of an attribute belongs to. Where the entity has none, the
    /// attribute's cases are plain alternatives.
    fn label(&self, label: Option<Span>) -> Checked<Option<&'a str>> {
        let variants = variants_of(self.entries, self.entity, self.precedence.file);
        let own = self.entries[&self.entity].labels.iter().copied();
        let labels: Vec<_> = own
            .chain(variants.iter().filter_map(|it| it.label))
            .collect();
        match label.filter(|_| !labels.is_empty()) {
            Some(label) if !labels.contains(&self.sides.arm.text(label)) => {
                Err(self.fault("the entity has no case of this name", label))
            }
            label => Ok(label.map(|it| self.sides.arm.text(it))),
        }
    }

    /// The MIM entities at which the paths of the entity's attributes can start.
    pub(super) fn starts(&self, label: Option<&str>) -> Vec<EntityId> {
        let variants = variants_of(self.entries, self.entity, self.precedence.file).into_iter();
        let variants = variants.filter(|it| label.is_none() || it.label == label);
        let elements = variants.flat_map(|variant| &variant.elements);
        elements.map(|&it| self.tables.id(it)).collect()
    }

    fn starts_at_element(&self, trail: &Trail<'_>, label: Option<&str>) -> bool {
        let (program, starts) = (self.sides.mim.program, self.starts(label));
        let is_element = |entity| starts.iter().any(|&it| program.is_a(it, entity));
        let named = leading_entities(&trail.steps);
        !named.is_empty() && named.iter().all(|&it| is_element(self.tables.id(it)))
    }

    /// The element is where the path ends, and most paths say so again.
    fn path_to_element<'s>(
        &self,
        path: &'s [PathItem],
        element: &'s [PathItem],
    ) -> Vec<&'s PathItem> {
        let names = |items: &'s [PathItem]| {
            let (mut names, mut pending) = (Vec::new(), vec![items]);
            while let Some(items) = pending.pop() {
                for (position, item) in items.iter().enumerate() {
                    match item {
                        _ if item.is_constraint() || is_comparison(&items[position..]) => {}
                        PathItem::Name(name) => names.push(*name),
                        PathItem::Attribute(it) => names.push(it.entity.to(it.name)),
                        _ => pending.extend(item.groups().iter().map(Vec::as_slice)),
                    }
                }
            }
            Vec::from_iter(names.into_iter().map(|it| self.sides.mim.text(it)))
        };
        let in_path = names(path);
        let is_repeated = |item: &&'s PathItem| {
            let names = names(std::slice::from_ref(*item));
            let is_in_path = |name: &&str| in_path.iter().any(|it| it.eq_ignore_ascii_case(name));
            !names.is_empty() && names.iter().all(is_in_path)
        };
        let is_plain = !element
            .iter()
            .any(|it| matches!(it, PathItem::Operator(..)));
        let element = element.iter().filter(|item| {
            !((is_plain || matches!(item, PathItem::Attribute(_))) && is_repeated(item))
        });
        path.iter().chain(element).collect()
    }

    /// The ends of the paths that an extension of `select` goes on from.
    fn bases(&self, attribute: AttributeId, select: Span) -> Checked<Vec<Trail<'static>>> {
        let (arm, extended) = (self.sides.arm, self.sides.arm.named(select)?);
        let original = arm.program[attribute].original;
        let leads_to_it = |it: &&Alternative<'_>| {
            let declared = &arm.program[it.in_force];
            declared.original == original && it.target.or(declared.ty.named()) == Some(extended)
        };
        let end = |it: &Alternative<'_>| match &it.meaning {
            Meaning::Stored(stored) => Some(Trail::after(&it.path, &stored.end)),
            _ => None,
        };
        let lineage: Vec<_> = arm.lineage(self.entity).collect();
        (lineage.iter().rev().filter_map(|it| self.entries.get(it)))
            .map(|entry| {
                let bases = entry.attributes.iter().filter(|it| !it.is_extension);
                Vec::from_iter(bases.filter(leads_to_it).filter_map(end))
            })
            .find(|ends| !ends.is_empty())
            .ok_or_else(|| {
                let error = self.fault(
                    "the attribute has no entry with `TO` this type, so EXTENDS has no path to continue",
                    select,
                );
                let home = arm
                    .program
                    .location_of(Named::Entity(arm.program[attribute].owner));
                let help = format!(
                    "check that the mapping file of `{}` is in the sources or the include folders",
                    arm.program[home.schema].name
                );
                error.with_help(help).into()
            })
    }

    /// `a + b`
    fn joined(
        &mut self,
        case: &CheckedCase<'a, '_>,
        parts: &[Vec<PathItem>],
        wanted: &Type,
    ) -> Checked<Vec<(Path, Meaning)>> {
        let (sides, span) = (self.sides, case.syntax.span);
        let mut paths = Vec::new();
        for part in parts {
            let (start, items) = ([Trail::at(&self.starts(case.label))], Vec::from_iter(part));
            let trails = self.with_paths(span, None, |it| it.check(&start, &items))?;
            match (sides.arm.sort(wanted), &trails[..]) {
                (Some(ValueSort::String), [trail])
                    if matches!(
                        sides.mim.sort(&trail.here()),
                        Some(ValueSort::String | ValueSort::Items(_))
                    ) =>
                {
                    paths.push(trail.steps.clone());
                }
                _ => {
                    let message = "`+` needs a STRING attribute, and paths that each end at one string or enumeration item";
                    return Err(sides.arm.error("mapping-type", message.to_owned(), span));
                }
            }
        }
        Ok(vec![(Path::new(), Meaning::Joined(paths))])
    }
}
