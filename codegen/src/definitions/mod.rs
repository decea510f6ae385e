//! The private side of a schema's module: its rows in the dictionary, and its rules as Rust.

mod code;
mod description;
mod rows;
mod shared;
mod supplements;
mod types;

use express_semantics::{Named, RuleId, SchemaId};
use proc_macro2::TokenStream;
use quote::quote;

use crate::Generator;
use crate::idents::{Ident, LetterCase, Namespace};
use crate::names::{Owner, declared};
use crate::output::{Output, OutputPiece};
use crate::selection::CodeItem;
pub(crate) use description::{Description, variant};

/// The functions of one declaration, collected while its row is written.
///
/// Each declaration has a module of its own, since rustc shares code generation out by module.
struct CodeModule<'a> {
    generator: &'a Generator<'a>,
    name: &'a Ident,
    taken: Namespace,
    functions: Vec<TokenStream>,
}

impl<'a> CodeModule<'a> {
    fn new(generator: &'a Generator<'a>, owner: Owner) -> Self {
        Self {
            generator,
            name: generator.names.code_module(owner),
            taken: Namespace::default(),
            functions: Vec::new(),
        }
    }

    /// Adds a function, and gives the `Code` that refers to it.
    fn add(&mut self, name: &str, function: impl FnOnce(&Ident) -> TokenStream) -> TokenStream {
        let (module, name) = (self.name, self.taken.claim(name, LetterCase::Snake));
        self.functions.push(function(&name));
        quote!(Code::Compiled(#module::#name))
    }

    fn after(self, row: TokenStream) -> Vec<OutputPiece> {
        let mut pieces = vec![OutputPiece::Items(row)];
        if !self.functions.is_empty() {
            let name = self.name;
            pieces.extend([
                OutputPiece::Open(quote!(pub mod #name)),
                OutputPiece::Items(code_imports()),
            ]);
            pieces.extend(
                self.functions
                    .into_iter()
                    .map(OutputPiece::Items)
                    .chain([OutputPiece::Close]),
            );
        }
        pieces
    }
}

fn code_imports() -> TokenStream {
    quote!(
        use super::shared::rules::*;
    )
}

impl Generator<'_> {
    pub(crate) fn definitions<'a>(&'a self, out: &mut Output<'a>, id: SchemaId) {
        let (schema, shared) = (&self.program[id], &self.names.shared);
        let head = || {
            quote! {
                #[allow(
                    unused_assignments,
                    unused_variables,
                    clippy::all,
                    reason = "rules follow the schema's text, statement by statement"
                )]
                pub(super) mod definitions
            }
        };
        out.module(head, |out| {
            out.items(move || {
                quote! {
                    use super::super::#shared::{self as shared, attribute, entity, ty};
                    use ::express_runtime::tables::*;
                }
            });
            for named in declared(schema) {
                out.add(move || self.declaration(named));
            }
            for &rule in &schema.declarations.rules {
                out.add(move || self.global_rule(rule));
            }
            self.functions(out, id);
        });
    }

    fn declaration(&self, named: Named) -> Vec<OutputPiece> {
        let (mut code, name) = (
            CodeModule::new(self, Owner::Named(named)),
            self.names.row(named),
        );
        let tables = &self.description.tables;
        let (ty, row) = match named {
            Named::Entity(id) => (
                quote!(EntityRow),
                code.entity_row(&tables.entities[id.index()]),
            ),
            Named::Type(id) => (quote!(TypeRow), code.type_row(&tables.types[id.index()])),
        };
        code.after(quote!(pub const #name: #ty<'_> = #row;))
    }

    fn global_rule(&self, id: RuleId) -> Vec<OutputPiece> {
        let (mut code, name) = (
            CodeModule::new(self, Owner::Rule(id)),
            self.names.rule_row(id),
        );
        let row = code.global_rule_row(&self.description.tables.global_rules[id.index()]);
        code.after(quote!(pub const #name: GlobalRuleRow<'_> = #row;))
    }

    /// The functions, procedures and constants of a schema that the build needs.
    fn routines(&self, id: SchemaId) -> Vec<(CodeItem, &Ident)> {
        let declarations = &self.program[id].declarations;
        let constants = declarations
            .constants
            .iter()
            .map(|&it| (CodeItem::Constant(it), self.names.constant(it)));
        let functions = declarations
            .functions
            .iter()
            .map(|&it| (CodeItem::Function(it), self.names.function(it)));
        constants
            .chain(functions)
            .filter(|(routine, _)| self.selection.has_code(*routine))
            .collect()
    }

    fn functions<'a>(&'a self, out: &mut Output<'a>, id: SchemaId) {
        let routines = self.routines(id);
        if routines.is_empty() {
            return;
        }
        out.module(
            || quote!(pub mod functions),
            |out| {
                out.items(code_imports);
                for (routine, _) in routines {
                    match routine {
                        CodeItem::Constant(id) => out.items(move || self.constant(id)),
                        CodeItem::Function(id) => out.items(move || self.function(id)),
                        CodeItem::Derived(_) => {}
                    }
                }
            },
        );
    }
}
