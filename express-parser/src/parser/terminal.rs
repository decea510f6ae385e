//! Names, lists and semicolons, which every production uses.

use nom::Parser;
use nom::multi::separated_list1;
use nom::sequence::delimited;

use super::expected::Expected;
use super::input::{Input, Mismatch, ParseResult};
use super::recovery::starts_schema_item;
use crate::ast::Ident;
use crate::lexer::{TokenKind, latin_spelling};
use crate::{Diagnostic, Severity, Span, codes};

/// The next token as a name.
#[inline]
pub(super) fn identifier(input: Input<'_>) -> Ident {
    let token = input.token();
    let text = if token.repaired {
        latin_spelling(input.text()).into()
    } else {
        input.text().into()
    };
    Ident {
        text,
        span: token.span,
    }
}

/// A name that refers to something: any of the grammar's `_ref` productions.
#[inline]
pub(super) fn name_ref(input: Input<'_>) -> ParseResult<'_, Ident> {
    if input.kind().is_name() {
        Ok((input.advance(), identifier(input)))
    } else {
        input.expected(Expected::Token(TokenKind::Name))
    }
}

/// A name being declared: any of the grammar's `_id` productions.
pub(super) fn simple_id(input: Input<'_>) -> ParseResult<'_, Ident> {
    if matches!(
        input.kind(),
        TokenKind::BuiltInFunction | TokenKind::BuiltInProcedure
    ) {
        // Only a call is ambiguous, and real schemas have attributes named `length` or `value`.
        let is_algorithm = matches!(
            input.previous().kind(),
            TokenKind::Function | TokenKind::Procedure
        );
        let severity = if is_algorithm {
            Severity::Error
        } else {
            Severity::Warning
        };
        let message = format!("`{}` is reserved for {}", input.text(), input.kind().text());
        let diagnostic = Diagnostic::new(
            severity,
            codes::RESERVED_WORD,
            message,
            input.state.file,
            input.token().span,
        );
        input.report(diagnostic.with_help("choose another name"));
    }
    name_ref(input)
}

/// `item { ',' item }`
pub(super) fn list<'a, P>(
    item: P,
) -> impl Parser<Input<'a>, Output = Vec<P::Output>, Error = Mismatch>
where
    P: Parser<Input<'a>, Error = Mismatch>,
{
    separated_list1(TokenKind::Comma, item)
}

/// `'(' inner ')'`
pub(super) fn parenthesized<'a, P>(
    inner: P,
) -> impl Parser<Input<'a>, Output = P::Output, Error = Mismatch>
where
    P: Parser<Input<'a>, Error = Mismatch>,
{
    delimited(TokenKind::OpenParen, inner, TokenKind::CloseParen)
}

/// `[ rule_label_id ':' ]`
pub(super) fn rule_label(input: Input<'_>) -> ParseResult<'_, Option<Ident>> {
    if !input.kind().is_name() {
        return Ok((input, None));
    }
    match input.kind_after(1) {
        TokenKind::Colon => {}
        TokenKind::Assign if is_customary_label(input.text()) => {
            let error = input.advance().error(
                codes::ASSIGNMENT_IN_EXPRESSION,
                "a rule's label must be followed by `:`, not `:=`",
            );
            input.report(error.with_suggestion(
                "remove the `=`",
                input.advance().token().span,
                ":",
            ));
        }
        _ => return Ok((input, None)),
    }
    Ok((input.advance().advance(), Some(identifier(input))))
}

fn is_customary_label(name: &str) -> bool {
    let letters = name.trim_end_matches(|c: char| c.is_ascii_digit());
    letters.len() < name.len()
        && (letters.eq_ignore_ascii_case("WR") || letters.eq_ignore_ascii_case("UR"))
}

/// `';'`, supplied with an error where it is plainly all that is wrong.
#[inline]
pub(super) fn semicolon(input: Input<'_>) -> ParseResult<'_, ()> {
    match input.accept(TokenKind::Semicolon) {
        (rest, true) => Ok((rest, ())),
        (_, false) if input.state.recovers => missing_semicolon(input),
        (_, false) => Err(nom::Err::Error(Mismatch)),
    }
}

#[cold]
fn missing_semicolon(input: Input<'_>) -> ParseResult<'_, ()> {
    let failed_later = input.state.furthest.index() > input.index();
    let last = input.previous();
    if !failed_later
        && input.kind() == TokenKind::Colon
        && (last.kind().is_end() || starts_after_semicolon(input.advance()))
    {
        let error = input.error(codes::MISSING_SEMICOLON, "expected `;`, found `:`");
        input.report(error.with_suggestion("write a semicolon", input.token().span, ";"));
        return Ok((input.advance(), ()));
    }
    if !failed_later && starts_after_semicolon(input) {
        let end = Span::new(last.token().span.end, last.token().span.end);
        let error = Diagnostic::error(
            codes::MISSING_SEMICOLON,
            "expected `;`",
            input.state.file,
            end,
        );
        input.report(error.with_suggestion("add it", end, ";"));
        return Ok((input, ()));
    }
    Err(nom::Err::Error(Mismatch))
}

fn starts_after_semicolon(input: Input<'_>) -> bool {
    use TokenKind::*;
    match input.kind() {
        Derive | Inverse | Where | Local | Else | Otherwise | Return | If | Repeat | Case => {
            input.starts_line()
        }
        Unique => input.starts_line() && input.previous().kind() != Of,
        kind if kind.is_end() || starts_schema_item(input) => true,
        kind => {
            kind.is_name() && input.starts_line() && matches!(input.kind_after(1), Colon | Assign)
        }
    }
}

/// A closing keyword and its semicolon.
pub(super) fn end<'a>(keyword: TokenKind) -> impl Parser<Input<'a>, Output = (), Error = Mismatch> {
    move |input: Input<'a>| semicolon(input.require(keyword)?)
}
