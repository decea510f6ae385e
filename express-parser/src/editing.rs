//! What the language server needs beyond a parse. It can change in any release.

use crate::ast::{BuiltInFunction, BuiltInProcedure};
use crate::lexer::{TokenKind, lex};
pub use crate::parser::parse_mending;
use crate::{Limits, SourceFile, Span};

/// One token.
#[derive(Clone, Copy, Debug)]
pub struct Lexeme {
    /// What sort of token it is.
    pub kind: LexemeKind,
    /// Where it is.
    pub span: Span,
}

/// The sorts of token that an editor tells apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LexemeKind {
    /// A word that is not reserved.
    Name,
    /// A keyword, or the name of something built in.
    Reserved,
    /// A string between apostrophes.
    String,
    /// A symbol, another literal, or text that is no token.
    Other,
}

/// The tokens of a file, in order.
pub fn lexemes(file: &SourceFile, limits: Limits) -> Vec<Lexeme> {
    let tokens = lex(file, limits).tokens.into_iter();
    let lexemes = tokens.filter_map(|token| {
        let kind = match token.kind {
            TokenKind::EndOfFile => return None,
            TokenKind::Name => LexemeKind::Name,
            TokenKind::StringLiteral => LexemeKind::String,
            kind if kind.is_name() || kind.is_keyword() => LexemeKind::Reserved,
            _ => LexemeKind::Other,
        };
        let span = token.span;
        Some(Lexeme { kind, span })
    });
    lexemes.collect()
}

/// Every keyword and built-in name, in upper case.
pub fn reserved_words() -> impl Iterator<Item = &'static str> {
    (TokenKind::KEYWORDS.iter().map(|it| it.text()))
        .chain(BuiltInFunction::ALL.iter().map(|it| it.as_str()))
        .chain(BuiltInProcedure::ALL.iter().map(|it| it.as_str()))
}
