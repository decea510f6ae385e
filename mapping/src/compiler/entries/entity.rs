//! What an entry says of the entity itself.

use express_parser::Span;
use express_semantics::{AttributeId, EntityId, Named};

use super::{EntryChecker, Head, Variant, Wanted, leading_entities, variants_of};
use crate::compiler::path::{PathChecker, Suits, Trail, furthest};
use crate::compiler::syntax::{Case, CaseBody, PathItem, Test};
use crate::compiler::{Checked, OrReport};
use crate::plan::{EntityRef, Path, PathStep};

impl<'a> EntryChecker<'a, '_> {
    pub(super) fn entity(&mut self, cases: &[Case]) {
        let mut head = Head {
            precedence: self.precedence,
            variants: Vec::new(),
            subtypes: Vec::new(),
        };
        let mut is_sound = false;
        for case in cases {
            if !matches!(case.body, CaseBody::Faulty) {
                is_sound |= self
                    .case(case, &mut head)
                    .report(self.diagnostics)
                    .is_some();
            }
        }
        let Some(entry) = self.entries.get_mut(&self.entity) else {
            return;
        };
        let labels = cases.iter().filter_map(|case| case.label);
        entry
            .labels
            .extend(labels.map(|it| self.sides.arm.text(it)));
        entry
            .labels
            .extend(head.variants.iter().filter_map(|it| it.label));
        if is_sound {
            entry.heads.push(head);
            entry.heads.sort_by_key(|it| it.precedence);
        }
    }

    fn case(&mut self, case: &Case, head: &mut Head<'a>) -> Checked<()> {
        let (arm, entity) = (self.sides.arm, self.entity);
        let condition = case.condition.as_ref();
        let condition = condition.map(|it| self.condition(it)).transpose()?;
        let found = match &case.body {
            CaseBody::Path(element, path) if case.values.is_empty() => {
                self.variants(element, path, case.span)?
            }
            CaseBody::Supertype(name) => {
                let supertype = arm.entity(*name)?;
                let is_above = arm.program[entity].ancestors.contains(&supertype);
                let entry = self.entries.get(&supertype).filter(|_| is_above);
                let fault = || {
                    self.fault(
                        "this must be a supertype of the entity, and must have a mapping",
                        *name,
                    )
                };
                let inherited = entry.ok_or_else(fault)?.head_for(self.precedence.file);
                inherited.map(|it| it.variants.clone()).unwrap_or_default()
            }
            CaseBody::Subtypes(names) => {
                let subtypes = names.iter().map(|&name| self.subtype(name));
                head.subtypes.extend(subtypes.collect::<Checked<Vec<_>>>()?);
                Vec::new()
            }
            _ => {
                return Err(
                    self.fault("this form is allowed only in an ATTRIBUTE entry", case.span)
                );
            }
        };
        for variant in found {
            let variant = Variant {
                label: case.label.map(|it| arm.text(it)).or(variant.label),
                condition: condition.clone().or(variant.condition),
                ..variant
            };
            if !head.variants.contains(&variant) {
                head.variants.push(variant);
            }
        }
        Ok(())
    }

    fn subtype(&self, name: Span) -> Checked<EntityId> {
        let arm = self.sides.arm;
        let subtype = arm.entity(name)?;
        if !arm.program[subtype].ancestors.contains(&self.entity) {
            return Err(self.fault("this is not a subtype of the entity", name));
        }
        Ok(subtype)
    }

    /// Runs `check` on a checker for the path at `span`.
    pub(super) fn with_paths<T>(
        &mut self,
        span: Span,
        suits: Option<Suits<'_>>,
        check: impl FnOnce(&mut PathChecker<'a, '_>) -> T,
    ) -> T {
        let (arm, entries, file) = (self.sides.arm, &*self.entries, self.precedence.file);
        let mapping_of = |name| {
            let variants = variants_of(entries, arm.entity(name)?, file).into_iter();
            Ok(variants
                .map(|it| (it.elements.clone(), it.path.clone()))
                .collect())
        };
        let mut checker = PathChecker::new(self.sides.mim, self.tables, span);
        checker.mapping_of = Some(&mapping_of);
        checker.suits = suits;
        check(&mut checker)
    }

    fn variants(
        &mut self,
        element: &[PathItem],
        path: &[PathItem],
        span: Span,
    ) -> Checked<Vec<Variant<'a>>> {
        let [element, path] = [element, path].map(Vec::from_iter);
        let (starts, outcomes) = self.with_paths(span, None, |checker| {
            let starts = checker.check(&[Trail::element()], &element)?;
            let outcomes = checker.check_each(&starts, &path)?;
            Checked::Ok((starts, outcomes))
        })?;
        // A path that only names supertypes need not do so for each of the elements.
        let mut steps = outcomes.iter().flatten().flatten().flat_map(|it| &it.steps);
        let is_remark =
            outcomes.iter().any(Result::is_ok) && steps.all(|it| matches!(it, PathStep::Is(_)));
        let errors = outcomes.iter().filter_map(|it| it.as_ref().err().cloned());
        if let Some(error) = furthest(errors).filter(|_| !is_remark) {
            return Err(error);
        }
        let mut variants = Vec::new();
        for (start, outcome) in starts.into_iter().zip(outcomes) {
            for trail in outcome.unwrap_or(vec![start]) {
                for path in self.for_each_member(trail) {
                    variants.push(self.variant(path, span)?);
                }
            }
        }
        Ok(variants)
    }

    /// An element that is a SELECT stands for each of its entities.
    fn for_each_member(&mut self, trail: Trail<'_>) -> Vec<Path> {
        let names_entity = !leading_entities(&trail.steps).is_empty();
        let is_select = !names_entity && !trail.steps.iter().any(PathStep::moves);
        let members = (self.sides.mim.select_leaves(&trail.here())).filter(|_| is_select);
        let paths = members
            .into_iter()
            .flatten()
            .filter_map(|member| match member {
                Named::Entity(it) => {
                    Some([&[PathStep::Is(self.tables.entity(it))], &trail.steps[..]].concat())
                }
                Named::Type(_) => None,
            });
        let paths: Vec<_> = paths.collect();
        if paths.is_empty() {
            vec![trail.steps]
        } else {
            paths
        }
    }

    fn variant(&self, path: Path, span: Span) -> Checked<Variant<'a>> {
        let plan = &self.tables.plan;
        let mut elements: Vec<EntityRef> = Vec::new();
        for entity in leading_entities(&path) {
            if !plan.any_is_a(&elements, entity) {
                elements.retain(|&other| !plan.is_a(entity, other));
                elements.push(entity);
            }
        }
        if elements.is_empty() {
            return Err(self.fault("this mapping must start at an entity of the MIM", span));
        }
        Ok(Variant {
            label: None,
            elements,
            path,
            condition: None,
        })
    }

    fn condition(&self, (name, test): &(Span, Test)) -> Checked<(AttributeId, Wanted)> {
        let arm = self.sides.arm;
        let attribute = &arm.program[arm.attribute(self.entity, *name)?];
        let wanted = match test {
            Test::Equals(constant) => Wanted::Value(arm.constant(constant, &attribute.ty)?),
            Test::Is(name) => {
                self.target(&attribute.ty, *name)?;
                Wanted::Entity(arm.entity(*name)?)
            }
        };
        Ok((attribute.original, wanted))
    }
}
