//! String literals (7.5.4), and the patterns of LIKE (12.2.5).

use express_parser::ast::{self, Literal};

use crate::diagnose::Code;
use crate::ir::Expr;
use crate::lower::Lowerer;
use crate::*;

impl Lowerer<'_, '_> {
    pub(super) fn restrict_pattern(&self, ast: &ast::Expr, pattern: &Expr) {
        if let Expr::String(text) = self.plain_value(pattern)
            && text.bytes().rev().take_while(|&it| it == b'\\').count() % 2 == 1
        {
            let message =
                "this pattern ends in the escape character `\\`, with no character after it";
            self.forbid(Code::IllegalOperand, "12.2.5", ast.span, message);
        }
    }

    pub(in crate::lower) fn restrict_literal(&self, literal: &Literal, span: Span) {
        let is_control = |it: char| it.is_control() && !matches!(it, '\t' | '\n' | '\r');
        let (clause, message) = match literal {
            Literal::String(text)
                if text
                    .bytes()
                    .fold(true, |all, it| all & matches!(it, b' '..=b'~')) =>
            {
                return;
            }
            Literal::String(text) if text.contains('\n') => {
                ("7.5.4", "a string cannot continue on the next line")
            }
            Literal::String(text) | Literal::EncodedString(text) if text.contains(is_control) => {
                ("8.1.6", "a string cannot contain this control character")
            }
            // Where the encoding is a guess, the parser has warned.
            Literal::String(text)
                if !text.is_ascii() && self.cx.file(self.scope).guessed_encoding().is_none() =>
            {
                (
                    "7.1",
                    "only an encoded string can contain characters outside ASCII",
                )
            }
            Literal::EncodedString(text) if text.is_empty() => {
                ("7.5.4", "an encoded string cannot be empty")
            }
            _ => return,
        };
        self.forbid(Code::IllegalString, clause, span, message);
    }
}
