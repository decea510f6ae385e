//! Functions, procedures and global rules.

use nom::Parser;
use nom::combinator::{opt, peek};
use nom::multi::separated_list1;
use nom::sequence::preceded;

use super::entity::where_clause;
use super::expression::expression;
use super::input::{Input, Mismatch, ParseResult};
use super::recovery::{algorithm_end, declaration_or_broken, members};
use super::schema::{constant_body, declaration};
use super::statement::{block, stmt};
use super::terminal::{end, list, name_ref, parenthesized, semicolon, simple_id};
use super::types::parameter_type;
use crate::ast::{Algorithm, Declaration, Function, LocalVariables, Parameters, Procedure, Rule};
use crate::lexer::TokenKind;

pub(super) fn function_decl(start: Input<'_>) -> ParseResult<'_, Declaration> {
    let parameters = opt(parenthesized(separated_list1(
        TokenKind::Semicolon,
        formal_parameter,
    )));
    let (input, ((), name, parameters, (), result, ())) = (
        TokenKind::Function,
        simple_id,
        parameters,
        TokenKind::Colon,
        parameter_type,
        semicolon,
    )
        .parse(start)?;
    let (rest, (mut body, statements, ())) = (
        |input| algorithm_head(start, input),
        block,
        end(TokenKind::EndFunction),
    )
        .parse(input)?;
    body.statements = statements;
    let parameters = parameters.unwrap_or_default();
    Ok((
        rest,
        Declaration::Function(Function {
            name,
            parameters,
            result,
            body,
            span: start.span_to(rest),
        }),
    ))
}

pub(super) fn procedure_decl(start: Input<'_>) -> ParseResult<'_, Declaration> {
    let parameters = opt(parenthesized(separated_list1(
        TokenKind::Semicolon,
        procedure_parameter,
    )));
    let (input, ((), name, parameters, ())) =
        (TokenKind::Procedure, simple_id, parameters, semicolon).parse(start)?;
    let (rest, (body, ())) = (
        |input| algorithm(start, input),
        end(TokenKind::EndProcedure),
    )
        .parse(input)?;
    let parameters = parameters.unwrap_or_default();
    Ok((
        rest,
        Declaration::Procedure(Procedure {
            name,
            parameters,
            body,
            span: start.span_to(rest),
        }),
    ))
}

pub(super) fn rule_decl(start: Input<'_>) -> ParseResult<'_, Declaration> {
    let (input, ((), name, (), entities, ())) = (
        TokenKind::Rule,
        simple_id,
        TokenKind::For,
        parenthesized(list(name_ref)),
        semicolon,
    )
        .parse(start)?;
    let (rest, (body, (), where_rules, ())) = (
        |input| algorithm(start, input),
        peek(TokenKind::Where),
        where_clause,
        end(TokenKind::EndRule),
    )
        .parse(input)?;
    Ok((
        rest,
        Declaration::Rule(Rule {
            name,
            entities,
            body,
            where_rules,
            span: start.span_to(rest),
        }),
    ))
}

fn formal_parameter(start: Input<'_>) -> ParseResult<'_, Parameters> {
    let (rest, (names, (), ty)) =
        (list(simple_id), TokenKind::Colon, parameter_type).parse(start)?;
    Ok((
        rest,
        Parameters {
            var: false,
            names,
            ty,
            span: start.span_to(rest),
        },
    ))
}

/// `[ VAR ] formal_parameter`
fn procedure_parameter(start: Input<'_>) -> ParseResult<'_, Parameters> {
    let (input, var) = start.accept(TokenKind::Var);
    let (rest, parameters) = formal_parameter(input)?;
    Ok((
        rest,
        Parameters {
            var,
            span: start.span_to(rest),
            ..parameters
        },
    ))
}

/// `algorithm_head { stmt }`
fn algorithm<'a>(start: Input<'a>, input: Input<'a>) -> ParseResult<'a, Algorithm> {
    let (input, mut body) = algorithm_head(start, input)?;
    let (rest, statements) = members(input, stmt)?;
    body.statements = statements;
    Ok((rest, body))
}

/// `start` is the algorithm's first keyword.
fn algorithm_head<'a>(start: Input<'a>, mut input: Input<'a>) -> ParseResult<'a, Algorithm> {
    let mut declarations = Vec::new();
    while let Some(parser) = declaration(input) {
        let (rest, declaration) = declaration_or_broken(input, parser);
        if matches!(declaration, Some(Declaration::Broken(_))) && algorithm_end(start).is_none() {
            // The inner one lost its end and took this one's: what follows is not inside.
            return Err(nom::Err::Failure(Mismatch));
        }
        declarations.extend(declaration);
        input = rest;
    }
    let (input, constants) = section(
        input,
        TokenKind::Constant,
        constant_body,
        TokenKind::EndConstant,
    )?;
    let (rest, locals) = section(input, TokenKind::Local, local_variable, TokenKind::EndLocal)?;
    Ok((
        rest,
        Algorithm {
            declarations,
            constants,
            locals,
            statements: Vec::new(),
        },
    ))
}

/// An optional `constant_decl` or `local_decl`.
fn section<'a, T>(
    input: Input<'a>,
    opening: TokenKind,
    member: fn(Input<'a>) -> ParseResult<'a, T>,
    closing: TokenKind,
) -> ParseResult<'a, Vec<T>> {
    if input.kind() != opening {
        return Ok((input, Vec::new()));
    }
    warn_if_empty(input, closing);
    let (input, found) = members(input.advance(), member)?;
    let (rest, ()) = end(closing).parse(input)?;
    Ok((rest, found))
}

pub(super) fn warn_if_empty(opening: Input<'_>, closing: TokenKind) {
    if opening.kind_after(1) == closing {
        opening.warn_nonstandard("this block declares nothing", "remove it");
    }
}

fn local_variable(start: Input<'_>) -> ParseResult<'_, LocalVariables> {
    let (rest, (names, (), ty, initial, ())) = (
        list(simple_id),
        TokenKind::Colon,
        parameter_type,
        opt(preceded(TokenKind::Assign, expression)),
        semicolon,
    )
        .parse(start)?;
    Ok((
        rest,
        LocalVariables {
            names,
            ty,
            initial,
            span: start.span_to(rest),
        },
    ))
}
