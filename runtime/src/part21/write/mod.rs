//! From a model to text: one statement a line.

mod token;
mod value;

use std::io::Write;
use std::ops::Range;

pub(crate) use token::*;
pub(crate) use value::{Speller, push_name};

use crate::dictionary::{RecordForm, Shape};
use crate::header::HeaderEntry;
use crate::output::write_records;
use crate::sections::Interlude;
use crate::store::{Cell, Index, Stored};
use crate::tables::{EntityId, Named, TypeId};
use crate::{Error, Model, Schema, WriteOptions};

pub(crate) fn write(
    model: &Model,
    out: &mut (dyn Write + Send),
    options: &WriteOptions,
) -> Result<(), Error> {
    let mut writer = RecordWriter {
        model,
        short_names: options.short_names,
        parts: Vec::new(),
    };
    writer.parts = model
        .store
        .shapes()
        .iter()
        .map(|shape| writer.parts_of(shape))
        .collect();
    out.write_all(opening(model).as_bytes())?;
    write_records(model, out, |text, range| writer.push_records(text, range))?;
    let mut closing = String::new();
    let end = model.store.capacity();
    writer
        .interludes(end..end + 1)
        .iter()
        .for_each(|(_, interlude)| push_interlude(&mut closing, interlude));
    closing.extend(["ENDSEC;\nEND-ISO-10303-21;\n", &model.sections.trailer]);
    Ok(out.write_all(closing.as_bytes())?)
}

/// Everything before the first record.
fn opening(model: &Model) -> String {
    let mut out = String::from("ISO-10303-21;\nHEADER;\n");
    for entry in &model.header.entries {
        match entry {
            HeaderEntry::Entity(entity) => entity.push_to(&mut out),
            HeaderEntry::Malformed(text) => out.push_str(text),
        }
        out.push('\n');
    }
    out.push_str("ENDSEC;\n");
    let sections = &model.sections;
    for (name, statements) in [
        ("ANCHOR", &sections.anchors),
        ("REFERENCE", &sections.references),
    ] {
        if !statements.is_empty() {
            out.extend([name, ";\n", &statements.join("\n"), "\nENDSEC;\n"]);
        }
    }
    out.extend(["DATA", sections.data().0, ";\n"]);
    out
}

fn push_interlude(out: &mut String, interlude: &Interlude) {
    match interlude {
        Interlude::Section(parameters) => out.extend(["ENDSEC;\nDATA", parameters, ";\n"]),
        Interlude::Text(text) => out.extend([text, "\n"]),
    }
}

/// A keyword, and the positions of its values among those of the record.
type WrittenPart = (String, Range<usize>);

struct RecordWriter<'m> {
    model: &'m Model,
    short_names: bool,
    /// By shape id.
    parts: Vec<Vec<WrittenPart>>,
}

impl RecordWriter<'_> {
    fn parts_of(&self, shape: &Shape) -> Vec<WrittenPart> {
        let schema = &self.model.schema;
        let name = |entity| {
            self.short(Named::Entity(entity))
                .map_or_else(|| keyword(schema, entity), String::from)
        };
        parts(schema, shape)
            .map(|(entity, own)| (name(entity), own))
            .collect()
    }

    fn short(&self, named: Named) -> Option<&str> {
        self.short_names
            .then(|| self.model.schema.view().short_name(named))
            .flatten()
    }

    /// Those that come before one of these records.
    fn interludes(&self, range: Range<usize>) -> &[(usize, Interlude)] {
        let (_, all) = self.model.sections.data();
        let before = |end| all.partition_point(|&(position, _)| position < end);
        &all[before(range.start)..before(range.end)]
    }

    fn push_records(&self, out: &mut String, range: Range<usize>) -> Result<(), Error> {
        let store = &self.model.store;
        let mut interludes = self.interludes(range.clone()).iter().peekable();
        for position in range {
            while let Some((_, interlude)) = interludes.next_if(|(before, _)| *before == position) {
                push_interlude(out, interlude);
            }
            let index = Index(position as u32);
            if store.is_live(index) {
                self.push_record(out, index)
                    .map_err(|NotFinite| Error::NotFinite {
                        instance: store.number(index),
                    })?;
            }
        }
        Ok(())
    }

    #[inline]
    fn push_record(&self, out: &mut String, index: Index) -> Result<(), NotFinite> {
        let store = &self.model.store;
        push_name(out, store.number(index));
        out.push('=');
        if let Some(text) = store.verbatim(index) {
            out.extend([text, "\n"]);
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
        self.model.store.view(cell)
    }

    #[inline]
    fn number(&self, index: Index) -> u64 {
        self.model.store.number(index)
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
