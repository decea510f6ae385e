//! The methods that read and set an entity's attributes.

use express_semantics::{AttributeId, AttributeKind, EntityId, Named, Type};
use proc_macro2::TokenStream;
use quote::quote;

use super::method_names::Accessor;
use super::scope::{Holding, ModuleScope, Prelude};
use crate::docs::DocComment;
use crate::idents::Ident;

impl ModuleScope<'_> {
    /// Whether the build has the type of an attribute.
    pub(super) fn is_typed(self, attribute: AttributeId) -> bool {
        (self.program[attribute].ty.named()).is_none_or(|named| self.selection.has_type(named))
    }

    pub(super) fn methods(self, id: EntityId) -> [TokenStream; 3] {
        let (mut readers, mut editors) = (Vec::new(), Vec::new());
        let mut taken = self.accessors.taken(id);
        for accessor in self.accessors.own(id).filter(|it| self.is_typed(it.0)) {
            let (attribute, name) = (accessor.0, accessor.1.as_str().trim_end_matches('_'));
            readers.push(self.getter(accessor));
            if !matches!(self.program[attribute].kind, AttributeKind::Explicit) {
                continue;
            }
            editors.push(self.setter(accessor));
            let ty = &self.program[attribute].ty;
            if let Some(borrowed) = self.borrowed_type(ty) {
                let name = taken.claim_exact(format!("{name}_ref"));
                readers.push(self.borrower(accessor, &name, &borrowed));
            }
            if let Type::Aggregate(list) = self.program.underlying(ty) {
                let element = self.optional_type(&list.element, list.optional, Holding::Keys);
                let name = taken.claim_exact(format!("{name}_mut"));
                editors.push(self.list_editor(attribute, &name, &element));
            }
        }
        readers.extend(self.subtype_method(id, &mut taken));

        let name = &self.module.types[&Named::Entity(id)];
        let (parameters, lifetime) = match readers.is_empty() {
            true => (None, quote!('_)),
            false => (Some(quote!(<'m>)), quote!('m)),
        };
        [
            quote! {
                impl #parameters #name<rt::Instance<#lifetime>> {
                    #(#readers)*
                    /// A reference that can be kept while the model is edited.
                    #[inline]
                    pub fn to_key(self) -> #name {
                        #name(self.0.to_key())
                    }
                }
            },
            if editors.is_empty() {
                TokenStream::new()
            } else {
                quote!(impl #name { #(#editors)* })
            },
            self.hints_for_keys(id),
        ]
    }

    /// No call can reach these, since their bound never holds. The compiler then shows that bound's
    /// message for `key.name()`, but only from an `impl` for the very type, so inherited names count too.
    /// Inherited inverses would add a tenth to IFC's build time, and for them it shows the bound's name.
    fn hints_for_keys(self, id: EntityId) -> TokenStream {
        let is_wanted = |accessor: &&Accessor| {
            let is_inverse = matches!(self.program[accessor.0].kind, AttributeKind::Inverse(_));
            self.is_typed(accessor.0) && (!is_inverse || self.accessors.lender(id, accessor) == id)
        };
        let typed = self.accessors.of(id).iter().filter(is_wanted);
        let (names, name) = (
            Vec::from_iter(typed.map(|it| &it.1)),
            &self.module.types[&Named::Entity(id)],
        );
        if names.is_empty() || self.options.is_lean {
            return TokenStream::new();
        }
        quote! {
            #[doc(hidden)]
            impl<'m> #name where Self: rt::ComesFromModelGet<'m> {
                #(pub fn #names(self) -> Self { self })*
            }
        }
    }

    fn getter(self, (attribute, name): &Accessor) -> TokenStream {
        let declaration = &self.program[*attribute];
        let ty = self.optional_type(&declaration.ty, declaration.optional, Holding::Instances);
        self.reader(&self.attribute_doc(*attribute), *attribute, name, &ty)
    }

    fn reader(
        self,
        doc: &DocComment,
        attribute: AttributeId,
        name: &Ident,
        ty: &TokenStream,
    ) -> TokenStream {
        let constant = self.names.attribute_id(attribute);
        quote! {
            #doc
            #[inline]
            pub fn #name(self) -> rt::Result<#ty> {
                self.__get(#constant)
            }
        }
    }

    fn borrower(
        self,
        (attribute, getter): &Accessor,
        name: &Ident,
        ty: &TokenStream,
    ) -> TokenStream {
        let doc = DocComment::default().paragraph(format!(
            "Like [`{0}`](Self::{0}()), but it borrows from the model.",
            getter.as_str()
        ));
        let option = self.prelude(Prelude::Option);
        match self.program[*attribute].optional {
            true => self.reader(&doc, *attribute, name, &quote!(#option<#ty>)),
            false => self.reader(&doc, *attribute, name, ty),
        }
    }

    fn setter(self, (attribute, name): &Accessor) -> TokenStream {
        let (declaration, constant) = (
            &self.program[*attribute],
            self.names.attribute_id(*attribute),
        );
        let doc = DocComment::default().paragraph(format!("Sets `{}`.", declaration.name));
        let method = Ident::new(format!("set_{}", name.as_str()));
        let ty = self.optional_type(&declaration.ty, declaration.optional, Holding::Keys);
        quote! {
            #doc
            #[inline]
            pub fn #method(self, model: &mut rt::Model, value: #ty) -> rt::Result<()> {
                self.__set(model, #constant, &value)
            }
        }
    }

    fn list_editor(
        self,
        attribute: AttributeId,
        name: &Ident,
        element: &TokenStream,
    ) -> TokenStream {
        let text = format!("Changes `{}` in place.", self.program[attribute].name);
        let (doc, constant) = (
            DocComment::default().paragraph(text),
            self.names.attribute_id(attribute),
        );
        quote! {
            #doc
            #[inline]
            pub fn #name(self, model: &mut rt::Model) -> rt::ListMut<'_, #element> {
                self.__list(model, #constant)
            }
        }
    }
}
