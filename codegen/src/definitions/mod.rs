//! The private side of a schema's module: its rows in the dictionary, and its rules as Rust.

mod code;
mod description;
mod embedded;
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

/// rustc generates code module by module: several at once, but each with its own copy of the debug
/// information on the runtime's types. So a large schema gets a few, and not one for each declaration.
const DECLARATIONS_IN_A_PART: usize = 256;

/// The functions of one declaration, collected while its row is written.
struct DeclarationCode<'a> {
    generator: &'a Generator<'a>,
    name: &'a Ident,
    taken: Namespace,
    functions: Vec<TokenStream>,
}

impl<'a> DeclarationCode<'a> {
    fn new(generator: &'a Generator<'a>, owner: Owner) -> Self {
        Self {
            generator,
            name: generator.names.code_prefix(owner),
            taken: Namespace::default(),
            functions: Vec::new(),
        }
    }

    /// Adds a function, and gives the `Code` that refers to it.
    fn add(&mut self, name: &str, function: impl FnOnce(&Ident) -> TokenStream) -> TokenStream {
        let name = self.taken.claim(name, LetterCase::Snake);
        let name = Ident::new(format!("{}__{}", self.name.as_str(), name.as_str()));
        self.functions.push(function(&name));
        quote!(Code::Compiled(#name))
    }

    fn after(self, row: TokenStream) -> Vec<OutputPiece> {
        let items = [row].into_iter().chain(self.functions);
        items.map(OutputPiece::Items).collect()
    }
}

impl Generator<'_> {
    pub(crate) fn definitions<'a>(&'a self, out: &mut Output<'a>, id: SchemaId) {
        let (schema, shared) = (&self.program[id], &self.names.shared);
        let head = || {
            quote! {
                #[allow(
                    non_snake_case,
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
                    use super::super::#shared::rules::*;
                    use ::express_runtime::tables::*;
                }
            });
            let rules = schema.declarations.rules.iter().map(|&it| Owner::Rule(it));
            let rows = declared(schema).map(Owner::Named).chain(rules);
            let owners = Vec::from_iter(rows.filter(|_| !self.selection.is_interpreted));
            if owners.len() <= DECLARATIONS_IN_A_PART {
                self.rows(out, &owners);
            } else {
                for (owners, number) in owners.chunks(DECLARATIONS_IN_A_PART).zip(1..) {
                    let part = move || Ident::new(format!("part_{number}"));
                    out.items(move || {
                        let part = part();
                        quote!(pub use self::#part::*;)
                    });
                    let head = move || {
                        let part = part();
                        quote!(mod #part)
                    };
                    out.module(head, |out| {
                        out.items(|| {
                            quote!(
                                use super::*;
                            )
                        });
                        self.rows(out, owners);
                    });
                }
            }
            self.functions(out, id);
        });
    }

    fn rows<'a>(&'a self, out: &mut Output<'a>, owners: &[Owner]) {
        for &owner in owners {
            out.add(move || match owner {
                Owner::Named(named) => self.declaration(named),
                Owner::Rule(rule) => self.global_rule(rule),
            });
        }
    }

    fn declaration(&self, named: Named) -> Vec<OutputPiece> {
        let (mut code, name) = (
            DeclarationCode::new(self, Owner::Named(named)),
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
            DeclarationCode::new(self, Owner::Rule(id)),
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
                out.items(|| {
                    quote!(
                        use super::*;
                    )
                });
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
