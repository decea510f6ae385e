//! From JSON to a model. Each entry is put as a Part 21 statement to the Part 21 reader, so the two
//! formats give the same findings.

use std::collections::HashMap;
use std::io::Read;

use super::node::{JsonNode, JsonObject, Lines};
use super::value::{name, push_list, push_value};
use super::{FORMAT, VERSION, keys};
use crate::dictionary::{RecordForm, Shape};
use crate::input::Stream;
use crate::part21::read::{ModelLoader, Outline};
use crate::part21::scan::{Scanner, Stop, count_lines};
use crate::part21::write::{keyword, parts, push_name};
use crate::tables::Named;
use crate::{Error, Header, Model, ReadOptions, Schema, header};

/// Well-formed JSON whose header has been read.
pub(crate) struct Document {
    text: String,
    outline: Outline,
    options: ReadOptions,
}

impl Document {
    pub(crate) fn read(mut stream: Stream<'_>, options: &ReadOptions) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        stream.read_to_end(&mut bytes)?;
        let text = String::from_utf8(bytes).map_err(|error| {
            let line = count_lines(&error.as_bytes()[..error.utf8_error().valid_up_to()]) + 1;
            let message = "the JSON is not in UTF-8; \
                `--encoding` (`ReadOptions::encoding`) names its encoding";
            Error::unreadable(message, line)
        })?;
        let outline = read_header(JsonNode::root(&text)?, options)?;
        Ok(Self {
            text,
            outline,
            options: options.clone(),
        })
    }

    pub(crate) fn header(&self) -> &Header {
        &self.outline.header
    }

    pub(crate) fn load(self, schema: &Schema) -> Result<Model, Error> {
        let root = JsonNode::checked_root(&self.text);
        let mut top = root.object()?;
        for done in ["format", "version", "header"] {
            top.take(done);
        }
        let mut body = InstanceReader {
            loader: ModelLoader::new(schema, self.outline, &self.options),
            scanner: Scanner::new(Some(schema), self.options.max_nesting),
            lines: Lines::default(),
            layouts: HashMap::new(),
            schema,
            options: &self.options,
        };
        for (key, opening) in [("anchors", "ANCHOR;"), ("references", "REFERENCE;")] {
            body.feed(opening, root)?;
            for statement in top.items(key)? {
                body.feed(&statement.string()?, statement)?;
            }
            body.feed("ENDSEC;", root)?;
        }
        body.data(&mut top, root)?;
        body.feed("ENDSEC;END-ISO-10303-21;", root)?;
        for signature in top.items("signatures")? {
            body.feed(
                &format!("SIGNATURE {} ENDSEC;", signature.string()?),
                signature,
            )?;
        }
        if let Some(trailer) = top.take("trailer") {
            body.feed(&trailer.string()?, trailer)?;
        }
        top.finish()?;
        Ok(body.loader.finish())
    }
}

fn read_header(root: JsonNode<'_>, options: &ReadOptions) -> Result<Outline, Error> {
    let mut top = root.object()?;
    if top
        .take("format")
        .map(JsonNode::string)
        .transpose()?
        .as_deref()
        != Some(FORMAT)
    {
        return Err(Error::unreadable(
            format!("the JSON is not a model: it lacks \"format\": \"{FORMAT}\""),
            None,
        ));
    }
    let version = top.require("version")?;
    if version.parse::<u32>("a version number")? != VERSION {
        return Err(version.error(format!(
            "this reads version {VERSION} of the JSON form, not {}",
            version.text
        )));
    }
    let (mut outline, mut lines) = (Outline::new(options), Lines::default());
    let mut scanner = Scanner::new(None, options.max_nesting);
    let mut feed = |text: &str, node: JsonNode<'_>| {
        scanner.scan(text.as_bytes(), true);
        outline.line = lines.of(node);
        match scanner.piece.stop {
            Stop::End => outline.absorb(&mut scanner.piece, 0),
            Stop::TooDeep => return Err(options.too_deep(node.line())),
            // Faulty text with an open string can be cut elsewhere than it was in its file.
            Stop::Record | Stop::Incomplete => {
                let message = "an instance does not belong in the header";
                outline.stray(text.into(), message.into(), 0, outline.line);
            }
        }
        Ok(())
    };
    feed("ISO-10303-21;HEADER;", root)?;
    for entry in top.items("header")? {
        feed(&header_statement(entry, options)?, entry)?;
    }
    feed("ENDSEC;", root)?;
    Ok(outline)
}

fn header_statement(entry: JsonNode<'_>, options: &ReadOptions) -> Result<String, Error> {
    let mut object = entry.object()?;
    if let Some(text) = object.take("text") {
        return object.finish().and(text.string()).map(String::from);
    }
    let mut out = name(object.require("type")?, "!")?.into_owned();
    let values: Vec<_> = match (header::declaration(&out), object.take("values")) {
        (Some(declared), None) => {
            let mut given = object.require("attributes")?.object()?;
            let values = declared
                .iter()
                .map(|attribute| given.require(attribute.name))
                .collect::<Result<_, _>>()?;
            given.finish()?;
            values
        }
        (_, Some(values)) => values.array()?.collect(),
        (None, None) => {
            return Err(entry.error(format!(
                "{out} is not a standard header entity, so it needs \"values\""
            )));
        }
    };
    push_list(&mut out, values, options.max_nesting, options)?;
    out.push(';');
    object.finish().map(|()| out)
}

/// For each part of a record, its keyword, and the key and the default of each of its values.
type KeyedParts = Vec<(String, Vec<(String, char)>)>;

struct InstanceReader<'s> {
    loader: ModelLoader<'s>,
    scanner: Scanner<'s>,
    lines: Lines,
    layouts: HashMap<RecordForm, KeyedParts>,
    schema: &'s Schema,
    options: &'s ReadOptions,
}

impl InstanceReader<'_> {
    fn feed(&mut self, text: &str, from: JsonNode<'_>) -> Result<(), Error> {
        let line = self.lines.of(from);
        self.feed_on(text, line)
    }

    fn feed_on(&mut self, text: &str, line: u32) -> Result<(), Error> {
        self.scanner.scan(text.as_bytes(), true);
        self.loader.outline.line = line;
        self.loader.add(&mut self.scanner.piece)
    }

    fn data(&mut self, top: &mut JsonObject<'_>, root: JsonNode<'_>) -> Result<(), Error> {
        let parameters = top
            .take("section")
            .map(JsonNode::string)
            .transpose()?
            .unwrap_or_default();
        self.feed(&format!("DATA{parameters};"), root)?;
        let mut interludes = Vec::new();
        for node in top.items("interludes")? {
            let mut object = node.object()?;
            let before: usize = object.require("before")?.parse("a position")?;
            let text = match object.take("section") {
                Some(parameters) => format!("ENDSEC;DATA{};", parameters.string()?),
                None => object.require("text")?.string()?.into_owned(),
            };
            object.finish()?;
            interludes.push((before, text, self.lines.of(node)));
        }
        let mut interludes = interludes.into_iter().peekable();
        let mut record = String::new();
        for (position, instance) in top.require("instances")?.array()?.enumerate() {
            while let Some((_, text, line)) = interludes.next_if(|(before, ..)| *before <= position)
            {
                self.feed_on(&text, line)?;
            }
            record.clear();
            self.push_record(&mut record, instance)?;
            self.feed(&record, instance)?;
        }
        interludes.try_for_each(|(_, text, line)| self.feed_on(&text, line))
    }

    fn push_record(&mut self, out: &mut String, instance: JsonNode<'_>) -> Result<(), Error> {
        let mut object = instance.object()?;
        push_name(out, object.require("id")?.parse("an instance number")?);
        out.push('=');
        if let Some(text) = object.take("text") {
            out.push_str(&text.string()?);
            return object.finish();
        }
        let types = object.take("types");
        let names: Vec<_> = match types {
            Some(types) => types
                .array()?
                .map(|ty| name(ty, "!"))
                .collect::<Result<_, _>>()?,
            None => vec![name(object.require("type")?, "!")?],
        };
        let mut given = object.require("attributes")?.object()?;
        let (schema, options) = (self.schema, self.options);
        let entity = |name: &str| match schema.view().lookup(name) {
            Some(Named::Entity(entity)) => Some(entity),
            _ => None,
        };
        let form = match (
            names
                .iter()
                .map(|name| entity(name))
                .collect::<Option<Vec<_>>>(),
            types,
        ) {
            (Some(parts), Some(_)) => RecordForm::complex(schema.view(), parts),
            (Some(parts), None) => RecordForm::Simple(parts[0]),
            (None, None) => {
                // Without a declaration, the order in the file is the only one there is.
                out.push_str(&names[0]);
                push_list(
                    out,
                    given.entries.iter().map(|&(_, value)| value),
                    options.max_nesting,
                    options,
                )?;
                out.push(';');
                return object.finish();
            }
            (None, Some(types)) => {
                return Err(types.error(format!(
                    "schema {} lacks one of {}",
                    schema.name(),
                    names.join(", ")
                )));
            }
        };
        out.extend(types.map(|_| '('));
        for (keyword, slots) in self
            .layouts
            .entry(form)
            .or_insert_with_key(|form| layout(schema, form))
        {
            out.extend([keyword, "("]);
            for (position, (key, default)) in slots.iter().enumerate() {
                out.extend((position > 0).then_some(','));
                match given.take(key) {
                    Some(value) => push_value(out, value, options.max_nesting, options)?,
                    None => out.push(*default),
                }
            }
            out.push(')');
        }
        out.extend(types.map(|_| ')'));
        out.push(';');
        given.finish().and(object.finish())
    }
}

fn layout(schema: &Schema, form: &RecordForm) -> KeyedParts {
    let shape = Shape::new(schema.dictionary(), schema.view(), form.clone());
    let defaults = shape
        .slots
        .iter()
        .map(|slot| if slot.is_derived { '*' } else { '$' });
    let slots: Vec<_> = keys(schema.dictionary(), &shape)
        .into_iter()
        .zip(defaults)
        .collect();
    parts(schema, &shape)
        .map(|(entity, own)| (keyword(schema, entity), slots[own].to_vec()))
        .collect()
}
