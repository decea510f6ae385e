//! The plain struct from which an instance is created.

use express_semantics::{AttributeKind, EntityId, Named};
use proc_macro2::TokenStream;
use quote::quote;

use super::accessors::attribute_names;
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
        let names = attribute_names(program, id);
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
            "The values of a new [`struct@{}`], for `Model::create`.",
            entity.as_str()
        ));
        let vec = self.prelude(Prelude::Vec);
        vec![
            quote! {
                #doc
                #[derive(Clone, Debug)]
                pub struct #name { #(#declarations,)* }
            },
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
}
