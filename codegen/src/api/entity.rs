//! An entity's handle.
//!
//! A handle wraps that of its first supertype and dereferences to it, so inherited accessors are
//! generated once and not for each subtype. That is most of what keeps a large schema's build short.

use express_semantics::{EntityId, Named};
use proc_macro2::TokenStream;
use quote::quote;

use super::method_names::ORDERING_METHODS;
use super::scope::{Holding, ModuleScope};
use crate::idents::Ident;

impl ModuleScope<'_> {
    pub(super) fn entity(self, id: EntityId) -> Vec<TokenStream> {
        let named = Named::Entity(id);
        let (name, parameter) = (&self.module.types[&named], &self.module.parameter);
        let (doc, declaration, entity_id) = (
            self.entity_page(id),
            self.declaration(named),
            self.names.entity_id(id),
        );
        let other = Ident::new(if name.as_str() == "S" { "T" } else { "S" });
        let parent = self.accessors.parent(id);
        let (inner, wrapped, unwrapped) = match parent {
            Some(parent) => (
                self.named(Named::Entity(parent), Holding::Either),
                quote!(rt::Entity::wrap(reference)),
                quote!(rt::Entity::reference(self.0)),
            ),
            None => (quote!(#parameter), quote!(reference), quote!(self.0)),
        };
        let serde = self.serde(true, Some(quote!(transparent)));
        let may_have = |methods| !(self.options.is_lean || self.accessors.has_any(id, methods));
        let ordering = may_have(ORDERING_METHODS).then(|| quote!(PartialOrd, Ord));
        let mut items = vec![quote! {
            #doc
            #[derive(Clone, Copy, PartialEq, Eq, Hash, #ordering)]
            #serde
            pub struct #declaration(#inner);
        }];
        items.extend(self.methods(id));
        items.extend([
            quote! {
                impl<#parameter: rt::Reference> rt::Entity for #name<#parameter> {
                    type Ref = #parameter;
                    type With<#other: rt::Reference> = #name<#other>;
                    const DECLARATION: rt::Declaration = rt::Declaration::of(dictionary, #entity_id);
                    fn wrap(reference: #parameter) -> Self {
                        Self(#wrapped)
                    }
                    fn reference(self) -> #parameter {
                        #unwrapped
                    }
                }
            },
            self.dereference(named, &inner),
        ]);
        let display = may_have(&["to_string"]).then(|| quote!(Display));
        items.extend([quote!(Debug)].into_iter().chain(display).map(|it| {
            let path = quote!(::std::fmt::#it);
            self.formatting(named, &it, &path, &quote!(#path::fmt(&self.0, f)))
        }));
        items.extend(
            self.program[id]
                .ancestors
                .iter()
                .rev()
                .map(|&ancestor| self.upcast(id, ancestor)),
        );
        items.extend(self.constructor(id));
        items
    }

    fn upcast(self, id: EntityId, ancestor: EntityId) -> TokenStream {
        let (from, to) = (
            self.named(Named::Entity(id), Holding::Either),
            self.named(Named::Entity(ancestor), Holding::Either),
        );
        let (parameter, trait_name) = (
            &self.module.parameter,
            self.prelude(super::scope::Prelude::From),
        );
        quote! {
            impl<#parameter: rt::Reference> #trait_name<#from> for #to {
                fn from(subtype: #from) -> Self {
                    rt::upcast(subtype)
                }
            }
        }
    }
}
