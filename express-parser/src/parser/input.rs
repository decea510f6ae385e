//! The token stream that `nom` runs over, and the state shared by one parse.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::HashMap;
use std::iter::{Copied, Enumerate};
use std::slice::Iter;

use nom::error::{ErrorKind, ParseError};
use nom::{Err, IResult, Mode, Needed, OutputMode, PResult, Parser};

use super::expected::{Expected, Furthest};
use crate::lexer::{Token, TokenKind};
use crate::{Diagnostic, Limits, SourceFile, Span, codes, stack};

/// `Err::Error` is a mismatch, described by [`State::furthest`]. `Err::Failure` abandons the
/// declaration over something that has been reported.
pub(super) type ParseResult<'a, T> = IResult<Input<'a>, T, Mismatch>;

#[derive(Debug)]
pub(super) struct Mismatch;

pub(super) struct State<'a> {
    pub file: &'a SourceFile,
    pub text: &'a str,
    pub tokens: &'a [Token],
    pub limits: Limits,
    pub furthest: Furthest,
    pub diagnostics: RefCell<Vec<Diagnostic>>,
    depth: Cell<usize>,
    /// The most operators and qualifiers stacked up so far in the operand being parsed.
    pub chain: Cell<usize>,
    /// Whether parsing goes on inside a declaration after an error.
    pub recovers: bool,
    /// Whether a member of the current declaration was dropped.
    pub damaged: Cell<bool>,
    /// The token at which parsing last went on after an error.
    pub resumed_at: Cell<Option<usize>>,
    /// The index of each algorithm's last keyword by that of its first; built at the first error.
    pub algorithm_ends: OnceCell<HashMap<usize, usize>>,
    limit_reported: Cell<bool>,
}

impl<'a> State<'a> {
    pub fn new(file: &'a SourceFile, tokens: &'a [Token], limits: Limits) -> Self {
        Self {
            file,
            text: file.text(),
            tokens,
            limits,
            furthest: Furthest::default(),
            diagnostics: RefCell::default(),
            depth: Cell::default(),
            chain: Cell::default(),
            recovers: true,
            damaged: Cell::default(),
            resumed_at: Cell::default(),
            algorithm_ends: OnceCell::new(),
            limit_reported: Cell::default(),
        }
    }
}

/// The tokens from `index` up to `end`. No parser moves past [`TokenKind::EndOfFile`].
#[derive(Clone, Copy)]
pub(super) struct Input<'a> {
    pub state: &'a State<'a>,
    index: u32,
    end: u32,
}

impl<'a> Input<'a> {
    pub fn new(state: &'a State<'a>) -> Self {
        Self {
            state,
            index: 0,
            end: state.tokens.len() as u32,
        }
    }

    #[inline]
    pub fn index(self) -> usize {
        self.index as usize
    }

    #[inline]
    pub fn token(self) -> &'a Token {
        &self.state.tokens[self.index as usize]
    }

    #[inline]
    pub fn kind(self) -> TokenKind {
        self.state.tokens[self.index as usize].kind
    }

    pub fn kind_after(self, count: usize) -> TokenKind {
        self.state
            .tokens
            .get(self.index() + count)
            .map_or(TokenKind::EndOfFile, |token| token.kind)
    }

    #[inline]
    pub fn text(self) -> &'a str {
        &self.state.text[self.token().span.range()]
    }

    #[inline]
    pub fn advance(self) -> Self {
        Self {
            index: self.index + 1,
            ..self
        }
    }

    pub fn at(self, index: usize) -> Self {
        Self {
            index: index as u32,
            ..self
        }
    }

    /// The token before this one, or this one at the start of the file.
    pub fn previous(self) -> Self {
        self.at(self.index().saturating_sub(1))
    }

    /// The span of the tokens from here up to `rest`.
    #[inline]
    pub fn span_to(self, rest: Self) -> Span {
        let tokens = self.state.tokens;
        Span {
            start: tokens[self.index as usize].span.start,
            end: tokens[rest.index as usize - 1].span.end,
        }
    }

    pub fn starts_line(self) -> bool {
        let gap = Span::new(self.previous().token().span.end, self.token().span.start);
        self.index == 0 || self.state.file.slice(gap).contains(['\n', '\r'])
    }

    /// Fails, noting what would have fitted here.
    #[inline]
    pub fn expected<T>(self, what: Expected) -> ParseResult<'a, T> {
        self.state.furthest.note(self.index(), what);
        Err(Err::Error(Mismatch))
    }

    /// Moves past the next token if it is a `kind`.
    #[inline]
    pub fn accept(self, kind: TokenKind) -> (Self, bool) {
        if self.kind() as u8 == kind as u8 {
            return (self.advance(), true);
        }
        self.state
            .furthest
            .note(self.index(), Expected::Token(kind));
        (self, false)
    }

    /// Moves past the next token, which must be a `kind`.
    #[inline]
    pub fn require(self, kind: TokenKind) -> Result<Self, Err<Mismatch>> {
        match self.accept(kind) {
            (rest, true) => Ok(rest),
            (_, false) => Err(Err::Error(Mismatch)),
        }
    }

    pub fn report(self, diagnostic: Diagnostic) {
        self.state.diagnostics.borrow_mut().push(diagnostic);
    }

    /// An error at the next token.
    pub fn error(self, code: &'static str, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(code, message, self.state.file, self.token().span)
    }

    /// Warns, at the next token, of something that is accepted beyond the grammar.
    pub fn warn_nonstandard(self, message: &str, help: &str) {
        self.report(
            Diagnostic::warning(
                codes::NONSTANDARD_SYNTAX,
                message,
                self.state.file,
                self.token().span,
            )
            .with_help(help),
        );
    }

    /// Runs `parser` one level deeper. Every cycle in the grammar passes through here.
    #[inline]
    pub fn nested<T>(self, parser: impl FnOnce(Self) -> ParseResult<'a, T>) -> ParseResult<'a, T> {
        let state = self.state;
        let depth = state.depth.get();
        if depth >= state.limits.max_nesting {
            return Err(self.over_limit(state.limits.nesting_error(state.file, self.token().span)));
        }
        state.depth.set(depth + 1);
        let outcome = stack::guarded(|| parser(self));
        state.depth.set(depth);
        outcome
    }

    /// Checks the length of a chain that the next token extends.
    #[inline]
    pub fn check_chain(self, length: usize) -> Result<(), Err<Mismatch>> {
        let state = self.state;
        if length > state.limits.max_chain {
            return Err(self.over_limit(state.limits.chain_error(state.file, self.token().span)));
        }
        Ok(())
    }

    /// Reports only the first: what is left of an oversized construct would go over again.
    fn over_limit(self, error: Diagnostic) -> Err<Mismatch> {
        if !self.state.limit_reported.replace(true) {
            self.report(error);
        }
        self.state.furthest.reset(self.index());
        Err::Failure(Mismatch)
    }

    fn tokens(self) -> &'a [Token] {
        &self.state.tokens[self.index as usize..self.end as usize]
    }
}

/// A kind of token is the parser of that token.
impl<'a> Parser<Input<'a>> for TokenKind {
    type Output = ();
    type Error = Mismatch;

    #[inline]
    fn process<M: OutputMode>(&mut self, input: Input<'a>) -> PResult<M, Input<'a>, (), Mismatch> {
        match input.accept(*self) {
            (rest, true) => Ok((rest, M::Output::bind(|| ()))),
            (_, false) => Err(Err::Error(M::Error::bind(|| Mismatch))),
        }
    }
}

impl<'a> ParseError<Input<'a>> for Mismatch {
    fn from_error_kind(_: Input<'a>, _: ErrorKind) -> Self {
        Self
    }

    fn append(_: Input<'a>, _: ErrorKind, other: Self) -> Self {
        other
    }
}

impl<'a> nom::Input for Input<'a> {
    type Item = Token;
    type Iter = Copied<Iter<'a, Token>>;
    type IterIndices = Enumerate<Self::Iter>;

    fn input_len(&self) -> usize {
        (self.end - self.index) as usize
    }

    fn take(&self, count: usize) -> Self {
        Self {
            end: self.index + count as u32,
            ..*self
        }
    }

    fn take_from(&self, count: usize) -> Self {
        self.at(self.index() + count)
    }

    fn take_split(&self, count: usize) -> (Self, Self) {
        (self.take_from(count), self.take(count))
    }

    fn position<P: Fn(Token) -> bool>(&self, predicate: P) -> Option<usize> {
        self.iter_elements().position(predicate)
    }

    fn iter_elements(&self) -> Self::Iter {
        self.tokens().iter().copied()
    }

    fn iter_indices(&self) -> Self::IterIndices {
        self.iter_elements().enumerate()
    }

    fn slice_index(&self, count: usize) -> Result<usize, Needed> {
        if count <= self.input_len() {
            Ok(count)
        } else {
            Err(Needed::new(count - self.input_len()))
        }
    }
}
