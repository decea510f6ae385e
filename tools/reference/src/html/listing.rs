//! EXPRESS and mapping text as it is written, with each name a link.

use std::ops::Range;

use express_parser::Span;
use express_semantics::{Location, SchemaId};
use maud::{Html, html};

use super::PageWriter;
use crate::address::Page;
use crate::mapping::{MappingText, WordMeaning};
use crate::users::page_of;
use crate::words::{Word, WordKind, words};

impl PageWriter<'_> {
    /// A stretch of a schema's file, linked as the checker resolved it.
    pub(super) fn source(&self, schema: SchemaId, span: Span) -> Html {
        let schema = &self.program[schema];
        let references = schema.references.within(span);
        listing(schema.source.text(), span.range(), |word| {
            let started = references.partition_point(|it| it.span.start as usize <= word.offset);
            let reference = &references[started.checked_sub(1)?];
            let is_inside = word.offset < reference.span.end as usize;
            self.href(page_of(self.program, &reference.target).filter(|_| is_inside)?)
        })
    }

    /// Text from an annex, linked by what its names mean in the schema.
    pub(super) fn annex_text(&self, schema: SchemaId, text: &str) -> Html {
        listing(text, 0..text.len(), |word| {
            let is_attribute = text[..word.offset].ends_with('.');
            let binding = self.program[schema]
                .lookup(word.text)
                .filter(|_| !is_attribute)?;
            self.href(binding.item.into())
        })
    }

    pub(super) fn mapping_text(&self, mapping: &MappingText<'_>, range: Range<usize>) -> Html {
        let text = listing(mapping.text, range, |word| {
            match *mapping.names.get(&word.offset)? {
                WordMeaning::Schema(id) => self.href(Page::Schema(id)),
                WordMeaning::Named(named) => self.href(named.into()),
                WordMeaning::Attribute(id) => self.attribute_href(id),
            }
        });
        html! { pre { (text) } }
    }

    /// The declaration that the page is about, and where it is, if it is in its schema's file.
    pub(super) fn declaration(&self) -> Option<Html> {
        let Location { schema, span } = self.book.syntax.declaration(self.program, self.page)?;
        let file = &self.program[schema].source;
        let name = file
            .path()
            .file_name()
            .unwrap_or_default()
            .to_string_lossy();
        Some(html! {
            pre { (self.source(schema, span)) }
            p.aside { (name) ", line " (file.position(span.start).line) }
        })
    }
}

fn listing(whole: &str, range: Range<usize>, href: impl Fn(Word<'_>) -> Option<String>) -> Html {
    let text = whole.get(range.clone()).unwrap_or_default();
    let margin = margin(whole.get(..range.start).unwrap_or_default(), text);
    let href = |word: Word<'_>| {
        let offset = word.offset + range.start;
        href(Word { offset, ..word })
    };
    html! {
        @for word in words(text) {
            @match word.kind {
                WordKind::Name | WordKind::String => @match href(word) {
                    Some(href) => { a href=(href) { (word.text) } }
                    None if word.kind == WordKind::String => { span.string { (word.text) } }
                    None if is_keyword(word.text) => { b { (word.text) } }
                    None => { (word.text) }
                },
                WordKind::Remark => { i { (word.text.replace(&margin, "\n")) } }
                WordKind::Blank => { (word.text.replace(&margin, "\n")) }
                WordKind::Other => { (word.text) }
            }
        }
    }
}

/// A line end and the indentation to drop after it, so that later lines stay under the first.
fn margin(before: &str, text: &str) -> String {
    let later = text.lines().skip(1).filter(|line| !line.trim().is_empty());
    let indents = later.map(|line| line.len() - line.trim_start_matches(' ').len());
    let line = before.bytes().rev().take(indents.min().unwrap_or(0));
    format!(
        "\n{}",
        " ".repeat(line.take_while(|&byte| byte != b'\n').count())
    )
}

/// By custom, reserved words are in capitals and names are not.
fn is_keyword(name: &str) -> bool {
    name.len() > 1
        && name
            .bytes()
            .all(|byte| byte.is_ascii_uppercase() || byte == b'_')
}
