//! The methods that read and set an entity's attributes.

use express_semantics::{AttributeId, AttributeKind, EntityId, Named, Program};
use proc_macro2::TokenStream;
use quote::quote;

use super::scope::{Holding, ModuleScope};
use crate::docs::DocComment;
use crate::idents::{Ident, LetterCase, Namespace};

/// Methods that every handle has, which would be found before a supertype's accessor.
const HANDLE_METHODS: &[&str] = &[
    "clone",
    "clone_from",
    "clone_into",
    "eq",
    "into",
    "ne",
    "to_key",
    "to_owned",
    "try_into",
];

/// rustc follows only so many dereferences.
const MAX_WRAPPED: usize = 32;

/// Every attribute of an entity, with the name of its accessor and of its constructor's field.
pub(super) fn attribute_names(program: &Program, id: EntityId) -> Vec<(AttributeId, Ident)> {
    let mut taken = Namespace::reserving(HANDLE_METHODS);
    let visible = &program[id].visible;
    let is_qualified = |attribute: AttributeId| {
        let is_rival = |&other: &AttributeId| {
            other != attribute
                && program[other]
                    .name
                    .eq_ignore_ascii_case(&program[attribute].name)
                && !(program[attribute].owner != program[other].owner
                    && program.is_a(program[attribute].owner, program[other].owner)
                    && program[attribute].redeclares.is_none())
        };
        visible.iter().any(is_rival)
    };
    // A qualified name must not take the name of another attribute.
    let (qualified, plain): (Vec<_>, Vec<_>) = visible
        .iter()
        .copied()
        .enumerate()
        .partition(|&(_, it)| is_qualified(it));
    let mut names: Vec<_> = plain
        .into_iter()
        .map(|(at, it)| (at, it, taken.claim(&program[it].name, LetterCase::Snake)))
        .collect();
    for (at, it) in qualified {
        let name = format!(
            "{}_{}",
            program[program[program[it].original].owner].name, program[it].name
        );
        names.push((at, it, taken.claim(&name, LetterCase::Snake)));
    }
    names.sort();
    names
        .into_iter()
        .map(|(_, attribute, name)| (attribute, name))
        .collect()
}

impl ModuleScope<'_> {
    /// The supertype whose accessors this entity's handle lends, unless one of those would stand
    /// for an attribute whose name is ambiguous here.
    pub(super) fn parent(self, id: EntityId) -> Option<EntityId> {
        let program = self.program;
        let parent = *program[id].supertypes.first()?;
        let depth =
            std::iter::successors(Some(parent), |&it| program[it].supertypes.first().copied())
                .count();
        let names = attribute_names(program, id);
        let keeps_its_name = |(inherited, name): &(AttributeId, Ident)| {
            let here = names
                .iter()
                .find(|(it, _)| program[*it].original == program[*inherited].original);
            here.is_some_and(|(it, new)| {
                new == name || program[*it].name != program[*inherited].name
            })
        };
        (depth % MAX_WRAPPED != 0 && attribute_names(program, parent).iter().all(keeps_its_name))
            .then_some(parent)
    }

    /// The attributes that need methods of their own.
    fn own_accessors(self, id: EntityId, parent: Option<EntityId>) -> Vec<(AttributeId, Ident)> {
        let lent = parent
            .map(|parent| attribute_names(self.program, parent))
            .unwrap_or_default();
        let is_typed = |attribute: AttributeId| {
            let named = self.program[attribute].ty.named();
            named.is_none_or(|named| self.selection.has_type(named))
        };
        let mut names = attribute_names(self.program, id);
        names.retain(|accessor| !lent.contains(accessor) && is_typed(accessor.0));
        names
    }

    pub(super) fn attribute_doc(self, id: AttributeId) -> DocComment {
        let attribute = &self.program[id];
        let remark = attribute
            .doc
            .as_deref()
            .or(self.program[attribute.original].doc.as_deref());
        let name = format!("{}.{}", self.program[attribute.owner].name, attribute.name);
        match &attribute.kind {
            AttributeKind::Explicit => DocComment::new(remark).or(format!("`{name}`.")),
            AttributeKind::Derived(_) => {
                DocComment::new(remark).paragraph(format!("`{name}` is derived."))
            }
            AttributeKind::Inverse(inverse) => {
                let (user, role) = (
                    &self.program[inverse.entity].name,
                    &self.program[inverse.attribute].name,
                );
                DocComment::new(remark)
                    .paragraph(format!("`{name}` is the inverse of `{user}.{role}`."))
            }
        }
    }

    pub(super) fn getters(self, id: EntityId, parent: Option<EntityId>) -> TokenStream {
        let getter = |(attribute, name): (AttributeId, Ident)| {
            let (doc, constant) = (
                self.attribute_doc(attribute),
                self.names.attribute_id(attribute),
            );
            let ty = self.optional_type(
                &self.program[attribute].ty,
                self.program[attribute].optional,
                Holding::Instances,
            );
            quote! {
                #doc
                #[inline]
                pub fn #name(self) -> rt::Result<#ty> {
                    self.__get(#constant)
                }
            }
        };
        let getters: Vec<_> = self
            .own_accessors(id, parent)
            .into_iter()
            .map(getter)
            .collect();
        let lifetime = if getters.is_empty() {
            quote!('_)
        } else {
            quote!('m)
        };
        let (parameters, name) = (
            (!getters.is_empty()).then(|| quote!(<'m>)),
            &self.module.types[&Named::Entity(id)],
        );
        quote! {
            impl #parameters #name<rt::Instance<#lifetime>> {
                #(#getters)*
                /// A reference that can be kept while the model is edited.
                #[inline]
                pub fn to_key(self) -> #name {
                    #name(self.0.to_key())
                }
            }
        }
    }

    pub(super) fn setters(self, id: EntityId, parent: Option<EntityId>) -> TokenStream {
        let setter = |(attribute, name): (AttributeId, Ident)| {
            let doc = DocComment::default()
                .paragraph(format!("Sets `{}`.", self.program[attribute].name));
            let (method, constant) = (
                Ident::new(format!("set_{}", name.as_str())),
                self.names.attribute_id(attribute),
            );
            let ty = self.optional_type(
                &self.program[attribute].ty,
                self.program[attribute].optional,
                Holding::Keys,
            );
            quote! {
                #doc
                #[inline]
                pub fn #method(self, model: &mut rt::Model, value: #ty) -> rt::Result<()> {
                    self.__set(model, #constant, &value)
                }
            }
        };
        let is_stored = |(attribute, _): &(AttributeId, Ident)| {
            matches!(self.program[*attribute].kind, AttributeKind::Explicit)
        };
        let setters: Vec<_> = self
            .own_accessors(id, parent)
            .into_iter()
            .filter(is_stored)
            .map(setter)
            .collect();
        let name = &self.module.types[&Named::Entity(id)];
        if setters.is_empty() {
            TokenStream::new()
        } else {
            quote!(impl #name { #(#setters)* })
        }
    }
}
