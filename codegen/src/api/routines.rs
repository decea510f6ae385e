//! The modules through which a program calls a schema's FUNCTIONs and CONSTANTs.

use express_semantics::ir::VariableKind;
use express_semantics::{Bound, ConstantId, FunctionId, Interface, Item, SchemaId, Type};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::scope::{Holding, ModuleScope, Prelude};
use super::{inner_module, renamed};
use crate::definitions::variant;

use crate::idents::{Ident, LetterCase, Namespace};
use crate::output::OutputPiece;
use crate::selection::CodeItem;

#[derive(Clone, Copy)]
pub(super) enum RoutineKind {
    Function,
    Constant,
}

impl ModuleScope<'_> {
    pub(super) fn routines_module(self, kind: RoutineKind) -> Vec<OutputPiece> {
        let (module, doc) = match kind {
            RoutineKind::Function => (
                quote!(functions),
                " The schema's FUNCTIONs. `None` stands for `?`, as an argument and as a result.",
            ),
            RoutineKind::Constant => (quote!(constants), " The schema's CONSTANTs."),
        };
        let declare = |(item, interface, name): (Item, Interface, Ident)| match (item, interface) {
            _ if !self.is_callable(item) => None,
            (Item::Function(id), Interface::Declared) => self.inside().callable_function(id, &name),
            (Item::Constant(id), Interface::Declared) => {
                Some(self.inside().callable_constant(id, &name))
            }
            _ => {
                let home = self.program.location_of(item).schema;
                let (.., theirs) = self.routine_names(home, kind).find(|it| it.0 == item)?;
                let (home, item) = (&self.names.of(home).module, renamed(&theirs, &name));
                Some(quote!(pub use super::super::#home::#module::#item;))
            }
        };
        let contents = self.routine_names(self.schema, kind).filter_map(declare);
        let shared = &self.names.shared;
        let imports = quote! {
            use super::super::#shared::{self as shared, function};
            use ::express_runtime::generated as rt;
        };
        inner_module(
            quote!(#[doc = #doc] pub mod #module),
            imports,
            contents.collect(),
        )
    }

    pub(super) fn is_callable(self, item: Item) -> bool {
        let routine = match item {
            Item::Function(id) => CodeItem::Function(id),
            Item::Constant(id) => CodeItem::Constant(id),
            Item::Entity(_) | Item::Type(_) => return false,
        };
        self.selection.is_callable(self.program, routine)
    }

    /// A schema's declarations choose their names before its imports.
    pub(super) fn routine_names(
        self,
        schema: SchemaId,
        kind: RoutineKind,
    ) -> impl Iterator<Item = (Item, Interface, Ident)> {
        let mut bindings =
            Vec::from_iter(self.program[schema].names.iter().filter(|it| match kind {
                RoutineKind::Function => matches!(it.item, Item::Function(_)),
                RoutineKind::Constant => matches!(it.item, Item::Constant(_)),
            }));
        bindings.sort_by_key(|it| it.interface != Interface::Declared);
        let mut taken = Namespace::default();
        let names = bindings.iter().map(|it| {
            (
                it.item,
                it.interface,
                taken.claim(&it.name, LetterCase::Snake),
            )
        });
        Vec::from_iter(names).into_iter()
    }

    fn callable_function(self, id: FunctionId, name: &Ident) -> Option<TokenStream> {
        let (function, call) = (&self.program[id], self.call_with_values(id));
        let (frame, mut taken) = (&function.body.frame, Namespace::reserving(&["model"]));
        let parameters = frame
            .of_kind(VariableKind::Parameter)
            .take(function.parameters.len());
        let names: Vec<_> = parameters
            .map(|it| taken.claim(&frame[it].name, LetterCase::Snake))
            .collect();
        let types =
            (function.parameters.iter()).map(|ty| self.optional_type(ty, true, Holding::Instances));
        let layers = function.parameters.iter().map(layers);
        let result = self.optional_type(function.result.as_ref()?, true, Holding::Instances);
        let (into, express_name) = (self.prelude(Prelude::Into), &function.name);
        let values = if names.is_empty() {
            quote!(_)
        } else {
            quote!(values)
        };
        let description = self.program.description(function.location);
        let doc = self
            .described(&description, format!("The function `{express_name}`."))
            .express(&function.text);
        Some(quote! {
            #doc
            #[inline]
            #[allow(clippy::needless_lifetimes, reason = "one form for every function")]
            pub fn #name<'m>(model: &'m rt::Model, #(#names: impl #into<#types>),*) -> rt::Result<#result> {
                rt::call(
                    model,
                    shared::dictionary(),
                    #express_name,
                    &[#((&#names.into(), #layers)),*],
                    |cx, #values| #call,
                )
            }
        })
    }

    fn callable_constant(self, id: ConstantId, name: &Ident) -> TokenStream {
        let (constant, code) = (&self.program[id], self.names.constant(id));
        let (express_name, ty) = (
            &constant.name,
            self.rust_type(&constant.ty, Holding::Instances),
        );
        let description = self.program.description(constant.location);
        let doc = self
            .described(&description, format!("The constant `{express_name}`."))
            .express(&format!("{express_name} := {}", constant.text));
        quote! {
            #doc
            #[inline]
            #[allow(clippy::needless_lifetimes, reason = "one form for every constant")]
            pub fn #name<'m>(model: &'m rt::Model) -> rt::Result<#ty> {
                rt::call(model, shared::dictionary(), #express_name, &[], |cx, _| function::#code(cx))
            }
        }
    }
}

/// The kind and the bounds of each aggregate that a parameter's type is written with.
fn layers(ty: &Type) -> TokenStream {
    let known = |bound: &Bound| match bound {
        Bound::Constant(bound) => {
            let bound = Literal::i64_unsuffixed(*bound);
            quote!(Some(#bound))
        }
        _ => quote!(None),
    };
    let levels = std::iter::successors(Some(ty), |ty| ty.element());
    let layers = levels.filter_map(|level| match level {
        Type::Aggregate(it) => {
            let (kind, low, high) = (
                variant("AggregateKind", it.kind),
                known(&it.bounds.low),
                known(&it.bounds.high),
            );
            Some(quote!((rt::#kind, [#low, #high])))
        }
        Type::GenericAggregate(_) => Some(quote!((rt::AggregateKind::List, [Some(0), None]))),
        _ => None,
    });
    quote!(&[#(#layers),*])
}
