//! The dictionary's row for an entity, a type or a global rule.

use express_semantics::text::on_one_line;
use express_semantics::{
    AttributeId, AttributeKind, EntityId, Extension, RuleId, RuleKind, TypeId, TypeKind, WhereRule,
};
use proc_macro2::TokenStream;
use quote::quote;

use super::CodeModule;
use crate::docs::DocComment;
use crate::selection::CodeItem;

impl CodeModule<'_> {
    pub(super) fn entity_row(&mut self, id: EntityId) -> TokenStream {
        let (entity, names) = (&self.generator.program[id], &self.generator.names);
        let supertypes = entity
            .supertypes
            .iter()
            .map(|&supertype| names.entity_id(supertype));
        let attributes: Vec<_> = entity
            .attributes
            .iter()
            .map(|&attribute| self.attribute_row(attribute))
            .collect();
        let unique = entity.unique_rules.iter().map(|rule| {
            let (label, text) = (&rule.label, on_one_line(&rule.text));
            let attributes = rule
                .attributes
                .iter()
                .map(|&attribute| names.attribute_id(attribute));
            quote!(UniqueRow { label: #label, text: #text, attributes: &[#(#attributes),*] })
        });
        let (name, rules) = (&entity.name, self.rule_rows(&entity.where_rules));
        quote! {
            EntityRow {
                name: #name,
                supertypes: &[#(#supertypes),*],
                attributes: &[#(#attributes),*],
                unique: &[#(#unique),*],
                rules: #rules,
            }
        }
    }

    fn attribute_row(&mut self, id: AttributeId) -> TokenStream {
        let generator = self.generator;
        let attribute = &generator.program[id];
        let (name, ty) = (&attribute.name, self.ty(&attribute.ty, &attribute.name));
        let kind = match &attribute.kind {
            AttributeKind::Explicit if attribute.optional => quote!(Optional),
            AttributeKind::Explicit => quote!(Required),
            AttributeKind::Derived(derivation)
                if generator
                    .selection
                    .has_code(CodeItem::Derived(attribute.original)) =>
            {
                let doc = DocComment::default().express(&format!("{name} := {}", derivation.text));
                let code = self.add(&format!("derive_{name}"), |name| {
                    generator.formula(&doc, name, &derivation.formula)
                });
                quote!(Derived(#code))
            }
            AttributeKind::Derived(_) => quote!(Derived(Code::Omitted)),
            AttributeKind::Inverse(inverse) => {
                let through = generator.names.attribute_id(inverse.attribute);
                quote!(Inverse(#through))
            }
        };
        let original = generator.names.attribute_id(attribute.original);
        let original = if attribute.original == id {
            quote!(None)
        } else {
            quote!(Some(#original))
        };
        quote!(AttributeRow { name: #name, ty: #ty, kind: AttributeKind::#kind, original: #original })
    }

    fn rule_rows(&mut self, rules: &[WhereRule]) -> TokenStream {
        let generator = self.generator;
        let rows = rules.iter().map(|rule| {
            let (label, text, formality) =
                (&rule.label, on_one_line(&rule.text), formality(rule.kind));
            let code = if generator.selection.has_rules() {
                let is_position = label.starts_with(|c: char| c.is_ascii_digit());
                let name = if is_position {
                    format!("rule_{label}")
                } else {
                    label.clone()
                };
                self.add(&name, |name| generator.where_rule(name, rule))
            } else {
                quote!(Code::Omitted)
            };
            quote!(RuleRow { label: #label, text: #text, formality: #formality, code: #code })
        });
        quote!(&[#(#rows),*])
    }

    pub(super) fn type_row(&mut self, id: TypeId) -> TokenStream {
        let (declaration, names) = (&self.generator.program[id], &self.generator.names);
        let extension =
            |extension: &Extension| match extension.based_on.map(|base| names.type_id(base)) {
                Some(base) => quote!(Extension::BasedOn(#base)),
                None if extension.extensible => quote!(Extension::Extensible),
                None => quote!(Extension::Closed),
            };
        let underlying = match &declaration.kind {
            TypeKind::Defined(underlying) => {
                let underlying = self.ty(underlying, &declaration.name);
                quote!(Defined(#underlying))
            }
            TypeKind::Select(select) => {
                let members = select.members.iter().map(|&member| names.named_id(member));
                let extension = extension(&select.extension);
                quote!(Select(&[#(#members),*], #extension))
            }
            TypeKind::Enumeration(enumeration) => {
                let items = enumeration
                    .items
                    .iter()
                    .map(|item| item.name.to_ascii_uppercase());
                let extension = extension(&enumeration.extension);
                quote!(Enumeration(&[#(#items),*], #extension))
            }
        };
        let (name, rules) = (&declaration.name, self.rule_rows(&declaration.where_rules));
        quote!(TypeRow { name: #name, underlying: Underlying::#underlying, rules: #rules })
    }

    pub(super) fn global_rule_row(&mut self, id: RuleId) -> TokenStream {
        let generator = self.generator;
        let rule = &generator.program[id];
        let (name, formality) = (&rule.name, formality(rule.kind));
        let labels = rule.clauses.iter().map(|clause| &clause.label);
        let texts = rule.clauses.iter().map(|clause| on_one_line(&clause.text));
        let code = match generator.selection.has_rules() {
            true => self.add("check", |name| generator.global_rule_function(name, rule)),
            false => quote!(Code::Omitted),
        };
        quote!(GlobalRuleRow { name: #name, formality: #formality, clauses: &[#((#labels, #texts)),*], code: #code })
    }
}

fn formality(kind: RuleKind) -> TokenStream {
    match kind {
        RuleKind::Formal => quote!(Formality::Formal),
        RuleKind::Informal => quote!(Formality::Informal),
    }
}
