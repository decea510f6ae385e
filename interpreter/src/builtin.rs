//! Built-in functions, and the operations that lowering adds.

use express_runtime::eval::Value;
use express_semantics::ir::{Builtin, Expr, Intrinsic};

use crate::machine::Activation;

impl<'m> Activation<'_, 'm> {
    #[inline(never)]
    pub(crate) fn intrinsic(&self, intrinsic: Intrinsic, operands: &'m [Expr]) -> Value<'m> {
        let (cx, operand) = (self.cx, |position: usize| self.value(&operands[position]));
        let first = operand(0);
        match intrinsic {
            Intrinsic::ToReal => first.to_real(cx),
            Intrinsic::Rounded => first.rounded(cx, &operand(1)),
            Intrinsic::WithBounds => first.with_bounds(cx, &operand(1), &operand(2)),
            Intrinsic::Shaped => first.shaped(cx, &operand(1)),
            Intrinsic::Lent => first.lent(cx),
            Intrinsic::Known => first.known(cx),
            Intrinsic::Shared => first.shared(cx),
            Intrinsic::Load => first.load(cx),
            Intrinsic::Store => first.store(cx, &operand(1)),
        }
    }

    #[inline(never)]
    pub(crate) fn builtin(&self, builtin: Builtin, arguments: &'m [Expr]) -> Value<'m> {
        let (cx, second) = (self.cx, || self.value(&arguments[1]));
        self.with(&arguments[0], |first| match builtin {
            Builtin::Abs => first.abs(cx),
            Builtin::Acos => first.acos(cx),
            Builtin::Asin => first.asin(cx),
            Builtin::Atan => first.atan(cx, &second()),
            Builtin::Blength | Builtin::Length => first.length(cx).into(),
            Builtin::Cos => first.cos(cx),
            Builtin::Exists => first.exists().into(),
            Builtin::Exp => first.exp(cx),
            Builtin::Format => first.format(cx, &second()),
            Builtin::Hibound => first.hi_bound(cx).into(),
            Builtin::Hiindex => first.hi_index(cx).into(),
            Builtin::Lobound => first.lo_bound(cx).into(),
            Builtin::Loindex => first.lo_index(cx).into(),
            Builtin::Log => first.log(cx),
            Builtin::Log2 => first.log2(cx),
            Builtin::Log10 => first.log10(cx),
            Builtin::Nvl => first.nvl(&second),
            Builtin::Odd => first.is_odd(cx),
            Builtin::Rolesof => first.roles_of(cx),
            Builtin::Sin => first.sin(cx),
            Builtin::Sizeof => first.size_of(cx).into(),
            Builtin::Sqrt => first.sqrt(cx),
            Builtin::Tan => first.tan(cx),
            Builtin::Typeof => first.type_of(cx),
            Builtin::Usedin => first.used_in_role(cx, &second()),
            Builtin::Value => first.value(cx),
            Builtin::ValueIn => first.value_in(cx, &second()).into(),
            Builtin::ValueUnique => first.value_unique(cx).into(),
        })
    }
}
