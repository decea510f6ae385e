//! The attributes and rules of entities (9.2).

use express_parser::ast::{self, ExprKind, Ident};
use rustc_hash::FxHashSet;

use super::written::{generalized, layers, mentions};
use crate::diagnose::Code;
use crate::resolve::{EntityClause, Resolver, ScopeId};
use crate::*;

impl Resolver<'_> {
    pub(super) fn restrict_entities(&self) {
        // The entities whose subtypes have something to answer for. Most schemas have few.
        let (mut generic, mut renaming) = (FxHashSet::default(), FxHashSet::default());
        for (id, attribute) in self.program.attributes() {
            let syntax = &self.syntax.attributes[id.index()];
            if generalized(syntax.ty).is_some() {
                self.restrict_generalized_attribute(id);
                generic.insert(attribute.owner);
            }
            if let EntityClause::Inverse(ast) = syntax.clause {
                self.restrict_inverse(id, ast);
            }
            if let Some(name) = &syntax.name.renamed {
                self.restrict_taken_name(id, name, "9.2.3.4");
                renaming.insert(attribute.owner);
            }
        }
        for (id, entity) in self.program.entities() {
            let inherits = |from: &FxHashSet<_>| {
                !from.is_empty() && entity.ancestors.iter().any(|it| from.contains(it))
            };
            if inherits(&generic) {
                self.restrict_inherited_types(id);
                self.restrict_labelled_attributes(id);
            }
            if inherits(&generic) || generic.contains(&id) {
                self.restrict_types_behind_labels(id);
            }
            if inherits(&renaming) {
                self.restrict_former_names(id);
            }
            self.restrict_rule_labels(id);
        }
    }

    /// Whether it says ABSTRACT without SUPERTYPE, which alone permits generalized types.
    fn is_abstract_entity(&self, entity: EntityId) -> bool {
        self.syntax.entities[entity.index()].1.abstractness == ast::Abstractness::Abstract
    }

    fn restrict_generalized_attribute(&self, id: AttributeId) {
        let syntax = &self.syntax.attributes[id.index()];
        let forbid = |clause, span, message| {
            self.forbid(Code::IllegalType, clause, syntax.scope, span, message)
        };
        if let Some(part) =
            layers(syntax.ty).find(|it| matches!(it.kind, ast::TypeKind::Generic(_)))
        {
            forbid(
                "9.5.3.2",
                part.span,
                "an attribute cannot be GENERIC".to_owned(),
            );
        } else if let Some((part, words)) = generalized(syntax.ty)
            && !self.is_abstract_entity(self.program[id].owner)
        {
            let message = format!(
                "only an entity that is declared ABSTRACT (not ABSTRACT SUPERTYPE) can use {words}"
            );
            forbid("8.6.1", part.span, message);
        }
    }

    fn restrict_inherited_types(&self, entity: EntityId) {
        let (scope, ast) = self.syntax.entities[entity.index()];
        if self.is_abstract_entity(entity) || self.lineages[entity.index()].incomplete {
            return;
        }
        for &id in &self.program[entity].visible {
            let Attribute { name, owner, .. } = &self.program[id];
            // A supertype that should have redeclared it is reported in place of its subtypes.
            let is_at_fault = |&it: &EntityId| {
                !self.is_abstract_entity(it) && self.program[it].visible.contains(&id)
            };
            if let Some((_, words)) = generalized(self.syntax.attributes[id.index()].ty)
                && self.is_abstract_entity(*owner)
                && !self.program[entity].supertypes.iter().any(is_at_fault)
            {
                let message = format!(
                    "`{}` must redeclare `{name}`, whose type uses {words}",
                    ast.name
                );
                let diagnostic =
                    self.breach(Code::IllegalType, "9.2.4", scope, ast.name.span, message);
                self.report.add(self.with_attribute(diagnostic, id));
            }
        }
    }

    fn restrict_taken_name(&self, id: AttributeId, name: &Ident, clause: &str) {
        let syntax = &self.syntax.attributes[id.index()];
        let ancestors = &self.program[self.program[id].owner].ancestors;
        let mut inherited = ancestors
            .iter()
            .flat_map(|&it| &self.program[it].attributes);
        if let Some(&old) =
            inherited.find(|it| self.syntax.attributes[it.index()].symbol == syntax.symbol)
        {
            let message = format!("`{name}` is already the name of an attribute of a supertype");
            let diagnostic =
                self.breach(Code::IllegalName, clause, syntax.scope, name.span, message);
            self.report.add(self.with_attribute(diagnostic, old));
        }
    }

    /// RENAMED does not free the old name. A clash with a name in force is `shadowed-attribute`.
    fn restrict_former_names(&self, entity: EntityId) {
        let entity = &self.program[entity];
        for &id in &entity.attributes {
            let syntax = &self.syntax.attributes[id.index()];
            let mut inherited = entity
                .supertypes
                .iter()
                .flat_map(|&it| &self.program[it].visible);
            if syntax.name.supertype.is_none()
                && !inherited.any(|it| self.syntax.attributes[it.index()].symbol == syntax.symbol)
            {
                self.restrict_taken_name(id, &syntax.name.name, "9.2.3.3");
            }
        }
    }

    /// `SELF\group.name` in a redeclaration or a UNIQUE rule, which found `attribute`.
    pub(in crate::resolve) fn restrict_qualified_name(
        &self,
        scope: ScopeId,
        group: EntityId,
        written: &Ident,
        attribute: AttributeId,
    ) {
        let Attribute { name, owner, .. } = &self.program[attribute];
        if *owner != group {
            let owner = &self.program[*owner].name;
            let message =
                format!("`{written}` does not declare `{name}`, but inherits it from `{owner}`");
            self.forbid(
                Code::IllegalQualifier,
                "9.2.3.4",
                scope,
                written.span,
                message,
            );
        }
    }

    /// Two labels in one clause are `repeated`, and two attributes are `duplicate-name`.
    fn restrict_rule_labels(&self, entity: EntityId) {
        let (scope, ast) = self.syntax.entities[entity.index()];
        if ast.unique_rules.is_empty() && ast.where_rules.is_empty() {
            return;
        }
        let attributes = self.program[entity].attributes.iter();
        let names = attributes.map(|it| self.syntax.attributes[it.index()].name.local_name());
        let unique = ast.unique_rules.iter().flat_map(|it| &it.label);
        if !ast.unique_rules.is_empty() {
            self.restrict_clashes("9.2", scope, names.clone(), unique.clone());
        }
        let labels = ast.where_rules.iter().flat_map(|it| &it.label);
        self.restrict_reserved_labels(scope, unique.clone().chain(labels.clone()));
        self.restrict_clashes("9.2", scope, names.chain(unique), labels);
    }

    /// Runs as the rules are lowered, while their syntax is still in the cache.
    pub fn restrict_domain_rules(&self, entity: EntityId) {
        let (scope, ast) = self.syntax.entities[entity.index()];
        let is_own = &mut |it: &ExprKind| match it {
            ExprKind::Name(name) => !self.attributes_named(entity, self.symbol(name)).is_empty(),
            _ => true,
        };
        for rule in &ast.where_rules {
            if !mentions(&rule.condition, is_own) && !self.lineages[entity.index()].incomplete {
                let message = format!(
                    "this rule mentions neither `SELF` nor an attribute of `{}`",
                    ast.name
                );
                self.forbid(
                    Code::IllegalRule,
                    "9.2.2.2",
                    scope,
                    rule.condition.span,
                    message,
                );
            }
        }
    }
}
