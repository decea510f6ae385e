//! A Rust expression with its type, and the conversions between those types.

use proc_macro2::TokenStream;
use quote::quote;

pub(super) use super::types::RustType;
use crate::print;

/// How tightly an expression binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum RustPrecedence {
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Prefix,
    Atom,
}

/// Who owns a value that is not `Copy`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Storage {
    Temporary,
    Variable,
    /// The expression is a reference.
    Borrowed,
}

pub(super) struct Fragment {
    tokens: TokenStream,
    pub ty: RustType,
    precedence: RustPrecedence,
    storage: Storage,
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
            storage: Storage::Temporary,
        }
    }

    /// `left operator right`, which groups to the left unless it is a comparison.
    pub(super) fn binary(
        self,
        (operator, precedence): (TokenStream, RustPrecedence),
        left: Fragment,
        right: Fragment,
    ) -> Fragment {
        let is_associative = precedence < RustPrecedence::Comparison;
        let side = |it: Fragment, may_be_alike: bool| match it.precedence == precedence {
            true if !may_be_alike => it.operand(RustPrecedence::Atom),
            _ => it.operand(precedence),
        };
        let left = side(left, precedence != RustPrecedence::Comparison);
        let (operator, right) = (print::binary(operator), side(right, is_associative));
        self.binding(precedence, quote!(#left #operator #right))
    }
}

impl Fragment {
    pub(super) fn kept(self, storage: Storage) -> Self {
        Self { storage, ..self }
    }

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

    /// `self.call`, which has this type.
    pub(super) fn then(self, ty: RustType, call: TokenStream) -> Self {
        let receiver = self.operand(RustPrecedence::Atom);
        ty.of(quote!(#receiver.#call))
    }

    /// `function(self)`, which has this type.
    fn inside(self, ty: RustType, function: TokenStream) -> Self {
        let argument = self.tokens;
        ty.of(quote!(#function(#argument)))
    }

    pub(super) fn negated(self) -> Self {
        let (ty, operand) = (self.ty, self.operand(RustPrecedence::Prefix));
        ty.binding(RustPrecedence::Prefix, quote!(!#operand))
    }

    /// As its own type, by value.
    pub(super) fn owned(self) -> Self {
        match self.ty {
            RustType::Unchecked => self.then(RustType::Real, quote!(checked(cx))),
            ty if ty.is_copy() || self.storage == Storage::Temporary => self,
            ty => self.then(ty, quote!(clone())),
        }
    }

    /// As a type that has all the methods of `Value`.
    fn dynamic(self) -> Self {
        match self.ty {
            RustType::I64 => self.inside(RustType::Value, quote!(Value::integer)),
            RustType::F64 => self.inside(RustType::Value, quote!(Value::real)),
            ty if ty.is_copy() => self.owned().inside(RustType::Value, quote!(Value::from)),
            _ => self,
        }
    }

    /// An owned `Value`.
    pub(super) fn value(self) -> TokenStream {
        let dynamic = self.dynamic();
        match (dynamic.ty, dynamic.storage) {
            (RustType::Value, _) => dynamic.owned().tokens,
            (_, Storage::Temporary) => dynamic.inside(RustType::Value, quote!(Value::from)).tokens,
            _ => {
                let borrowed = dynamic.borrowed();
                quote!(Value::clone(#borrowed))
            }
        }
    }

    /// Something on which `Value`'s methods can be called.
    pub(super) fn receiver(self) -> TokenStream {
        self.dynamic().tokens
    }

    /// What coerces to a `&Value`.
    pub(super) fn borrowed(self) -> TokenStream {
        let Self {
            tokens, storage, ..
        } = self.dynamic();
        match storage {
            Storage::Borrowed => tokens,
            _ => quote!(&#tokens),
        }
    }

    pub(super) fn logical(self) -> Self {
        self.into_type(RustType::Logical)
    }

    /// An `i64` or an `Integer`.
    pub(super) fn index(self) -> TokenStream {
        match self.ty {
            RustType::I64 => self.tokens,
            _ => self.integer(),
        }
    }

    /// An `Integer`.
    pub(super) fn integer(self) -> TokenStream {
        self.into_type(RustType::Integer).tokens
    }

    /// By value. The result of `into()` needs a destination that has that type.
    pub(super) fn into_type(self, ty: RustType) -> Self {
        use RustType::*;

        match (self.ty, ty) {
            (own, _) if own == ty => self.owned(),
            (Unchecked, Real) => self.owned(),
            (Logical, Bool) => self.then(ty, quote!(is_true())),
            (Bool, Logical) => self.inside(ty, quote!(Logical::from)),
            (MaybeLogical, Logical) => self.then(ty, quote!(unwrap_or(Logical::Unknown))),
            (Bool | Logical, MaybeLogical) => self.logical().inside(ty, quote!(Some)),
            (I64, Integer) => self.inside(ty, quote!(Integer::from)),
            (I64, Real) => self.into_type(Integer).into_type(ty),
            (F64 | Integer, Real) => self.inside(ty, quote!(Real::from)),
            (Handle, Entity) => self.then(ty, quote!(into())),
            (_, Entity | Aggregate(_)) => Value.of(self.value()).then(ty, quote!(into())),
            (_, Value) => Value.of(self.value()),
            (_, Bool) => self.dynamic().then(ty, quote!(is_true())),
            (_, Logical) => self.dynamic().then(ty, quote!(to_logical())),
            (_, MaybeLogical) => self.dynamic().then(ty, quote!(as_logical())),
            (_, I64 | Integer) => self.dynamic().then(Integer, quote!(to_integer())),
            (_, F64 | Real | Unchecked) => self.dynamic().then(Real, quote!(as_real())),
            (_, Text) => self.dynamic().then(ty, quote!(as_text())),
            (_, Handle) => self.dynamic().then(ty, quote!(as_handle())),
        }
    }

    /// For a parameter of this type, which takes by reference what is not `Copy`.
    pub(super) fn argument(self, ty: RustType) -> TokenStream {
        match ty {
            _ if ty.is_copy() => self.into_type(ty).tokens,
            _ if ty == self.ty || ty == RustType::Value => self.borrowed(),
            _ => self.into_type(ty).borrowed(),
        }
    }
}
