//! The calls that tell a dictionary what its tables have no room for.

use express_tables::rows::{InterfaceRow, ProofRow, RemarkRow};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::description::optional;
use super::shared::runs;
use crate::Generator;

impl Generator<'_> {
    pub(super) fn supplements(&self) -> TokenStream {
        let it = &self.description;
        let has_constants = it.constants.iter().any(|names| !names.is_empty());
        let constants = it.constants.iter().filter(|_| has_constants);
        let calls = [
            call(
                quote!(with_constants),
                constants.map(|names| quote!(&[#(#names),*])),
            ),
            call(
                quote!(with_interfaces),
                it.interfaces.iter().map(interface_row),
            ),
            call(
                quote!(with_proofs),
                it.proofs.iter().map(|row| self.proof_row(row)),
            ),
            call(quote!(with_remarks), it.remarks.iter().map(remark_row)),
            self.program.is_plain.then(|| quote!(.plain())),
        ];
        quote!(#(#calls)*)
    }

    fn proof_row(&self, row: &ProofRow) -> TokenStream {
        let attribute = self.attribute_path(row.attribute);
        let integers = optional(row.integers.as_ref().map(|range| {
            let [first, last] = [*range.start(), *range.end()].map(Literal::i64_unsuffixed);
            quote!(#first..=#last)
        }));
        quote!(ProofRow { attribute: #attribute, integers: #integers })
    }
}

/// None without rows.
fn call(method: TokenStream, rows: impl Iterator<Item = TokenStream>) -> Option<TokenStream> {
    let rows: Vec<_> = rows.collect();
    (!rows.is_empty()).then(|| quote!(.#method(&[#(#rows),*])))
}

fn remark_row(row: &RemarkRow<'_>) -> TokenStream {
    let (rule, remark, unmatched) = (row.rule, row.remark, row.unmatched);
    let schema = Literal::u32_unsuffixed(row.schema);
    quote!(RemarkRow { schema: #schema, rule: #rule, remark: #remark, unmatched: &[#(#unmatched),*] })
}

fn interface_row(row: &InterfaceRow<'_>) -> TokenStream {
    let schema = Literal::u32_unsuffixed(row.schema);
    let [dependent, uninterfaced] = [row.dependent, row.uninterfaced].map(runs);
    quote!(InterfaceRow { schema: #schema, dependent: #dependent, uninterfaced: #uninterfaced })
}
