//! Sections, links, lists and diagrams.

use express_diagram::{Diagram, Error, Paper, Subject};
use express_semantics::{AttributeId, SchemaId};
use maud::{Html, ToHtml, html};

use super::{PageWriter, summary};
use crate::address::Page;

/// In pixels.
const TALLEST_PICTURE: u32 = 1400;
/// More lines would make some twenty pages, and the web page slow.
const MOST_PAGED_LINES: usize = 800;
/// A list of inherited things that is longer than this starts folded.
const MAX_UNFOLDED: usize = 10;

/// A headed part of a page. An empty one is left out.
pub(super) struct PageSection {
    pub title: &'static str,
    pub body: Option<Html>,
}

impl PageSection {
    pub(super) fn new(title: &'static str, body: Html) -> Self {
        let body = non_blank(body);
        Self { title, body }
    }

    pub(super) fn id(&self) -> String {
        self.title.to_ascii_lowercase().replace(' ', "-")
    }
}

impl PageWriter<'_> {
    pub(super) fn href(&self, page: Page) -> Option<String> {
        self.book.addresses.link(self.schema, page)
    }

    pub(super) fn attribute_href(&self, id: AttributeId) -> Option<String> {
        let page = self.href(Page::Entity(self.program[id].owner))?;
        Some(format!("{page}#{}", anchor(&self.program[id].name)))
    }

    /// The id for a member of this page, unless one of the same name has it.
    pub(super) fn claim_anchor(&self, name: &str) -> Option<String> {
        Some(anchor(name)).filter(|id| self.anchors.borrow_mut().insert(id.clone()))
    }

    pub(super) fn link(&self, page: impl Into<Page>) -> Html {
        let page = page.into();
        html! { a href=[self.href(page)] { (page.heading(self.program).name) } }
    }

    /// A link that also names the schema, if that is another.
    pub(super) fn far_link(&self, page: impl Into<Page>) -> Html {
        let page = page.into();
        html! { (self.link(page)) (self.elsewhere(page)) }
    }

    fn elsewhere(&self, page: Page) -> Html {
        let schema = page.heading(self.program).schema;
        let other = schema.filter(|&id| Some(id) != self.schema && page != Page::Schema(id));
        html! { @if let Some(id) = other { " " small { (self.program[id].name) } } }
    }

    /// `entity.attribute`
    pub(super) fn attribute_link(&self, id: AttributeId) -> Html {
        let attribute = &self.program[id];
        html! {
            a href=[self.attribute_href(id)] { (self.program[attribute.owner].name) "." (attribute.name) }
            (self.elsewhere(Page::Entity(attribute.owner)))
        }
    }

    /// Links in order of name, or nothing if there are none.
    pub(super) fn links(&self, pages: impl IntoIterator<Item = Page>) -> Html {
        list(self.sorted(pages).into_iter().map(|it| self.far_link(it)))
    }

    /// The same with a summary of each, if any has one.
    pub(super) fn summaries(&self, pages: impl IntoIterator<Item = Page>) -> Html {
        let pages = self.sorted(pages);
        let summaries = Vec::from_iter(
            pages
                .iter()
                .map(|it| summary(&it.description(self.program))),
        );
        if summaries.iter().all(String::is_empty) {
            return self.links(pages);
        }
        let rows = pages.iter().zip(summaries).map(|(&page, summary)| {
            html! { tr { td { (self.far_link(page)) } td { (summary) } } }
        });
        table(&[], rows)
    }

    fn sorted(&self, pages: impl IntoIterator<Item = Page>) -> Vec<Page> {
        let mut pages = Vec::from_iter(pages);
        pages.sort_by_cached_key(|&it| (it.heading(self.program).name.to_ascii_lowercase(), it));
        pages.dedup();
        pages
    }

    /// One picture of a schema if that is easy to take in, or else its printed pages.
    pub(super) fn schema_diagram(&self, id: SchemaId) -> Html {
        let diagrams = &self.book.diagrams;
        match diagrams.entity_level(&[id]) {
            Ok(diagram) if diagram.height() <= TALLEST_PICTURE => self.diagram(Ok(diagram)),
            Err(Error::TooLarge { lines, .. }) if lines > MOST_PAGED_LINES => html! {
            p.aside { "Not drawn: the diagram has " (lines) " lines. " code { "expressc diagram" } " draws it as a PDF file." }
            },
            _ => html! {
            @for page in diagrams.entity_level_pages(&[id], Paper::A4).iter() {
            figure style="--width: 640px" { (Html::from_already_escaped(page.to_linked_svg(|it| self.box_link(it)))) }
            }
            },
        }
    }

    fn box_link(&self, subject: Subject) -> Option<String> {
        match subject {
            Subject::Schema(id) => self.href(Page::Schema(id)),
            Subject::Named(named) => self.href(named.into()),
            _ => None,
        }
    }

    pub(super) fn diagram(&self, diagram: Result<Diagram, Error>) -> Html {
        let link = |subject| self.box_link(subject);
        match diagram {
            Ok(diagram) => html! {
                figure style={ "--width: " (diagram.width()) "px" } { (Html::from_already_escaped(diagram.to_linked_svg(link))) }
            },
            Err(error) => html! { p.aside { "Not drawn: " (error) "." } },
        }
    }
}

/// The id of an attribute, an enumeration item or a rule. No section's has a dot.
pub(super) fn anchor(name: &str) -> String {
    format!("m.{}", name.to_ascii_lowercase())
}

pub(super) fn list(items: impl IntoIterator<Item = Html>) -> Html {
    let items = Vec::from_iter(items);
    html! { @if !items.is_empty() { ul.names { @for item in items { li { (item) } } } } }
}

pub(super) fn table(columns: &[&str], rows: impl IntoIterator<Item = Html>) -> Html {
    let rows = Vec::from_iter(rows);
    html! {
        @if !rows.is_empty() {
            div.scroll { table {
                @if !columns.is_empty() { tr { @for column in columns { th { (column) } } } }
                @for row in rows { (row) }
            } }
        }
    }
}

/// A part of a section, or nothing if it is empty.
pub(super) fn headed(title: impl ToHtml, body: Html) -> Html {
    html! { @if let Some(body) = non_blank(body) { h3 { (title) } (body) } }
}

/// `things` says in the plural what the list has `count` of.
pub(super) fn folded_if_long(count: usize, things: &str, list: Html) -> Html {
    match count > MAX_UNFOLDED {
        true => html! { details { summary { "Show all " (count) " " (things) } (list) } },
        false => list,
    }
}

/// `Html` does not lend its text, so this takes it out and puts it back.
pub(super) fn non_blank(html: Html) -> Option<Html> {
    let text = html.into_string();
    (!text.is_empty()).then(|| Html::from_already_escaped(text))
}
