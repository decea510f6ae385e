//! For each entity with subtypes, an enum to `match` on.
//!
//! The enums have a module of their own, so that none can take a name that a schema gives.

use express_semantics::{EntityId, Named};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::scope::{Holding, ModuleScope};
use super::{inner_module, renamed};
use crate::docs::DocComment;
use crate::idents::{Ident, Namespace};
use crate::output::OutputPiece;

struct SubtypeVariants {
    subtypes: Vec<EntityId>,
    names: Vec<Ident>,
    several: Ident,
    other: Ident,
}

impl ModuleScope<'_> {
    /// The direct ones that the build has types for.
    pub(super) fn subtypes_of(self, id: EntityId) -> Vec<EntityId> {
        let all = self.program[id].subtypes.iter().copied();
        all.filter(|&it| self.selection.has_type(Named::Entity(it)))
            .collect()
    }

    fn subtype_variants(self, id: EntityId) -> Option<SubtypeVariants> {
        let subtypes =
            Some(self.subtypes_of(id)).filter(|it| !it.is_empty() && !self.options.is_lean)?;
        let mut taken = Namespace::default();
        let names = subtypes.iter().map(|&it| Named::Entity(it));
        let names = names.map(|it| taken.claim_exact(self.home(it).types[&it].as_str().into()));
        Some(SubtypeVariants {
            names: names.collect(),
            subtypes,
            several: taken.claim_exact("Several".into()),
            other: taken.claim_exact("Other".into()),
        })
    }

    pub(super) fn subtype_method(self, id: EntityId, taken: &mut Namespace) -> Option<TokenStream> {
        let SubtypeVariants {
            subtypes,
            names,
            several,
            other,
        } = self.subtype_variants(id)?;
        let method = taken.claim_exact("subtype".into());
        let name = &self.module.types[&Named::Entity(id)];
        let doc = format!(
            "The direct subtype that this instance belongs to, as a \
             [`subtypes::{0}`](enum@subtypes::{0}).",
            name.as_str()
        );
        let doc = DocComment::default().paragraph(doc);
        let ids = subtypes.iter().map(|&it| self.names.entity_id(it));
        let positions = (0..subtypes.len()).map(Literal::usize_unsuffixed);
        Some(quote! {
            #doc
            #[inline]
            pub fn #method(self) -> subtypes::#name<rt::Instance<'m>> {
                match self.__branch(&[#(#ids),*]) {
                    #(rt::Branch::Only(#positions) => subtypes::#name::#names(rt::upcast(self)),)*
                    rt::Branch::Several => subtypes::#name::#several(self),
                    _ => subtypes::#name::#other(self),
                }
            }
        })
    }

    pub(super) fn subtypes_module(self) -> Vec<OutputPiece> {
        let has_enum = |named: Named| {
            self.selection.has_type(named)
                && !self.options.is_lean
                && matches!(named, Named::Entity(id) if !self.subtypes_of(id).is_empty())
        };
        let imported = self.module.imports.iter().filter(|it| has_enum(it.0));
        let imported: TokenStream = imported
            .map(|(named, name, _)| {
                let home = self.home(*named);
                let (module, item) = (&home.module, renamed(&home.types[named], name));
                quote!(pub use super::super::#module::subtypes::#item;)
            })
            .collect();
        let own = self.program[self.schema].declarations.entities.iter();
        let own = own.filter(|&&id| has_enum(Named::Entity(id)));
        let contents = (Some(imported).filter(|it| !it.is_empty()).into_iter())
            .chain(own.filter_map(|&id| self.inside().subtype_enum(id)));
        let head = quote! {
            /// The enums that the `subtype` methods return, one for each entity that has subtypes.
            pub mod subtypes
        };
        inner_module(
            head,
            quote!(
                use ::express_runtime::generated as rt;
            ),
            contents.collect(),
        )
    }

    fn subtype_enum(self, id: EntityId) -> Option<TokenStream> {
        let SubtypeVariants {
            subtypes,
            names,
            several,
            other,
        } = self.subtype_variants(id)?;
        let named = Named::Entity(id);
        let (declaration, this) = (self.declaration(named), self.named(named, Holding::Either));
        let text = |text: String| DocComment::default().paragraph(text);
        let doc = text(format!(
            "The direct subtype of {} that an instance belongs to.",
            self.link(named)
        ));
        let docs = (subtypes.iter()).map(|&it| text(format!("`{}`.", self.program[it].name)));
        let types = (subtypes.iter()).map(|&it| self.named(Named::Entity(it), Holding::Either));
        let openness = self
            .options
            .has_open_selects
            .then(|| quote!(#[non_exhaustive]));
        Some(quote! {
            #doc
            #[derive(Clone, Copy, Debug)]
            #openness
            pub enum #declaration {
                #(#docs #names(#types),)*
                /// More than one of these: a complex instance, or an instance of a subtype that they share.
                #several(#this),
                /// None of these.
                #other(#this),
            }
        })
    }
}
