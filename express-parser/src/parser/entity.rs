//! Entities: their attributes and their rules.

use nom::Parser;
use nom::branch::alt;
use nom::combinator::opt;
use nom::sequence::{preceded, terminated};

use super::expression::expression;
use super::input::{Input, ParseResult};
use super::recovery::{at_least_one, members, members_or_strays};
use super::supertype::supertype_constraint;
use super::terminal::{end, list, name_ref, parenthesized, rule_label, semicolon, simple_id};
use super::types::{bound_spec, parameter_type, type_and_value};
use crate::ast::{
    Aggregation, AggregationKind, AttributeName, Declaration, DerivedAttribute, DomainRule, Entity,
    ExplicitAttributes, Ident, InverseAttribute, Type, TypeKind, UniqueRule,
};
use crate::lexer::TokenKind;

pub(super) fn entity_decl(start: Input<'_>) -> ParseResult<'_, Declaration> {
    let (input, ((), name, (abstractness, supertype_of), subtype_of, ())) = (
        TokenKind::Entity,
        simple_id,
        supertype_constraint,
        opt(subtype_declaration),
        semicolon,
    )
        .parse(start)?;
    let (input, explicit) = members_or_strays(input, explicit_attr, is_later_member)?;
    let (input, derived) = clause(input, TokenKind::Derive, derived_attr)?;
    let (input, inverse) = clause(input, TokenKind::Inverse, inverse_attr)?;
    let (input, unique_rules) = clause(input, TokenKind::Unique, unique_rule)?;
    let (rest, where_rules) = terminated(where_clause, end(TokenKind::EndEntity)).parse(input)?;
    let entity = Entity {
        name,
        abstractness,
        supertype_of,
        subtype_of: subtype_of.unwrap_or_default(),
        explicit,
        derived,
        inverse,
        unique_rules,
        where_rules,
        span: start.span_to(rest),
    };
    Ok((rest, Declaration::Entity(entity)))
}

fn subtype_declaration(input: Input<'_>) -> ParseResult<'_, Vec<Ident>> {
    preceded(
        (TokenKind::Subtype, TokenKind::Of),
        parenthesized(list(name_ref)),
    )
    .parse(input)
}

/// `[ keyword member { member } ]`
fn clause<'a, T>(
    input: Input<'a>,
    keyword: TokenKind,
    member: fn(Input<'a>) -> ParseResult<'a, T>,
) -> ParseResult<'a, Vec<T>> {
    match input.accept(keyword) {
        (first, true) => at_least_one(first, members_or_strays(first, member, is_later_member)),
        (_, false) => Ok((input, Vec::new())),
    }
}

fn is_later_member(input: Input<'_>) -> bool {
    let reported = input.state.diagnostics.borrow().len();
    let parses = alt((
        derived_attr.map(drop),
        inverse_attr.map(drop),
        unique_rule.map(drop),
        domain_rule.map(drop),
    ))
    .parse(input)
    .is_ok();
    input.state.diagnostics.borrow_mut().truncate(reported);
    parses
}

fn explicit_attr(start: Input<'_>) -> ParseResult<'_, ExplicitAttributes> {
    let (mut input, first) = attribute_decl(start)?;
    // Nearly always one name, for which a growing vector would reserve four.
    let mut names = vec![first];
    while let (next, true) = input.accept(TokenKind::Comma) {
        let (rest, name) = attribute_decl(next)?;
        names.push(name);
        input = rest;
    }
    let (input, optional) = input.require(TokenKind::Colon)?.accept(TokenKind::Optional);
    let (rest, ty) = terminated(parameter_type, semicolon).parse(input)?;
    Ok((
        rest,
        ExplicitAttributes {
            names,
            optional,
            ty,
            span: start.span_to(rest),
        },
    ))
}

fn attribute_decl(start: Input<'_>) -> ParseResult<'_, AttributeName> {
    if start.kind() != TokenKind::SelfValue {
        return simple_id.map(own_attribute).parse(start);
    }
    let (rest, (attribute, renamed)) = (
        qualified_attribute,
        opt(preceded(TokenKind::Renamed, simple_id)),
    )
        .parse(start)?;
    Ok((
        rest,
        AttributeName {
            renamed,
            span: start.span_to(rest),
            ..attribute
        },
    ))
}

fn own_attribute(name: Ident) -> AttributeName {
    AttributeName {
        supertype: None,
        span: name.span,
        name,
        renamed: None,
    }
}

fn qualified_attribute(start: Input<'_>) -> ParseResult<'_, AttributeName> {
    let (rest, ((), (), supertype, (), name)) = (
        TokenKind::SelfValue,
        TokenKind::Backslash,
        name_ref,
        TokenKind::Dot,
        name_ref,
    )
        .parse(start)?;
    Ok((
        rest,
        AttributeName {
            supertype: Some(supertype),
            name,
            renamed: None,
            span: start.span_to(rest),
        },
    ))
}

fn derived_attr(start: Input<'_>) -> ParseResult<'_, DerivedAttribute> {
    let (rest, (name, (ty, value))) = (attribute_decl, type_and_value).parse(start)?;
    Ok((
        rest,
        DerivedAttribute {
            name,
            ty,
            value,
            span: start.span_to(rest),
        },
    ))
}

fn inverse_attr(start: Input<'_>) -> ParseResult<'_, InverseAttribute> {
    let (rest, (name, (), ty, (), first, second, ())) = (
        attribute_decl,
        TokenKind::Colon,
        inverse_type,
        TokenKind::For,
        name_ref,
        opt(preceded(TokenKind::Dot, name_ref)),
        semicolon,
    )
        .parse(start)?;
    let (for_entity, for_attribute) = match second {
        Some(attribute) => (Some(first), attribute),
        None => (None, first),
    };
    Ok((
        rest,
        InverseAttribute {
            name,
            ty,
            for_entity,
            for_attribute,
            span: start.span_to(rest),
        },
    ))
}

/// `[ ( SET | BAG ) [ bound_spec ] OF ] entity_ref`
fn inverse_type(start: Input<'_>) -> ParseResult<'_, Type> {
    let kind = TokenKind::Set
        .map(|()| AggregationKind::Set)
        .or(TokenKind::Bag.map(|()| AggregationKind::Bag));
    let (rest, (aggregation, entity)) =
        (opt((kind, opt(bound_spec), TokenKind::Of)), name_ref).parse(start)?;
    let span = entity.span;
    let element = Type::new(TypeKind::Named(entity), span);
    let Some((kind, bounds, ())) = aggregation else {
        return Ok((rest, element));
    };
    let aggregation = Aggregation {
        kind,
        bounds,
        optional: false,
        unique: false,
        element,
    };
    Ok((
        rest,
        Type::new(
            TypeKind::Aggregation(Box::new(aggregation)),
            start.span_to(rest),
        ),
    ))
}

fn unique_rule(start: Input<'_>) -> ParseResult<'_, UniqueRule> {
    let (rest, (label, attributes, ())) =
        (rule_label, list(referenced_attribute), semicolon).parse(start)?;
    Ok((
        rest,
        UniqueRule {
            label,
            attributes,
            span: start.span_to(rest),
        },
    ))
}

fn referenced_attribute(input: Input<'_>) -> ParseResult<'_, AttributeName> {
    alt((name_ref.map(own_attribute), qualified_attribute)).parse(input)
}

/// `[ where_clause ]`
pub(super) fn where_clause(input: Input<'_>) -> ParseResult<'_, Vec<DomainRule>> {
    match input.accept(TokenKind::Where) {
        (first, true) => at_least_one(first, members(first, domain_rule)),
        (_, false) => Ok((input, Vec::new())),
    }
}

fn domain_rule(start: Input<'_>) -> ParseResult<'_, DomainRule> {
    let (rest, (label, condition, ())) = (rule_label, expression, semicolon).parse(start)?;
    Ok((
        rest,
        DomainRule {
            label,
            condition,
            span: start.span_to(rest),
        },
    ))
}
