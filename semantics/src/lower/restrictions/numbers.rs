//! Numbers that must be integers: bounds, repetitions, indices and positions.

use express_parser::ast::{self, BuiltInProcedure};

use crate::diagnose::Code;
use crate::ir::{Builtin, Expr, Operator};
use crate::lower::Lowerer;
use crate::resolve::Classes;
use crate::*;

/// A place where a number must be an integer.
#[derive(Clone, Copy)]
pub(in crate::lower) enum Whole<'t> {
    Bound,
    Repetition,
    /// Into a value of this type.
    Index(&'t Type),
    Position(BuiltInProcedure),
}

impl Lowerer<'_, '_> {
    pub(in crate::lower) fn whole_number(&mut self, ast: &ast::Expr, place: Whole) -> Expr {
        let value = self.expr(ast);
        self.require(&value.ty, Classes::NUMBER, "a number", ast.span);
        let (code, clause, what, least, most) = match place {
            Whole::Bound => (
                Code::IllegalBound,
                "8.1 and 8.2",
                "a bound, width or precision",
                None,
                None,
            ),
            Whole::Repetition => (Code::IllegalValue, "12.9", "a repetition", Some(0), None),
            Whole::Position(BuiltInProcedure::Insert) => {
                (Code::IllegalArgument, "16.1", "a position", Some(0), None)
            }
            Whole::Position(_) => (Code::IllegalArgument, "16.2", "a position", Some(1), None),
            Whole::Index(base) => {
                let (clause, least, most) = self.indices_of(base);
                (Code::IllegalQualifier, clause, "an index", least, most)
            }
        };
        let fault = match (self.literal(&value.expr), least, most) {
            (Some(Expr::Integer(it)), Some(least), _) if it < least => {
                format!("cannot be less than {least} here")
            }
            (Some(Expr::Integer(it)), _, Some(most)) if it > most => {
                format!("cannot be more than {most} here")
            }
            _ if self.is_real(&value.expr, &value.ty) => {
                "must be an integer, and this is REAL".to_owned()
            }
            _ => return value.expr,
        };
        self.forbid(code, clause, ast.span, format!("{what} {fault}"));
        value.expr
    }

    /// The clause on indexing a type, with its lowest and highest index where those are fixed.
    fn indices_of(&self, ty: &Type) -> (&'static str, Option<i64>, Option<i64>) {
        match self.cx.program.underlying(ty) {
            Type::Binary(_) => ("12.3.1", Some(1), None),
            Type::String(_) => ("12.5.1", Some(1), None),
            Type::Aggregate(it) if it.kind == AggregateKind::Array => (
                "12.6.1",
                constant(&it.bounds.low),
                constant(&it.bounds.high),
            ),
            _ => ("12.6.1", None, None),
        }
    }

    /// Whether a number is declared REAL, or can be nothing else.
    pub(super) fn is_real(&self, expr: &Expr, ty: &Type) -> bool {
        match self.cx.program.underlying(ty) {
            Type::Real => true,
            Type::Number => self.is_never_integer(expr),
            _ => false,
        }
    }

    /// Whether the value itself is real. A variable that is declared REAL may hold an integer.
    pub(super) fn is_never_integer(&self, expr: &Expr) -> bool {
        use Builtin::*;
        let inner = |it| guarded(|| self.is_never_integer(it));
        match expr {
            Expr::Real(_) | Expr::Operator(Operator::Divide, _) => true,
            Expr::Constant(_) => matches!(self.plain_value(expr), Expr::Real(_)),
            Expr::Builtin(
                Acos | Asin | Atan | Cos | Exp | Log | Log2 | Log10 | Sin | Sqrt | Tan,
                _,
            ) => true,
            Expr::Builtin(Abs, operands) => operands.iter().any(inner),
            Expr::Negate(operand) => inner(operand),
            Expr::Operator(
                Operator::Add | Operator::Subtract | Operator::Multiply | Operator::Power,
                operands,
            ) => operands.iter().any(inner),
            _ => false,
        }
    }
}

pub(super) fn constant(bound: &Bound) -> Option<i64> {
    match bound {
        Bound::Constant(value) => Some(*value),
        _ => None,
    }
}
