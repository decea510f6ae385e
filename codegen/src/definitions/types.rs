//! Types as the dictionary describes them.

use express_semantics::{Bound, Named, Type, Width};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::CodeModule;
use crate::docs::DocComment;
use crate::logic::aggregate_kind;

impl CodeModule<'_> {
    /// `owner` names the functions of computed bounds.
    pub(super) fn ty(&mut self, ty: &Type, owner: &str) -> TokenStream {
        let names = &self.generator.names;
        let simple = |name| quote!(Type::Simple(Simple::#name));
        match ty {
            Type::Integer => simple(quote!(Integer)),
            Type::Real => simple(quote!(Real)),
            Type::Number => simple(quote!(Number)),
            Type::Boolean => simple(quote!(Boolean)),
            Type::Logical => simple(quote!(Logical)),
            Type::Generic => simple(quote!(Generic)),
            Type::GenericEntity => simple(quote!(GenericEntity)),
            Type::String(width) => self.sized(&quote!(Simple::String), width, owner),
            Type::Binary(width) => self.sized(&quote!(Simple::Binary), width, owner),
            Type::Named(Named::Entity(id)) => {
                let id = names.entity_id(*id);
                quote!(Type::Entity(#id))
            }
            Type::Named(Named::Type(id)) => {
                let id = names.type_id(*id);
                quote!(Type::Named(#id))
            }
            Type::GenericAggregate(element) => {
                let element = self.ty(element, owner);
                quote!(Type::Aggregate(&AggregateRow {
                    kind: AggregateKind::List,
                    bounds: [Bound::Fixed(0), Bound::Open],
                    members: Members::Plain,
                    element: #element,
                }))
            }
            Type::Aggregate(aggregate) => {
                let (low, high) = (
                    self.bound(&aggregate.bounds.low, owner),
                    self.bound(&aggregate.bounds.high, owner),
                );
                let (kind, element) = (
                    aggregate_kind(aggregate.kind),
                    self.ty(&aggregate.element, owner),
                );
                let members = match (aggregate.optional, aggregate.unique) {
                    (false, false) => quote!(Plain),
                    (true, false) => quote!(Optional),
                    (false, true) => quote!(Unique),
                    (true, true) => quote!(OptionalUnique),
                };
                quote!(Type::Aggregate(&AggregateRow {
                    kind: #kind,
                    bounds: [#low, #high],
                    members: Members::#members,
                    element: #element,
                }))
            }
        }
    }

    fn sized(&mut self, simple: &TokenStream, width: &Width, owner: &str) -> TokenStream {
        let limit = self.bound(&width.limit, owner);
        match width.limit {
            Bound::Unbounded => quote!(Type::Simple(#simple)),
            _ if width.fixed => quote!(Type::Sized(#simple, Width::Exactly(#limit))),
            _ => quote!(Type::Sized(#simple, Width::AtMost(#limit))),
        }
    }

    fn bound(&mut self, bound: &Bound, owner: &str) -> TokenStream {
        let generator = self.generator;
        match bound {
            Bound::Unbounded => quote!(Bound::Open),
            Bound::Constant(bound) => {
                let bound = Literal::i64_unsuffixed(*bound);
                quote!(Bound::Fixed(#bound))
            }
            Bound::Computed(formula) => {
                let doc =
                    DocComment::default().paragraph(format!("A bound in the type of `{owner}`."));
                let code = self.add(&format!("bound_of_{owner}"), |name| {
                    generator.formula(&doc, name, formula)
                });
                quote!(Bound::Computed(#code))
            }
        }
    }
}
