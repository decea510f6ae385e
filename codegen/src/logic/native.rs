//! Expressions as native types: attributes, elements and arithmetic.

use express_semantics::ir::{Builtin, Expr, Intrinsic, Operator};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::BodyWriter;
use super::fragment::{Fragment, RustPrecedence, RustType};
use crate::idents::Ident;
use crate::inference::{Domain, Kinds};

/// No counter comes near enough to the limits of `i64` for a step of this size to overflow.
pub(super) const SMALL: u64 = 1 << 32;

impl BodyWriter<'_> {
    pub(super) fn domain(&self, expr: &Expr) -> Domain {
        self.inferred.expr(expr)
    }

    /// By value, as a type that its domain fits. Any number fits `Real`, and any other value is `?`.
    pub(super) fn typed(&mut self, expr: &Expr, ty: RustType) -> Fragment {
        match (expr, ty) {
            (_, RustType::Value) => ty.of(self.value(expr)),
            _ => self.nearest(expr, ty).into_type(ty),
        }
    }

    /// As that type where there is a direct way to it, and else as its own.
    pub(super) fn nearest(&mut self, expr: &Expr, ty: RustType) -> Fragment {
        use RustType::*;

        match (expr, ty) {
            (Expr::Indeterminate, Bool | Logical) | (_, Value) => self.fragment(expr),
            (Expr::Indeterminate, _) => ty.of(ty.unset()),
            (Expr::Not(_) | Expr::Connective(..) | Expr::Relation(..), Bool) => self.is_true(expr),
            (Expr::Integer(literal), Real) => real(*literal as f64),
            (Expr::String(literal), Text) => ty.of(quote!(Text::from(#literal))),
            (
                Expr::Attribute(owner, id),
                Integer | Real | Text | Handle | Entity | Aggregate(_),
            ) => {
                let getter = match ty {
                    Integer => quote!(get_integer),
                    Real => quote!(get_real),
                    Text => quote!(get_text),
                    Handle => quote!(get_handle),
                    Aggregate(element) => quote!(get_all::<#element>),
                    _ => quote!(get_entity),
                };
                let (owner, id) = (self.instance(owner), self.names.attribute_id(*id));
                ty.of(quote!(#owner.#getter(cx, #id)))
            }
            (Expr::Index(pair), _) => self
                .element(pair, ty)
                .unwrap_or_else(|| self.fragment(expr)),
            (Expr::AsDefined(operand, _), _) if ty.is_copy() => self.nearest(operand, ty),
            (Expr::Intrinsic(Intrinsic::ToReal, operands), Real) => self.nearest(&operands[0], ty),
            (Expr::Builtin(Builtin::Abs, operands), Real) if self.domain(expr).is(Kinds::REAL) => {
                self.typed(&operands[0], ty).then(ty, quote!(abs()))
            }
            _ => self.fragment(expr),
        }
    }

    /// `x[i]`, if x is an `AggregateOf` this type.
    fn element(&mut self, [whole, index]: &[Expr; 2], ty: RustType) -> Option<Fragment> {
        let aggregate = RustType::untagged(self.domain(whole));
        matches!(aggregate, RustType::Aggregate(&element) if element == ty).then(|| {
            let (whole, index) = (self.nearest(whole, aggregate), self.index(index));
            match whole.ty == aggregate {
                true => whole.then(ty, quote!(element(cx, #index))),
                false => {
                    let whole = whole.receiver();
                    RustType::Value.of(quote!(#whole.at(cx, #index)))
                }
            }
        })
    }

    /// An `i64` or an `Integer`.
    pub(super) fn index(&mut self, expr: &Expr) -> TokenStream {
        self.nearest(expr, RustType::Integer).index()
    }

    /// A receiver for the methods that `Handle` and `Value` share.
    pub(super) fn instance(&mut self, expr: &Expr) -> TokenStream {
        let fragment = match self.domain(expr).is(Kinds::STORED) {
            true => self.nearest(expr, RustType::Handle),
            false => self.fragment(expr),
        };
        match fragment.ty {
            RustType::Handle => fragment.tokens(),
            _ => fragment.receiver(),
        }
    }

    /// An operand of Rust's operators on `Real`: that, an unchecked one, or a literal.
    pub(super) fn real_operand(&mut self, expr: &Expr) -> Fragment {
        let operand = self.nearest(expr, RustType::Real);
        match operand.ty {
            RustType::F64 | RustType::Unchecked => operand,
            _ => operand.into_type(RustType::Real),
        }
    }

    pub(super) fn negation(&mut self, operand: &Expr) -> Option<Fragment> {
        let (ty, operand) = match *operand {
            Expr::Integer(literal @ 0..) => return Some(RustType::I64.of(integer(-literal))),
            Expr::Real(literal) => return Some(real(-literal)),
            _ if self.domain(operand).is(Kinds::REAL) => {
                let operand = self.real_operand(operand);
                (operand.ty, operand.operand(RustPrecedence::Atom))
            }
            _ => return None,
        };
        Some(ty.binding(RustPrecedence::Prefix, quote!(-#operand)))
    }

    /// None unless the result is surely a real, or surely an integer.
    pub(super) fn arithmetic(
        &mut self,
        operator: Operator,
        [left, right]: &[Expr; 2],
        result: Domain,
    ) -> Option<Fragment> {
        let (sign, method) = match operator {
            Operator::Add => ((quote!(+), RustPrecedence::Sum), "plus"),
            Operator::Subtract => ((quote!(-), RustPrecedence::Sum), "minus"),
            Operator::Multiply => ((quote!(*), RustPrecedence::Product), "times"),
            Operator::Divide => ((quote!(/), RustPrecedence::Product), ""),
            _ => return None,
        };
        if result.is(Kinds::REAL) {
            let mut left = self.real_operand(left);
            // The first fault is the one that is reported.
            if left.ty == RustType::F64 || right.contains(&may_take_steps) {
                left = left.into_type(RustType::Real);
            }
            return Some(RustType::Unchecked.binary(sign, left, self.real_operand(right)));
        }
        if !(self.domain(left).is(Kinds::INTEGER) && self.domain(right).is(Kinds::INTEGER)) {
            return None;
        }
        let is_small = matches!((left, right), (Expr::Variable(id), Expr::Integer(step))
            if self.variables.is_small_counter(*id) && step.unsigned_abs() < SMALL);
        if is_small && operator != Operator::Multiply {
            return Some(RustType::I64.binary(sign, self.fragment(left), self.fragment(right)));
        }
        let (left, method) = (self.typed(left, RustType::Integer), Ident::new(method));
        let right = self.index(right);
        Some(left.then(RustType::Integer, quote!(#method(cx, #right))))
    }
}

fn may_take_steps(expr: &Expr) -> bool {
    matches!(
        expr,
        Expr::Call(..) | Expr::Constant(_) | Expr::Query(_) | Expr::Count(..)
    )
}

pub(super) fn integer(value: i64) -> TokenStream {
    let literal = Literal::i64_unsuffixed(value);
    quote!(#literal)
}

pub(super) fn real(value: f64) -> Fragment {
    RustType::F64.of(match value {
        std::f64::consts::PI => quote!(::std::f64::consts::PI),
        std::f64::consts::E => quote!(::std::f64::consts::E),
        _ => {
            // `Debug` keeps very large and very small numbers short.
            let literal = format!("{value:?}")
                .parse()
                .unwrap_or_else(|_| Literal::f64_unsuffixed(value));
            quote!(#literal)
        }
    })
}
