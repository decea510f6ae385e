//! The list of schemas, and the page of one.

use express_parser::ast::{Interface, InterfaceKind};
use express_semantics::{Origin, SchemaId};
use maud::{Html, html};

use super::PageWriter;
use super::parts::{PageSection, table};
use crate::address::Page;

/// The kinds of declaration, and the section of each.
const KINDS: [(&str, &str); 9] = [
    ("entity", "Entities"),
    ("select", "Selects"),
    ("enumeration", "Enumerations"),
    ("type", "Defined types"),
    ("rule", "Global rules"),
    ("constraint", "Subtype constraints"),
    ("function", "Functions"),
    ("procedure", "Procedures"),
    ("constant", "Constants"),
];

impl PageWriter<'_> {
    pub(super) fn index(&self) -> Vec<PageSection> {
        let schemas = |origin| {
            let schemas = self.program.schemas().filter(|it| it.1.origin == origin);
            self.summaries(schemas.map(|(id, _)| Page::Schema(id)))
        };
        vec![
            PageSection::new("Documented schemas", schemas(Origin::Source)),
            PageSection::new("Imported schemas", schemas(Origin::Included)),
        ]
    }

    pub(super) fn schema(&self, id: SchemaId) -> Vec<PageSection> {
        let (program, diagrams) = (self.program, &self.book.diagrams);
        let (schema, declared) = (&program[id], &program[id].declarations);
        let mut sections = Vec::from_iter(KINDS.map(|(kind, title)| {
            let pages =
                Page::declared_in(program, id).filter(|it| it.heading(program).kind == kind);
            PageSection::new(title, self.summaries(pages))
        }));
        if !declared.entities.is_empty() || !declared.types.is_empty() {
            sections.push(PageSection::new("Diagram", self.schema_diagram(id)));
        }
        let imports = html! {
            @if !schema.ast.interfaces.is_empty() { (self.diagram(diagrams.schema_level(&[id], 1))) }
            (table(&[], schema.ast.interfaces.iter().map(|it| self.import(id, it))))
        };
        let importers = &self.book.users.of(self.page).importers;
        let identifier = schema
            .object_identifier
            .as_ref()
            .or(schema.version.as_ref());
        sections.extend([
            PageSection::new("Imports", imports),
            PageSection::new(
                "Imported by",
                self.links(importers.iter().copied().map(Page::Schema)),
            ),
            PageSection::new("Mapping", self.mappings_of(id)),
            PageSection::new(
                "Identifier",
                html! { @if let Some(it) = identifier { pre { (it) } } },
            ),
            PageSection::new(
                "Document identifier",
                html! { @if let Some(it) = schema.document_identifier() { pre { (it) } } },
            ),
        ]);
        sections
    }

    fn import(&self, schema: SchemaId, interface: &Interface) -> Html {
        let keyword = match interface.kind {
            InterfaceKind::Use => "USE FROM",
            InterfaceKind::Reference => "REFERENCE FROM",
        };
        let from = self.program.schema_named(interface.schema.as_str());
        html! {
            tr {
                td { code { b { (keyword) } } }
                td { a href=[from.and_then(|id| self.href(Page::Schema(id)))] { (interface.schema) } }
                td {
                    @for (index, item) in interface.items.iter().enumerate() {
                        @let name = item.alias.as_ref().unwrap_or(&item.name);
                        @let binding = self.program[schema].lookup(name.as_str());
                        @if index > 0 { ", " }
                        a href=[binding.and_then(|it| self.href(it.item.into()))] { (item.name) }
                        @if let Some(alias) = &item.alias { " AS " (alias) }
                    }
                }
            }
        }
    }

    fn mappings_of(&self, id: SchemaId) -> Html {
        let mappings = self.book.mappings.all().iter();
        html! {
            @for mapping in mappings.filter(|it| it.arm == id || it.mim == Some(id)) {
                p {
                    a href=[self.href(Page::Mapping(mapping.arm))] { "The mapping" }
                    " from " (self.link(Page::Schema(mapping.arm)))
                    @if let Some(mim) = mapping.mim { " to " (self.link(Page::Schema(mim))) }
                }
            }
        }
    }
}
