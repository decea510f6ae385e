//! The private module that all schemas of a build share: ids, and the dictionary that joins their rows.

use std::ops::RangeInclusive;

use express_semantics::describe::ids;
use express_semantics::{Named, SchemaId};
use express_tables::rows::{AttributeId, Requirement, SchemaRow, Subtypes};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::description::optional;
use crate::Generator;
use crate::idents::Ident;
use crate::output::{Output, OutputPiece};
use crate::selection::CodeItem;

impl Generator<'_> {
    pub(crate) fn shared_module<'a>(&'a self, out: &mut Output<'a>) {
        let shared = &self.names.shared;
        let head = move || {
            quote! {
                #[rustfmt::skip]
                #[allow(dead_code, unused_imports, reason = "not every schema needs all of it")]
                #[allow(clippy::single_range_in_vec_init, reason = "the rows hold lists of ranges")]
                mod #shared
            }
        };
        out.module(head, |out| {
            out.items(|| {
                quote!(
                    use ::express_runtime::tables::*;
                    use ::std::sync::{Arc, LazyLock};
                )
            });
            out.items(|| {
                let dictionary = self.dictionary();
                quote! {
                    pub static DICTIONARY: LazyLock<Arc<Dictionary>> = LazyLock::new(|| #dictionary);
                }
            });
            out.items(|| {
                quote! {
                    pub fn dictionary() -> &'static Dictionary {
                        &DICTIONARY
                    }
                }
            });
            if !self.selection.is_interpreted {
                out.items(|| self.tables());
                out.items(|| self.schema_rows());
                out.items(|| self.constraint_rows());
            }
            out.add(|| module(quote!(entity), self.entity_ids()));
            out.add(|| module(quote!(ty), self.type_ids()));
            out.add(|| module(quote!(attribute), self.attribute_ids()));
            out.add(|| module(quote!(routine), self.routine_ids()));
            out.add(|| module(quote!(function), self.function_paths()));
            out.add(|| {
                let prelude = quote! {
                    pub use super::{attribute, entity, function, routine, ty};
                    pub use ::express_runtime::eval::*;
                };
                module(quote!(rules), prelude)
            });
        });
    }

    fn dictionary(&self) -> TokenStream {
        if self.selection.is_interpreted {
            return self.loaded_dictionary();
        }
        let supplements = self.supplements();
        quote!(Arc::new(Dictionary::new(&TABLES, None)#supplements))
    }

    fn tables(&self) -> TokenStream {
        let (program, names) = (self.program, &self.names);
        let path = |schema: SchemaId, row: &Ident| {
            let module = &names.of(schema).module;
            quote!(super::#module::definitions::#row)
        };
        let entities = program
            .entities()
            .map(|(id, it)| path(it.location.schema, names.row(Named::Entity(id))));
        let types = program
            .types()
            .map(|(id, it)| path(it.location.schema, names.row(Named::Type(id))));
        let rules = program
            .rules()
            .map(|(id, it)| path(it.location.schema, names.rule_row(id)));
        quote! {
            static TABLES: Tables<'_> = Tables {
                schemas: SCHEMAS,
                entities: &[#(#entities),*],
                types: &[#(#types),*],
                constraints: CONSTRAINTS,
                global_rules: &[#(#rules),*],
            };
        }
    }

    fn schema_rows(&self) -> TokenStream {
        let rows = self.description.tables.schemas.iter();
        let rows = rows.map(|row| self.schema_row(row));
        quote!(const SCHEMAS: &[SchemaRow<'_>] = &[#(#rows),*];)
    }

    fn schema_row(&self, row: &SchemaRow<'_>) -> TokenStream {
        let (name, identifier) = (row.name, optional(row.object_identifier));
        let [imported, entities, types, constraints, rules] = [
            row.imported,
            row.entities,
            row.types,
            row.constraints,
            row.global_rules,
        ]
        .map(runs);
        let [renames, short_names] = [row.renames, row.short_names].map(|pairs| {
            let (ids, names) = (
                pairs.iter().map(|it| self.named_path(it.0)),
                pairs.iter().map(|it| it.1),
            );
            quote!(&[#((#ids, #names)),*])
        });
        quote! {
            SchemaRow {
                name: #name,
                object_identifier: #identifier,
                imported: #imported,
                entities: #entities,
                types: #types,
                renames: #renames,
                short_names: #short_names,
                constraints: #constraints,
                global_rules: #rules,
            }
        }
    }

    fn constraint_rows(&self) -> TokenStream {
        let rows = self.description.tables.constraints.iter().map(|row| {
            let entity = self.entity_path(row.entity);
            let requirement = match row.requirement {
                Requirement::Abstract => quote!(Abstract),
                Requirement::TotalOver(subtypes) => {
                    let subtypes = subtypes.iter().map(|&subtype| self.entity_path(subtype));
                    quote!(TotalOver(&[#(#subtypes),*]))
                }
                Requirement::Combination(expression) => {
                    let expression = self.subtypes(expression);
                    quote!(Combination(#expression))
                }
            };
            quote!(ConstraintRow { entity: #entity, requirement: Requirement::#requirement })
        });
        quote!(const CONSTRAINTS: &[ConstraintRow<'_>] = &[#(#rows),*];)
    }

    fn subtypes(&self, expression: Subtypes<'_>) -> TokenStream {
        let (variant, operands) = match expression {
            Subtypes::Is(entity) => {
                let entity = self.entity_path(entity);
                return quote!(Subtypes::Is(#entity));
            }
            Subtypes::OneOf(operands) => (quote!(OneOf), operands),
            Subtypes::And(operands) => (quote!(And), operands),
            Subtypes::AndOr(operands) => (quote!(AndOr), operands),
        };
        let operands = operands.iter().map(|&operand| self.subtypes(operand));
        quote!(Subtypes::#variant(&[#(#operands),*]))
    }

    fn entity_ids(&self) -> TokenStream {
        let constants = self.program.entities().map(|(id, _)| {
            let (name, position) = (
                self.names.row(Named::Entity(id)),
                Literal::u32_unsuffixed(ids::entity(id).0),
            );
            quote!(pub const #name: EntityId = EntityId(#position);)
        });
        quote!(use super::EntityId; #(#constants)*)
    }

    fn type_ids(&self) -> TokenStream {
        let constants = self.program.types().map(|(id, _)| {
            let (name, position) = (
                self.names.row(Named::Type(id)),
                Literal::u32_unsuffixed(ids::ty(id).0),
            );
            quote!(pub const #name: TypeId = TypeId(#position);)
        });
        quote!(use super::TypeId; #(#constants)*)
    }

    fn attribute_ids(&self) -> TokenStream {
        let constants = self.program.attributes().map(|(id, _)| {
            let AttributeId(owner, position) = self.description.ids.attribute(id);
            let (name, owner) = (self.names.attribute_constant(id), self.entity_path(owner));
            let position = Literal::u32_unsuffixed(position);
            quote!(pub const #name: AttributeId = AttributeId(#owner, #position);)
        });
        quote!(use super::{AttributeId, entity}; #(#constants)*)
    }

    /// The keys under which results are remembered.
    fn routine_ids(&self) -> TokenStream {
        let schemas = self.program.schemas();
        let constants = schemas
            .flat_map(|it| self.routines(it.0))
            .filter_map(|(item, name)| {
                let number = Literal::usize_unsuffixed(match item {
                    CodeItem::Constant(id) => id.index(),
                    CodeItem::Function(id) if self.signatures[id].is_remembered => id.index(),
                    _ => return None,
                });
                let name = name.in_upper_case();
                Some(quote!(pub const #name: u32 = #number;))
            });
        constants.collect()
    }

    fn function_paths(&self) -> TokenStream {
        let schemas = self
            .program
            .schemas()
            .filter(|(id, _)| !self.routines(*id).is_empty());
        let modules = schemas.map(|(id, _)| &self.names.of(id).module);
        quote!(#(pub use super::super::#modules::definitions::functions::*;)*)
    }
}

fn module(name: TokenStream, items: TokenStream) -> Vec<OutputPiece> {
    vec![
        OutputPiece::Open(quote!(pub mod #name)),
        OutputPiece::Items(items),
        OutputPiece::Close,
    ]
}

pub(super) fn runs(runs: &[RangeInclusive<u32>]) -> TokenStream {
    let starts = runs.iter().map(|run| Literal::u32_unsuffixed(*run.start()));
    let ends = runs.iter().map(|run| Literal::u32_unsuffixed(*run.end()));
    quote!(&[#(#starts..=#ends),*])
}
