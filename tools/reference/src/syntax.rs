//! Where the text of each checked declaration is, so that it can be shown as it is written.

use std::collections::BTreeMap;

use express_parser::Span;
use express_parser::ast::{Declaration, DomainRule, Entity};
use express_semantics::{Location, Program, RuleKind, SchemaId};

use crate::address::Page;

/// An attribute or a WHERE rule.
#[derive(Clone, Copy)]
pub(crate) struct Clause {
    end: u32,
    pub ty: Option<Span>,
    pub expression: Option<Span>,
}

#[derive(Default)]
pub(crate) struct SourceSyntax {
    /// By the span of the name.
    declarations: BTreeMap<(SchemaId, Span), Span>,
    /// By first offset.
    clauses: BTreeMap<(SchemaId, u32), Clause>,
}

impl SourceSyntax {
    pub(crate) fn new(program: &Program) -> Self {
        let mut syntax = Self::default();
        for (id, schema) in program.schemas() {
            for constant in &schema.ast.constants {
                syntax
                    .declarations
                    .insert((id, constant.name.span), constant.span);
            }
            let mut pending = Vec::from_iter(&schema.ast.declarations);
            while let Some(declaration) = pending.pop() {
                syntax
                    .declarations
                    .insert((id, declaration.name().span), declaration.span());
                match declaration {
                    Declaration::Entity(it) => syntax.add_entity(id, it),
                    Declaration::Type(it) => syntax.add_rules(id, &it.where_rules),
                    Declaration::Function(it) => pending.extend(&it.body.declarations),
                    Declaration::Procedure(it) => pending.extend(&it.body.declarations),
                    Declaration::Rule(it) => {
                        syntax.add_rules(id, &it.where_rules);
                        pending.extend(&it.body.declarations);
                    }
                    Declaration::SubtypeConstraint(_) | Declaration::Broken(_) => {}
                }
            }
        }
        syntax
    }

    fn add_entity(&mut self, schema: SchemaId, entity: &Entity) {
        for it in &entity.explicit {
            self.add(schema, it.span, Some(it.ty.span), None);
        }
        for it in &entity.derived {
            self.add(schema, it.span, Some(it.ty.span), Some(it.value.span));
        }
        for it in &entity.inverse {
            self.add(schema, it.span, Some(it.ty.span), None);
        }
        self.add_rules(schema, &entity.where_rules);
    }

    fn add_rules(&mut self, schema: SchemaId, rules: &[DomainRule]) {
        for it in rules {
            self.add(schema, it.span, None, Some(it.condition.span));
        }
    }

    fn add(&mut self, schema: SchemaId, span: Span, ty: Option<Span>, expression: Option<Span>) {
        let end = span.end;
        self.clauses.insert(
            (schema, span.start),
            Clause {
                end,
                ty,
                expression,
            },
        );
    }

    /// The whole declaration that a page is about, unless it is in an annex.
    pub(crate) fn declaration(&self, program: &Program, page: Page) -> Option<Location> {
        let name = match page {
            Page::Entity(id) => program[id].location,
            Page::Type(id) => program[id].location,
            Page::Function(id) => program[id].location,
            Page::Constant(id) => program[id].location,
            Page::Constraint(id) => program[id].location,
            Page::Rule(id) if program[id].kind == RuleKind::Formal => program[id].location,
            Page::Rule(_) | Page::Index | Page::Schema(_) | Page::Mapping(_) => return None,
        };
        let span = *self.declarations.get(&(name.schema, name.span))?;
        let is_same = program[name.schema].source.slice(name.span) == page.heading(program).name;
        is_same.then_some(Location { span, ..name })
    }

    /// The clause around a place in a schema's own file.
    pub(crate) fn clause(&self, Location { schema, span }: Location) -> Option<Clause> {
        let (_, clause) = self
            .clauses
            .range((schema, 0)..=(schema, span.start))
            .next_back()?;
        (span.start < clause.end).then_some(*clause)
    }
}
