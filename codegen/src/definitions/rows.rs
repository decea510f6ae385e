//! Prints the row of an entity, a type or a global rule.

use express_tables::rows::{
    AttributeKind, AttributeRow, EntityRow, Extension, GlobalRuleRow, RuleRow, TypeRow, Underlying,
};
use proc_macro2::TokenStream;
use quote::quote;

use super::DeclarationCode;
use super::description::{Uncompiled, optional, variant};

impl DeclarationCode<'_> {
    pub(super) fn entity_row(
        &mut self,
        row: &EntityRow<'_, Uncompiled, Uncompiled>,
    ) -> TokenStream {
        let generator = self.generator;
        let supertypes = row.supertypes.iter().map(|&it| generator.entity_path(it));
        let attributes: Vec<_> = row
            .attributes
            .iter()
            .map(|it| self.attribute_row(it))
            .collect();
        let unique = row.unique.iter().map(|rule| {
            let (label, text) = (rule.label, rule.text);
            let attributes = rule
                .attributes
                .iter()
                .map(|&it| generator.attribute_path(it));
            quote!(UniqueRow { label: #label, text: #text, attributes: &[#(#attributes),*] })
        });
        let (name, rules) = (row.name, self.rule_rows(row.rules));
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

    fn attribute_row(&mut self, row: &AttributeRow<'_, Uncompiled>) -> TokenStream {
        let (name, ty) = (row.name, self.ty(row.ty, row.name));
        let kind = match row.kind {
            AttributeKind::Required => quote!(Required),
            AttributeKind::Optional => quote!(Optional),
            AttributeKind::Derived(code) => {
                let code = self.code(code, name);
                quote!(Derived(#code))
            }
            AttributeKind::Inverse(through) => {
                let through = self.generator.attribute_path(through);
                quote!(Inverse(#through))
            }
        };
        let original = optional(row.original.map(|it| self.generator.attribute_path(it)));
        quote!(AttributeRow { name: #name, ty: #ty, kind: AttributeKind::#kind, original: #original })
    }

    fn rule_rows(&mut self, rows: &[RuleRow<'_, Uncompiled>]) -> TokenStream {
        let rows = rows.iter().map(|row| {
            let (label, text, code) = (row.label, row.text, self.code(row.code, row.label));
            let formality = variant("Formality", row.formality);
            quote!(RuleRow { label: #label, text: #text, formality: #formality, code: #code })
        });
        quote!(&[#(#rows),*])
    }

    pub(super) fn type_row(&mut self, row: &TypeRow<'_, Uncompiled, Uncompiled>) -> TokenStream {
        let underlying = match row.underlying {
            Underlying::Defined(underlying) => {
                let underlying = self.ty(underlying, row.name);
                quote!(Defined(#underlying))
            }
            Underlying::Select(members, extension) => {
                let members = members.iter().map(|&it| self.generator.named_path(it));
                let extension = self.extension(extension);
                quote!(Select(&[#(#members),*], #extension))
            }
            Underlying::Enumeration(items, extension) => {
                let extension = self.extension(extension);
                quote!(Enumeration(&[#(#items),*], #extension))
            }
        };
        let (name, rules) = (row.name, self.rule_rows(row.rules));
        quote!(TypeRow { name: #name, underlying: Underlying::#underlying, rules: #rules })
    }

    fn extension(&self, extension: Extension) -> TokenStream {
        match extension {
            Extension::Closed | Extension::Extensible => variant("Extension", extension),
            Extension::BasedOn(base) => {
                let base = self.generator.type_path(base);
                quote!(Extension::BasedOn(#base))
            }
        }
    }

    pub(super) fn global_rule_row(&mut self, row: &GlobalRuleRow<'_, Uncompiled>) -> TokenStream {
        let (name, code) = (row.name, self.code(row.code, row.name));
        let formality = variant("Formality", row.formality);
        let clauses = row
            .clauses
            .iter()
            .map(|(label, text)| quote!((#label, #text)));
        quote!(GlobalRuleRow { name: #name, formality: #formality, clauses: &[#(#clauses),*], code: #code })
    }
}
