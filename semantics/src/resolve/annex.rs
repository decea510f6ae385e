//! Gives a schema the object identifier, short names and informal rules of its annex.

use express_parser::{Span, ast};

use super::scope::NameScope;
use super::{Resolver, ScopeId, label};
use crate::diagnose::Code;
use crate::load::AnnexBlock;
use crate::*;

const CONTENTS: &str = "an annex can contain only short names, RULEs, and entities that have nothing but a WHERE clause";

impl<'a> Resolver<'a> {
    /// Opens the annex's scope inside the schema's, and declares its global rules.
    pub(super) fn declare_annex(&mut self, schema: ScopeId, annex: &'a AnnexBlock) {
        let scope = ScopeId(self.scopes.len());
        self.scopes.push(NameScope {
            annex: Some(annex.file),
            ..NameScope::new(self.schema_of(schema), Some(schema))
        });
        self.syntax.annexes.push((scope, &annex.ast));
        for declaration in &annex.ast.declarations {
            let ast::Declaration::Rule(rule) = declaration else {
                continue;
            };
            let mut rules = self.program[self.schema_of(scope)]
                .declarations
                .rules
                .iter();
            if rules.any(|&other| rule.name.is(&self.program[other].name)) {
                self.bad_annex(scope, rule.name.span, "another rule has this name");
            }
            let position = self.program.rules.len();
            self.declare_rule(scope, rule);
            self.program.rules[position].kind = RuleKind::Informal;
        }
    }

    pub(super) fn resolve_annexes(&mut self) {
        for (scope, annex) in self.syntax.annexes.clone() {
            let schema = self.schema_of(scope).index();
            if let Some(written) = &annex.version {
                let identifier = object_identifier(written);
                if identifier.is_none() {
                    let message = "the string after this name must be an object identifier, \
                        such as '{ iso standard 10303 part(41) version(1) }'";
                    self.bad_annex(scope, annex.name.span, message);
                }
                self.program.schemas[schema].object_identifier = identifier;
            }
            for interface in &annex.interfaces {
                if !interface.schema.is(annex.name.as_str()) || interface.items.is_empty() {
                    let message = "an import in an annex must name the annex's own schema, and \
                        list items with their short names";
                    self.bad_annex(scope, interface.span, message);
                    continue;
                }
                for item in &interface.items {
                    let short_name = self.short_name(scope, item);
                    self.program.schemas[schema].short_names.extend(short_name);
                }
            }
            for constant in &annex.constants {
                self.bad_annex(scope, constant.name.span, CONTENTS);
            }
            for declaration in &annex.declarations {
                match declaration {
                    ast::Declaration::Entity(entity) if has_only_rules(entity) => {
                        self.attach_rules(scope, entity);
                    }
                    ast::Declaration::Rule(_) | ast::Declaration::Broken(_) => {}
                    other => self.bad_annex(scope, other.name().span, CONTENTS),
                }
            }
        }
    }

    fn short_name(&self, scope: ScopeId, item: &ast::InterfaceItem) -> Option<(Named, String)> {
        let named = self.expect_named(scope, &item.name)?;
        let Some(short) = &item.alias else {
            self.bad_annex(
                scope,
                item.name.span,
                "expected `AS` and a short name after this name",
            );
            return None;
        };
        let schema = &self.program[self.schema_of(scope)];
        let mut names = schema.known.iter().map(|known| &*known.name);
        let mut short_names = schema.short_names.iter();
        let fault = if short_names.clone().any(|(other, _)| *other == named) {
            "this item already has a short name"
        } else if short_names.any(|(_, name)| short.is(name)) || names.any(|name| short.is(name)) {
            "this name is already in use"
        } else {
            return Some((named, short.text.to_ascii_uppercase().to_string()));
        };
        self.bad_annex(scope, short.span, fault);
        None
    }

    fn attach_rules(&mut self, scope: ScopeId, ast: &'a ast::Entity) {
        let Some(entity) = self.expect_entity(scope, &ast.name) else {
            return;
        };
        // An entity's rules hold in every schema that has it, not only in this one.
        if self.program[entity].location.schema != self.schema_of(scope) {
            let message = "another schema declares this entity, so this annex cannot add a WHERE \
                rule to it; write a RULE instead";
            return self.bad_annex(scope, ast.name.span, message);
        }
        if self.syntax.informal.iter().any(|it| it.1 == entity) {
            return self.bad_annex(scope, ast.name.span, "this entity is already in the annex");
        }
        let formal = &self.syntax.entities[entity.index()].1.where_rules;
        for (position, rule) in ast.where_rules.iter().enumerate() {
            let own = label(&rule.label, position);
            let mut labels = formal
                .iter()
                .enumerate()
                .map(|(at, it)| label(&it.label, at));
            if labels.any(|other| other.eq_ignore_ascii_case(&own)) {
                self.bad_annex(
                    scope,
                    rule.span,
                    "a rule of this entity in the schema already has this label",
                );
            }
        }
        self.syntax.informal.push((scope, entity, &ast.where_rules));
    }

    fn bad_annex(&self, scope: ScopeId, span: Span, message: &str) {
        self.complain(Code::BadAnnex, scope, span, message);
    }
}

fn has_only_rules(entity: &ast::Entity) -> bool {
    entity.abstractness == ast::Abstractness::Concrete
        && entity.supertype_of.is_none()
        && entity.subtype_of.is_empty()
        && entity.explicit.is_empty()
        && entity.derived.is_empty()
        && entity.inverse.is_empty()
        && entity.unique_rules.is_empty()
}

/// `{ iso standard 10303 part(41) }` as `{ 1 0 10303 41 }`, the form that files use.
fn object_identifier(written: &str) -> Option<String> {
    let arcs = written.trim().strip_prefix('{')?.strip_suffix('}')?;
    let mut numbers = Vec::new();
    for (position, arc) in arcs.split_whitespace().enumerate() {
        let number: u64 = match (position, arc, arc.split_once('(')) {
            (0, "iso", _) => 1,
            (1, "standard", _) => 0,
            (_, _, Some((_, number))) => number.strip_suffix(')')?.parse().ok()?,
            (_, number, None) => number.parse().ok()?,
        };
        numbers.push(number.to_string());
    }
    (numbers.len() > 1).then(|| format!("{{ {} }}", numbers.join(" ")))
}
