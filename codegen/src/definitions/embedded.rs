//! A dictionary that the interpreter makes from the schemas' text, in place of tables and compiled rules.

use std::collections::BTreeMap;

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::description::optional;
use crate::Generator;

impl Generator<'_> {
    /// The same text gives the same program, so the ids in the typed API hold for it.
    pub(super) fn loaded_dictionary(&self) -> TokenStream {
        let mut files = BTreeMap::<_, (Vec<_>, Option<_>)>::new();
        for (_, schema) in self.program.schemas() {
            let (names, annex) = files.entry(schema.source.text()).or_default();
            names.push(&schema.name);
            *annex = annex.or(schema.annex.as_ref().map(|it| it.source.text()));
        }
        let files = files.into_iter().map(|(text, (names, annex))| {
            let annex = optional(annex);
            quote!(.embedded(&[#(#names),*], #text, #annex))
        });
        let [nesting, chain, imports, declarations] =
            self.checker.all_limits().map(Literal::usize_unsuffixed);
        let plain = self.program.is_plain.then(|| quote!(.unoptimised()));
        let mended = (self.program.has_mended_prefixes).then(|| quote!(.mend_prefixes()));
        quote!({
            let limits = ::express_interpreter::Limits::default()
                .with_max_nesting(#nesting)
                .with_max_chain(#chain);
            let checker = ::express_interpreter::Checker::new()
                .limits(limits)
                .max_import_depth(#imports)
                .max_declaration_depth(#declarations)
                #plain
                #mended
                #(#files)*;
            let schemas = ::express_interpreter::load_with(&checker).ok();
            let schema = schemas.as_ref().and_then(|it| it.sources().next());
            schema
                .expect("express-interpreter must have the same version as express-codegen")
                .shared_dictionary()
        })
    }
}
