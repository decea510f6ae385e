//! Files, schemas, imports and constants.

use nom::Parser;
use nom::combinator::opt;
use nom::sequence::preceded;

use super::algorithm::{function_decl, procedure_decl, rule_decl, warn_if_empty};
use super::entity::entity_decl;
use super::expression::literal;
use super::input::{Input, ParseResult};
use super::recovery::{
    broken, declaration_or_broken, report_mismatch, resume, skip_junk, starts_schema_item,
};
use super::supertype::subtype_constraint_decl;
use super::terminal::{end, list, name_ref, parenthesized, semicolon, simple_id};
use super::types::{type_and_value, type_decl};
use crate::ast::{
    Constant, Declaration, DeclarationKind, Interface, InterfaceItem, InterfaceKind, Literal,
    Schema,
};
use crate::lexer::TokenKind;
use crate::{Span, codes};

/// The schemas of a file, and the stretches outside them that are not EXPRESS at all.
pub(super) fn syntax(mut input: Input<'_>) -> (Vec<Schema>, Vec<Span>) {
    let (mut schemas, mut junk) = (Vec::new(), Vec::new());
    loop {
        input = match schema_decl(input) {
            Ok((rest, schema)) => {
                schemas.push(schema);
                rest
            }
            Err(error) => {
                let at = report_mismatch(input, &error);
                let rest = skip_until(at, |next| {
                    next.index() > input.index()
                        && next.kind() == TokenKind::Schema
                        && starts_schema_item(next)
                });
                junk.push(Span::new(at.token().span.end, rest.token().span.start));
                rest
            }
        };
        if input.kind() == TokenKind::EndOfFile {
            return (schemas, junk);
        }
    }
}

fn skip_until<'a>(mut input: Input<'a>, stop: impl Fn(Input<'a>) -> bool) -> Input<'a> {
    while input.kind() != TokenKind::EndOfFile && !stop(input) {
        input = input.advance();
    }
    resume(input)
}

/// Fails only if the schema has no name.
fn schema_decl(start: Input<'_>) -> ParseResult<'_, Schema> {
    let (input, name) = preceded(TokenKind::Schema, simple_id).parse(start)?;
    let (input, version) = match literal(input) {
        Some(Literal::String(version) | Literal::EncodedString(version)) => {
            (input.advance(), Some(version))
        }
        _ => (input, None),
    };
    let mut schema = Schema {
        name,
        version,
        interfaces: Vec::new(),
        has_broken_interface: false,
        constants: Vec::new(),
        declarations: Vec::new(),
        span: Span::default(),
    };
    let input = schema_body(or_next_item(input, semicolon(input)), &mut schema);
    let rest = match end(TokenKind::EndSchema).parse(input) {
        Ok((rest, ())) => rest,
        Err(error) => skip_until(report_mismatch(input, &error), |next| {
            next.kind() == TokenKind::Schema
        }),
    };
    schema.span = start.span_to(rest);
    Ok((rest, schema))
}

/// The input after `outcome`, or after an error at the next item of the schema.
fn or_next_item<'a>(start: Input<'a>, outcome: ParseResult<'a, ()>) -> Input<'a> {
    match outcome {
        Ok((rest, ())) => rest,
        Err(error) => skip_until(report_mismatch(start, &error), starts_schema_item),
    }
}

fn schema_body<'a>(mut input: Input<'a>, schema: &mut Schema) -> Input<'a> {
    loop {
        let (rest, declaration) = match input.kind() {
            TokenKind::EndSchema | TokenKind::EndOfFile => return input,
            TokenKind::Schema if starts_schema_item(input) => return input,
            TokenKind::Use | TokenKind::Reference => (import(input, schema), None),
            TokenKind::Constant => (constant_decl(input, schema), None),
            TokenKind::Rule => declaration_or_broken(input, rule_decl),
            _ => match declaration(input) {
                Some(parser) => declaration_or_broken(input, parser),
                None => {
                    let (rest, declaration) = skip_junk(input);
                    let skipped = &input.state.tokens[input.index()..rest.index()];
                    schema.has_broken_interface |=
                        skipped.iter().any(|token| token.kind == TokenKind::From);
                    (rest, declaration)
                }
            },
        };
        schema.declarations.extend(declaration);
        input = rest;
    }
}

type DeclarationParser = fn(Input<'_>) -> ParseResult<'_, Declaration>;

/// The parser for the `declaration` that starts here, if one does.
pub(super) fn declaration(input: Input<'_>) -> Option<DeclarationParser> {
    Some(match input.kind() {
        TokenKind::Entity => entity_decl,
        TokenKind::Type => type_decl,
        TokenKind::Function => function_decl,
        TokenKind::Procedure => procedure_decl,
        TokenKind::SubtypeConstraint if input.kind_after(1).is_name() => subtype_constraint_decl,
        _ => return None,
    })
}

fn import<'a>(start: Input<'a>, schema: &mut Schema) -> Input<'a> {
    if has_declarations(schema) {
        let message = "`USE` and `REFERENCE` must come before constants and declarations";
        start.report(
            start
                .error(codes::MISPLACED_CLAUSE, message)
                .with_help("move this to the top of the schema"),
        );
    }
    let outcome = interface_specification
        .map(|interface| schema.interfaces.push(interface))
        .parse(start);
    schema.has_broken_interface |= outcome.is_err();
    or_next_item(start, outcome)
}

/// A broken declaration does not count: it may be what is left of an import.
fn has_declarations(schema: &Schema) -> bool {
    !schema.constants.is_empty()
        || !matches!(
            schema.declarations.last(),
            None | Some(Declaration::Broken(_))
        )
}

fn interface_specification(start: Input<'_>) -> ParseResult<'_, Interface> {
    let kind = TokenKind::Use
        .map(|()| InterfaceKind::Use)
        .or(TokenKind::Reference.map(|()| InterfaceKind::Reference));
    let (rest, (kind, (), schema, items, ())) = (
        kind,
        TokenKind::From,
        name_ref,
        opt(parenthesized(list(resource_or_rename))),
        semicolon,
    )
        .parse(start)?;
    Ok((
        rest,
        Interface {
            kind,
            schema,
            items: items.unwrap_or_default(),
            span: start.span_to(rest),
        },
    ))
}

/// Also stands for `named_type_or_rename`.
fn resource_or_rename(input: Input<'_>) -> ParseResult<'_, InterfaceItem> {
    (name_ref, opt(preceded(TokenKind::As, simple_id)))
        .map(|(name, alias)| InterfaceItem { name, alias })
        .parse(input)
}

/// A schema's constants, each of which can be broken by itself.
fn constant_decl<'a>(start: Input<'a>, schema: &mut Schema) -> Input<'a> {
    if has_declarations(schema) {
        let message =
            "a schema can have only one `CONSTANT` block, which must come before its declarations";
        start.report(
            start
                .error(codes::MISPLACED_CLAUSE, message)
                .with_help("move these constants to just after the imports"),
        );
    }
    warn_if_empty(start, TokenKind::EndConstant);
    let ends_block =
        |input: Input<'_>| input.kind() == TokenKind::EndConstant || starts_schema_item(input);
    let mut input = start.advance();
    while !ends_block(input) {
        input = match constant_body(input) {
            Ok((rest, constant)) => {
                schema.constants.push(constant);
                rest
            }
            Err(error) => {
                let at = report_mismatch(input, &error);
                let rest = skip_until(at, |next| {
                    ends_block(next)
                        || next.index() > at.index()
                            && next.previous().kind() == TokenKind::Semicolon
                });
                schema
                    .declarations
                    .extend(broken(DeclarationKind::Constant, input, input, rest));
                rest
            }
        };
    }
    or_next_item(input, end(TokenKind::EndConstant).parse(input))
}

pub(super) fn constant_body(start: Input<'_>) -> ParseResult<'_, Constant> {
    let (rest, (name, (ty, value))) = (simple_id, type_and_value).parse(start)?;
    Ok((
        rest,
        Constant {
            name,
            ty,
            value,
            span: start.span_to(rest),
        },
    ))
}
