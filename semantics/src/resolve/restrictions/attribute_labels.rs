//! Type labels in the attributes of abstract entities (9.5.3.4 and 10.3.16).

use express_parser::ast::{self, Ident};
use rustc_hash::FxHashMap;

use super::written::{generic, layers, type_labels};
use crate::diagnose::Code;
use crate::resolve::{Resolver, aggregate_of};
use crate::*;

impl Resolver<'_> {
    /// Attributes that share a type label must be redeclared alike.
    pub(super) fn restrict_labelled_attributes(&self, entity: EntityId) {
        let program = &self.program;
        let mut first_with = FxHashMap::default();
        for &id in &program[entity].visible {
            for (owner, label, ty) in self.label_meanings(id) {
                let key = (self.declarer_of(label, owner), self.symbol(label));
                let (first, first_ty) = first_with.entry(key).or_insert((id, ty.clone()));
                let mut pairs = [(id, *first), (*first, id)].into_iter();
                if *first_ty != ty
                    && let Some((own, other)) = pairs.find(|it| program[it.0].owner == entity)
                {
                    let syntax = &self.syntax.attributes[own.index()];
                    let (name, other) = (&program[own].name, &program[other].name);
                    let message = format!(
                        "`{name}` and `{other}` have the same type label `{label}`, but different types"
                    );
                    self.forbid(
                        Code::IllegalTypeLabel,
                        "9.5.3.4",
                        syntax.scope,
                        syntax.ty.span,
                        message,
                    );
                    break;
                }
            }
        }
    }

    /// Each label in the declarations that lead to an attribute: the entity that writes it, and
    /// what the attribute makes of it. The label of an AGGREGATE stands for its kind alone.
    fn label_meanings(&self, id: AttributeId) -> Vec<(EntityId, &Ident, Type)> {
        let program = &self.program;
        let mut meanings = Vec::new();
        for earlier in std::iter::successors(program[id].redeclares, |&it| program[it].redeclares) {
            let actual =
                std::iter::successors(Some(&program[id].ty), |it| program.underlying(it).element());
            for (written, ty) in layers(self.syntax.attributes[earlier.index()].ty).zip(actual) {
                let Some((_, Some(label))) = generic(written) else {
                    continue;
                };
                let meaning = match (&written.kind, program.underlying(ty)) {
                    (ast::TypeKind::Aggregate { .. }, Type::Aggregate(it)) => {
                        aggregate_of(Some(it.kind), Type::Generic)
                    }
                    (ast::TypeKind::Aggregate { .. }, _)
                    | (_, Type::Generic | Type::GenericEntity | Type::GenericAggregate(_)) => {
                        continue;
                    }
                    _ => ty.clone(),
                };
                meanings.push((program[earlier].owner, label, meaning));
            }
        }
        meanings
    }

    /// The first of an entity's supertypes, or else the entity, whose attributes have this label.
    fn declarer_of(&self, label: &Ident, entity: EntityId) -> Option<EntityId> {
        let mut lineage = self.program[entity]
            .ancestors
            .iter()
            .copied()
            .chain([entity]);
        lineage.find(|&it| {
            let attributes = self.program[it].attributes.iter();
            let mut labels =
                attributes.flat_map(|it| type_labels(self.syntax.attributes[it.index()].ty));
            labels.any(|it| it.is(&label.text))
        })
    }

    /// A label hides a type of its name from the attributes of its entity and the subtypes.
    pub(super) fn restrict_types_behind_labels(&self, entity: EntityId) {
        for id in &self.program[entity].attributes {
            let syntax = &self.syntax.attributes[id.index()];
            if let Some(ast::TypeKind::Named(name)) = layers(syntax.ty).last().map(|it| &it.kind)
                && self.declarer_of(name, entity).is_some()
            {
                self.hidden(syntax.scope, name, "a type", "a type label");
            }
        }
    }
}
