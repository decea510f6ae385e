use nom::Parser;
use nom::combinator::opt;
use nom::sequence::{delimited, preceded};

use super::expected::Expected;
use super::expression::{
    actual_parameter_list, expression, qualified_general_ref, simple_expression,
};
use super::input::{Input, ParseResult};
use super::recovery::members;
use super::terminal::{end, identifier, list, parenthesized, semicolon, simple_id};
use crate::ast::{
    BuiltInProcedure, CaseAction, IncrementControl, Repeat, Statement, StatementKind,
};
use crate::lexer::TokenKind;

pub(super) fn stmt(start: Input<'_>) -> ParseResult<'_, Statement> {
    let parser: fn(Input<'_>) -> ParseResult<'_, StatementKind> = match start.kind() {
        TokenKind::Alias => alias_stmt,
        TokenKind::Begin => compound_stmt,
        TokenKind::Case => case_stmt,
        TokenKind::Escape => escape_stmt,
        TokenKind::If => if_stmt,
        TokenKind::Repeat => repeat_stmt,
        TokenKind::Return => return_stmt,
        TokenKind::Semicolon => null_stmt,
        TokenKind::Skip => skip_stmt,
        TokenKind::SelfValue => assignment_stmt,
        kind if !kind.is_name() => return start.expected(Expected::Statement),
        _ if matches!(
            start.kind_after(1),
            TokenKind::OpenParen | TokenKind::Semicolon
        ) =>
        {
            procedure_call_stmt
        }
        _ => assignment_stmt,
    };
    let (rest, kind) = start.nested(parser)?;
    Ok((rest, Statement::new(kind, start.span_to(rest))))
}

/// `stmt { stmt }`
pub(super) fn block(start: Input<'_>) -> ParseResult<'_, Vec<Statement>> {
    let (rest, statements) = members(start, stmt)?;
    if rest.index() == start.index() && (rest.kind().is_end() || rest.kind() == TokenKind::Else) {
        rest.warn_nonstandard(
            "at least one statement must come before this",
            "write `;` alone for a statement that does nothing",
        );
    }
    Ok((rest, statements))
}

fn alias_stmt(input: Input<'_>) -> ParseResult<'_, StatementKind> {
    (
        TokenKind::Alias,
        simple_id,
        TokenKind::For,
        qualified_general_ref,
        semicolon,
        block,
        end(TokenKind::EndAlias),
    )
        .map(|((), name, (), target, (), body, ())| StatementKind::Alias { name, target, body })
        .parse(input)
}

fn assignment_stmt(input: Input<'_>) -> ParseResult<'_, StatementKind> {
    (
        qualified_general_ref,
        TokenKind::Assign,
        expression,
        semicolon,
    )
        .map(|(target, (), value, ())| StatementKind::Assignment { target, value })
        .parse(input)
}

fn case_stmt(input: Input<'_>) -> ParseResult<'_, StatementKind> {
    let (input, selector) = delimited(TokenKind::Case, expression, TokenKind::Of).parse(input)?;
    let (input, actions) = members(input, case_action)?;
    let otherwise = preceded((TokenKind::Otherwise, TokenKind::Colon), stmt).map(Box::new);
    let (rest, (otherwise, ())) = (opt(otherwise), end(TokenKind::EndCase)).parse(input)?;
    Ok((
        rest,
        StatementKind::Case {
            selector,
            actions,
            otherwise,
        },
    ))
}

fn case_action(input: Input<'_>) -> ParseResult<'_, CaseAction> {
    (list(expression), TokenKind::Colon, stmt)
        .map(|(labels, (), statement)| CaseAction { labels, statement })
        .parse(input)
}

fn compound_stmt(input: Input<'_>) -> ParseResult<'_, StatementKind> {
    delimited(TokenKind::Begin, block, end(TokenKind::End))
        .map(StatementKind::Compound)
        .parse(input)
}

fn escape_stmt(input: Input<'_>) -> ParseResult<'_, StatementKind> {
    (TokenKind::Escape, semicolon)
        .map(|_| StatementKind::Escape)
        .parse(input)
}

fn if_stmt(input: Input<'_>) -> ParseResult<'_, StatementKind> {
    let (input, condition) = delimited(TokenKind::If, expression, TokenKind::Then).parse(input)?;
    let (rest, (then_branch, else_branch, ())) = (
        block,
        opt(preceded(TokenKind::Else, block)),
        end(TokenKind::EndIf),
    )
        .parse(input)?;
    Ok((
        rest,
        StatementKind::If {
            condition,
            then_branch,
            else_branch: else_branch.unwrap_or_default(),
        },
    ))
}

fn null_stmt(input: Input<'_>) -> ParseResult<'_, StatementKind> {
    TokenKind::Semicolon
        .map(|()| StatementKind::Null)
        .parse(input)
}

fn procedure_call_stmt(start: Input<'_>) -> ParseResult<'_, StatementKind> {
    let (rest, (arguments, ())) = (opt(actual_parameter_list), semicolon).parse(start.advance())?;
    let arguments = arguments.unwrap_or_default();
    let kind = match start.kind() {
        TokenKind::BuiltInProcedure => {
            let procedure = BuiltInProcedure::ALL[usize::from(start.token().built_in)];
            StatementKind::BuiltInCall {
                procedure,
                arguments,
            }
        }
        _ => StatementKind::Call {
            procedure: identifier(start),
            arguments,
        },
    };
    Ok((rest, kind))
}

fn repeat_stmt(input: Input<'_>) -> ParseResult<'_, StatementKind> {
    let repeat_control = (
        opt(increment_control),
        opt(preceded(TokenKind::While, expression)),
        opt(preceded(TokenKind::Until, expression)),
    );
    let (input, (increment, while_condition, until_condition)) =
        delimited(TokenKind::Repeat, repeat_control, semicolon).parse(input)?;
    let (rest, (body, ())) = (block, end(TokenKind::EndRepeat)).parse(input)?;
    Ok((
        rest,
        StatementKind::Repeat(Box::new(Repeat {
            increment,
            while_condition,
            until_condition,
            body,
        })),
    ))
}

fn increment_control(input: Input<'_>) -> ParseResult<'_, IncrementControl> {
    (
        simple_id,
        TokenKind::Assign,
        simple_expression,
        TokenKind::To,
        simple_expression,
        opt(preceded(TokenKind::By, simple_expression)),
    )
        .map(|(variable, (), from, (), to, step)| IncrementControl {
            variable,
            from,
            to,
            step,
        })
        .parse(input)
}

fn return_stmt(input: Input<'_>) -> ParseResult<'_, StatementKind> {
    delimited(TokenKind::Return, opt(parenthesized(expression)), semicolon)
        .map(StatementKind::Return)
        .parse(input)
}

fn skip_stmt(input: Input<'_>) -> ParseResult<'_, StatementKind> {
    (TokenKind::Skip, semicolon)
        .map(|_| StatementKind::Skip)
        .parse(input)
}
