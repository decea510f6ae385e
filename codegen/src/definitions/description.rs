//! The tables that are to be printed, and how their ids and plain values are spelled.

use std::convert::Infallible;
use std::fmt::Debug;

use bumpalo::Bump;
use express_semantics::describe::ids::Ids;
use express_semantics::describe::{Routine, constants, describe, interfaces, proofs, remarks};
use express_semantics::{EntityId, Program, TypeId};
use express_tables::rows;
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};

use crate::Generator;

/// Stands for each type of compiled function, since the tables have none until they are printed.
pub(super) type Uncompiled = Infallible;

pub(crate) struct Description<'p> {
    pub(super) tables: rows::Tables<'p, Uncompiled, Uncompiled, Uncompiled>,
    pub(super) constants: &'p [&'p [&'p str]],
    pub(super) interfaces: &'p [rows::InterfaceRow<'p>],
    pub(super) proofs: Vec<rows::ProofRow>,
    pub(super) remarks: &'p [rows::RemarkRow<'p>],
    pub(crate) routines: Vec<Routine>,
    pub(super) ids: Ids,
    /// The declaration behind each row.
    entities: Vec<EntityId>,
    types: Vec<TypeId>,
}

impl<'p> Description<'p> {
    pub(crate) fn new(program: &'p Program, arena: &'p Bump) -> Self {
        let ids = Ids::new(program);
        let (tables, routines) = describe(program, &ids, arena);
        Self {
            tables,
            constants: constants(program, arena),
            interfaces: interfaces(program, arena),
            proofs: proofs(program, &ids),
            remarks: remarks(program, arena),
            routines,
            ids,
            entities: program.entities().map(|(id, _)| id).collect(),
            types: program.types().map(|(id, _)| id).collect(),
        }
    }

    fn entity(&self, id: rows::EntityId) -> EntityId {
        self.entities[id.0 as usize]
    }

    fn ty(&self, id: rows::TypeId) -> TypeId {
        self.types[id.0 as usize]
    }
}

/// The paths of the constants that hold ids.
impl Generator<'_> {
    pub(super) fn entity_path(&self, id: rows::EntityId) -> TokenStream {
        self.names.entity_id(self.description.entity(id))
    }

    pub(super) fn type_path(&self, id: rows::TypeId) -> TokenStream {
        self.names.type_id(self.description.ty(id))
    }

    pub(super) fn attribute_path(&self, id: rows::AttributeId) -> TokenStream {
        let owner = &self.program[self.description.entity(id.0)];
        self.names.attribute_id(owner.attributes[id.1 as usize])
    }

    pub(super) fn named_path(&self, named: rows::Named) -> TokenStream {
        self.names.named_id(match named {
            rows::Named::Entity(id) => {
                express_semantics::Named::Entity(self.description.entity(id))
            }
            rows::Named::Type(id) => express_semantics::Named::Type(self.description.ty(id)),
        })
    }
}

/// The path of a variant that has no fields.
pub(crate) fn variant(enumeration: &str, value: impl Debug) -> TokenStream {
    let (enumeration, name) = (
        format_ident!("{enumeration}"),
        format_ident!("{}", format!("{value:?}")),
    );
    quote!(#enumeration::#name)
}

pub(super) fn optional(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or(quote!(None), |it| quote!(Some(#it)))
}
