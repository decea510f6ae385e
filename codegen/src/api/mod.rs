//! The types that users see: one module for each schema.

mod accessors;
mod constructor;
mod conversions;
mod defined;
mod entity;
mod enumeration;
mod holders;
mod impls;
mod method_names;
mod pages;
mod remarks;
mod routines;
mod scope;
mod select;
mod subtypes;

use std::collections::BTreeMap;

pub(crate) use conversions::Selects;
use express_semantics::{Named, SchemaId, TypeKind};
pub(crate) use holders::Holders;
pub(crate) use method_names::AccessorNames;
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use scope::ModuleScope;

use crate::Generator;
use crate::idents::Ident;
use crate::names::declared;
use crate::output::{Output, OutputPiece};

/// What the builder was told about the types.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ApiOptions {
    pub has_open_selects: bool,
    pub has_all_conversions: bool,
    pub has_serde: bool,
    pub is_lean: bool,
}

impl Generator<'_> {
    pub(crate) fn api<'a>(&'a self, out: &mut Output<'a>, schema: SchemaId) {
        let scope = ModuleScope::new(self, schema);
        out.add(move || {
            items(
                [scope.imports(), scope.re_exports()]
                    .into_iter()
                    .chain(scope.entry_points()),
            )
        });
        for named in declared(&self.program[schema]).filter(|&named| self.selection.has_type(named))
        {
            out.add(move || {
                items(match named {
                    Named::Entity(id) => scope.entity(id),
                    Named::Type(id) => match &scope.program[id].kind {
                        TypeKind::Defined(underlying) => scope.defined_type(id, underlying),
                        TypeKind::Select(_) => scope.select(id),
                        TypeKind::Enumeration(_) => scope.enumeration(id),
                    },
                })
            });
        }
        out.add(move || scope.subtypes_module());
        out.add(move || scope.routines_module(routines::RoutineKind::Function));
        out.add(move || scope.routines_module(routines::RoutineKind::Constant));
    }
}

/// Nothing, if it would have no contents.
fn inner_module(
    head: TokenStream,
    imports: TokenStream,
    contents: Vec<TokenStream>,
) -> Vec<OutputPiece> {
    if contents.is_empty() {
        return Vec::new();
    }
    let inner = items([imports].into_iter().chain(contents));
    [OutputPiece::Open(head)]
        .into_iter()
        .chain(inner)
        .chain([OutputPiece::Close])
        .collect()
}

/// `a`, or `a as b`, in a `use`.
fn renamed(theirs: &Ident, ours: &Ident) -> TokenStream {
    if theirs == ours {
        quote!(#ours)
    } else {
        quote!(#theirs as #ours)
    }
}

fn items(items: impl IntoIterator<Item = TokenStream>) -> Vec<OutputPiece> {
    items.into_iter().map(OutputPiece::Items).collect()
}

impl ModuleScope<'_> {
    fn imports(self) -> TokenStream {
        let shared = &self.names.shared;
        quote! {
            use super::#shared::{DICTIONARY, attribute, dictionary, entity, ty};
            use ::express_runtime::generated as rt;
        }
    }

    /// USE FROM and REFERENCE FROM, straight from the module that declares each type.
    fn re_exports(self) -> TokenStream {
        let mut by_module = BTreeMap::<_, Vec<_>>::new();
        for (named, name, constructor) in self
            .module
            .imports
            .iter()
            .filter(|it| self.selection.has_type(it.0))
        {
            let home = self.home(*named);
            let list = by_module.entry(&home.module).or_default();
            list.push(renamed(&home.types[named], name));
            if let Named::Entity(id) = *named
                && self.has_constructor(id)
            {
                list.push(renamed(&home.constructors[&id], constructor));
            }
        }
        by_module
            .iter()
            .map(|(module, list)| quote!(pub use super::#module::{#(#list),*};))
            .collect()
    }

    fn entry_points(self) -> Vec<TokenStream> {
        let position = Literal::usize_unsuffixed(self.schema.index());
        let identifier = self.program[self.schema]
            .object_identifier
            .as_ref()
            .map(|identifier| {
                quote! {
                    /// The object identifier that new files give in FILE_SCHEMA.
                    pub const OBJECT_IDENTIFIER: &str = #identifier;
                }
            });
        let document = self.program[self.schema].document_identifier();
        let document = document.map(|identifier| {
            quote! {
                /// The object identifier of the standard that defines this schema.
                pub const DOCUMENT_IDENTIFIER: &str = #identifier;
            }
        });
        vec![
            identifier.unwrap_or_default(),
            document.unwrap_or_default(),
            quote! {
                /// This schema, for reading with options or from memory.
                pub fn schema() -> rt::Schema {
                    rt::Schema::new(&DICTIONARY, #position)
                }
            },
            quote! {
                /// Reads a Part 21 file of this schema. Call `validate` to find the errors in it.
                pub fn read(path: impl ::std::convert::AsRef<::std::path::Path>) -> rt::Result<rt::Model> {
                    schema().read(path)
                }
            },
            quote! {
                /// A model of this schema with no instances.
                pub fn new_model() -> rt::Model {
                    rt::Model::new(&schema())
                }
            },
        ]
    }
}
