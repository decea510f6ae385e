//! From a model to JSON: one instance a line.

use std::io::Write;

use super::{FORMAT, VERSION, keys, undecoded};
use crate::dictionary::{RecordForm, Shape};
use crate::header::{self, HeaderEntry, HeaderValue};
use crate::output::write_records;
use crate::part21::carried;
use crate::part21::write::{NotFinite, keyword, push_integer};
use crate::sections::{InstanceScope, Interlude};
use crate::store::{Cell, Index, Store, Stored};
use crate::{Error, Model, Schema};

pub(crate) fn write(model: &Model, out: &mut (dyn Write + Send)) -> Result<(), Error> {
    let (store, sections) = (&model.store, &model.sections);
    let mut text = format!("{{\n\"format\":\"{FORMAT}\",\n\"version\":{VERSION},\n");
    push_member(
        &mut text,
        "header",
        model.header.entries.iter().map(header_entry),
    );
    for (key, statements) in [
        ("anchors", &sections.anchors),
        ("references", &sections.references),
    ] {
        push_member(
            &mut text,
            key,
            statements.iter().map(|it| guessed(it.bytes())),
        );
    }
    push_member(
        &mut text,
        "signatures",
        sections.signatures.iter().map(|it| quoted(it)),
    );
    let (parameters, interludes) = sections.data();
    for (key, value) in [
        ("section", parameters),
        ("trailer", sections.trailer.bytes()),
    ] {
        if !value.is_empty() {
            text.extend(["\"", key, "\":", &guessed(value), ",\n"]);
        }
    }
    let mut live = store.indices().peekable();
    let mut before = 0;
    let interlude = |(position, interlude): &(usize, Interlude)| {
        before +=
            std::iter::from_fn(|| live.next_if(|index| (index.0 as usize) < *position)).count();
        let content = match interlude {
            Interlude::Section(it) => format!("\"section\":{}", guessed(it.parameters.bytes())),
            Interlude::Scope(InstanceScope { owner, exports }) => {
                format!(
                    "\"scope\":{},\"exports\":[{}]",
                    store.number(*owner),
                    joined(exports.iter().map(u64::to_string), ",")
                )
            }
            Interlude::Text(text) => format!("\"text\":{}", guessed(text.bytes())),
        };
        format!("{{\"before\":{before},{content}}}")
    };
    push_member(&mut text, "interludes", interludes.iter().map(interlude));
    push_member(
        &mut text,
        undecoded::KEY,
        undecoded::entries(model).into_iter(),
    );
    text.push_str("\"instances\":[");
    out.write_all(text.as_bytes())?;

    let of_schema = |schema| {
        Vec::from_iter(
            store
                .shapes()
                .iter()
                .map(|it| InstanceTemplate::new(schema, it)),
        )
    };
    let templates: Vec<_> = model.schemas().map(of_schema).collect();
    let first = store.indices().next();
    write_records(
        model,
        out,
        |text| text.as_bytes().into(),
        |out, range| {
            for index in range
                .map(|position| Index(position as u32))
                .filter(|&index| store.is_live(index))
            {
                out.push_str(if Some(index) == first { "\n" } else { ",\n" });
                let template =
                    &templates[model.schema_position(index)][store.shape_id(index) as usize];
                let pushed = template.push_instance(out, store, index);
                pushed.map_err(|NotFinite| Error::NotFinite {
                    instance: store.number(index),
                })?;
            }
            Ok(())
        },
    )?;
    Ok(out.write_all(b"\n]\n}\n")?)
}

pub(super) fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

fn guessed(bytes: &[u8]) -> String {
    quoted(&carried::guess(bytes))
}

fn joined(items: impl Iterator<Item = String>, separator: &str) -> String {
    items.collect::<Vec<_>>().join(separator)
}

/// An array at the top level, unless it is empty.
fn push_member(out: &mut String, key: &str, items: impl Iterator<Item = String>) {
    let items = joined(items, ",\n");
    if !items.is_empty() {
        out.extend(["\"", key, "\":[\n", &items, "\n],\n"]);
    }
}

fn header_entry(entry: &HeaderEntry) -> String {
    let entity = match entry {
        HeaderEntry::Entity(entity) => entity,
        HeaderEntry::Malformed(text) => return format!("{{\"text\":{}}}", guessed(text.bytes())),
    };
    let values = entity.values.iter().map(|value| match value {
        HeaderValue::Text(text) => quoted(text),
        HeaderValue::Texts(texts) => serde_json::Value::from(&texts[..]).to_string(),
        _ if value.is_unset() => "null".into(),
        HeaderValue::Other(text) => format!("{{\"text\":{}}}", guessed(text.bytes())),
    });
    let keyword = quoted(&entity.keyword);
    match header::declaration(&entity.keyword)
        .filter(|declared| declared.len() == entity.values.len())
    {
        Some(declared) => {
            let attributes = declared
                .iter()
                .zip(values)
                .map(|(attribute, value)| format!("\"{}\":{value}", attribute.name));
            format!(
                "{{\"type\":{keyword},\"attributes\":{{{}}}}}",
                joined(attributes, ",")
            )
        }
        None => format!(
            "{{\"type\":{keyword},\"values\":[{}]}}",
            joined(values, ",")
        ),
    }
}

/// The text that all instances of a shape share.
struct InstanceTemplate {
    opening: String,
    /// What comes before each value.
    keys: Vec<String>,
}

impl InstanceTemplate {
    fn new(schema: &Schema, shape: &Shape) -> Self {
        let names = joined(
            shape
                .form
                .parts()
                .iter()
                .map(|&part| quoted(&keyword(schema, part))),
            ",",
        );
        let opening = match shape.form {
            RecordForm::Simple(_) => format!(",\"type\":{names},\"attributes\":{{"),
            RecordForm::Complex(_) => format!(",\"types\":[{names}],\"attributes\":{{"),
        };
        let key = |(position, key): (usize, String)| {
            format!("{}{}:", if position > 0 { "," } else { "" }, quoted(&key))
        };
        Self {
            opening,
            keys: keys(schema.dictionary(), shape)
                .into_iter()
                .enumerate()
                .map(key)
                .collect(),
        }
    }

    fn push_instance(
        &self,
        out: &mut String,
        store: &Store,
        index: Index,
    ) -> Result<(), NotFinite> {
        out.push_str("{\"id\":");
        push_integer(out, store.number(index));
        if let Some(text) = store.verbatim(index) {
            out.extend([",\"text\":", &guessed(text), "}"]);
            return Ok(());
        }
        out.push_str(&self.opening);
        for (key, &cell) in self.keys.iter().zip(store.values(index)) {
            out.push_str(key);
            push_value(out, store, cell)?;
        }
        out.push_str("}}");
        Ok(())
    }
}

fn push_value(out: &mut String, store: &Store, cell: Cell) -> Result<(), NotFinite> {
    let mut push_reference =
        |number: u64| out.extend(["{\"ref\":", itoa::Buffer::new().format(number), "}"]);
    match store.view(cell) {
        Stored::Reference(index) => push_reference(store.number(index)),
        Stored::Dangling(number) => push_reference(number),
        Stored::Unset | Stored::Absent => out.push_str("null"),
        Stored::Derived => out.push_str("{\"derived\":true}"),
        Stored::Integer(value) => push_integer(out, value),
        Stored::Real(value) if value.is_finite() => {
            out.push_str(zmij::Buffer::new().format_finite(value))
        }
        Stored::Real(_) => return Err(NotFinite),
        Stored::String(text) => out.push_str(&quoted(text)),
        Stored::Binary(bits) => out.extend(["{\"binary\":\"", bits, "\"}"]),
        Stored::Enumeration("T") => out.push_str("true"),
        Stored::Enumeration("F") => out.push_str("false"),
        Stored::Enumeration(item) => out.extend(["{\"enum\":\"", item, "\"}"]),
        Stored::External(name) => out.extend(["{\"external\":\"", name, "\"}"]),
        Stored::List(items) => {
            out.push('[');
            for (position, &item) in items.iter().enumerate() {
                out.extend((position > 0).then_some(','));
                push_value(out, store, item)?;
            }
            out.push(']');
        }
        Stored::Typed { keyword, value, .. } => {
            out.extend(["{\"type\":\"", keyword, "\",\"value\":"]);
            push_value(out, store, value)?;
            out.push('}');
        }
    }
    Ok(())
}
