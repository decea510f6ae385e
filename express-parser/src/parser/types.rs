//! Type declarations and the types written in other declarations.

use nom::Parser;
use nom::combinator::opt;
use nom::sequence::{delimited, preceded, separated_pair};

use super::entity::where_clause;
use super::expected::Expected;
use super::expression::{expression, simple_expression};
use super::input::{Input, ParseResult};
use super::terminal::{end, identifier, list, name_ref, parenthesized, semicolon, simple_id};
use crate::ast::{
    Aggregation, AggregationKind, Bounds, Declaration, EnumerationType, Expr, Ident, SelectType,
    Type, TypeDeclaration, TypeKind, UnderlyingType, Width,
};
use crate::lexer::TokenKind;

pub(super) fn type_decl(start: Input<'_>) -> ParseResult<'_, Declaration> {
    let (input, (name, underlying)) = delimited(
        TokenKind::Type,
        separated_pair(simple_id, TokenKind::Equal, underlying_type),
        semicolon,
    )
    .parse(start)?;
    let (rest, (where_rules, ())) = (where_clause, end(TokenKind::EndType)).parse(input)?;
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

fn underlying_type(input: Input<'_>) -> ParseResult<'_, UnderlyingType> {
    match (input.kind(), input.kind_after(1)) {
        (TokenKind::Enumeration, _) | (TokenKind::Extensible, TokenKind::Enumeration) => {
            enumeration_type
                .map(UnderlyingType::Enumeration)
                .parse(input)
        }
        (TokenKind::Select, _)
        | (TokenKind::Extensible, TokenKind::Select | TokenKind::GenericEntity) => {
            select_type.map(UnderlyingType::Select).parse(input)
        }
        _ => parameter_type.map(UnderlyingType::Concrete).parse(input),
    }
}

fn enumeration_type(start: Input<'_>) -> ParseResult<'_, EnumerationType> {
    let (input, extensible) = start.accept(TokenKind::Extensible);
    let own_items = preceded(TokenKind::Of, enumeration_items).map(|items| (None, items));
    let (rest, body) = preceded(
        TokenKind::Enumeration,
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

fn enumeration_items(input: Input<'_>) -> ParseResult<'_, Vec<Ident>> {
    parenthesized(list(simple_id)).parse(input)
}

fn select_type(start: Input<'_>) -> ParseResult<'_, SelectType> {
    let (input, extensible) = start.accept(TokenKind::Extensible);
    let (input, generic_entity) = input.accept(TokenKind::GenericEntity);
    let own_members = select_list.map(|members| (None, members));
    let (rest, body) = preceded(
        TokenKind::Select,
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

fn select_list(input: Input<'_>) -> ParseResult<'_, Vec<Ident>> {
    parenthesized(list(name_ref)).parse(input)
}

/// `enumeration_extension` or `select_extension`, according to `additions`.
fn extension<'a>(
    input: Input<'a>,
    additions: fn(Input<'a>) -> ParseResult<'a, Vec<Ident>>,
) -> ParseResult<'a, (Option<Ident>, Vec<Ident>)> {
    (
        preceded(TokenKind::BasedOn, name_ref),
        opt(preceded(TokenKind::With, additions)),
    )
        .map(|(base, additions)| (Some(base), additions.unwrap_or_default()))
        .parse(input)
}

/// Also stands for `instantiable_type`, since the checker can say better why a type is not one.
pub(super) fn parameter_type(start: Input<'_>) -> ParseResult<'_, Type> {
    let next = start.advance();
    let (rest, kind) = match start.kind() {
        TokenKind::Boolean => (next, TypeKind::Boolean),
        TokenKind::Integer => (next, TypeKind::Integer),
        TokenKind::Logical => (next, TypeKind::Logical),
        TokenKind::Number => (next, TypeKind::Number),
        TokenKind::Real => opt(parenthesized(simple_expression).map(Box::new))
            .map(TypeKind::Real)
            .parse(next)?,
        TokenKind::Binary => opt(width_spec).map(TypeKind::Binary).parse(next)?,
        TokenKind::String => opt(width_spec).map(TypeKind::String).parse(next)?,
        TokenKind::Array => aggregation_types(next, AggregationKind::Array)?,
        TokenKind::Bag => aggregation_types(next, AggregationKind::Bag)?,
        TokenKind::List => aggregation_types(next, AggregationKind::List)?,
        TokenKind::Set => aggregation_types(next, AggregationKind::Set)?,
        TokenKind::Aggregate => aggregate_type(next)?,
        TokenKind::Generic => type_label.map(TypeKind::Generic).parse(next)?,
        TokenKind::GenericEntity => type_label.map(TypeKind::GenericEntity).parse(next)?,
        kind if kind.is_name() => (next, TypeKind::Named(identifier(start))),
        _ => return start.expected(Expected::Type),
    };
    Ok((rest, Type::new(kind, start.span_to(rest))))
}

/// `':' type ':=' expression ';'`, which ends a constant and a derived attribute.
pub(super) fn type_and_value(input: Input<'_>) -> ParseResult<'_, (Type, Expr)> {
    delimited(
        TokenKind::Colon,
        separated_pair(parameter_type, TokenKind::Assign, expression),
        semicolon,
    )
    .parse(input)
}

/// What follows the keyword of an array, bag, list or set.
fn aggregation_types(input: Input<'_>, kind: AggregationKind) -> ParseResult<'_, TypeKind> {
    let (input, (bounds, ())) = (opt(bound_spec), TokenKind::Of).parse(input)?;
    let is_array = kind == AggregationKind::Array;
    let (input, optional) = if is_array {
        input.accept(TokenKind::Optional)
    } else {
        (input, false)
    };
    let (input, unique) = if is_array || kind == AggregationKind::List {
        input.accept(TokenKind::Unique)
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

fn aggregate_type(input: Input<'_>) -> ParseResult<'_, TypeKind> {
    let (input, (label, ())) = (type_label, TokenKind::Of).parse(input)?;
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
fn type_label(input: Input<'_>) -> ParseResult<'_, Option<Ident>> {
    opt(preceded(TokenKind::Colon, name_ref)).parse(input)
}

pub(super) fn bound_spec(input: Input<'_>) -> ParseResult<'_, Bounds> {
    delimited(
        TokenKind::OpenBracket,
        separated_pair(simple_expression, TokenKind::Colon, simple_expression),
        TokenKind::CloseBracket,
    )
    .map(|(low, high)| Bounds { low, high })
    .parse(input)
}

fn width_spec(input: Input<'_>) -> ParseResult<'_, Width> {
    let (input, value) = parenthesized(simple_expression).parse(input)?;
    let (rest, fixed) = input.accept(TokenKind::Fixed);
    Ok((
        rest,
        Width {
            value: Box::new(value),
            fixed,
        },
    ))
}
