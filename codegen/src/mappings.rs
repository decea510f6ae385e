//! Embeds the mapping of each application module in the Rust module of its ARM.

use express_mapping::compiler::{Outcome, check_sound_entries};
use express_semantics::{Checker, Diagnostic, SchemaId, Severity};
use proc_macro2::TokenStream;
use quote::quote;

use crate::Generator;
use crate::idents::Ident;

/// Checks with each error that costs only one entry of a mapping as a warning.
pub(crate) fn check_with_warnings(checker: &Checker) -> Result<Outcome, express_semantics::Error> {
    const OF_ENTRIES: [&str; 5] = [
        "limit",
        "syntax",
        "unknown-attribute",
        "unknown-name",
        "wrong-kind",
    ];
    let mut outcome = check_sound_entries(checker)?;
    let schemas = &mut outcome.schemas;
    for error in schemas.diagnostics.iter_mut().filter(|it| it.is_error()) {
        let is_of_entry = error.code.starts_with("mapping-") || OF_ENTRIES.contains(&error.code);
        // Errors in a schema leave no program, so these are in mappings.
        if is_of_entry && schemas.program.is_some() {
            error.severity = Severity::Warning;
            error.message += "; the entry is left out";
        }
    }
    if schemas.diagnostics.iter().any(Diagnostic::is_error) {
        schemas.program = None;
    }
    Ok(outcome)
}

impl Generator<'_> {
    pub(crate) fn mapping(&self, schema: SchemaId) -> TokenStream {
        let name = &self.program[schema].name;
        let Some(mapping) = self
            .mappings
            .into_iter()
            .flatten()
            .find(|it| it.arm == *name)
        else {
            return TokenStream::new();
        };
        let (mim, plan) = (self.module_named(&mapping.mim), &mapping.plan);
        let doc = format!(" Translates between this ARM and `{}`.", mapping.mim);
        quote! {
            #[doc = #doc]
            pub fn mapping() -> &'static ::express_mapping::Mapping {
                const PLAN: &str = #plan;
                static MAPPING: ::std::sync::OnceLock<::express_mapping::Mapping> =
                    ::std::sync::OnceLock::new();
                MAPPING.get_or_init(|| {
                    ::express_mapping::Mapping::new(PLAN, &schema(), &super::#mim::schema())
                        .expect("express-mapping must have the same version as express-codegen")
                })
            }
        }
    }

    pub(crate) fn list_of_mappings(&self) -> TokenStream {
        let Some(mappings) = self.mappings else {
            return TokenStream::new();
        };
        let modules = mappings.iter().map(|it| self.module_named(&it.arm));
        quote! {
            /// Every mapping that was generated here.
            #[rustfmt::skip]
            #[allow(dead_code, reason = "a program may know its module")]
            pub fn mappings() -> ::std::vec::Vec<&'static ::express_mapping::Mapping> {
                [#(#modules::mapping()),*].into()
            }
        }
    }

    fn module_named(&self, schema: &str) -> Option<&Ident> {
        Some(&self.names.of(self.program.schema_named(schema)?).module)
    }
}
