//! Built-in functions, and the operations that lowering adds.

use express_semantics::ir::{Builtin, Expr, Intrinsic};
use proc_macro2::TokenStream;
use quote::quote;

use super::BodyWriter;
use super::fragment::{Fragment, RustPrecedence, RustType};

impl BodyWriter<'_> {
    pub(super) fn intrinsic(&mut self, intrinsic: Intrinsic, operands: &[Expr]) -> TokenStream {
        let method = match intrinsic {
            Intrinsic::ToReal => "to_real",
            Intrinsic::Rounded => "rounded",
            Intrinsic::WithBounds => {
                let operand = self.value(&operands[0]);
                let bounds = operands[1..].iter().map(|it| self.fragment(it).borrowed());
                return quote!(#operand.with_bounds(cx #(, #bounds)*));
            }
            Intrinsic::Shaped => "shaped",
            Intrinsic::Lent => "lent",
            Intrinsic::Known => "known",
            Intrinsic::Shared => "shared",
            Intrinsic::Load => "load",
            Intrinsic::Store => "store",
        };
        self.method_of_values(method, operands)
    }

    /// `first.method(cx, &others)`
    fn method_of_values(&mut self, method: &str, operands: &[Expr]) -> TokenStream {
        let others = operands[1..].iter().map(|it| self.fragment(it).borrowed());
        let others: Vec<_> = others.collect();
        self.method(&operands[0], method, &others)
    }

    pub(super) fn builtin(&mut self, builtin: Builtin, arguments: &[Expr]) -> Fragment {
        use RustType::{Integer, Logical, Real, Value};

        let (method, ty) = match builtin {
            Builtin::Exists => {
                let operand = match RustType::untagged(self.domain(&arguments[0])) {
                    ty @ (Integer | Real | RustType::Text) => {
                        self.typed(&arguments[0], ty).operand(RustPrecedence::Atom)
                    }
                    _ => self.instance(&arguments[0]),
                };
                return RustType::Bool.of(quote!(#operand.exists()));
            }
            Builtin::Nvl => {
                let (operand, substitute) = (
                    self.fragment(&arguments[0]).receiver(),
                    self.value(&arguments[1]),
                );
                return Value.of(quote!(#operand.nvl(&|| #substitute)));
            }
            Builtin::Abs => ("abs", Value),
            Builtin::Acos => ("acos", Value),
            Builtin::Asin => ("asin", Value),
            Builtin::Atan => ("atan", Value),
            Builtin::Blength | Builtin::Length => ("length", Integer),
            Builtin::Cos => ("cos", Value),
            Builtin::Exp => ("exp", Value),
            Builtin::Format => ("format", Value),
            Builtin::Hibound => ("hi_bound", Integer),
            Builtin::Hiindex => ("hi_index", Integer),
            Builtin::Lobound => ("lo_bound", Integer),
            Builtin::Loindex => ("lo_index", Integer),
            Builtin::Log => ("log", Value),
            Builtin::Log2 => ("log2", Value),
            Builtin::Log10 => ("log10", Value),
            Builtin::Odd => ("is_odd", Value),
            Builtin::Rolesof => ("roles_of", Value),
            Builtin::Sin => ("sin", Value),
            Builtin::Sizeof => ("size_of", Integer),
            Builtin::Sqrt => return self.typed(&arguments[0], Real).then(Real, quote!(sqrt())),
            Builtin::Tan => ("tan", Value),
            Builtin::Typeof => ("type_of", Value),
            Builtin::Usedin => ("used_in_role", Value),
            Builtin::Value => ("value", Value),
            Builtin::ValueIn => ("value_in", Logical),
            Builtin::ValueUnique => ("value_unique", Logical),
        };
        ty.of(self.method_of_values(method, arguments))
    }
}
