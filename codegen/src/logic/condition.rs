//! Logical expressions.
//!
//! A rule asks only whether its expression is FALSE, and IF and QUERY only whether it is TRUE. Either
//! question passes through NOT, AND and OR, so those become Rust's own `!`, `&&` and `||`.

use express_semantics::ir::{Connective, Expr};
use proc_macro2::TokenStream;
use quote::quote;

use super::BodyWriter;
use super::fragment::{Fragment, RustPrecedence, RustType};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Question {
    IsTrue,
    /// Whether it is anything but FALSE.
    Holds,
}

impl BodyWriter<'_> {
    pub(super) fn holds(&mut self, expr: &Expr) -> TokenStream {
        self.ask(expr, Question::Holds).tokens()
    }

    pub(super) fn is_true(&mut self, expr: &Expr) -> Fragment {
        self.ask(expr, Question::IsTrue)
    }

    fn ask(&mut self, expr: &Expr, question: Question) -> Fragment {
        match (expr, question) {
            (Expr::Not(operand), Question::IsTrue) => self.ask(operand, Question::Holds).negated(),
            (Expr::Not(operand), Question::Holds) => self.ask(operand, Question::IsTrue).negated(),
            (Expr::Connective(connective @ (Connective::And | Connective::Or), pair), _) => {
                two_valued(
                    *connective,
                    self.ask(&pair[0], question),
                    self.ask(&pair[1], question),
                )
            }
            _ => {
                if let Expr::Relation(relation, pair) = expr
                    && let Some(answer) = self.compared(*relation, pair, question)
                {
                    return answer;
                }
                let fragment = self.fragment(expr);
                let receiver = match fragment.ty {
                    RustType::Bool => return fragment,
                    RustType::Logical | RustType::MaybeLogical => {
                        fragment.logical().operand(RustPrecedence::Atom)
                    }
                    _ => fragment.receiver(),
                };
                RustType::Bool.of(match question {
                    Question::IsTrue => quote!(#receiver.is_true()),
                    Question::Holds => quote!(#receiver.holds()),
                })
            }
        }
    }

    /// NOT, where its three-valued result is needed.
    pub(super) fn not(&mut self, operand: &Expr) -> Fragment {
        let operand = self.fragment(operand);
        if operand.ty == RustType::Bool {
            operand
        } else {
            operand.logical()
        }
        .negated()
    }

    /// AND, OR or XOR, where its three-valued result is needed.
    pub(super) fn connective(&mut self, connective: Connective, pair: &[Expr; 2]) -> Fragment {
        let (left, right) = (self.fragment(&pair[0]), self.fragment(&pair[1]));
        if left.ty == RustType::Bool && right.ty == RustType::Bool {
            return two_valued(connective, left, right);
        }
        let (left, right) = (
            left.logical().operand(RustPrecedence::Atom),
            right.logical().tokens(),
        );
        RustType::Logical.of(match connective {
            Connective::And => quote!(#left.and(&|| #right)),
            Connective::Or => quote!(#left.or(&|| #right)),
            Connective::Xor => quote!(#left.xor(#right)),
        })
    }
}

pub(super) fn two_valued(connective: Connective, left: Fragment, right: Fragment) -> Fragment {
    let operator = match connective {
        Connective::And => (quote!(&&), RustPrecedence::And),
        Connective::Or => (quote!(||), RustPrecedence::Or),
        Connective::Xor => (quote!(!=), RustPrecedence::Comparison),
    };
    RustType::Bool.binary(operator, left, right)
}
