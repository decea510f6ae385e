//! The `SCHEMA.NAME` strings of TYPEOF and USEDIN. Few rules need them, so they are made on demand.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::{Dictionary, SchemaDecl};
use crate::tables::Named;

pub(super) struct QualifiedNames {
    imported: Box<[u32]>,
    /// For each entity, then for each type.
    names: Box<[OnceLock<Vec<Box<str>>>]>,
    /// For each imported schema, by upper-case name.
    scopes: Box<[OnceLock<FxHashMap<String, Named>>]>,
}

impl QualifiedNames {
    pub(super) fn new(dictionary: &Dictionary, schema: u32) -> Self {
        let imported: Box<[u32]> = dictionary.schemas[schema as usize]
            .imported
            .iter()
            .collect();
        let declarations = dictionary.entities.len() + dictionary.types.len();
        Self {
            names: (0..declarations).map(|_| OnceLock::new()).collect(),
            scopes: imported.iter().map(|_| OnceLock::new()).collect(),
            imported,
        }
    }

    pub(super) fn of(&self, dictionary: &Dictionary, named: Named) -> &[Box<str>] {
        let position = match named {
            Named::Entity(entity) => entity.0 as usize,
            Named::Type(ty) => dictionary.entities.len() + ty.0 as usize,
        };
        self.names[position].get_or_init(|| {
            let mut names = Vec::new();
            for schema in self
                .imported
                .iter()
                .map(|&schema| &dictionary.schemas[schema as usize])
            {
                for name in names_in(dictionary, schema, named) {
                    names.push(
                        format!("{}.{name}", schema.name)
                            .to_ascii_uppercase()
                            .into(),
                    );
                }
            }
            names
        })
    }

    pub(super) fn lookup(&self, dictionary: &Dictionary, qualified: &str) -> Option<Named> {
        let (schema_name, name) = qualified.split_once('.')?;
        let schemas = self
            .imported
            .iter()
            .map(|&schema| &dictionary.schemas[schema as usize]);
        let (schema, scope) = schemas
            .zip(&self.scopes)
            .find(|(schema, _)| schema.name.eq_ignore_ascii_case(schema_name))?;
        let scope = scope.get_or_init(|| {
            let entries = |named| {
                names_in(dictionary, schema, named)
                    .into_iter()
                    .map(move |name| (name.to_ascii_uppercase(), named))
            };
            schema.known().flat_map(entries).collect()
        });
        scope.get(&name.to_ascii_uppercase()).copied()
    }
}

fn names_in<'a>(dictionary: &'a Dictionary, schema: &'a SchemaDecl, named: Named) -> Vec<&'a str> {
    let renames = schema
        .renames
        .iter()
        .filter(|(renamed, _)| *renamed == named);
    let mut names: Vec<_> = renames.map(|(_, name)| &**name).collect();
    if names.is_empty() && schema.knows(named) {
        names.push(dictionary.name(named));
    }
    names
}
