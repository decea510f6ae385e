//! An ENUMERATION, with the items of its base and of every extension in the build.

use express_semantics::{Named, TypeId, TypeKind};
use proc_macro2::TokenStream;
use quote::quote;
use rustc_hash::FxHashSet;

use super::scope::{ModuleScope, Prelude};
use crate::docs::DocComment;
use crate::idents::{LetterCase, Namespace};

impl ModuleScope<'_> {
    pub(super) fn enumeration(self, id: TypeId) -> Vec<TokenStream> {
        let (mut taken, mut seen) = (Namespace::default(), FxHashSet::default());
        let (mut docs, mut variants, mut keywords) = (Vec::new(), Vec::new(), Vec::new());
        for relative in self.program.family(id) {
            let TypeKind::Enumeration(enumeration) = &self.program[relative].kind else {
                continue;
            };
            for item in &enumeration.items {
                let keyword = item.name.to_ascii_uppercase();
                if seen.insert(keyword.clone()) {
                    docs.push(DocComment::new(item.doc.as_deref()).or(format!("`.{keyword}.`")));
                    variants.push(taken.claim(&item.name, LetterCase::Type));
                    keywords.push(keyword);
                }
            }
        }
        let (named, declaration) = (Named::Type(id), &self.program[id]);
        let (name, type_id) = (&self.module.types[&named], self.names.type_id(id));
        let doc = DocComment::new(declaration.doc.as_deref())
            .paragraph(format!("The enumeration `{}`.", declaration.name));
        let (ok, err) = (self.prelude(Prelude::Ok), self.prelude(Prelude::Err));
        let decode = match variants.is_empty() {
            true => quote!(#err(source.mismatch())),
            false => quote! {
                match source.item() {
                    #(#keywords => #ok(Self::#variants),)*
                    _ => #err(source.mismatch()),
                }
            },
        };
        let openness = self.openness(id);
        let mut items = vec![
            quote! {
                #doc
                #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
                #openness
                pub enum #name { #(#docs #variants,)* }
            },
            quote! {
                impl #name {
                    /// The item in upper case, as Part 21 writes it between dots.
                    #[inline]
                    pub fn as_str(self) -> &'static str {
                        match self { #(Self::#variants => #keywords,)* }
                    }
                }
            },
            self.display(named, &quote!(f.pad(self.as_str()))),
        ];
        items.extend(self.codec(
            named,
            &decode,
            &quote!(rt::Draft::item(#type_id, self.as_str())),
        ));
        items
    }
}
