//! Prints the type in a row.

use express_tables::rows::{Bound, Type, Width};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::DeclarationCode;
use super::description::{Uncompiled, variant};

impl DeclarationCode<'_> {
    /// `owner` names the functions of computed bounds.
    pub(super) fn ty(&mut self, ty: Type<'_, Uncompiled>, owner: &str) -> TokenStream {
        match ty {
            Type::Simple(simple) => {
                let simple = variant("Simple", simple);
                quote!(Type::Simple(#simple))
            }
            Type::Sized(simple, width) => {
                let (width, limit) = match width {
                    Width::AtMost(limit) => (quote!(AtMost), limit),
                    Width::Exactly(limit) => (quote!(Exactly), limit),
                };
                let (simple, limit) = (variant("Simple", simple), self.bound(limit, owner));
                quote!(Type::Sized(#simple, Width::#width(#limit)))
            }
            Type::Entity(id) => {
                let id = self.generator.entity_path(id);
                quote!(Type::Entity(#id))
            }
            Type::Named(id) => {
                let id = self.generator.type_path(id);
                quote!(Type::Named(#id))
            }
            Type::Aggregate(row) => {
                let kind = variant("AggregateKind", row.kind);
                let [low, high] = row.bounds.map(|bound| self.bound(bound, owner));
                let members = variant("Members", row.members);
                let element = self.ty(row.element, owner);
                quote!(Type::Aggregate(&AggregateRow {
                    kind: #kind,
                    bounds: [#low, #high],
                    members: #members,
                    element: #element,
                }))
            }
        }
    }

    fn bound(&mut self, bound: Bound<Uncompiled>, owner: &str) -> TokenStream {
        match bound {
            Bound::Open => quote!(Bound::Open),
            Bound::Fixed(bound) => {
                let bound = Literal::i64_unsuffixed(bound);
                quote!(Bound::Fixed(#bound))
            }
            Bound::Computed(code) => {
                let code = self.code(code, owner);
                quote!(Bound::Computed(#code))
            }
        }
    }
}
