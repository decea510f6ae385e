//! The trait implementations that several kinds of type have.

use express_semantics::Named;
use proc_macro2::TokenStream;
use quote::quote;

use super::scope::{Holding, ModuleScope, Prelude};

impl ModuleScope<'_> {
    /// The derives of `serde`, if they are asked for. What holds an instance cannot be deserialized.
    pub(super) fn serde(
        self,
        holds_instances: bool,
        layout: Option<TokenStream>,
    ) -> Option<TokenStream> {
        let deserialize = (!holds_instances).then(|| quote!(rt::serde::Deserialize));
        self.options.has_serde.then(|| {
            quote! {
                #[derive(rt::serde::Serialize, #deserialize)]
                #[serde(crate = "rt::serde", #layout)]
            }
        })
    }

    /// `impl From<from> for to`, whose body sees `value`.
    pub(super) fn conversion(
        self,
        from: &TokenStream,
        to: Named,
        body: &TokenStream,
    ) -> TokenStream {
        let (parameters, trait_name) = (self.parameters(to), self.prelude(Prelude::From));
        let to = self.named(to, Holding::Either);
        quote! {
            impl #parameters #trait_name<#from> for #to {
                #[inline]
                fn from(value: #from) -> Self {
                    #body
                }
            }
        }
    }

    pub(super) fn dereference(self, named: Named, target: &TokenStream) -> TokenStream {
        let (parameters, this) = (self.parameters(named), self.named(named, Holding::Either));
        quote! {
            impl #parameters ::std::ops::Deref for #this {
                type Target = #target;
                #[inline]
                fn deref(&self) -> &Self::Target {
                    &self.0
                }
            }
        }
    }

    /// How a type other than an entity is read from a model, and written to one. `decode` sees
    /// `source`, and `shortcuts` are further methods of `Decode`.
    pub(super) fn codec(
        self,
        named: Named,
        decode: &TokenStream,
        shortcuts: &TokenStream,
        encode: &TokenStream,
    ) -> [TokenStream; 2] {
        let (read, written) = (
            self.named(named, Holding::Instances),
            self.named(named, Holding::Either),
        );
        let parameter = &self.module.parameter;
        [
            quote! {
                impl<'m> rt::Decode<'m> for #read {
                    #[inline]
                    fn decode(source: &rt::Source<'_, 'm>) -> rt::Result<Self> {
                        #decode
                    }
                    #shortcuts
                }
            },
            quote! {
                impl<#parameter: rt::Reference> rt::Encode<#parameter> for #written {
                    fn encode(&self) -> rt::Draft<#parameter> {
                        #encode
                    }
                }
            },
        ]
    }

    /// `Display` or `Debug`, whose body sees `f`.
    pub(super) fn formatting(
        self,
        named: Named,
        trait_name: &TokenStream,
        bound: &TokenStream,
        body: &TokenStream,
    ) -> TokenStream {
        let (parameter, this) = (&self.module.parameter, self.named(named, Holding::Either));
        let parameters = (self.holders.includes(named)).then(|| quote!(<#parameter: #bound>));
        quote! {
            impl #parameters ::std::fmt::#trait_name for #this {
                #[inline]
                fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
                    #body
                }
            }
        }
    }

    pub(super) fn display(self, named: Named, body: &TokenStream) -> TokenStream {
        self.formatting(named, &quote!(Display), &quote!(rt::Reference), body)
    }
}
