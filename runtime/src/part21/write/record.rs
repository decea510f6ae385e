//! What follows the `#n=` of a record.

use std::ops::Range;

use super::{NotFinite, Speller};
use crate::dictionary::{RecordForm, Shape};
use crate::part21::carried::{Spelling, push_bytes};
use crate::store::{Cell, Index, Store, Stored};
use crate::tables::{EntityId, Named, TypeId};
use crate::{Schema, WriteOptions};

/// A keyword, and the positions of its values among those of the record.
type WrittenPart = (String, Range<usize>);

/// Writes records with the names that one schema gives.
pub(super) struct RecordWriter<'m> {
    store: &'m Store,
    schema: &'m Schema,
    short_names: bool,
    /// By shape id.
    parts: Vec<Vec<WrittenPart>>,
}

impl<'m> RecordWriter<'m> {
    pub(super) fn new(store: &'m Store, schema: &'m Schema, options: &WriteOptions) -> Self {
        let mut writer = Self {
            store,
            schema,
            short_names: options.short_names,
            parts: Vec::new(),
        };
        writer.parts = store
            .shapes()
            .iter()
            .map(|it| writer.parts_of(it))
            .collect();
        writer
    }

    fn parts_of(&self, shape: &Shape) -> Vec<WrittenPart> {
        let name = |entity| {
            self.short(Named::Entity(entity))
                .map_or_else(|| keyword(self.schema, entity), String::from)
        };
        parts(self.schema, shape)
            .map(|(entity, own)| (name(entity), own))
            .collect()
    }

    fn short(&self, named: Named) -> Option<&str> {
        self.short_names
            .then(|| self.schema.view().short_name(named))
            .flatten()
    }

    #[inline]
    pub(super) fn push_record(&self, out: &mut String, index: Index) -> Result<(), NotFinite> {
        let store = self.store;
        if let Some(text) = store.verbatim(index) {
            push_bytes(out, text);
            out.push('\n');
            return Ok(());
        }
        let is_complex = matches!(store.shape(index).form, RecordForm::Complex(_));
        if is_complex {
            out.push('(');
        }
        let values = store.values(index);
        for (keyword, own) in &self.parts[store.shape_id(index) as usize] {
            out.push_str(keyword);
            self.push_list(out, &values[own.clone()])?;
        }
        if is_complex {
            out.push(')');
        }
        out.push_str(";\n");
        Ok(())
    }
}

impl Speller for RecordWriter<'_> {
    #[inline(always)]
    fn view(&self, cell: Cell) -> Stored<'_> {
        self.store.view(cell)
    }

    #[inline]
    fn number(&self, index: Index) -> u64 {
        self.store.number(index)
    }

    #[inline]
    fn spelling(&self, string: Cell) -> Option<&Spelling> {
        self.store.heap().spelling(string)
    }

    fn short_name(&self, ty: TypeId) -> Option<&str> {
        self.short(Named::Type(ty))
    }
}

/// Each entity that a record names, and the slots whose values it has.
pub(crate) fn parts(
    schema: &Schema,
    shape: &Shape,
) -> impl Iterator<Item = (EntityId, Range<usize>)> {
    let mut end = 0;
    shape.form.parts().iter().map(move |&entity| {
        let start = end;
        end += match shape.form {
            RecordForm::Simple(_) => shape.slots.len(),
            RecordForm::Complex(_) => schema.dictionary().stored_attributes(entity).count(),
        };
        (entity, start..end)
    })
}

/// The entity's full name in a file of this schema.
pub(crate) fn keyword(schema: &Schema, entity: EntityId) -> String {
    let declared = || schema.dictionary()[entity].name.to_ascii_uppercase();
    schema
        .view()
        .keyword(Named::Entity(entity))
        .map_or_else(declared, String::from)
}
