//! Checks what a file declares beyond clause 5.1: derived attributes, defaults and the like.

use express_parser::{Diagnostic, Span};
use express_semantics::{AttributeId, AttributeKind, EntityId, Named, Type};

use super::path::{PathChecker, Trail};
use super::scope::SchemaView;
use super::syntax::{self, MappingSyntax, PathItem};
use super::tables::PlanBuilder;
use super::value::is_same_kind;
use super::{Checked, OrReport};
use crate::plan::{Companion, Constructor, Fallback, PlaceholderRef, Template, ValueSort};

pub(super) fn check<'a>(
    file: &MappingSyntax,
    scope: SchemaView<'a>,
    tables: &mut PlanBuilder<'a>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut checker = DefaultsChecker { scope, tables };
    for (attribute, path) in &file.derived {
        checker.derived(attribute, path).report(diagnostics);
    }
    for (name, instance) in &file.placeholders {
        checker.placeholder(*name, instance).report(diagnostics);
    }
    for (attribute, value) in &file.defaults {
        checker.default(attribute, value).report(diagnostics);
    }
    for (entity, instance) in &file.companions {
        checker.companion(*entity, instance).report(diagnostics);
    }
}

struct DefaultsChecker<'a, 't> {
    scope: SchemaView<'a>,
    tables: &'t mut PlanBuilder<'a>,
}

impl DefaultsChecker<'_, '_> {
    fn derived(&mut self, attribute: &syntax::PathAttribute, path: &[PathItem]) -> Checked<()> {
        let (scope, span) = (self.scope, attribute.name);
        let entity = scope.entity(attribute.entity)?;
        let declaration = &scope.program[scope.attribute(entity, span)?];
        let items: Vec<_> = path.iter().collect();
        let mut trails =
            PathChecker::new(scope, self.tables, span).check(&[Trail::at(&[entity])], &items)?;
        let wanted = scope.element(&declaration.ty).unwrap_or(&declaration.ty);
        let fault = match (&declaration.kind, &mut trails[..]) {
            (AttributeKind::Derived(_), [trail]) => {
                if trail.known.iter().any(|ty| self.is_compatible(ty, wanted)) {
                    let steps = std::mem::take(&mut trail.steps);
                    self.tables.derived.insert(declaration.original, steps);
                    return Ok(());
                }
                "has a different type from the end of its path"
            }
            (AttributeKind::Derived(_), _) => "must be stored in one place, with no alternatives",
            _ => "is not a derived attribute, so it cannot have a DERIVED entry",
        };
        let message = format!("`{}` {fault}", declaration.name);
        Err(scope.error("mapping-derived", message, span))
    }

    fn placeholder(&mut self, name: Span, instance: &syntax::ConstructorSyntax) -> Checked<()> {
        let instance = self.constructor(instance, None)?;
        let all = &mut self.tables.plan.placeholders;
        // Two modules that declare the same placeholder share it.
        let position = all.iter().position(|other| *other == instance);
        let position = position.unwrap_or_else(|| {
            all.push(instance);
            all.len() - 1
        });
        let name = self.scope.text(name).to_ascii_lowercase();
        (self.tables.placeholders).insert(name, PlaceholderRef(position));
        Ok(())
    }

    fn default(
        &mut self,
        attribute: &syntax::PathAttribute,
        value: &syntax::TemplateSyntax,
    ) -> Checked<()> {
        let entity = self.scope.entity(attribute.entity)?;
        let id = self.stored(entity, attribute.name)?;
        if self.scope.program[id].optional {
            let message = "an OPTIONAL attribute cannot have a default".to_owned();
            return Err(self.scope.error("mapping-default", message, attribute.name));
        }
        let fallback = Fallback {
            value: self.template(value, &self.scope.program[id].ty, Some(entity))?,
            entity: self.tables.entity(entity),
            attribute: self.tables.attribute(id),
        };
        self.tables.plan.defaults.push(fallback);
        Ok(())
    }

    fn companion(&mut self, entity: Span, instance: &syntax::ConstructorSyntax) -> Checked<()> {
        let entity = self.scope.entity(entity)?;
        let companion = Companion {
            instance: self.constructor(instance, Some(entity))?,
            entity: self.tables.entity(entity),
        };
        self.tables.plan.companions.push(companion);
        Ok(())
    }

    /// `owner` is the entity of SELF, where there is one.
    fn constructor(
        &mut self,
        constructor: &syntax::ConstructorSyntax,
        owner: Option<EntityId>,
    ) -> Checked<Constructor> {
        let entity = self.scope.entity(constructor.entity)?;
        let mut values = Vec::new();
        for (name, value) in &constructor.values {
            let id = self.stored(entity, *name)?;
            let value = self.template(value, &self.scope.program[id].ty, owner)?;
            values.push((self.tables.attribute(id), value));
        }
        let entity = self.tables.entity(entity);
        Ok(Constructor { entity, values })
    }

    fn template(
        &mut self,
        template: &syntax::TemplateSyntax,
        ty: &Type,
        owner: Option<EntityId>,
    ) -> Checked<Template> {
        let scope = self.scope;
        let is_held =
            |entity| matches!(ty, Type::Named(ty) if scope.holds(*ty, Named::Entity(entity)));
        let (value, fits, span) = match template {
            syntax::TemplateSyntax::Constant(constant) => {
                return scope.constant(constant, ty).map(Template::Literal);
            }
            syntax::TemplateSyntax::Numbered(prefix, span) => {
                let fits = scope.sort(ty) == Some(ValueSort::String);
                (Template::Numbered(prefix.clone()), fits, *span)
            }
            syntax::TemplateSyntax::List(members, span) => {
                let element = scope.element(ty).ok_or_else(|| scope.mismatch(ty, *span))?;
                let members = members.iter().map(|it| self.template(it, element, owner));
                return members.collect::<Checked<_>>().map(Template::List);
            }
            syntax::TemplateSyntax::Name(span) => {
                let (name, known) = (scope.text(*span), &self.tables.placeholders);
                let found = *known.get(&name.to_ascii_lowercase()).ok_or_else(|| {
                    let message = format!("no placeholder named `{name}` is declared before this");
                    scope.unknown("unknown-name", message, *span, known.keys().map(|it| &**it))
                })?;
                let fits = is_held(self.tables.id(self.tables.plan[found].entity));
                (Template::Placeholder(found), fits, *span)
            }
            syntax::TemplateSyntax::New(constructor) => {
                let instance = self.constructor(constructor, owner)?;
                let fits = is_held(self.tables.id(instance.entity));
                (Template::New(instance), fits, constructor.entity)
            }
            syntax::TemplateSyntax::Own(span, attributes) => {
                let message =
                    || "a placeholder cannot use SELF, because many instances share it".to_owned();
                let owner =
                    owner.ok_or_else(|| scope.error("mapping-default", message(), *span))?;
                let mut here = Type::Named(Named::Entity(owner));
                let mut steps = Vec::new();
                for &(name, member) in attributes {
                    let Some(entity) = self.owner_in(&here, name) else {
                        let message = format!("{} has no attributes", scope.describe(&here));
                        return Err(scope.error("unknown-attribute", message, name));
                    };
                    let id = self.stored(entity, name)?;
                    here = scope.indexed(id, member, name)?.clone();
                    steps.push((self.tables.attribute(id), member));
                }
                (Template::Own(steps), self.is_compatible(&here, ty), *span)
            }
        };
        if !fits {
            return Err(scope.mismatch(ty, span));
        }
        Ok(value)
    }

    /// The entity that `ty` is, or the one in a SELECT that has the attribute.
    fn owner_in(&self, ty: &Type, attribute: Span) -> Option<EntityId> {
        let Type::Named(named) = ty else { return None };
        let entities = self
            .scope
            .leaves(*named)
            .into_iter()
            .filter_map(|it| match it {
                Named::Entity(entity) => Some(entity),
                Named::Type(_) => None,
            });
        entities.min_by_key(|&it| self.scope.attribute(it, attribute).is_err())
    }

    fn stored(&self, entity: EntityId, name: Span) -> Checked<AttributeId> {
        let id = self.scope.attribute(entity, name)?;
        if !matches!(self.scope.program[id].kind, AttributeKind::Explicit) {
            let message = format!("`{}` is not an explicit attribute", self.scope.text(name));
            return Err(self.scope.error("mapping-default", message, name));
        }
        Ok(id)
    }

    fn is_compatible(&self, a: &Type, b: &Type) -> bool {
        match (self.scope.sort(a), a, b) {
            (Some(sort), ..) => (self.scope.sort(b)).is_some_and(|it| is_same_kind(&it, &sort)),
            (None, Type::Named(a), Type::Named(b)) => self.scope.overlap(*a, *b),
            _ => false,
        }
    }
}
