//! How tightly operators bind, for both parsing and printing.

use crate::ast::{BinaryOperator, Expr, ExprKind};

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
