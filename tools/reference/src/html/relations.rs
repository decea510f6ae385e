//! The sections that say how a declaration stands to others: its users and its mapping.

use express_semantics::{Named, SchemaId};
use maud::html;

use super::PageWriter;
use super::parts::{PageSection, headed, list};
use crate::address::Page;

impl PageWriter<'_> {
    pub(super) fn users(&self) -> PageSection {
        let uses = self.book.users.of(self.page);
        let attributes = list(uses.attributes.iter().map(|&id| self.attribute_link(id)));
        let types = |ids: &[_]| self.links(ids.iter().copied().map(Page::Type));
        let body = html! {
            (headed("Attributes", attributes))
            (headed("Selects", types(&uses.selects)))
            (headed("Defined types", types(&uses.types)))
            (headed("Expressions and statements in", self.links(uses.mentions.iter().copied())))
        };
        PageSection::new("Used by", body)
    }

    pub(super) fn neighbourhood(&self, named: Named) -> PageSection {
        PageSection::new(
            "Diagram",
            self.diagram(self.book.diagrams.neighbourhood(named, 1)),
        )
    }

    /// In an ARM, how it is stored. In a MIM, what it stores.
    pub(super) fn mapping(&self, named: Named) -> PageSection {
        let entries = || self.book.mappings.entries();
        let own = entries().filter(|(_, entry)| Named::Entity(entry.entity) == named);
        let (stored, passing): (Vec<_>, Vec<_>) = (entries().map(|(_, entry)| entry))
            .filter(|entry| entry.names.contains(&named))
            .partition(|entry| entry.elements.iter().any(|&id| Named::Entity(id) == named));
        let [stored, passing] = [stored, passing]
            .map(|entries| self.links(entries.iter().map(|it| Page::Entity(it.entity))));
        let body = html! {
            @for (mapping, entry) in own {
                (self.mapping_text(mapping, entry.range.clone()))
                p.aside { "From the mapping of " (self.link(Page::Mapping(mapping.arm))) }
            }
            (headed("It stores these ARM entities", stored))
            (headed("It is in the reference paths of these ARM entities", passing))
        };
        PageSection::new("Mapping", body)
    }

    pub(super) fn whole_mapping(&self, arm: SchemaId) -> Vec<PageSection> {
        let mapping = self.book.mappings.of_arm(arm);
        let text = mapping.map(|it| self.mapping_text(it, 0..it.text.len()));
        vec![PageSection::new("Source", text.unwrap_or_default())]
    }
}
