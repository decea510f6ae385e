//! What the names in a mapping file mean in one schema.

use express_parser::{Diagnostic, SourceFile, Span};
use express_semantics::{AttributeId, EntityId, Named, Program, SchemaId};

use super::Checked;
use super::types::TypeFacts;

/// One schema, as one mapping file sees it.
#[derive(Clone, Copy)]
pub(super) struct SchemaView<'a> {
    pub program: &'a Program,
    pub schema: SchemaId,
    /// The same side of the module that is being compiled, which may extend and import more.
    pub importer: SchemaId,
    pub source: &'a SourceFile,
    pub facts: &'a TypeFacts,
}

impl<'a> SchemaView<'a> {
    pub(super) fn text(&self, span: Span) -> &'a str {
        self.source.slice(span)
    }

    pub(super) fn name(&self, named: Named) -> &'a str {
        self.program.name_of(named)
    }

    pub(super) fn error(&self, code: &'static str, message: String, span: Span) -> Box<Diagnostic> {
        Diagnostic::error(code, message, self.source, span).into()
    }

    /// An error for an unknown name, which suggests the likest of `known`.
    pub(super) fn unknown<'n>(
        &self,
        code: &'static str,
        message: String,
        span: Span,
        known: impl Iterator<Item = &'n str>,
    ) -> Box<Diagnostic> {
        let wanted = self.text(span).to_ascii_lowercase();
        let likeness = |name: &str| match name.to_ascii_lowercase() {
            longer if longer.starts_with(&wanted) => 1.0,
            other if is_slip(&wanted, &other) => 0.9,
            other => strsim::sorensen_dice(&wanted, &other),
        };
        let likest = known
            .map(|name| (likeness(name), name))
            .filter(|(likeness, _)| *likeness >= 0.7)
            .max_by(|a, b| a.0.total_cmp(&b.0));
        let error = self.error(code, message, span).with_label("not found");
        Box::new(match likest {
            Some((_, name)) => error.with_suggestion("a similar name exists", span, name),
            None => error,
        })
    }

    /// The entity or type that a population of the schema can hold under this name.
    pub(super) fn find_named(&self, span: Span) -> Option<Named> {
        let name = self.text(span);
        let mut schemas = [self.schema, self.importer].into_iter();
        schemas.find_map(|schema| self.program[schema].named(name))
    }

    pub(super) fn named(&self, span: Span) -> Checked<Named> {
        let (name, schema) = (self.text(span), &self.program[self.schema]);
        self.find_named(span).ok_or_else(|| {
            let message = format!("`{}` has no entity or type named `{name}`", schema.name);
            let known = schema.known.iter().map(|known| &*known.name);
            self.unknown("unknown-name", message, span, known)
        })
    }

    pub(super) fn entity(&self, span: Span) -> Checked<EntityId> {
        match self.named(span)? {
            Named::Entity(entity) => Ok(entity),
            Named::Type(_) => {
                let message = format!("`{}` is a type, not an entity", self.text(span));
                Err(self.error("wrong-kind", message, span))
            }
        }
    }

    /// The declaration in force of an attribute, which may go by a name it had before RENAMED.
    pub(super) fn attribute(&self, entity: EntityId, span: Span) -> Checked<AttributeId> {
        let (program, name) = (self.program, self.text(span));
        let visible = program[entity].visible.iter().copied();
        let mut matching = visible.clone().filter(|&id| {
            program
                .redeclared(id)
                .any(|id| program[id].name.eq_ignore_ascii_case(name))
        });
        let own = matching.clone().find(|&id| program[id].owner == entity);
        let entity = &program[entity].name;
        match (own, matching.next(), matching.next()) {
            (Some(id), ..) | (None, Some(id), None) => Ok(id),
            (None, Some(_), Some(_)) => {
                let message = format!("`{entity}` inherits two attributes named `{name}`");
                let error = self.error("mapping-step", message, span);
                Err(error
                    .with_help("use the name of the supertype that declares the attribute")
                    .into())
            }
            (None, None, _) => {
                let message = format!("`{entity}` has no attribute `{name}`");
                let known = visible.map(|id| &*program[id].name);
                Err(self.unknown("unknown-attribute", message, span, known))
            }
        }
    }

    /// The declaration that `entity` has in force of an attribute, which `owner` may qualify.
    pub(super) fn attribute_from(
        &self,
        entity: EntityId,
        owner: Option<Span>,
        span: Span,
    ) -> Checked<AttributeId> {
        let Some(owner) = owner else {
            return self.attribute(entity, span);
        };
        let program = self.program;
        let original = program[self.attribute(self.entity(owner)?, span)?].original;
        let mut visible = program[entity].visible.iter().copied();
        (visible.find(|&id| program[id].original == original)).ok_or_else(|| {
            let (owner_name, name) = (self.text(owner), &program[entity].name);
            let message = format!("`{owner_name}` is not a supertype of `{name}`");
            self.error("mapping-entry", message, owner)
        })
    }
}

/// One letter is wrong, or two are swapped, which leaves a short name few pairs of letters in common.
fn is_slip(written: &str, name: &str) -> bool {
    (3..16).contains(&written.len()) && strsim::osa_distance(written, name) == 1
}
