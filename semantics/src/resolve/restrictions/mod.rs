//! What ISO 10303-11 forbids in declarations, but has a meaning all the same.
//!
//! These checks change nothing in the program. Each is silent unless it is certain.

mod attribute_labels;
mod entities;
mod flow;
mod inverses;
mod labels;
mod names;
mod specialization;
mod subtypes;
mod types;
mod unset;
mod written;

pub(super) use written::for_each_inner;

use express_parser::ast;

use super::{Resolver, ScopeId};
use crate::*;

impl Resolver<'_> {
    /// Runs once bounds are known.
    pub fn check_restrictions(&self) {
        for (id, schema) in self.program.schemas() {
            self.restrict_interfaces(id.into(), &schema.ast);
            self.restrict_shared_names(id.into(), &schema.ast.declarations);
        }
        for (id, _) in self.program.types() {
            self.restrict_type(id);
        }
        for &(scope, ast) in &self.syntax.constants {
            self.restrict_constant(scope, ast);
        }
        self.restrict_entities();
        for function in &self.syntax.functions {
            self.restrict_type_labels(function);
            self.restrict_body(function.scope, function.body);
        }
        for (id, _) in self.program.functions() {
            self.restrict_paths(id);
        }
        for (syntax, ast) in &self.syntax.rules {
            self.restrict_rule_names(syntax.scope, ast);
            self.restrict_rule_variables(syntax.scope);
            self.restrict_body(syntax.scope, syntax.body);
        }
    }

    fn restrict_body(&self, scope: ScopeId, body: &ast::Algorithm) {
        self.restrict_shared_names(scope, &body.declarations);
        for constant in &body.constants {
            self.restrict_constant(scope, constant);
        }
        self.restrict_initial_values(scope);
        self.restrict_unset_variables(scope, body);
    }

    /// Whether an attribute's name qualifies the target of an assignment in this algorithm.
    pub fn is_in_target(&self, scope: ScopeId, name: &ast::Ident) -> bool {
        let rules = self.syntax.rules.iter().map(|it| &it.0);
        let mut algorithms = self.syntax.functions.iter().chain(rules);
        algorithms.find(|it| it.scope == scope).is_some_and(|it| {
            let mut statements = it.body.statements.iter();
            statements.any(|it| written::assigns_through(it, name))
        })
    }

    /// The constraints on the subtypes of an entity that hold in a scope.
    pub fn constraints_on(
        &self,
        scope: ScopeId,
        entity: EntityId,
    ) -> impl Iterator<Item = &Constraint> {
        let in_force = &self.program[self.schema_of(scope)].constraints;
        let all = self.lineages[entity.index()].constraints.iter();
        all.filter(|it| in_force.binary_search(it).is_ok())
            .map(|&it| &self.program[it])
    }

    pub fn is_abstract(&self, scope: ScopeId, entity: EntityId) -> bool {
        self.program[entity].is_abstract
            || self.constraints_on(scope, entity).any(|it| it.is_abstract)
    }
}
