//! A SELECT, with the members of its base and of every extension in the build.

use express_semantics::{Named, Type, TypeId, TypeKind};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::conversions::SelectPlan;
use super::scope::{Holding, ModuleScope, Prelude};
use crate::docs::DocComment;
use crate::idents::{Ident, Namespace};

impl ModuleScope<'_> {
    pub(super) fn select(self, id: TypeId) -> Vec<TokenStream> {
        let named = Named::Type(id);
        let Some(plan @ SelectPlan { members, .. }) = self.selects.of(named) else {
            return Vec::new();
        };
        let mut taken = Namespace::default();
        let variants: Vec<_> = members
            .iter()
            .map(|member| {
                self.module
                    .types
                    .get(member)
                    .unwrap_or_else(|| &self.home(*member).types[member])
            })
            .map(|name| taken.claim_exact(name.as_str().to_owned()))
            .collect();
        let types: Vec<_> = members
            .iter()
            .map(|&member| self.named(member, Holding::Either))
            .collect();
        let docs = members.iter().map(|&member| {
            DocComment::default().paragraph(format!("`{}`.", self.program.name_of(member)))
        });
        let doc = self.type_page(id, "SELECT");
        let serde = self.serde(self.holders.includes(named), None);
        let (declaration, openness) = (self.declaration(named), self.openness(id));
        let mut items = vec![
            quote! {
                #doc
                #[derive(Clone, Debug, PartialEq)]
                #serde
                #openness
                pub enum #declaration { #(#docs #variants(#types),)* }
            },
            self.select_methods(named, members, &variants),
            self.display(named, &self.displayed(named)),
        ];
        items.extend(
            variants
                .iter()
                .zip(&types)
                .map(|(variant, ty)| self.conversion(ty, named, &quote!(Self::#variant(value)))),
        );
        if !self.options.is_lean {
            items.extend(self.indirect_conversions(named, plan, &variants));
        }
        if self.selects.has_only_entities(named) {
            items.extend(self.hashing(named));
        }

        let (some, err) = (self.prelude(Prelude::Some), self.prelude(Prelude::Err));
        let ids = members.iter().map(|&member| self.names.named_id(member));
        let positions = (0..members.len()).map(Literal::usize_unsuffixed);
        let (decode, encode) = match members.is_empty() {
            true => (quote!(#err(source.mismatch())), quote!(match *self {})),
            false => (
                quote! {
                    match source.member(&[#(rt::#ids),*]) {
                        #(#some(#positions) => source.decode().map(Self::#variants),)*
                        _ => #err(source.mismatch()),
                    }
                },
                quote!(match self { #(Self::#variants(value) => rt::Encode::encode(value),)* }),
            ),
        };
        items.extend(self.codec(named, &decode, &TokenStream::new(), &encode));
        items
    }

    fn displayed(self, named: Named) -> TokenStream {
        let parameter = &self.module.parameter;
        let reference = if self.holders.includes(named) {
            quote!(#parameter)
        } else {
            quote!(rt::Key)
        };
        quote!(::std::fmt::Display::fmt(&rt::Encode::<#reference>::encode(self), f))
    }

    /// `From` for the members of nested SELECTs, and for the specialisations of all members.
    fn indirect_conversions(
        self,
        select: Named,
        plan: &SelectPlan,
        variants: &[Ident],
    ) -> Vec<TokenStream> {
        let nested = plan.reached[plan.members.len()..].iter().map(|it| it.0);
        let conversion = |from: Named| {
            let (position, through) = plan.route(self.program, from)?;
            let (member, variant) = (plan.members[position], &variants[position]);
            let value = self.as_member(from, through, member);
            let (from, to) = (
                self.named(from, Holding::Either),
                self.named(select, Holding::Either),
            );
            let (parameter, trait_name) = (&self.module.parameter, self.prelude(Prelude::From));
            let parameters = self
                .holders
                .includes(select)
                .then(|| quote!(<#parameter: rt::Reference>));
            Some(quote! {
                impl #parameters #trait_name<#from> for #to {
                    #[inline]
                    fn from(value: #from) -> Self {
                        Self::#variant(#value)
                    }
                }
            })
        };
        nested
            .chain(plan.specialisations.iter().copied())
            .filter_map(conversion)
            .collect()
    }

    /// `value`, of the type `from`, as a member: first as `through`, which that is or lists.
    fn as_member(self, from: Named, through: Named, member: Named) -> TokenStream {
        if matches!(member, Named::Entity(_)) {
            // With `into`, rustc would search the hundreds of conversions into a supertype each time.
            return quote!(rt::upcast(value));
        }
        let mut value = quote!(value);
        if through != from && through != member {
            let general = self.named(through, Holding::Keys);
            value = quote!(#general::from(#value));
        }
        if through != member && self.renames_select(member) {
            let root = self.rust_type(self.program.underlying(&Type::Named(member)), Holding::Keys);
            value = quote!(#root::from(#value));
        }
        quote!(#value.into())
    }

    fn renames_select(self, named: Named) -> bool {
        self.selects.of(named).is_some()
            && matches!(named, Named::Type(id) if matches!(self.program[id].kind, TypeKind::Defined(_)))
    }

    /// For a SELECT of entities, or another name for one.
    pub(super) fn hashing(self, named: Named) -> [TokenStream; 2] {
        let (this, parameter) = (self.named(named, Holding::Either), &self.module.parameter);
        [
            quote!(impl<#parameter: rt::Reference> ::std::cmp::Eq for #this {}),
            quote! {
                impl<#parameter: rt::Reference> ::std::hash::Hash for #this {
                    fn hash<__H: ::std::hash::Hasher>(&self, state: &mut __H) {
                        ::std::hash::Hash::hash(&self.instance(), state);
                    }
                }
            },
        ]
    }

    fn select_methods(self, named: Named, members: &[Named], variants: &[Ident]) -> TokenStream {
        let (this, parameter) = (self.named(named, Holding::Either), &self.module.parameter);
        let (option, some) = (self.prelude(Prelude::Option), self.prelude(Prelude::Some));
        let is_holder = self.holders.includes(named);
        let instance = is_holder.then(|| {
            quote! {
                /// The instance, if the value is an instance of any entity.
                pub fn instance(&self) -> #option<#parameter> {
                    rt::referent(self)
                }
            }
        });
        let number = self.inner_value(members, variants, &quote!(as_f64), &|ty| match ty {
            Type::Integer => Some(quote!(#some(value.0 as f64))),
            Type::Real | Type::Number => Some(quote!(#some(value.0))),
            _ => None,
        });
        let number = number.map(|body| {
            quote! {
                /// The number, if the value is a number of any type.
                #[inline]
                pub fn as_f64(&self) -> #option<f64> { #body }
            }
        });
        let text = self.inner_value(members, variants, &quote!(as_str), &|ty| {
            matches!(ty, Type::String(_)).then(|| quote!(#some(&value.0)))
        });
        let text = text.map(|body| {
            quote! {
                /// The text, if the value is a STRING or of a type that is based on STRING.
                #[inline]
                pub fn as_str(&self) -> #option<&str> { #body }
            }
        });
        let parameters = is_holder.then(|| quote!(<#parameter: rt::Reference>));
        match (&instance, &number, &text) {
            (None, None, None) => TokenStream::new(),
            _ => quote!(impl #parameters #this { #instance #number #text }),
        }
    }

    /// A `match` for the members that `read` can read, and for the SELECTs whose `method` can.
    fn inner_value(
        self,
        members: &[Named],
        variants: &[Ident],
        method: &TokenStream,
        read: &dyn Fn(&Type) -> Option<TokenStream>,
    ) -> Option<TokenStream> {
        let read = |named: Named| read(self.program.underlying(&Type::Named(named)));
        let arm = |(&member, variant): (&Named, &Ident)| {
            let value = match self.selects.of(member) {
                Some(inner) => (inner.reached.iter().find_map(|it| read(it.0)))
                    .map(|_| quote!(value.#method())),
                None => read(member),
            }?;
            Some(quote!(Self::#variant(value) => #value,))
        };
        let arms: Vec<_> = members.iter().zip(variants).filter_map(arm).collect();
        let none = self.prelude(Prelude::None);
        let otherwise = (arms.len() < members.len()).then(|| quote!(_ => #none,));
        (!arms.is_empty()).then(|| quote!(match self { #(#arms)* #otherwise }))
    }
}
