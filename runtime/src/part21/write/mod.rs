//! From a model to text: one statement a line.

mod record;
mod token;
mod value;

use std::io::Write;
use std::ops::Range;

use record::RecordWriter;
pub(crate) use record::{keyword, parts};
use rustc_hash::FxHashMap;
pub(crate) use token::*;
pub(crate) use value::{Speller, push_name};

use super::carried::{push_bytes, to_bytes};
use super::scan::{SCOPE_END, SCOPE_START};
use crate::header::HeaderEntry;
use crate::output::write_records;
use crate::sections::{InstanceScope, Interlude};
use crate::store::Index;
use crate::{Error, Model, WriteOptions};

pub(crate) fn write(
    model: &Model,
    out: &mut (dyn Write + Send),
    options: &WriteOptions,
) -> Result<(), Error> {
    let writer = FileWriter {
        model,
        by_schema: (model.schemas())
            .map(|schema| RecordWriter::new(&model.store, schema, options))
            .collect(),
        scopes: model.sections.scopes().map(|it| (it.owner, it)).collect(),
    };
    out.write_all(&to_bytes(&opening(model)))?;
    write_records(model, out, to_bytes, |text, range| {
        writer.push_records(text, range)
    })?;
    let mut closing = String::new();
    let end = model.store.capacity();
    for (_, interlude) in writer.interludes(end..end + 1) {
        writer.push_interlude(&mut closing, interlude);
    }
    closing.push_str("ENDSEC;\nEND-ISO-10303-21;\n");
    model.sections.trailer.push_to(&mut closing);
    Ok(out.write_all(&to_bytes(&closing))?)
}

/// Everything before the first record.
fn opening(model: &Model) -> String {
    let mut out = String::from("ISO-10303-21;\nHEADER;\n");
    for entry in &model.header.entries {
        match entry {
            HeaderEntry::Entity(entity) => entity.push_to(&mut out),
            HeaderEntry::Malformed(text) => text.push_to(&mut out),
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
            out.extend([name, ";\n"]);
            for statement in statements {
                statement.push_to(&mut out);
                out.push('\n');
            }
            out.push_str("ENDSEC;\n");
        }
    }
    push_data_start(&mut out, sections.data().0);
    out
}

fn push_data_start(out: &mut String, parameters: &[u8]) {
    out.push_str("DATA");
    push_bytes(out, parameters);
    out.push_str(";\n");
}

/// `#n=&SCOPE`
pub(crate) fn push_scope_start(out: &mut String, number: u64) {
    push_name(out, number);
    out.extend(["=", SCOPE_START]);
}

/// What stands in place of `#n=` before the record that ends a scope.
pub(crate) fn push_scope_end(out: &mut String, exports: &[u64]) {
    out.extend([SCOPE_END, " "]);
    for (position, &number) in exports.iter().enumerate() {
        out.push(if position == 0 { '/' } else { ',' });
        push_name(out, number);
    }
    out.extend((!exports.is_empty()).then_some("/ "));
}

struct FileWriter<'m> {
    model: &'m Model,
    /// For each of the model's schemas.
    by_schema: Vec<RecordWriter<'m>>,
    /// By the record that ends each.
    scopes: FxHashMap<Index, &'m InstanceScope>,
}

impl FileWriter<'_> {
    /// Those that come before one of these records.
    fn interludes(&self, range: Range<usize>) -> &[(usize, Interlude)] {
        let (_, all) = self.model.sections.data();
        let before = |end| all.partition_point(|&(position, _)| position < end);
        &all[before(range.start)..before(range.end)]
    }

    fn push_interlude(&self, out: &mut String, interlude: &Interlude) {
        match interlude {
            Interlude::Section(section) => {
                out.push_str("ENDSEC;\n");
                return push_data_start(out, section.parameters.bytes());
            }
            Interlude::Scope(scope) => push_scope_start(out, self.model.store.number(scope.owner)),
            Interlude::Text(text) => text.push_to(out),
        }
        out.push('\n');
    }

    fn push_records(&self, out: &mut String, range: Range<usize>) -> Result<(), Error> {
        let store = &self.model.store;
        let mut interludes = self.interludes(range.clone()).iter().peekable();
        for position in range {
            while let Some((_, interlude)) = interludes.next_if(|(before, _)| *before == position) {
                self.push_interlude(out, interlude);
            }
            let index = Index(position as u32);
            if !store.is_live(index) {
                continue;
            }
            let instance = store.number(index);
            if let Some(scope) = self.scopes.get(&index) {
                push_scope_end(out, &scope.exports);
            } else {
                push_name(out, instance);
                out.push('=');
            }
            let pushed = self.by_schema[self.model.schema_position(index)].push_record(out, index);
            pushed.map_err(|NotFinite| Error::NotFinite { instance })?;
        }
        Ok(())
    }
}
