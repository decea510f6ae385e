//! A SELECT, with the members of its base and of every extension in the build.

use express_semantics::{Named, Program, Type, TypeId, TypeKind};
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use rustc_hash::FxHashSet;

use super::scope::{Holding, ModuleScope, Prelude};
use crate::docs::DocComment;
use crate::idents::Namespace;

/// What a SELECT's family lists; nothing for any other type.
pub(super) fn listed(program: &Program, id: TypeId) -> impl Iterator<Item = Named> {
    program
        .family(id)
        .into_iter()
        .flat_map(|relative| match &program[relative].kind {
            TypeKind::Select(select) => select.members.clone(),
            _ => Vec::new(),
        })
}

/// The SELECT that a member is or renames.
fn nested(program: &Program, member: Named) -> Option<TypeId> {
    match *program.underlying(&Type::Named(member)) {
        Type::Named(Named::Type(id)) if matches!(program[id].kind, TypeKind::Select(_)) => Some(id),
        _ => None,
    }
}

fn leads_to(program: &Program, from: TypeId, to: TypeId) -> bool {
    let (mut pending, mut seen) = (vec![from], FxHashSet::default());
    while let Some(select) = pending.pop() {
        if select == to {
            return true;
        }
        if seen.insert(select) {
            pending.extend(listed(program, select).filter_map(|member| nested(program, member)));
        }
    }
    false
}

/// Each member once. A nested SELECT that leads back here gives its members instead, since an enum
/// cannot hold itself.
fn members(program: &Program, id: TypeId) -> Vec<Named> {
    let mut candidates: Vec<_> = listed(program, id).collect();
    let (mut members, mut seen, mut next) = (Vec::new(), FxHashSet::default(), 0);
    while let Some(&member) = candidates.get(next) {
        next += 1;
        if seen.insert(member) {
            match nested(program, member).filter(|&inner| leads_to(program, inner, id)) {
                Some(inner) => candidates.extend(listed(program, inner)),
                None => members.push(member),
            }
        }
    }
    members
}

impl ModuleScope<'_> {
    pub(super) fn select(self, id: TypeId) -> Vec<TokenStream> {
        let (named, members) = (Named::Type(id), members(self.program, id));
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
        let doc = DocComment::new(self.program[id].doc.as_deref())
            .paragraph(format!("The SELECT `{}`.", self.program[id].name));
        let (declaration, openness) = (self.declaration(named), self.openness(id));
        let mut items = vec![
            quote! {
                #doc
                #[derive(Clone, Debug, PartialEq)]
                #openness
                pub enum #declaration { #(#docs #variants(#types),)* }
            },
            self.referent(named),
        ];
        items.extend(
            variants
                .iter()
                .zip(&types)
                .map(|(variant, ty)| self.conversion(ty, named, &quote!(Self::#variant(value)))),
        );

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
        items.extend(self.codec(named, &decode, &encode));
        items
    }

    fn referent(self, named: Named) -> TokenStream {
        if !self.holders.includes(named) {
            return TokenStream::new();
        }
        let (this, parameter, option) = (
            self.named(named, Holding::Either),
            &self.module.parameter,
            self.prelude(Prelude::Option),
        );
        quote! {
            impl<#parameter: rt::Reference> #this {
                /// The instance, of whichever entity, unless the value is of a defined type.
                pub fn instance(&self) -> #option<#parameter> {
                    rt::referent(self)
                }
            }
        }
    }
}
