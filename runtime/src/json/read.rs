//! From JSON to a model. Each entry is put as a Part 21 statement to the Part 21 reader, so the two
//! formats give the same findings.

use std::collections::HashMap;
use std::io::Read;

use super::header::read_header;
use super::node::{JsonNode, JsonObject, Lines};
use super::value::{ValueReader, name};
use super::{keys, undecoded};
use crate::dictionary::{RecordForm, Shape};
use crate::input::Stream;
use crate::part21::carried::to_bytes;
use crate::part21::read::{ModelLoader, Outline};
use crate::part21::scan::{Scanner, count_lines};
use crate::part21::write::{keyword, parts, push_name, push_scope_end, push_scope_start};
use crate::sections::FileSchemas;
use crate::tables::Named;
use crate::{Error, Header, Model, ReadOptions, Schema};

/// Well-formed JSON whose header has been read.
pub(crate) struct Document {
    text: String,
    outline: Outline,
    values: ValueReader,
}

impl Document {
    pub(crate) fn read(mut stream: Stream<'_>, options: &ReadOptions) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        stream.read_to_end(&mut bytes)?;
        let text = String::from_utf8(bytes).map_err(|error| {
            let line = count_lines(&error.as_bytes()[..error.utf8_error().valid_up_to()]) + 1;
            let message = "the JSON is not in UTF-8; \
                `--encoding` (`ReadOptions::encoding`) sets another encoding";
            Error::unreadable(message, line)
        })?;
        let (outline, values) = read_header(JsonNode::root(&text)?, options)?;
        Ok(Self {
            text,
            outline,
            values,
        })
    }

    pub(crate) fn header(&self) -> &Header {
        &self.outline.header
    }

    pub(crate) fn load(self, schema: &Schema) -> Result<Model, Error> {
        let root = JsonNode::checked_root(&self.text);
        let mut top = root.object()?;
        for done in ["format", "version", "header", undecoded::KEY] {
            top.take(done);
        }
        let schemas = FileSchemas::new(&self.outline.header, schema);
        let options = self.values.options.clone();
        let mut body = InstanceReader {
            loader: ModelLoader::new(&schemas, self.outline, &options),
            scanner: Scanner::new(Some(&schemas), options.max_nesting),
            lines: Lines::default(),
            layouts: HashMap::new(),
            scopes: Vec::new(),
            schema,
            values: self.values,
        };
        for (key, opening) in [("anchors", "ANCHOR;"), ("references", "REFERENCE;")] {
            let statements: Vec<_> = top.items(key)?.collect();
            if let Some(&first) = statements.first() {
                body.feed(opening, first)?;
                statements
                    .iter()
                    .try_for_each(|&it| body.feed_carried(it))?;
                body.feed("ENDSEC;", first)?;
            }
        }
        body.data(&mut top, root)?;
        body.feed("ENDSEC;END-ISO-10303-21;", root)?;
        for signature in top.items("signatures")? {
            let text = body
                .values
                .undecoded
                .carried("SIGNATURE ", signature, " ENDSEC;")?;
            body.feed(&text, signature)?;
        }
        if let Some(trailer) = top.take("trailer") {
            body.feed_carried(trailer)?;
        }
        top.finish()?;
        body.loader.outline.is_legacy |= body.values.undecoded.is_legacy;
        Ok(body.loader.finish())
    }
}

/// For each part of a record, its keyword, and the key and the default of each of its values.
type KeyedParts = Vec<(String, Vec<(String, char)>)>;

struct InstanceReader<'s> {
    loader: ModelLoader<'s>,
    scanner: Scanner<'s>,
    lines: Lines,
    layouts: HashMap<RecordForm, KeyedParts>,
    /// Those that are open, innermost last.
    scopes: Vec<JsonScope>,
    /// That of the current section, which the layouts are for.
    schema: &'s Schema,
    values: ValueReader,
}

struct JsonScope {
    owner: u64,
    exports: Vec<u64>,
}

struct InterludeEntry {
    before: usize,
    text: String,
    line: u32,
    scope: Option<JsonScope>,
}

impl InstanceReader<'_> {
    fn feed(&mut self, text: &str, from: JsonNode<'_>) -> Result<(), Error> {
        let line = self.lines.of(from);
        self.feed_on(text, line)
    }

    fn feed_carried(&mut self, node: JsonNode<'_>) -> Result<(), Error> {
        let text = self.values.undecoded.carried("", node, "")?;
        self.feed(&text, node)
    }

    fn feed_on(&mut self, text: &str, line: u32) -> Result<(), Error> {
        self.scanner.scan(&to_bytes(text), true);
        self.loader.outline.line = line;
        self.loader.add(&mut self.scanner.piece)
    }

    fn interlude(&mut self, node: JsonNode<'_>) -> Result<InterludeEntry, Error> {
        let mut object = node.object()?;
        let before = object.require("before")?.parse("a position")?;
        let (mut text, mut scope) = (String::new(), None);
        if let Some(parameters) = object.take("section") {
            text = self
                .values
                .undecoded
                .carried("ENDSEC;DATA", parameters, ";")?;
        } else if let Some(owner) = object.take("scope") {
            let number = |node: JsonNode<'_>| node.parse("an instance number");
            let owner = number(owner)?;
            let exports = object
                .items("exports")?
                .map(number)
                .collect::<Result<_, _>>()?;
            push_scope_start(&mut text, owner);
            scope = Some(JsonScope { owner, exports });
        } else {
            self.values
                .undecoded
                .push_carried(&mut text, object.require("text")?)?;
        }
        let line = self.lines.of(node);
        object.finish().map(|()| InterludeEntry {
            before,
            text,
            line,
            scope,
        })
    }

    fn feed_interlude(&mut self, interlude: InterludeEntry) -> Result<(), Error> {
        self.scopes.extend(interlude.scope);
        self.feed_on(&interlude.text, interlude.line)?;
        self.follow_schema();
        Ok(())
    }

    fn follow_schema(&mut self) {
        if self.loader.schema() != self.schema {
            self.schema = self.loader.schema();
            self.layouts.clear();
        }
    }

    fn data(&mut self, top: &mut JsonObject<'_>, root: JsonNode<'_>) -> Result<(), Error> {
        match top.take("section") {
            Some(parameters) => {
                let text = self.values.undecoded.carried("DATA", parameters, ";")?;
                self.feed(&text, parameters)?
            }
            None => self.feed("DATA;", root)?,
        }
        self.follow_schema();
        let interludes = top.items("interludes")?.map(|node| self.interlude(node));
        let mut interludes = interludes
            .collect::<Result<Vec<_>, _>>()?
            .into_iter()
            .peekable();
        let mut record = String::new();
        for (position, instance) in top.require("instances")?.array()?.enumerate() {
            while let Some(interlude) = interludes.next_if(|it| it.before <= position) {
                self.feed_interlude(interlude)?;
            }
            record.clear();
            self.push_record(&mut record, instance)?;
            self.feed(&record, instance)?;
        }
        self.values.undecoded.id = None;
        interludes.try_for_each(|interlude| self.feed_interlude(interlude))
    }

    fn push_record(&mut self, out: &mut String, instance: JsonNode<'_>) -> Result<(), Error> {
        let mut object = instance.object()?;
        let id = object.require("id")?.parse("an instance number")?;
        self.values.undecoded.id = Some(id);
        if let Some(scope) = self.scopes.pop_if(|scope| scope.owner == id) {
            push_scope_end(out, &scope.exports);
        } else {
            push_name(out, id);
            out.push('=');
        }
        if let Some(text) = object.take("text") {
            self.values.undecoded.push_carried(out, text)?;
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
        let (schema, depth) = (self.schema, self.values.options.max_nesting);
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
                let values = given.entries.iter().map(|&(_, value)| value);
                self.values.push_list(out, values, depth)?;
                out.push(';');
                return object.finish();
            }
            (None, Some(types)) => {
                return Err(types.error(format!(
                    "schema {} does not have all of the entities {}",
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
                    Some(value) => self.values.push_value(out, value, depth)?,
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
