//! What the parser wanted at the furthest token it reached, and the message made from that.

use std::cell::Cell;

use super::input::Input;
use crate::lexer::TokenKind;
use crate::{Diagnostic, codes};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Expected {
    Token(TokenKind),
    Declaration,
    Statement,
    Expression,
    Type,
}

impl Expected {
    #[inline]
    fn bit(self) -> usize {
        match self {
            Self::Declaration => 0,
            Self::Statement => 1,
            Self::Expression => 2,
            Self::Type => 3,
            Self::Token(kind) => 4 + kind as usize,
        }
    }

    fn describe(self) -> String {
        match self {
            Self::Token(kind) if kind.is_keyword() || kind.is_symbol() => {
                format!("`{}`", kind.text())
            }
            Self::Token(kind) => kind.text().into(),
            Self::Declaration => "a declaration".into(),
            Self::Statement => "a statement".into(),
            Self::Expression => "an expression".into(),
            Self::Type => "a type".into(),
        }
    }

    /// The keywords that can start it.
    fn keywords(&self) -> &[TokenKind] {
        use TokenKind::*;
        match self {
            Self::Token(kind) => std::slice::from_ref(kind),
            Self::Declaration => &[
                Entity,
                Type,
                Function,
                Procedure,
                Rule,
                SubtypeConstraint,
                Use,
                Reference,
                Constant,
            ],
            Self::Statement | Self::Expression | Self::Type => &[],
        }
    }
}

#[derive(Default)]
pub(super) struct Furthest {
    index: Cell<usize>,
    expected: [Cell<u64>; 3],
}

impl Furthest {
    #[inline]
    pub fn index(&self) -> usize {
        self.index.get()
    }

    #[inline]
    pub fn reset(&self, index: usize) {
        self.index.set(index);
        self.expected[0].set(0);
        self.expected[1].set(0);
        self.expected[2].set(0);
    }

    #[inline]
    pub fn note(&self, index: usize, what: Expected) {
        let furthest = self.index.get();
        if index > furthest {
            self.reset(index);
        }
        if index >= furthest {
            let bit = what.bit();
            let word = &self.expected[bit / 64];
            word.set(word.get() | 1 << (bit % 64));
        }
    }

    pub fn expected(&self) -> Vec<Expected> {
        let phrases = [
            Expected::Declaration,
            Expected::Statement,
            Expected::Expression,
            Expected::Type,
        ];
        let all = phrases
            .into_iter()
            .chain(TokenKind::ALL.iter().copied().map(Expected::Token));
        all.filter(|what| self.expected[what.bit() / 64].get() >> (what.bit() % 64) & 1 == 1)
            .collect()
    }
}

/// The error for a mismatch at `at`, the furthest token.
pub(super) fn syntax_error(at: Input<'_>) -> Diagnostic {
    let expected = at.state.furthest.expected();
    let mut choices: Vec<_> = expected.iter().map(|what| what.describe()).collect();
    let last = choices.pop().unwrap_or_default();
    let wanted = if choices.is_empty() {
        last
    } else {
        format!("{} or {last}", choices.join(", "))
    };
    let found = match at.kind() {
        kind @ (TokenKind::EndOfFile
        | TokenKind::StringLiteral
        | TokenKind::EncodedStringLiteral) => kind.text().to_owned(),
        _ => format!("`{}`", at.text().chars().take(80).collect::<String>()),
    };
    let error = at.error(codes::SYNTAX, format!("expected {wanted}, found {found}"));

    // A misspelt keyword passes for a name, so the mismatch may come one token late.
    let wanted_keywords = expected.iter().flat_map(Expected::keywords);
    let misspelt = similar_keyword(at, wanted_keywords).map(|keyword| (at, keyword));
    let misspelt = misspelt.or_else(|| {
        Some((
            at.previous(),
            similar_keyword(at.previous(), TokenKind::KEYWORDS)?,
        ))
    });
    let wants = |kind| expected.contains(&Expected::Token(kind));
    match misspelt {
        Some((word, keyword)) => error.with_suggestion(
            "a keyword has a similar spelling",
            word.token().span,
            keyword.text(),
        ),
        None if at.kind() == TokenKind::Equal && wants(TokenKind::Assign) => {
            error.with_suggestion("assign with `:=`", at.token().span, ":=")
        }
        None if at.kind().is_keyword()
            && wants(TokenKind::Name)
            && !at.kind().is_end()
            && matches!(
                at.kind_after(1),
                TokenKind::Colon
                    | TokenKind::Comma
                    | TokenKind::Semicolon
                    | TokenKind::Equal
                    | TokenKind::CloseParen
            ) =>
        {
            error.with_help(format!(
                "`{}` is a reserved word, so it cannot be a name",
                at.kind().text()
            ))
        }
        None => error,
    }
}

fn similar_keyword<'k>(
    word: Input<'_>,
    keywords: impl IntoIterator<Item = &'k TokenKind>,
) -> Option<TokenKind> {
    if word.kind() != TokenKind::Name || !(4..=24).contains(&word.text().len()) {
        return None;
    }
    let spelling = word.text().to_ascii_uppercase();
    let allowed = if spelling.len() >= 9 { 2 } else { 1 };
    keywords
        .into_iter()
        .filter(|kind| kind.is_keyword() && kind.text().len().abs_diff(spelling.len()) <= allowed)
        .map(|&kind| (strsim::osa_distance(&spelling, kind.text()), kind))
        .filter(|&(distance, _)| distance <= allowed)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, kind)| kind)
}
