//! What statements assign to.

use express_semantics::FunctionId;
use express_semantics::ir::{Argument, Place, Step, VariableKind};
use proc_macro2::TokenStream;
use quote::quote;

use super::BodyWriter;
use super::fragment::RustType;

impl BodyWriter<'_> {
    /// The qualifiers of a place, as an array.
    pub(super) fn path(&mut self, place: &Place) -> TokenStream {
        let steps = place.path.iter().map(|step| match step {
            Step::Attribute(attribute) => {
                let attribute = self.names.attribute_id(*attribute);
                quote!(Step::Attribute(#attribute))
            }
            Step::AttributeByName(name) => quote!(Step::Named(#name)),
            Step::Part(entity) => {
                let entity = self.names.entity_id(*entity);
                quote!(Step::Part(#entity))
            }
            Step::Index(index) => {
                let index = self.typed(index, RustType::Integer).tokens();
                quote!(Step::Index(#index))
            }
            Step::Slice(range) => {
                let [first, last] = range.each_ref().map(|it| self.fragment(it).integer());
                quote!(Step::Slice(#first, #last))
            }
        });
        quote!([#(#steps),*])
    }

    pub(super) fn type_at(&self, place: &Place) -> RustType {
        match place.path.is_empty() {
            true => self.variables.ty(place.variable),
            false => RustType::Value,
        }
    }

    pub(super) fn store(
        &self,
        place: &Place,
        path: &TokenStream,
        value: &TokenStream,
    ) -> TokenStream {
        let name = self.variables.name(place.variable);
        match self.variables.frame[place.variable].kind {
            _ if !place.path.is_empty() => quote!(#name.set(cx, &#path, #value);),
            VariableKind::VarParameter => quote!(*#name = #value;),
            _ => quote!(#name = #value;),
        }
    }

    /// A VAR argument is copied in and stored back, since it may be a part of a variable or appear twice.
    pub(super) fn call(&mut self, procedure: FunctionId, arguments: &[Argument]) -> TokenStream {
        let (mut before, mut passed, mut after) = (Vec::new(), Vec::new(), Vec::new());
        for argument in arguments {
            match argument {
                Argument::Value(value) => passed.push(self.fragment(value).borrowed()),
                Argument::Var(place) => {
                    let copy = self.variables.temporary("argument");
                    let path = if place.path.is_empty() {
                        quote!([])
                    } else {
                        let (steps, path) = (self.path(place), self.variables.temporary("path"));
                        before.push(quote!(let #path = #steps;));
                        quote!(#path)
                    };
                    let name = self.variables.name(place.variable);
                    before.push(quote!(let mut #copy = #name.follow(cx, &#path);));
                    passed.push(quote!(&mut #copy));
                    after.push(self.store(place, &path, &quote!(#copy)));
                }
            }
        }
        let name = self.names.function(procedure);
        quote!(#(#before)* function::#name(cx #(, #passed)*); #(#after)*)
    }
}
