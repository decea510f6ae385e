//! The plain struct from which an instance is created.

use express_semantics::{AttributeKind, EntityId, Named, Type};
use proc_macro2::TokenStream;
use quote::quote;

use super::method_names::Accessor;
use super::scope::{Holding, ModuleScope, Prelude};
use crate::docs::DocComment;

impl ModuleScope<'_> {
    /// An abstract entity has none: its values come with those of a subtype.
    pub(super) fn has_constructor(self, id: EntityId) -> bool {
        !self.program[id].is_abstract
    }

    pub(super) fn constructor(self, id: EntityId) -> Vec<TokenStream> {
        if !self.has_constructor(id) {
            return Vec::new();
        }
        let program = self.program;
        let names = self.accessors.of(id);
        let stored = program[id]
            .layout
            .iter()
            .filter(|slot| matches!(program[slot.in_force].kind, AttributeKind::Explicit));
        let fields: Vec<_> = stored
            .filter_map(|slot| {
                names
                    .iter()
                    .find(|(it, _)| program[*it].original == slot.original)
            })
            .collect();
        let declarations = fields.iter().map(|(attribute, field)| {
            let doc = self.attribute_doc(*attribute);
            let ty = self.optional_type(
                &program[*attribute].ty,
                program[*attribute].optional,
                Holding::Keys,
            );
            quote!(#doc pub #field: #ty)
        });
        let values = fields.iter().map(|(_, field)| quote!(&self.#field));
        let (name, entity) = (
            &self.module.constructors[&id],
            &self.module.types[&Named::Entity(id)],
        );
        let doc = DocComment::default().paragraph(format!(
            "The values of a new {}, for [`Model::create`](rt::Model::create).",
            self.link(Named::Entity(id))
        ));
        let is_holder = |named| self.holders.includes(named);
        let holds_instances = fields.iter().any(|(it, _)| {
            let innermost = super::holders::innermost(&program[*it].ty);
            matches!(innermost, Type::Generic | Type::GenericEntity)
                || innermost.named().is_some_and(is_holder)
        });
        let serde = self.serde(holds_instances, None);
        let vec = self.prelude(Prelude::Vec);
        vec![
            quote! {
                #doc
                #[derive(Clone, Debug)]
                #serde
                pub struct #name { #(#declarations,)* }
            },
            self.required(id, &fields),
            quote! {
                impl rt::NewEntity for #name {
                    type Entity = #entity;
                    #[inline]
                    fn values(&self) -> #vec<rt::Draft<rt::Key>> {
                        rt::drafts(&[#(#values),*])
                    }
                }
            },
        ]
    }

    /// A function that takes the fields that are not OPTIONAL.
    fn required(self, id: EntityId, fields: &[&Accessor]) -> TokenStream {
        if self.options.is_lean {
            return TokenStream::new();
        }
        let (mut parameters, mut values) = (Vec::new(), Vec::new());
        let (into, none) = (self.prelude(Prelude::Into), self.prelude(Prelude::None));
        for (attribute, field) in fields {
            let attribute = &self.program[*attribute];
            let ty = self.rust_type(&attribute.ty, Holding::Keys);
            if attribute.optional {
                values.push(quote!(#field: #none));
            } else if matches!(attribute.ty, Type::Named(_) | Type::String(_)) {
                parameters.push(quote!(#field: impl #into<#ty>));
                values.push(quote!(#field: #field.into()));
            } else {
                // With a plain type, Rust can infer that of `vec![wall.into()]` and of a number.
                parameters.push(quote!(#field: #ty));
                values.push(quote!(#field));
            }
        }
        let name = &self.module.constructors[&id];
        quote! {
            impl #name {
                /// Takes the required values, and leaves every OPTIONAL attribute unset.
                #[inline]
                pub fn required(#(#parameters),*) -> Self {
                    Self { #(#values),* }
                }
            }
        }
    }
}
