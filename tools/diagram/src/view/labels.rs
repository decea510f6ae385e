//! The words on lines and in boxes.

use std::fmt::Write;
use std::iter::{repeat, successors};

use express_parser::ast;
use express_semantics::ir::AggregateKind;
use express_semantics::{
    AttributeId, AttributeKind, Bound, Location, Named, Program, Type, TypeKind,
};

use super::Relations;

/// `(ABS) *product`, `(EX) item`
pub(super) fn declaration(relations: &Relations<'_>, named: Named) -> String {
    let program = relations.program;
    let (has_rules, prefix) = match named {
        Named::Entity(id) => {
            let mut constraints = relations.constraints_on(id).iter();
            let is_abstract = program[id].is_abstract || constraints.any(|it| it.is_abstract);
            let has_rules = !program[id].where_rules.is_empty() || relations.ruled.contains(&id);
            match relations.abstract_entities.contains(&named) {
                true => (has_rules, Some("(AE) ")),
                false => (has_rules, is_abstract.then_some("(ABS) ")),
            }
        }
        Named::Type(id) => {
            let extension = program[id].kind.extension();
            let is_extensible = extension.is_some_and(|it| it.extensible);
            let is_generic = matches!(&program[id].kind, TypeKind::Select(it) if it.generic_entity);
            let has_rules = !program[id].where_rules.is_empty() || is_generic;
            (has_rules, is_extensible.then_some("(EX) "))
        }
    };
    let star = if has_rules { "*" } else { "" };
    format!("{}{star}{}", prefix.unwrap_or(""), program.name_of(named))
}

/// `(RT) (DER) *old > new S[1:?]`
pub(super) fn attribute(program: &Program, id: AttributeId) -> String {
    let attribute = &program[id];
    let redeclared = attribute.redeclares.map(|id| &program[id].name);
    let mut label = String::from(redeclared.map_or("", |_| "(RT) "));
    label.push_str(match attribute.kind {
        AttributeKind::Explicit => "",
        AttributeKind::Derived(_) => "(DER) ",
        AttributeKind::Inverse(_) => "(INV) ",
    });
    let mut unique_rules = program[attribute.owner].unique_rules.iter();
    if unique_rules.any(|rule| rule.attributes.contains(&id)) {
        label.push('*');
    }
    if let Some(old) = redeclared.filter(|old| !old.eq_ignore_ascii_case(&attribute.name)) {
        label.extend([old, " > "]);
    }
    label.push_str(&attribute.name);
    if let Some(aggregates) = aggregates(program, &attribute.ty, attribute.location) {
        label.extend([" ", &aggregates]);
    }
    label
}

/// `L[1:?] A[1:3]`, for the type of what is declared at `location`.
pub(super) fn aggregates(program: &Program, ty: &Type, location: Location) -> Option<String> {
    ty.element()?;
    let written = successors(program.written_type(location), |ty| match &ty.kind {
        ast::TypeKind::Aggregation(it) => Some(&it.element),
        ast::TypeKind::Aggregate { element, .. } => Some(element),
        _ => None,
    });
    let written_bounds = written.map(|ty| match &ty.kind {
        ast::TypeKind::Aggregation(it) => it.bounds.as_ref(),
        _ => None,
    });
    let levels = successors(Some(ty), |ty| ty.element());
    let mut label = String::new();
    for (level, written) in levels.zip(written_bounds.chain(repeat(None))) {
        match level {
            Type::Aggregate(aggregate) => {
                let letter = match aggregate.kind {
                    AggregateKind::Array => 'A',
                    AggregateKind::Bag => 'B',
                    AggregateKind::List => 'L',
                    AggregateKind::Set => 'S',
                };
                let star = if aggregate.unique { "*" } else { "" };
                let low = bound(&aggregate.bounds.low, written.map(|it| &it.low));
                let high = bound(&aggregate.bounds.high, written.map(|it| &it.high));
                let _ = write!(label, " {star}{letter}[{low}:{high}]");
            }
            Type::GenericAggregate(_) => label.push_str(" AGGREGATE"),
            _ => {}
        }
    }
    Some(label.trim_start().to_owned())
}

fn bound(bound: &Bound, written: Option<&ast::Expr>) -> String {
    match bound {
        Bound::Unbounded => "?".to_owned(),
        Bound::Constant(value) => value.to_string(),
        Bound::Computed(_) => written.map_or("…".to_owned(), ToString::to_string),
    }
}

/// The keyword of the simple type inside any aggregates.
pub(super) fn simple_type(ty: &Type) -> &'static str {
    match successors(Some(ty), |ty| ty.element()).last() {
        Some(Type::Integer) => "INTEGER",
        Some(Type::Real) => "REAL",
        Some(Type::Number) => "NUMBER",
        Some(Type::Boolean) => "BOOLEAN",
        Some(Type::Logical) => "LOGICAL",
        Some(Type::String(_)) => "STRING",
        Some(Type::Binary(_)) => "BINARY",
        Some(Type::GenericEntity) => "GENERIC_ENTITY",
        _ => "GENERIC",
    }
}
