//! Going on after a syntax error: at the next member, or else at the next declaration.

use std::collections::HashMap;

use nom::Err;

use super::expected::{Expected, syntax_error};
use super::input::{Input, Mismatch, ParseResult};
use super::terminal::identifier;
use crate::ast::{BrokenDeclaration, Declaration, DeclarationKind};
use crate::lexer::{Token, TokenKind};

/// Reports the mismatch at the furthest token, unless it follows from an earlier error, and
/// returns the input there.
pub(super) fn report_mismatch<'a>(start: Input<'a>, error: &Err<Mismatch>) -> Input<'a> {
    let state = start.state;
    let at = start.at(state.furthest.index().max(start.index()));
    let is_cascade = at.kind() == TokenKind::Invalid || state.resumed_at.get() == Some(at.index());
    if matches!(error, Err::Error(_)) && !is_cascade {
        at.report(syntax_error(at));
    }
    at
}

/// Makes `input` the place where parsing goes on.
pub(super) fn resume(input: Input<'_>) -> Input<'_> {
    input.state.furthest.reset(input.index());
    input.state.resumed_at.set(Some(input.index()));
    input
}

/// Any number of `member`s, each ending in a semicolon.
///
/// One that goes wrong after its first token is reported and skipped, and marks the declaration as
/// damaged. After that, what `stray` accepts is skipped in silence: when a clause's keyword is
/// missing, its members are not errors of their own.
pub(super) fn members_or_strays<'a, T>(
    mut input: Input<'a>,
    member: fn(Input<'a>) -> ParseResult<'a, T>,
    stray: fn(Input<'a>) -> bool,
) -> ParseResult<'a, Vec<T>> {
    let mut found = Vec::new();
    loop {
        // This keyword would pass for a name.
        if matches!(input.kind(), TokenKind::SubtypeConstraint) && starts_schema_item(input) {
            return Ok((input, found));
        }
        match member(input) {
            Ok((rest, value)) => {
                // Half of all clauses have one member, for which a growing vector would reserve four.
                if found.is_empty() {
                    found.reserve_exact(1);
                }
                found.push(value);
                input = rest;
            }
            Err(Err::Error(_))
                if input.state.furthest.index() <= input.index() && !is_keyword_as_name(input) =>
            {
                return Ok((input, found));
            }
            Err(error @ Err::Error(_)) if input.state.recovers => {
                let was_damaged = input.state.damaged.replace(true);
                let reported = input.state.diagnostics.borrow().len();
                let at = report_mismatch(input, &error);
                if stray(input) {
                    let mut diagnostics = input.state.diagnostics.borrow_mut();
                    if was_damaged {
                        diagnostics.truncate(reported);
                    } else if let Some(error) = diagnostics.get_mut(reported) {
                        error.help = Some(
                            "this looks like part of a later clause: is the \
                            keyword `DERIVE`, `INVERSE`, `UNIQUE` or `WHERE` missing?"
                                .into(),
                        );
                    }
                }
                input = resume(member_end(input, at).ok_or(Err::Failure(Mismatch))?);
            }
            Err(failure) => return Err(failure),
        }
    }
}

fn is_keyword_as_name(input: Input<'_>) -> bool {
    let kind = input.kind();
    input.kind_after(1) == TokenKind::Colon
        && kind.is_keyword()
        && !kind.is_end()
        && kind != TokenKind::Otherwise
}

pub(super) fn members<'a, T>(
    input: Input<'a>,
    member: fn(Input<'a>) -> ParseResult<'a, T>,
) -> ParseResult<'a, Vec<T>> {
    members_or_strays(input, member, |_| false)
}

/// What `members` gave, which must not be nothing unless errors took it all.
pub(super) fn at_least_one<'a, T>(
    start: Input<'a>,
    outcome: ParseResult<'a, Vec<T>>,
) -> ParseResult<'a, Vec<T>> {
    match outcome {
        Ok((rest, _)) if rest.index() == start.index() => Err(Err::Error(Mismatch)),
        other => other,
    }
}

/// Just past the semicolon of the member at `start`, unless blocks make that unsafe to guess.
fn member_end<'a>(start: Input<'a>, failure: Input<'a>) -> Option<Input<'a>> {
    use TokenKind::*;
    let mut input = start;
    loop {
        match input.kind() {
            Semicolon if input.index() >= failure.index() => return Some(input.advance()),
            Alias | Begin | Case | If | Then | Else | Repeat | Derive | Inverse | Where | Local => {
                return None;
            }
            kind if kind.is_end() || starts_schema_item(input) => return None,
            _ => input = input.advance(),
        }
    }
}

/// Parses the declaration at `start`, whose first keyword has been seen. If it has an error, only
/// its name is kept.
pub(super) fn declaration_or_broken<'a>(
    start: Input<'a>,
    parser: fn(Input<'a>) -> ParseResult<'a, Declaration>,
) -> (Input<'a>, Option<Declaration>) {
    let state = start.state;
    let outer_damage = state.damaged.replace(false);
    let outcome = start.nested(parser);
    let damaged = state.damaged.replace(outer_damage);
    let rest = match outcome {
        Ok((rest, declaration)) if !damaged => return (rest, Some(declaration)),
        Ok((rest, _)) => rest,
        Err(error) => declaration_end(start, report_mismatch(start, &error)),
    };
    (
        rest,
        declared_kind(start.kind()).and_then(|kind| broken(kind, start, start.advance(), rest)),
    )
}

/// Reports and skips what starts no declaration. If it ends like one, its keyword was misspelt.
pub(super) fn skip_junk(start: Input<'_>) -> (Input<'_>, Option<Declaration>) {
    let _ = start.expected::<()>(Expected::Declaration);
    report_mismatch(start, &Err::Error(Mismatch));
    let rest = declaration_end(start, start);
    let last_keyword = if rest.previous().kind() == TokenKind::Semicolon {
        rest.previous().previous()
    } else {
        rest.previous()
    };
    let name = if start.kind_after(1).is_name() {
        start.advance()
    } else {
        start
    };
    (
        rest,
        ended_kind(last_keyword.kind()).and_then(|kind| broken(kind, start, name, rest)),
    )
}

pub(super) fn broken(
    kind: DeclarationKind,
    start: Input<'_>,
    name: Input<'_>,
    rest: Input<'_>,
) -> Option<Declaration> {
    let broken = || BrokenDeclaration {
        kind,
        name: identifier(name),
        span: start.span_to(rest),
    };
    name.kind().is_name().then(|| Declaration::Broken(broken()))
}

/// Where to go on when the declaration at `start` went wrong at `failure`.
pub(super) fn declaration_end<'a>(start: Input<'a>, failure: Input<'a>) -> Input<'a> {
    let mut input = match algorithm_end(start) {
        Some(end) if end >= failure.index() => start.at(end),
        _ => start.at(failure.index().max(start.index() + 1)),
    };
    while !starts_schema_item(input) {
        let is_last = ended_kind(input.kind()).is_some();
        input = input.advance();
        if is_last {
            input = input.accept(TokenKind::Semicolon).0;
            break;
        }
    }
    resume(input)
}

/// The index of the keyword that ends the algorithm at `start`.
pub(super) fn algorithm_end(start: Input<'_>) -> Option<usize> {
    let ends = start
        .state
        .algorithm_ends
        .get_or_init(|| algorithm_ends(start.state.tokens));
    ends.get(&start.index()).copied()
}

/// Pairs each algorithm with its end, so that the declarations inside it can be skipped too.
fn algorithm_ends(tokens: &[Token]) -> HashMap<usize, usize> {
    let mut ends = HashMap::new();
    let mut open = Vec::new();
    for (index, pair) in tokens.windows(2).enumerate() {
        match pair[0].kind {
            TokenKind::Function | TokenKind::Procedure | TokenKind::Rule
                if pair[1].kind.is_name() =>
            {
                open.push(index)
            }
            TokenKind::EndFunction | TokenKind::EndProcedure | TokenKind::EndRule => {
                ends.extend(open.pop().map(|start| (start, index)))
            }
            TokenKind::EndSchema => open.clear(),
            _ => {}
        }
    }
    ends
}

/// Whether this is surely the start of something in a schema, or the schema's end.
pub(super) fn starts_schema_item(input: Input<'_>) -> bool {
    use TokenKind::*;
    let named = input.kind_after(1).is_name()
        && (input.previous().kind() == Semicolon || input.starts_line());
    match input.kind() {
        EndSchema | EndOfFile => true,
        Use | Reference => input.kind_after(1) == From,
        SubtypeConstraint => named && input.kind_after(2) == For,
        Schema | Entity | Type | Function | Procedure | Rule | Constant => named,
        _ => false,
    }
}

const DELIMITERS: [(DeclarationKind, TokenKind, TokenKind); 7] = [
    (
        DeclarationKind::Entity,
        TokenKind::Entity,
        TokenKind::EndEntity,
    ),
    (DeclarationKind::Type, TokenKind::Type, TokenKind::EndType),
    (
        DeclarationKind::SubtypeConstraint,
        TokenKind::SubtypeConstraint,
        TokenKind::EndSubtypeConstraint,
    ),
    (
        DeclarationKind::Function,
        TokenKind::Function,
        TokenKind::EndFunction,
    ),
    (
        DeclarationKind::Procedure,
        TokenKind::Procedure,
        TokenKind::EndProcedure,
    ),
    (DeclarationKind::Rule, TokenKind::Rule, TokenKind::EndRule),
    (
        DeclarationKind::Constant,
        TokenKind::Constant,
        TokenKind::EndConstant,
    ),
];

fn declared_kind(keyword: TokenKind) -> Option<DeclarationKind> {
    DELIMITERS
        .iter()
        .find(|(_, first, _)| *first == keyword)
        .map(|(kind, ..)| *kind)
}

fn ended_kind(keyword: TokenKind) -> Option<DeclarationKind> {
    DELIMITERS
        .iter()
        .find(|(.., last)| *last == keyword)
        .map(|(kind, ..)| *kind)
}
