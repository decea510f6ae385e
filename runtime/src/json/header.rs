//! Reads what a document says before its schema is known.

use super::node::{JsonNode, Lines};
use super::undecoded::Undecoded;
use super::value::{ValueReader, name};
use super::{FORMAT, VERSION};
use crate::part21::carried::{Carried, to_bytes};
use crate::part21::read::Outline;
use crate::part21::scan::{Scanner, Stop};
use crate::{Error, ReadOptions, header};

pub(super) fn read_header(
    root: JsonNode<'_>,
    options: &ReadOptions,
) -> Result<(Outline, ValueReader), Error> {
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
            "only version {VERSION} of the JSON format can be read, but the file has version {}",
            version.text
        )));
    }
    let mut reader = ValueReader {
        options: options.clone(),
        undecoded: Undecoded::read(&mut top)?,
    };
    let (mut outline, mut lines) = (Outline::new(options), Lines::default());
    let mut scanner = Scanner::new(None, options.max_nesting);
    let mut feed = |text: &str, node: JsonNode<'_>| {
        let text = to_bytes(text);
        scanner.scan(&text, true);
        outline.line = lines.of(node);
        match scanner.piece.stop {
            Stop::End => outline.absorb(&mut scanner.piece, 0),
            Stop::TooDeep => return Err(options.too_deep(node.line())),
            // Faulty text with an open string can be cut elsewhere than it was in its file.
            Stop::Record | Stop::Incomplete => {
                let message = "an instance does not belong in the header";
                outline.stray(Carried::new(&text), message.into(), 0, outline.line);
            }
        }
        Ok(())
    };
    feed("ISO-10303-21;HEADER;", root)?;
    for entry in top.items("header")? {
        feed(&header_statement(entry, &mut reader)?, entry)?;
    }
    feed("ENDSEC;", root)?;
    Ok((outline, reader))
}

fn header_statement(entry: JsonNode<'_>, reader: &mut ValueReader) -> Result<String, Error> {
    let mut object = entry.object()?;
    if let Some(text) = object.take("text") {
        return object.finish().and(reader.undecoded.carried("", text, ""));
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
    reader.push_list(&mut out, values, reader.options.max_nesting)?;
    out.push(';');
    object.finish().map(|()| out)
}
