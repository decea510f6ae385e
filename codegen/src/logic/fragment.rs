//! A Rust expression with its type, and the conversions between those types.

use proc_macro2::TokenStream;
use quote::quote;

/// How tightly an expression binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum RustPrecedence {
    Or,
    And,
    Comparison,
    Prefix,
    Atom,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RustType {
    Bool,
    Logical,
    /// A literal or a loop counter.
    I64,
    /// The runtime's integer or `?`.
    Integer,
    /// A temporary `Value`.
    Value,
    /// A `Value` that a variable owns.
    Variable,
    /// A `&Value`.
    Borrowed,
}

pub(super) struct Fragment {
    tokens: TokenStream,
    pub ty: RustType,
    precedence: RustPrecedence,
}

impl RustType {
    pub(super) fn of(self, tokens: TokenStream) -> Fragment {
        self.binding(RustPrecedence::Atom, tokens)
    }

    pub(super) fn binding(self, precedence: RustPrecedence, tokens: TokenStream) -> Fragment {
        Fragment {
            tokens,
            ty: self,
            precedence,
        }
    }

    pub(super) fn is_integer(self) -> bool {
        matches!(self, Self::I64 | Self::Integer)
    }
}

impl Fragment {
    /// As it is, where any expression may stand.
    pub(super) fn tokens(self) -> TokenStream {
        self.tokens
    }

    /// As it is, in parentheses if it binds more loosely than needed.
    pub(super) fn operand(self, needed: RustPrecedence) -> TokenStream {
        let tokens = self.tokens;
        if self.precedence < needed {
            quote!((#tokens))
        } else {
            tokens
        }
    }

    pub(super) fn negated(self) -> Self {
        let (ty, operand) = (self.ty, self.operand(RustPrecedence::Prefix));
        ty.binding(RustPrecedence::Prefix, quote!(!#operand))
    }

    /// An owned `Value`.
    pub(super) fn value(self) -> TokenStream {
        let tokens = self.tokens;
        match self.ty {
            RustType::Bool | RustType::Logical | RustType::Integer => quote!(Value::from(#tokens)),
            RustType::I64 => quote!(Value::integer(#tokens)),
            RustType::Value => tokens,
            RustType::Variable | RustType::Borrowed => quote!(#tokens.clone()),
        }
    }

    /// Something on which `Value`'s methods can be called.
    pub(super) fn receiver(self) -> TokenStream {
        match self.ty {
            RustType::Variable | RustType::Borrowed => self.tokens,
            _ => self.value(),
        }
    }

    /// A `&Value`.
    pub(super) fn borrowed(self) -> TokenStream {
        let (ty, receiver) = (self.ty, self.receiver());
        if ty == RustType::Borrowed {
            receiver
        } else {
            quote!(&#receiver)
        }
    }

    pub(super) fn logical(self) -> Self {
        let tokens = match self.ty {
            RustType::Logical => return self,
            RustType::Bool => {
                let tokens = self.tokens;
                quote!(Logical::from(#tokens))
            }
            _ => {
                let receiver = self.receiver();
                quote!(#receiver.to_logical())
            }
        };
        RustType::Logical.of(tokens)
    }

    /// An `i64` or an `Integer`.
    pub(super) fn index(self) -> TokenStream {
        if self.ty.is_integer() {
            return self.tokens;
        }
        let receiver = self.receiver();
        quote!(#receiver.to_integer())
    }

    /// An `Integer`.
    pub(super) fn integer(self) -> TokenStream {
        let (ty, index) = (self.ty, self.index());
        if ty == RustType::I64 {
            quote!(Integer::from(#index))
        } else {
            index
        }
    }
}
