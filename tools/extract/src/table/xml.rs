//! An XML document as a tree. A DOCTYPE is skipped, so nothing is loaded and no entity is declared.

use std::fmt::Display;

use express_parser::{Diagnostic, SourceFile};
use quick_xml::Reader;
use quick_xml::escape::{resolve_predefined_entity, unescape};
use quick_xml::events::{BytesRef, BytesStart, Event};

/// Dropping a tree recurses, so its depth has a limit.
const MAX_DEPTH: usize = 128;

#[derive(Default)]
pub(super) struct Element {
    pub name: String,
    pub line: usize,
    attributes: Vec<(String, String)>,
    pub children: Vec<Element>,
    /// Its own text, without that of its children.
    pub text: String,
    /// Where in `text` it stands in its parent.
    offset: usize,
}

impl Element {
    /// An attribute that is there and not blank.
    pub(super) fn attribute(&self, name: &str) -> Option<&str> {
        let (_, value) = self.attributes.iter().find(|it| it.0 == name)?;
        Some(value.trim()).filter(|value| !value.is_empty())
    }

    pub(super) fn all<'e>(&'e self, name: &'e str) -> impl Iterator<Item = &'e Self> {
        self.children.iter().filter(move |child| child.name == name)
    }

    /// Its text with that of its children. An empty link stands for the name that it ends in.
    pub(super) fn content(&self) -> String {
        let (mut content, mut copied) = (String::new(), 0);
        for child in &self.children {
            content += &self.text[copied..child.offset];
            content += &child.content();
            copied = child.offset;
        }
        content += &self.text[copied..];
        match self.attribute("linkend").filter(|_| content.is_empty()) {
            Some(link) => link.rsplit([':', '.']).next().unwrap_or(link).to_owned(),
            None => content,
        }
    }
}

/// The root element, if the document is XML and the root has this name.
pub(super) fn parse(document: &SourceFile, root: &str) -> Result<Option<Element>, Box<Diagnostic>> {
    // The reader does not count a byte order mark in its positions.
    let text = document.text().trim_start_matches('\u{feff}');
    let skipped = document.text().len() - text.len();
    let error = |message: &dyn Display, offset: u64| {
        let start =
            skipped + text.floor_char_boundary(usize::try_from(offset).unwrap_or(usize::MAX));
        let message = crate::report::shown(&message.to_string());
        Box::new(Diagnostic::error(
            "syntax",
            message,
            document,
            (start..start).into(),
        ))
    };
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut open: Vec<Element> = Vec::new();
    let (mut line, mut counted) = (1, 0);
    loop {
        let offset = reader.buffer_position();
        let start = usize::try_from(offset).map_or(text.len(), |it| it.min(text.len()));
        line += text.as_bytes()[counted..start]
            .iter()
            .filter(|&&it| it == b'\n')
            .count();
        counted = start;
        let (event, depth) = (reader.read_event(), open.len());
        match (event, open.last_mut()) {
            (Ok(Event::Start(tag)), None) if tag.name().as_ref() != root => return Ok(None),
            (Ok(Event::Start(_)), _) if depth == MAX_DEPTH => {
                return Err(error(
                    &format!("nesting exceeds the limit of {MAX_DEPTH} levels"),
                    offset,
                ));
            }
            (Ok(Event::Start(tag)), parent) => {
                let element = Element {
                    name: tag.name().as_ref().to_owned(),
                    line,
                    attributes: attributes(&tag).map_err(|it| error(&it, offset))?,
                    offset: parent.map_or(0, |it| it.text.len()),
                    ..Element::default()
                };
                open.push(element);
            }
            (Ok(Event::End(_)), Some(_)) => {
                let closed = open.pop();
                match open.last_mut() {
                    Some(parent) => parent.children.extend(closed),
                    None => return Ok(closed),
                }
            }
            (Ok(Event::Text(it)), Some(parent)) => parent.text += &it.xml10_content(),
            (Ok(Event::CData(it)), Some(parent)) => parent.text += &it.xml10_content(),
            (Ok(Event::GeneralRef(it)), Some(parent)) => {
                parent.text += &resolve(&it).map_err(|it| error(&it, offset))?;
            }
            (Ok(Event::Eof), Some(parent)) => {
                let message = format!(
                    "the file ends inside the element `{}`, which starts on line {}",
                    parent.name, parent.line
                );
                return Err(error(&message, offset));
            }
            (Err(fault), Some(_)) => return Err(error(&fault, reader.error_position())),
            (Ok(Event::Text(it)), None) if !it.trim().is_empty() => return Ok(None),
            (Ok(Event::Eof) | Err(_), None) => return Ok(None),
            _ => {}
        }
    }
}

fn attributes(tag: &BytesStart<'_>) -> Result<Vec<(String, String)>, quick_xml::Error> {
    let mut all = Vec::new();
    for attribute in tag.attributes() {
        let attribute = attribute?;
        let value = unescape(&attribute.value).unwrap_or_else(|_| attribute.value.clone());
        all.push((attribute.key.as_ref().to_owned(), value.into_owned()));
    }
    Ok(all)
}

/// An entity that only the DTD declares stays as it is written.
fn resolve(reference: &BytesRef<'_>) -> Result<String, quick_xml::Error> {
    Ok(match (reference.resolve_char_ref()?, &**reference) {
        (Some(character), _) => character.to_string(),
        (None, "nbsp") => " ".to_owned(),
        (None, name) => {
            resolve_predefined_entity(name).map_or_else(|| format!("&{name};"), str::to_owned)
        }
    })
}
