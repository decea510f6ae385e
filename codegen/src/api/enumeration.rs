//! An ENUMERATION, with the items of its base and of every extension in the build.

use express_semantics::{EnumerationItem, Named, TypeId, TypeKind};
use proc_macro2::TokenStream;
use quote::quote;
use rustc_hash::FxHashSet;

use super::scope::{ModuleScope, Prelude};
use crate::docs::DocComment;
use crate::idents::{Ident, LetterCase, Namespace};

impl<'a> ModuleScope<'a> {
    /// The items of an enumeration with the name of each variant. Any other type has none.
    pub(super) fn variants(self, id: TypeId) -> Vec<(&'a EnumerationItem, Ident)> {
        let (mut taken, mut seen) = (Namespace::default(), FxHashSet::default());
        let program = self.program;
        let items = program
            .family(id)
            .into_iter()
            .flat_map(|it| match &program[it].kind {
                TypeKind::Enumeration(enumeration) => &enumeration.items[..],
                _ => &[],
            });
        let distinct = items.filter(|it| seen.insert(it.name.to_ascii_uppercase()));
        distinct
            .map(|it| (it, taken.claim(&it.name, LetterCase::Type)))
            .collect()
    }

    pub(super) fn enumeration(self, id: TypeId) -> Vec<TokenStream> {
        let (mut docs, mut variants, mut keywords) = (Vec::new(), Vec::new(), Vec::new());
        for (item, variant) in self.variants(id) {
            let keyword = item.name.to_ascii_uppercase();
            let description = self.program.description(item.location);
            let doc = self.with_description(DocComment::default(), &description);
            docs.push(doc.or(format!("`.{keyword}.`")));
            variants.push(variant);
            keywords.push(keyword);
        }
        let (named, declaration) = (Named::Type(id), &self.program[id]);
        let (name, type_id) = (&self.module.types[&named], self.names.type_id(id));
        let doc = self.type_page(id, "enumeration");
        let [option, some, none] =
            [Prelude::Option, Prelude::Some, Prelude::None].map(|it| self.prelude(it));
        let of_item = (!variants.is_empty()).then(|| {
            quote! {
                #[inline]
                fn of_item(item: &str) -> #option<Self> {
                    match item { #(#keywords => #some(Self::#variants),)* _ => #none }
                }
            }
        });
        let (serde, express_name) = (self.serde(false, None), &declaration.name);
        let renames = (keywords.iter())
            .map(|keyword| serde.as_ref().map(|_| quote!(#[serde(rename = #keyword)])));
        let openness = self.openness(id);
        let mut items = vec![
            quote! {
                #doc
                #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
                #serde
                #openness
                pub enum #name { #(#docs #renames #variants,)* }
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
            quote! {
                impl ::std::str::FromStr for #name {
                    type Err = rt::UnknownItem;
                    #[inline]
                    fn from_str(text: &str) -> rt::Result<Self, rt::UnknownItem> {
                        rt::parse_item(#express_name, text)
                    }
                }
            },
        ];
        items.extend(self.codec(
            named,
            &quote!(source.enumeration()),
            &of_item.unwrap_or_default(),
            &quote!(rt::Draft::item(#type_id, self.as_str())),
        ));
        items
    }
}
