//! Guessing what a half-written declaration will be, so that an editor still knows its names.
//!
//! At the first mismatch, tokens are put in to close what is open, and a few may be dropped. The
//! smallest such change that lets the parser go on is kept, and the search repeats. In
//!
//! ```text
//! WR1: SIZEOF(QUERY(p <* parts | p.
//! END_ENTITY;
//! ```
//!
//! the parser stops at `END_ENTITY`. It asks for a name, then `)`, `)` and `;`, and with those four
//! it reaches the end. A token that is put in has an empty span, so no position changes.

use super::algorithm::rule_decl;
use super::expected::Expected;
use super::input::{Input, State};
use super::schema::declaration;
use super::{Parsed, parse_keeping_tokens};
use crate::ast::Declaration;
use crate::lexer::{Token, TokenKind};
use crate::{Limits, SourceFile, Span};

const MOST_INSERTED: usize = 16;
const MOST_DROPPED: usize = 3;
/// A change counts as right once the parser has accepted this many tokens after it.
const ENOUGH_PROGRESS: usize = 4;
/// The tokens that may be parsed again for one file, which takes about 50 ms.
const BUDGET: usize = 2_000_000;

/// What closes a construct or leads to its end. The first that the parser expects is put in.
const CLOSERS: [TokenKind; 14] = {
    use TokenKind::*;
    [
        CloseParen,
        CloseBracket,
        CloseBrace,
        Then,
        Of,
        Bar,
        DrawnFrom,
        Semicolon,
        Assign,
        Colon,
        For,
        To,
        Equal,
        Less,
    ]
};

/// Parses a file, and puts a guess in place of each declaration that has a syntax error.
///
/// The diagnostics are those of the text as it is. A name that the guess adds is empty.
pub fn parse_mending(file: &SourceFile, limits: Limits) -> Parsed {
    let (mut parsed, tokens) = parse_keeping_tokens(file, limits);
    let mut mender = Mender {
        file,
        limits,
        budget: BUDGET,
    };
    let declarations = parsed.schemas.iter_mut();
    for declaration in declarations.flat_map(|it| &mut it.declarations) {
        if let Declaration::Broken(broken) = declaration {
            let from = |offset| tokens.partition_point(|it| it.span.start < offset);
            let mut own = tokens[from(broken.span.start)..from(broken.span.end)].to_vec();
            own.push(inserted(TokenKind::EndOfFile, broken.span.end));
            if let Some(mended) = mender.mend(own) {
                *declaration = mended;
            }
        }
    }
    parsed
}

fn inserted(kind: TokenKind, offset: u32) -> Token {
    Token {
        kind,
        repaired: false,
        built_in: 0,
        span: Span::new(offset, offset),
    }
}

struct Mender<'a> {
    file: &'a SourceFile,
    limits: Limits,
    budget: usize,
}

enum Attempt {
    Complete(Box<Declaration>),
    /// The index of the token that does not fit, and what would.
    Stopped(usize, Vec<Expected>),
}

impl Mender<'_> {
    /// Each round gets past at least one more of the original tokens, or gives up.
    fn mend(&mut self, mut tokens: Vec<Token>) -> Option<Declaration> {
        loop {
            match self.attempt(&tokens)? {
                Attempt::Complete(declaration) => return Some(*declaration),
                Attempt::Stopped(at, expected) => {
                    let changed = self.end_of_line_before(&tokens, at);
                    tokens = changed.or_else(|| self.change(&tokens, at, expected))?;
                }
            }
        }
    }

    fn attempt(&mut self, tokens: &[Token]) -> Option<Attempt> {
        self.budget = self.budget.checked_sub(tokens.len())?;
        let mut state = State::new(self.file, tokens, self.limits);
        state.recovers = false;
        let start = Input::new(&state);
        let parser = match start.kind() {
            TokenKind::Rule => rule_decl,
            _ => declaration(start)?,
        };
        Some(match start.nested(parser) {
            Ok((rest, it)) if rest.kind() == TokenKind::EndOfFile => Attempt::Complete(it.into()),
            Ok((rest, _)) => Attempt::Stopped(rest.index(), Vec::new()),
            Err(_) => Attempt::Stopped(state.furthest.index(), state.furthest.expected()),
        })
    }

    /// After an unfinished line such as `size :`, the first name of the next line is taken for the
    /// type, and the mismatch shows one token late. This finishes the line instead, if that helps.
    fn end_of_line_before(&mut self, tokens: &[Token], at: usize) -> Option<Vec<Token>> {
        let (before, after) = tokens.split_at_checked(at.checked_sub(1)?)?;
        let (last, next) = (before.last()?, after.first()?);
        let gap = self.file.slice(Span::new(last.span.end, next.span.start));
        if last.kind == TokenKind::Semicolon || !gap.contains(['\n', '\r']) {
            return None;
        }
        let end = [*after.last()?];
        let Attempt::Stopped(_, expected) = self.attempt(&[before, &end].concat())? else {
            return None;
        };
        let closers = self.closers(before, &end, expected)?;
        let line = closers
            .split_inclusive(|it| it.kind == TokenKind::Semicolon)
            .next()?;
        let changed = [before, line, after].concat();
        match self.attempt(&changed)? {
            Attempt::Stopped(stop, _) if stop < at + line.len() + ENOUGH_PROGRESS => None,
            _ => Some(changed),
        }
    }

    /// The tokens with the best change at the index `at`.
    fn change(
        &mut self,
        tokens: &[Token],
        at: usize,
        expected: Vec<Expected>,
    ) -> Option<Vec<Token>> {
        let (before, after) = tokens.split_at_checked(at)?;
        let closers = self.closers(before, after, expected)?;
        let droppable = MOST_DROPPED.min(after.len().checked_sub(1)?);
        let mut best = None;
        for size in 1..=closers.len() + droppable {
            for dropped in size.saturating_sub(closers.len())..=droppable.min(size) {
                let added = &closers[..size - dropped];
                let changed = [before, added, &after[dropped..]].concat();
                let progress = match self.attempt(&changed)? {
                    Attempt::Complete(_) => return Some(changed),
                    Attempt::Stopped(stop, _) => stop.saturating_sub(at + added.len()),
                };
                if progress >= ENOUGH_PROGRESS {
                    return Some(changed);
                }
                if progress + dropped > 0 && best.as_ref().is_none_or(|it: &(_, _)| progress > it.0)
                {
                    best = Some((progress, changed));
                }
            }
        }
        Some(best?.1)
    }

    /// The tokens that close one open construct after another, until the next token fits.
    fn closers(
        &mut self,
        before: &[Token],
        after: &[Token],
        mut expected: Vec<Expected>,
    ) -> Option<Vec<Token>> {
        let offset = before.last()?.span.end;
        let mut closers = Vec::new();
        while let Some(kind) = closer(&expected).filter(|_| closers.len() < MOST_INSERTED) {
            closers.push(inserted(kind, offset));
            match self.attempt(&[before, &closers, after].concat())? {
                Attempt::Stopped(at, next) if at == before.len() + closers.len() => expected = next,
                _ => break,
            }
        }
        Some(closers)
    }
}

fn closer(expected: &[Expected]) -> Option<TokenKind> {
    let ends = TokenKind::KEYWORDS.iter().copied().filter(|it| it.is_end());
    let mut closers = ends.chain(CLOSERS).chain([TokenKind::Name]);
    let exact = closers.find(|&it| expected.contains(&Expected::Token(it)));
    exact.or_else(|| {
        expected.iter().find_map(|it| match it {
            Expected::Expression => Some(TokenKind::Question),
            Expected::Type => Some(TokenKind::Name),
            Expected::Statement => Some(TokenKind::Semicolon),
            // These open more than they close, so they come only where nothing else fits.
            Expected::Token(kind @ (TokenKind::Dot | TokenKind::OpenParen)) => Some(*kind),
            Expected::Token(_) | Expected::Declaration => None,
        })
    })
}
