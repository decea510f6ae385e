//! The pages. `maud` escapes whatever comes from a schema.

mod algorithm;
mod attributes;
mod description;
mod entity;
mod listing;
mod parts;
mod relations;
mod rules;
mod schema;
mod types;

use std::cell::RefCell;

use express_semantics::remarks::Description;
use express_semantics::text::is_invisible;
use express_semantics::{Program, SchemaId};
use maud::{DOCTYPE, Html, html};
use rustc_hash::FxHashSet;

use crate::address::{Heading, Page};
use crate::book::Book;
pub(crate) use description::summary;
use parts::PageSection;

/// Writes the parts of one page.
struct PageWriter<'b> {
    book: &'b Book<'b>,
    program: &'b Program,
    page: Page,
    /// The schema in whose folder the page is.
    schema: Option<SchemaId>,
    /// Of what the page is about.
    description: Description,
    /// The ids that the page has given out.
    anchors: RefCell<FxHashSet<String>>,
}

pub(crate) fn page(book: &Book<'_>, page: Page) -> String {
    let heading = page.heading(book.program);
    let writer = PageWriter {
        book,
        program: book.program,
        page,
        schema: heading.schema,
        description: page.description(book.program),
        anchors: RefCell::default(),
    };
    let sections = match page {
        Page::Index => writer.index(),
        Page::Schema(id) => writer.schema(id),
        Page::Mapping(arm) => writer.whole_mapping(arm),
        Page::Entity(id) => writer.entity(id),
        Page::Type(id) => writer.type_declaration(id),
        Page::Function(id) => writer.algorithm(&book.program[id].text),
        Page::Constant(id) => writer.algorithm(&book.program[id].text),
        Page::Constraint(id) => writer.algorithm(&book.program[id].text),
        Page::Rule(id) => writer.global_rule(id),
    };
    let html = writer.frame(&heading, sections).into_string();
    html.replace(
        |c| is_invisible(c) && !matches!(c, '\n' | '\r' | '\t'),
        "\u{fffd}",
    )
}

impl PageWriter<'_> {
    fn frame(&self, heading: &Heading<'_>, mut sections: Vec<PageSection>) -> Html {
        sections.retain(|it| it.body.is_some());
        let root = if self.schema.is_some() { "../" } else { "" };
        html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    title { (heading.name) @if self.schema.is_some() { " (" (heading.kind) ")" } }
                    link rel="icon" href="data:,";
                    link rel="stylesheet" href={ (root) "style.css" };
                    script defer src={ (root) "search.js" } {}
                }
                body {
                    header {
                        nav aria-label="Breadcrumb" {
                            (self.link(Page::Index))
                            @if let Some(id) = self.schema { " / " (self.link(Page::Schema(id))) }
                        }
                        input #site-search type="search" hidden autocomplete="off" spellcheck="false"
                            aria-label="Search" placeholder="Search (press /)";
                    }
                    div #site-results aria-live="polite" hidden {}
                    main {
                        h1 { span.kind { (heading.kind) } " " (heading.name) }
                        (self.blocks(&self.description.blocks))
                        (self.inner_names())
                        @if sections.len() > 2 {
                            nav.contents aria-label="On this page" {
                                @for it in &sections { a href={ "#" (it.id()) } { (it.title) } " " }
                            }
                        }
                        @for it in &sections { section id=(it.id()) { h2 { (it.title) } @if let Some(body) = &it.body { (body) } } }
                    }
                }
            }
        }
    }
}
