//! The Rust signature of each function, and how a call of it is made.

use express_semantics::ir::{Builtin, Expr, Stmt, VariableKind};
use express_semantics::{Function, FunctionId, FunctionKind, Program};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::fragment::{RustType, Storage};
use super::variables::Variables;
use crate::Generator;
use crate::inference::{Inference, Unit};

pub(crate) struct Signatures(Vec<Signature>);

pub(crate) struct Signature {
    pub(super) parameters: Vec<RustType>,
    pub(super) result: RustType,
    /// Whether the runtime is asked for an earlier result.
    pub is_remembered: bool,
}

impl Signatures {
    pub(crate) fn new(program: &Program, inference: &Inference<'_>) -> Self {
        let signature = |(id, function): (FunctionId, &Function)| {
            let unit = Unit::function(program, id);
            let variables = Variables::new(&unit, &inference.of(&unit));
            let parameters = unit.frame.of_kind(VariableKind::Parameter);
            Signature {
                parameters: parameters.map(|it| variables.ty(it)).collect(),
                result: RustType::holding(inference.result(id)),
                is_remembered: function.kind == FunctionKind::Function && !is_trivial(function),
            }
        };
        Self(program.functions().map(signature).collect())
    }
}

impl std::ops::Index<FunctionId> for Signatures {
    type Output = Signature;

    fn index(&self, id: FunctionId) -> &Signature {
        &self.0[id.index()]
    }
}

/// Whether it has no loop, call or search, and so takes less time than a look in a table.
fn is_trivial(function: &Function) -> bool {
    let mut is_trivial = function.probed.is_none() && function.key.is_none();
    for stmt in &function.body.statements {
        stmt.walk(&mut |it| is_trivial &= !matches!(it, Stmt::Repeat(_) | Stmt::Call(..)));
        stmt.walk_exprs(&mut |expr| {
            is_trivial &= !matches!(
                expr,
                Expr::Call(..)
                    | Expr::Query(_)
                    | Expr::Count(..)
                    | Expr::UsedIn(..)
                    | Expr::Population(_)
                    | Expr::Shortcut(..)
                    | Expr::Builtin(Builtin::Usedin | Builtin::Rolesof, _)
            );
        });
    }
    is_trivial
}

impl Generator<'_> {
    /// A call whose arguments are the slice `values`, and whose result is a `Value`.
    pub(crate) fn call_with_values(&self, id: FunctionId) -> TokenStream {
        let (signature, name) = (&self.signatures[id], self.names.function(id));
        let arguments = signature.parameters.iter().enumerate().map(|(at, &ty)| {
            let at = Literal::usize_unsuffixed(at);
            (RustType::Value
                .of(quote!(values[#at]))
                .kept(Storage::Variable))
            .argument(ty)
        });
        let conversion = (signature.result != RustType::Value).then(|| quote!(.into()));
        quote!(function::#name(cx #(, #arguments)*) #conversion)
    }
}
