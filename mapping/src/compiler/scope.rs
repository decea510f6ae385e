//! What the names in a mapping file mean in one schema.

use express_parser::{Diagnostic, SourceFile, Span};
use express_semantics::{AttributeId, EntityId, Named, Program, SchemaId, Type, TypeId, TypeKind};

use super::Checked;
use super::syntax::PathConstant;
use crate::plan::{Literal, Member};

/// One schema, as one mapping file sees it.
#[derive(Clone, Copy)]
pub(super) struct SchemaView<'a> {
    pub program: &'a Program,
    pub schema: SchemaId,
    pub source: &'a SourceFile,
}

/// The sorts of simple value, between which nothing converts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sort {
    String,
    Integer,
    Real,
    Logical,
    Enumeration,
    Binary,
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
            Some((_, name)) => error.with_suggestion("there is a similar name", span, name),
            None => error,
        })
    }

    /// The entity or type that a population of the schema can hold under this name.
    pub(super) fn named(&self, span: Span) -> Checked<Named> {
        let (name, schema) = (self.text(span), &self.program[self.schema]);
        let mut known = schema.known.iter();
        let found = schema
            .lookup(name)
            .and_then(|binding| binding.item.named())
            .or_else(|| Some(known.find(|it| it.name.eq_ignore_ascii_case(name))?.item));
        found.ok_or_else(|| {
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
            std::iter::successors(Some(id), |&id| program[id].redeclares)
                .any(|id| program[id].name.eq_ignore_ascii_case(name))
        });
        let own = matching.clone().find(|&id| program[id].owner == entity);
        let entity = &program[entity].name;
        match (own, matching.next(), matching.next()) {
            (Some(id), ..) | (None, Some(id), None) => Ok(id),
            (None, Some(_), Some(_)) => {
                let message = format!("`{entity}` inherits two attributes named `{name}`");
                let error = self.error("mapping-step", message, span);
                Err(error.with_help("name it on the supertype").into())
            }
            (None, None, _) => {
                let message = format!("`{entity}` has no attribute `{name}`");
                let known = visible.map(|id| &*program[id].name);
                Err(self.unknown("unknown-attribute", message, span, known))
            }
        }
    }

    /// The type of the members of `ty`, if it is an aggregate.
    pub(super) fn element(&self, ty: &'a Type) -> Option<&'a Type> {
        match self.program.underlying(ty) {
            Type::Aggregate(aggregate) => Some(&aggregate.element),
            _ => None,
        }
    }

    /// The type that an attribute gives, with or without an index.
    pub(super) fn indexed(&self, id: AttributeId, member: Member, span: Span) -> Checked<&'a Type> {
        let attribute = &self.program[id];
        let fault = match (self.element(&attribute.ty), member) {
            (None, Member::Whole) => return Ok(&attribute.ty),
            (Some(element), Member::Any | Member::At(_)) => return Ok(element),
            (None, _) => "is not an aggregate, so it takes no index",
            (Some(_), Member::Whole) => "is an aggregate, so it needs an index such as `[i]`",
        };
        let message = format!("`{}` {fault}", attribute.name);
        Err(self.error("mapping-step", message, span))
    }

    /// The types that make up an extensible type's domain in this schema.
    pub(super) fn family(&self, ty: TypeId) -> impl Iterator<Item = TypeId> {
        let schema = &self.program[self.schema];
        let family = self.program.family(ty).into_iter();
        family.filter(move |&member| member == ty || schema.knows(Named::Type(member)))
    }

    /// `named` and, if it is a SELECT, its members at any depth.
    pub(super) fn choices(&self, named: Named) -> Vec<Named> {
        let mut choices = vec![named];
        let mut next = 0;
        while let Some(&choice) = choices.get(next) {
            next += 1;
            let Named::Type(ty) = choice else { continue };
            for ty in self.family(ty) {
                let members = match &self.program[ty].kind {
                    TypeKind::Select(select) => &select.members[..],
                    TypeKind::Defined(Type::Named(inner)) => std::slice::from_ref(inner),
                    _ => &[],
                };
                for member in members {
                    if !choices.contains(member) {
                        choices.push(*member);
                    }
                }
            }
        }
        choices
    }

    /// Whether every `value` is a `holder`.
    pub(super) fn holds(&self, holder: Named, value: Named) -> bool {
        let mut choices = self.choices(holder).into_iter();
        choices.any(|choice| match (value, choice) {
            (Named::Entity(value), Named::Entity(choice)) => self.program.is_a(value, choice),
            _ => value == choice,
        })
    }

    /// Whether one value can be of both.
    pub(super) fn overlap(&self, a: Named, b: Named) -> bool {
        let within = |a, b| self.choices(a).into_iter().any(|it| self.holds(b, it));
        within(a, b) || within(b, a)
    }

    pub(super) fn is_select(&self, named: Named) -> bool {
        matches!(self.program.underlying(&Type::Named(named)),
            Type::Named(Named::Type(ty)) if matches!(self.program[*ty].kind, TypeKind::Select(_)))
    }

    pub(super) fn sort(&self, ty: &Type) -> Option<Sort> {
        match self.program.underlying(ty) {
            Type::String(_) => Some(Sort::String),
            Type::Integer => Some(Sort::Integer),
            Type::Real | Type::Number => Some(Sort::Real),
            Type::Boolean | Type::Logical => Some(Sort::Logical),
            Type::Binary(_) => Some(Sort::Binary),
            Type::Named(named @ Named::Type(_)) if !self.is_select(*named) => {
                Some(Sort::Enumeration)
            }
            _ => None,
        }
    }

    /// A constant, as a value of `ty`.
    pub(super) fn constant(&self, constant: &PathConstant, ty: &Type) -> Checked<Literal> {
        let fits = match (&constant.value, self.program.underlying(ty)) {
            (Literal::Integer(integer), Type::Real) => return Ok(Literal::Real(*integer as f64)),
            (Literal::String(_), Type::String(_))
            | (Literal::Integer(_), Type::Integer | Type::Number)
            | (Literal::Real(_), Type::Real | Type::Number)
            | (Literal::Logical(Some(_)), Type::Boolean)
            | (Literal::Logical(_), Type::Logical) => true,
            (Literal::Item(name), Type::Named(Named::Type(ty))) => self.family(*ty).any(|ty| {
                matches!(&self.program[ty].kind, TypeKind::Enumeration(it)
                    if it.items.iter().any(|item| item.name.eq_ignore_ascii_case(name)))
            }),
            _ => false,
        };
        if !fits {
            return Err(self.mismatch(ty, constant.span));
        }
        Ok(constant.value.clone())
    }

    pub(super) fn mismatch(&self, ty: &Type, span: Span) -> Box<Diagnostic> {
        let message = format!("this is not a value of {}", self.describe(ty));
        self.error("mapping-type", message, span)
    }

    pub(super) fn describe(&self, ty: &Type) -> String {
        let simple = match ty {
            Type::Named(named) => return format!("`{}`", self.name(*named)),
            Type::Aggregate(it) => {
                return format!("an aggregate of {}", self.describe(&it.element));
            }
            Type::String(_) => "STRING",
            Type::Integer => "INTEGER",
            Type::Real => "REAL",
            Type::Number => "NUMBER",
            Type::Boolean => "BOOLEAN",
            Type::Logical => "LOGICAL",
            Type::Binary(_) => "BINARY",
            Type::GenericAggregate(_) | Type::GenericEntity | Type::Generic => "GENERIC",
        };
        simple.to_owned()
    }
}

/// One letter is wrong, or two are swapped, which leaves a short name few pairs of letters in common.
fn is_slip(written: &str, name: &str) -> bool {
    (3..16).contains(&written.len()) && strsim::osa_distance(written, name) == 1
}
