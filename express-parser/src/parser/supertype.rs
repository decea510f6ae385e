//! Supertype expressions, in an entity's head and in a `SUBTYPE_CONSTRAINT`.

use nom::Parser;
use nom::branch::alt;
use nom::combinator::opt;
use nom::sequence::{delimited, preceded, terminated};

use super::input::{Input, ParseResult};
use super::terminal::{end, list, name_ref, parenthesized, semicolon, simple_id};
use crate::ast::{
    Abstractness, Declaration, Ident, SubtypeConstraint, SupertypeExpr, SupertypeExprKind,
};
use crate::lexer::TokenKind;

/// `[ supertype_constraint ]`
pub(super) fn supertype_constraint(
    input: Input<'_>,
) -> ParseResult<'_, (Abstractness, Option<SupertypeExpr>)> {
    let (input, is_abstract) = input.accept(TokenKind::Abstract);
    let (input, is_supertype) = input.accept(TokenKind::Supertype);
    match (is_abstract, is_supertype) {
        (false, false) => Ok((input, (Abstractness::Concrete, None))),
        (true, false) => Ok((input, (Abstractness::Abstract, None))),
        (true, true) => opt(subtype_constraint)
            .map(|subtypes| (Abstractness::AbstractSupertype, subtypes))
            .parse(input),
        (false, true) => subtype_constraint
            .map(|subtypes| (Abstractness::Concrete, Some(subtypes)))
            .parse(input),
    }
}

fn subtype_constraint(input: Input<'_>) -> ParseResult<'_, SupertypeExpr> {
    preceded(TokenKind::Of, parenthesized(supertype_expression)).parse(input)
}

pub(super) fn subtype_constraint_decl(start: Input<'_>) -> ParseResult<'_, Declaration> {
    let (input, ((), name, (), entity, ())) = (
        TokenKind::SubtypeConstraint,
        simple_id,
        TokenKind::For,
        name_ref,
        semicolon,
    )
        .parse(start)?;
    let (rest, (abstract_supertype, total_over, expression, ())) = (
        opt((TokenKind::Abstract, TokenKind::Supertype, semicolon)),
        opt(total_over),
        opt(terminated(supertype_expression, semicolon)),
        end(TokenKind::EndSubtypeConstraint),
    )
        .parse(input)?;
    let constraint = SubtypeConstraint {
        name,
        entity,
        is_abstract: abstract_supertype.is_some(),
        total_over: total_over.unwrap_or_default(),
        expression,
        span: start.span_to(rest),
    };
    Ok((rest, Declaration::SubtypeConstraint(constraint)))
}

fn total_over(input: Input<'_>) -> ParseResult<'_, Vec<Ident>> {
    delimited(
        TokenKind::TotalOver,
        parenthesized(list(name_ref)),
        semicolon,
    )
    .parse(input)
}

fn supertype_expression(input: Input<'_>) -> ParseResult<'_, SupertypeExpr> {
    input.nested(|input| {
        chain(
            input,
            supertype_factor,
            TokenKind::AndOr,
            SupertypeExprKind::AndOr,
        )
    })
}

fn supertype_factor(input: Input<'_>) -> ParseResult<'_, SupertypeExpr> {
    chain(
        input,
        supertype_term,
        TokenKind::And,
        SupertypeExprKind::And,
    )
}

/// `operand { operator operand }`
fn chain<'a>(
    start: Input<'a>,
    operand: fn(Input<'a>) -> ParseResult<'a, SupertypeExpr>,
    operator: TokenKind,
    combine: fn(Vec<SupertypeExpr>) -> SupertypeExprKind,
) -> ParseResult<'a, SupertypeExpr> {
    let (mut input, first) = operand(start)?;
    if !input.accept(operator).1 {
        return Ok((input, first));
    }
    let mut operands = vec![first];
    while let (next, true) = input.accept(operator) {
        input.check_chain(operands.len())?;
        let (rest, value) = operand(next)?;
        operands.push(value);
        input = rest;
    }
    Ok((
        input,
        SupertypeExpr::new(combine(operands), start.span_to(input)),
    ))
}

fn supertype_term(start: Input<'_>) -> ParseResult<'_, SupertypeExpr> {
    if start.accept(TokenKind::OpenParen).1 {
        return parenthesized(supertype_expression).parse(start);
    }
    let (rest, kind) = alt((name_ref.map(SupertypeExprKind::Entity), one_of)).parse(start)?;
    Ok((rest, SupertypeExpr::new(kind, start.span_to(rest))))
}

fn one_of(input: Input<'_>) -> ParseResult<'_, SupertypeExprKind> {
    preceded(TokenKind::OneOf, parenthesized(list(supertype_expression)))
        .map(SupertypeExprKind::OneOf)
        .parse(input)
}
