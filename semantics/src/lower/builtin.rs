//! Built-in functions.

use express_parser::ast::{self, BuiltInFunction as F};

use super::{Lowerer, Typed};
use crate::ir::{AggregateKind, Builtin, Expr};
use crate::resolve::{Classes, aggregate_of};
use crate::*;

/// What a parameter takes, and the words for that.
type Parameter = (Classes, &'static str);

const ANY: Parameter = (Classes::ANY, "a value");
const NUMBER: Parameter = (Classes::NUMBER, "a number");
const STRING: Parameter = (Classes::STRING, "a string");
const BINARY: Parameter = (Classes::BINARY, "a binary");
const AGGREGATE: Parameter = (Classes::AGGREGATE, "an aggregate");

fn signature(function: F) -> (Builtin, &'static [Parameter], Type) {
    let names = || aggregate_of(Some(AggregateKind::Set), Type::String(Width::ANY));
    match function {
        F::Abs => (Builtin::Abs, &[NUMBER], Type::Number),
        F::Acos => (Builtin::Acos, &[NUMBER], Type::Real),
        F::Asin => (Builtin::Asin, &[NUMBER], Type::Real),
        F::Atan => (Builtin::Atan, &[NUMBER, NUMBER], Type::Real),
        F::BLength => (Builtin::Blength, &[BINARY], Type::Integer),
        F::Cos => (Builtin::Cos, &[NUMBER], Type::Real),
        F::Exists => (Builtin::Exists, &[ANY], Type::Boolean),
        F::Exp => (Builtin::Exp, &[NUMBER], Type::Real),
        F::Format => (Builtin::Format, &[NUMBER, STRING], Type::String(Width::ANY)),
        F::HiBound => (Builtin::Hibound, &[AGGREGATE], Type::Integer),
        F::HiIndex => (Builtin::Hiindex, &[AGGREGATE], Type::Integer),
        F::Length => (Builtin::Length, &[STRING], Type::Integer),
        F::LoBound => (Builtin::Lobound, &[AGGREGATE], Type::Integer),
        F::LoIndex => (Builtin::Loindex, &[AGGREGATE], Type::Integer),
        F::Log => (Builtin::Log, &[NUMBER], Type::Real),
        F::Log2 => (Builtin::Log2, &[NUMBER], Type::Real),
        F::Log10 => (Builtin::Log10, &[NUMBER], Type::Real),
        F::Nvl => (Builtin::Nvl, &[ANY, ANY], Type::Generic),
        F::Odd => (Builtin::Odd, &[NUMBER], Type::Logical),
        F::RolesOf => (Builtin::Rolesof, &[ANY], names()),
        F::Sin => (Builtin::Sin, &[NUMBER], Type::Real),
        F::SizeOf => (Builtin::Sizeof, &[AGGREGATE], Type::Integer),
        F::Sqrt => (Builtin::Sqrt, &[NUMBER], Type::Real),
        F::Tan => (Builtin::Tan, &[NUMBER], Type::Real),
        F::TypeOf => (Builtin::Typeof, &[ANY], names()),
        F::UsedIn => (Builtin::Usedin, &[ANY, STRING], Type::Generic),
        F::Value => (Builtin::Value, &[STRING], Type::Number),
        F::ValueIn => (Builtin::ValueIn, &[AGGREGATE, ANY], Type::Logical),
        F::ValueUnique => (Builtin::ValueUnique, &[AGGREGATE], Type::Logical),
    }
}

impl Lowerer<'_, '_> {
    pub(super) fn builtin(
        &mut self,
        function: F,
        asts: &[ast::Expr],
        expected: Option<&Type>,
        span: Span,
    ) -> Typed {
        let (builtin, parameters, result) = signature(function);
        if asts.len() != parameters.len() {
            let diagnostic = self.wrong_count(function.as_str(), parameters.len(), asts, span);
            self.cx.report.add(diagnostic);
            return Typed::UNKNOWN;
        }
        let mut arguments = Vec::with_capacity(asts.len());
        let mut types: Vec<Type> = Vec::with_capacity(asts.len());
        for (ast, &(classes, wanted)) in asts.iter().zip(parameters) {
            let expected = match (builtin, types.first()) {
                (Builtin::Nvl, first) => first.or(expected),
                (Builtin::ValueIn, Some(first)) => self.cx.program.underlying(first).element(),
                _ => None,
            };
            let value = self.expr_like(ast, expected);
            if classes != Classes::ANY {
                self.require(&value.ty, classes, wanted, ast.span);
            }
            arguments.push(value.expr);
            types.push(value.ty);
        }
        self.restrict_builtin(builtin, asts, &arguments, &types);
        match builtin {
            Builtin::Usedin => self.used_in(arguments, &asts[1]),
            Builtin::Typeof => self
                .type_of(arguments.swap_remove(0), &types[0])
                .typed(result),
            Builtin::Sizeof => self.size_of(arguments).typed(result),
            Builtin::Abs => Expr::Builtin(builtin, arguments).typed(self.numeric(&types[0])),
            Builtin::Nvl => {
                Expr::Builtin(builtin, arguments).typed(self.unify(&types[0], &types[1]))
            }
            _ => Expr::Builtin(builtin, arguments).typed(result),
        }
    }
}
