//! Which tokens are operators and how tightly they bind, for both parsing and printing.

use crate::ast::{BinaryOperator, Expr, ExprKind, Literal};
use crate::lexer::TokenKind;

macro_rules! operator_tokens {
    ($($token:ident $operator:ident,)*) => {
        #[inline]
        pub(crate) fn binary_operator(token: TokenKind) -> Option<BinaryOperator> {
            match token {
                $(TokenKind::$token => Some(BinaryOperator::$operator),)*
                // `:=` never follows an expression, so it is read as the comparison it was meant to be.
                TokenKind::Assign => Some(BinaryOperator::InstanceEqual),
                _ => None,
            }
        }

        pub(crate) fn operator_token(operator: BinaryOperator) -> TokenKind {
            match operator {
                $(BinaryOperator::$operator => TokenKind::$token,)*
            }
        }
    };
}

operator_tokens! {
    Power Power, Star Multiply, Slash Divide, Div Div, Mod Mod, And And, Combine Combine,
    Plus Add, Minus Subtract, Or Or, Xor Xor, Equal Equal, NotEqual NotEqual, Less Less,
    LessOrEqual LessOrEqual, Greater Greater, GreaterOrEqual GreaterOrEqual,
    InstanceEqual InstanceEqual, InstanceNotEqual InstanceNotEqual, In In, Like Like,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Precedence {
    Relation,
    Sum,
    Product,
    Power,
    /// Anything without a binary operator at its top.
    Factor,
}

impl Precedence {
    pub fn of(operator: BinaryOperator) -> Self {
        use BinaryOperator::*;
        match operator {
            Power => Self::Power,
            Multiply | Divide | Div | Mod | And | Combine => Self::Product,
            Add | Subtract | Or | Xor => Self::Sum,
            Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual | InstanceEqual
            | InstanceNotEqual | In | Like => Self::Relation,
        }
    }

    pub fn tighter(self) -> Self {
        match self {
            Self::Relation => Self::Sum,
            Self::Sum => Self::Product,
            Self::Product => Self::Power,
            Self::Power | Self::Factor => Self::Factor,
        }
    }

    /// Whether `a op b op c` is allowed at this level.
    pub fn chains(self) -> bool {
        matches!(self, Self::Sum | Self::Product)
    }

    /// Whether the grammar lets `operand` follow a unary operator without parentheses.
    pub fn fits_after_unary(operand: &Expr) -> bool {
        match &operand.kind {
            // A program may have put the sign in the literal.
            ExprKind::Literal(Literal::Integer(value)) => return *value >= 0,
            ExprKind::Literal(Literal::Real(value)) => return !value.as_str().starts_with('-'),
            _ => {}
        }
        !matches!(
            operand.kind,
            ExprKind::Unary { .. }
                | ExprKind::Binary { .. }
                | ExprKind::Aggregate(_)
                | ExprKind::Interval(_)
                | ExprKind::Query(_)
        )
    }
}
