//! The operations that the optimiser adds.

use express_semantics::FunctionId;
use express_semantics::ir::{Expr, Join, JoinStep, Link, Role, Shortcut, TextTest};
use proc_macro2::TokenStream;
use quote::quote;

use super::BodyWriter;
use crate::definitions::variant;

impl BodyWriter<'_> {
    /// As a `Value`.
    pub(super) fn shortcut(&mut self, shortcut: &Shortcut, operands: &[Expr]) -> TokenStream {
        let names = self.names;
        let (method, mut arguments) = match shortcut {
            Shortcut::Reached(along) => ("reached", vec![self.link(along)]),
            Shortcut::Gathered(walk) => (
                "gathered",
                vec![self.link(&walk.along), self.link(&walk.taking)],
            ),
            Shortcut::HeldByGathered(walk, attribute, entity) => {
                let links = [self.link(&walk.along), self.link(&walk.taking)];
                (
                    "held_by_gathered",
                    [
                        links,
                        [names.attribute_id(*attribute), names.entity_id(*entity)],
                    ]
                    .concat(),
                )
            }
            Shortcut::Samples => ("samples", Vec::new()),
            Shortcut::Alike => ("alike_in", Vec::new()),
            Shortcut::UsedInAny(roles) => {
                let roles = roles.iter().map(|users| {
                    let (role, test) = (
                        self.role(&users.role),
                        users.test.iter().map(|it| self.text_test(it)),
                    );
                    quote!(Users::in_role(#role) #(.with_text(#test))*)
                });
                ("used_in_any", vec![quote!(&[#(#roles),*])])
            }
            Shortcut::WithText(test) => ("with_text", vec![self.text_test(test)]),
            Shortcut::Matching(join) => ("matching", vec![self.join(join)]),
            Shortcut::IndicesMatching(join) => ("indices_matching", vec![self.join(join)]),
            Shortcut::SingledOut => ("singled_out", Vec::new()),
            Shortcut::Recalled(function) => {
                return self.opening(quote!(recalled), *function, &[operands]);
            }
            Shortcut::Kept(function, parts) => {
                let (key, results) = operands.split_at(*parts);
                return self.opening(quote!(kept), *function, &[key, results]);
            }
        };
        arguments.extend(operands[1..].iter().map(|it| self.fragment(it).borrowed()));
        self.method(&operands[0], method, &arguments)
    }

    fn opening(
        &mut self,
        method: TokenStream,
        function: FunctionId,
        lists: &[&[Expr]],
    ) -> TokenStream {
        let name = self.names.function(function).in_upper_case();
        let lists = lists.iter().map(|list| {
            let values = list.iter().map(|it| self.fragment(it).borrowed());
            quote!(&[#(#values),*])
        });
        quote!(cx.#method(routine::#name #(, #lists)*))
    }

    /// `entity, attribute`
    fn role(&self, role: &Role) -> TokenStream {
        let (entity, attribute) = (
            self.names.entity_id(role.entity),
            self.names.attribute_id(role.attribute),
        );
        quote!(#entity, #attribute)
    }

    /// `attribute, texts`
    fn text_test(&self, TextTest { attribute, texts }: &TextTest) -> TokenStream {
        let attribute = self.names.attribute_id(*attribute);
        quote!(#attribute, &[#(#texts),*])
    }

    fn link(&self, link: &Link) -> TokenStream {
        match link {
            Link::Role(role) => {
                let role = self.role(role);
                quote!(Link::Role(#role))
            }
            Link::UserAmong(entities) => {
                let entities = entities.iter().map(|&it| self.names.entity_id(it));
                quote!(Link::user_among([#(#entities),*]))
            }
        }
    }

    /// `path, test`
    fn join(&self, join: &Join) -> TokenStream {
        let steps = join.path.iter().map(|step| match step {
            JoinStep::Attribute(attribute) => {
                let attribute = self.names.attribute_id(*attribute);
                quote!(Step::Attribute(#attribute))
            }
            JoinStep::Named(name) => quote!(Step::Named(#name)),
        });
        let test = variant("JoinTest", join.test);
        quote!(&[#(#steps),*], #test)
    }
}
