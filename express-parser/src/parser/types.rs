//! Type declarations and the types written in other declarations.

use nom::Parser;
use nom::combinator::opt;
use nom::sequence::{delimited, preceded, separated_pair};

use super::entity::where_clause;
use super::expected::Expected;
use super::expression::{expression, simple_expression};
use super::input::{Input, Outcome};
use super::terminal::{end, identifier, list, name_ref, parenthesized, semicolon, simple_id};
use crate::ast::{
    Aggregation, AggregationKind, Bounds, Declaration, EnumerationType, Expr, Ident, SelectType,
    Type, TypeDeclaration, TypeKind, UnderlyingType, Width,
};
use crate::lexer::Kind;

pub(super) fn type_decl(start: Input<'_>) -> Outcome<'_, Declaration> {
    let (input, (name, underlying)) = delimited(
        Kind::Type,
        separated_pair(simple_id, Kind::Equal, underlying_type),
        semicolon,
    )
    .parse(start)?;
    let (rest, (where_rules, ())) = (where_clause, end(Kind::EndType)).parse(input)?;
    Ok((
        rest,
        Declaration::Type(TypeDeclaration {
            name,
            underlying,
            where_rules,
            span: start.span_to(rest),
        }),
    ))
}

fn underlying_type(input: Input<'_>) -> Outcome<'_, UnderlyingType> {
    match (input.kind(), input.kind_after(1)) {
        (Kind::Enumeration, _) | (Kind::Extensible, Kind::Enumeration) => enumeration_type
            .map(UnderlyingType::Enumeration)
            .parse(input),
        (Kind::Select, _) | (Kind::Extensible, Kind::Select | Kind::GenericEntity) => {
            select_type.map(UnderlyingType::Select).parse(input)
        }
        _ => parameter_type.map(UnderlyingType::Concrete).parse(input),
    }
}

fn enumeration_type(start: Input<'_>) -> Outcome<'_, EnumerationType> {
    let (input, extensible) = start.accept(Kind::Extensible);
    let own_items = preceded(Kind::Of, enumeration_items).map(|items| (None, items));
    let (rest, body) = preceded(
        Kind::Enumeration,
        opt(own_items.or(|input| extension(input, enumeration_items))),
    )
    .parse(input)?;
    let (based_on, items) = body.unwrap_or_default();
    Ok((
        rest,
        EnumerationType {
            extensible,
            based_on,
            items,
            span: start.span_to(rest),
        },
    ))
}

fn enumeration_items(input: Input<'_>) -> Outcome<'_, Vec<Ident>> {
    parenthesized(list(simple_id)).parse(input)
}

fn select_type(start: Input<'_>) -> Outcome<'_, SelectType> {
    let (input, extensible) = start.accept(Kind::Extensible);
    let (input, generic_entity) = input.accept(Kind::GenericEntity);
    let own_members = select_list.map(|members| (None, members));
    let (rest, body) = preceded(
        Kind::Select,
        opt(own_members.or(|input| extension(input, select_list))),
    )
    .parse(input)?;
    let (based_on, members) = body.unwrap_or_default();
    Ok((
        rest,
        SelectType {
            extensible,
            generic_entity,
            based_on,
            members,
            span: start.span_to(rest),
        },
    ))
}

fn select_list(input: Input<'_>) -> Outcome<'_, Vec<Ident>> {
    parenthesized(list(name_ref)).parse(input)
}

/// `enumeration_extension` or `select_extension`, according to `additions`.
fn extension<'a>(
    input: Input<'a>,
    additions: fn(Input<'a>) -> Outcome<'a, Vec<Ident>>,
) -> Outcome<'a, (Option<Ident>, Vec<Ident>)> {
    (
        preceded(Kind::BasedOn, name_ref),
        opt(preceded(Kind::With, additions)),
    )
        .map(|(base, additions)| (Some(base), additions.unwrap_or_default()))
        .parse(input)
}

/// Also stands for `instantiable_type`, since the checker can say better why a type is not one.
pub(super) fn parameter_type(start: Input<'_>) -> Outcome<'_, Type> {
    let next = start.advance();
    let (rest, kind) = match start.kind() {
        Kind::Boolean => (next, TypeKind::Boolean),
        Kind::Integer => (next, TypeKind::Integer),
        Kind::Logical => (next, TypeKind::Logical),
        Kind::Number => (next, TypeKind::Number),
        Kind::Real => opt(parenthesized(simple_expression).map(Box::new))
            .map(TypeKind::Real)
            .parse(next)?,
        Kind::Binary => opt(width_spec).map(TypeKind::Binary).parse(next)?,
        Kind::String => opt(width_spec).map(TypeKind::String).parse(next)?,
        Kind::Array => aggregation_types(next, AggregationKind::Array)?,
        Kind::Bag => aggregation_types(next, AggregationKind::Bag)?,
        Kind::List => aggregation_types(next, AggregationKind::List)?,
        Kind::Set => aggregation_types(next, AggregationKind::Set)?,
        Kind::Aggregate => aggregate_type(next)?,
        Kind::Generic => type_label.map(TypeKind::Generic).parse(next)?,
        Kind::GenericEntity => type_label.map(TypeKind::GenericEntity).parse(next)?,
        kind if kind.is_name() => (next, TypeKind::Named(identifier(start))),
        _ => return start.expected(Expected::Type),
    };
    Ok((rest, Type::new(kind, start.span_to(rest))))
}

/// `':' type ':=' expression ';'`, which ends a constant and a derived attribute.
pub(super) fn type_and_value(input: Input<'_>) -> Outcome<'_, (Type, Expr)> {
    delimited(
        Kind::Colon,
        separated_pair(parameter_type, Kind::Assign, expression),
        semicolon,
    )
    .parse(input)
}

/// What follows the keyword of an array, bag, list or set.
fn aggregation_types(input: Input<'_>, kind: AggregationKind) -> Outcome<'_, TypeKind> {
    let (input, (bounds, ())) = (opt(bound_spec), Kind::Of).parse(input)?;
    let is_array = kind == AggregationKind::Array;
    let (input, optional) = if is_array {
        input.accept(Kind::Optional)
    } else {
        (input, false)
    };
    let (input, unique) = if is_array || kind == AggregationKind::List {
        input.accept(Kind::Unique)
    } else {
        (input, false)
    };
    let (rest, element) = input.nested(parameter_type)?;
    Ok((
        rest,
        TypeKind::Aggregation(Box::new(Aggregation {
            kind,
            bounds,
            optional,
            unique,
            element,
        })),
    ))
}

fn aggregate_type(input: Input<'_>) -> Outcome<'_, TypeKind> {
    let (input, (label, ())) = (type_label, Kind::Of).parse(input)?;
    let (rest, element) = input.nested(parameter_type)?;
    Ok((
        rest,
        TypeKind::Aggregate {
            label,
            element: Box::new(element),
        },
    ))
}

/// `[ ':' type_label ]`
fn type_label(input: Input<'_>) -> Outcome<'_, Option<Ident>> {
    opt(preceded(Kind::Colon, name_ref)).parse(input)
}

pub(super) fn bound_spec(input: Input<'_>) -> Outcome<'_, Bounds> {
    delimited(
        Kind::OpenBracket,
        separated_pair(simple_expression, Kind::Colon, simple_expression),
        Kind::CloseBracket,
    )
    .map(|(low, high)| Bounds { low, high })
    .parse(input)
}

fn width_spec(input: Input<'_>) -> Outcome<'_, Width> {
    let (input, value) = parenthesized(simple_expression).parse(input)?;
    let (rest, fixed) = input.accept(Kind::Fixed);
    Ok((
        rest,
        Width {
            value: Box::new(value),
            fixed,
        },
    ))
}
