//! A defined type, as a newtype of what its chain of definitions ends in.

use express_semantics::{Named, Type, TypeId, TypeKind};
use proc_macro2::TokenStream;
use quote::quote;

use super::scope::{Holding, ModuleScope, Prelude};

impl ModuleScope<'_> {
    pub(super) fn defined_type(self, id: TypeId, underlying: &Type) -> Vec<TokenStream> {
        let (named, root) = (Named::Type(id), self.program.underlying(underlying));
        let (declaration, inner) = (
            self.declaration(named),
            self.rust_type(root, Holding::Either),
        );
        let doc = self.type_page(id, "type");
        let serde = self.serde(self.holders.includes(named), Some(quote!(transparent)));
        let is_enumeration = matches!(root, Type::Named(Named::Type(it)) if matches!(self.program[*it].kind, TypeKind::Enumeration(_)));
        let (derives, is_scalar) = match root {
            Type::Integer | Type::Boolean | Type::Logical => (
                quote!(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord),
                true,
            ),
            Type::Real | Type::Number => (quote!(Clone, Copy, Debug, PartialEq, PartialOrd), true),
            Type::String(_) | Type::Binary(_) => (
                quote!(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord),
                true,
            ),
            _ if is_enumeration => (
                quote!(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord),
                true,
            ),
            Type::Named(Named::Type(_)) => (quote!(Clone, Debug, PartialEq), true),
            _ => (quote!(Clone, Debug, PartialEq), false),
        };
        let mut items = vec![
            quote! {
                #doc
                #[derive(#derives)]
                #serde
                pub struct #declaration(pub #inner);
            },
            self.dereference(named, &inner),
            self.conversion(&inner, named, &quote!(Self(value))),
        ];
        if matches!(root, Type::String(_)) {
            items.extend([
                self.conversion(&quote!(&str), named, &quote!(Self(value.to_owned()))),
                self.equals_str(named),
            ]);
        }
        items.extend(self.generalisations(id));
        if is_scalar {
            items.push(self.display(named, &quote!(::std::fmt::Display::fmt(&self.0, f))));
        }
        if self.selects.has_only_entities(named) {
            items.extend(self.hashing(named));
        }
        let (type_id, option) = (self.names.type_id(id), self.prelude(Prelude::Option));
        let peek = quote! {
            #[inline]
            fn peek(field: &rt::Field<'m>) -> #option<Self> {
                field.peek().map(Self)
            }
        };
        items.extend(self.codec(
            named,
            &quote!(source.decode().map(Self)),
            &peek,
            &quote!(rt::Encode::encode(&self.0).typed(#type_id)),
        ));
        items
    }

    /// `From` to each defined type that this one is defined as.
    fn generalisations(self, id: TypeId) -> Vec<TokenStream> {
        let base = |id: &TypeId| super::conversions::base(self.program, *id);
        let this = self.named(Named::Type(id), Holding::Either);
        let bases = std::iter::successors(base(&id), base);
        bases
            .map(|base| self.conversion(&this, Named::Type(base), &quote!(Self(value.0))))
            .collect()
    }

    fn equals_str(self, named: Named) -> TokenStream {
        let (name, trait_name) = (&self.module.types[&named], self.prelude(Prelude::PartialEq));
        quote! {
            impl #trait_name<&str> for #name {
                #[inline]
                fn eq(&self, other: &&str) -> bool {
                    self.0 == *other
                }
            }
        }
    }
}
