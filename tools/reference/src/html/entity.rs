//! The page of an entity.

use express_semantics::{EntityId, Named};
use maud::{Html, html};

use super::PageWriter;
use super::parts::{PageSection, headed, list};
use crate::address::Page;

impl PageWriter<'_> {
    pub(super) fn entity(&self, id: EntityId) -> Vec<PageSection> {
        vec![
            self.own_attributes(id),
            PageSection::new("Rules", self.own_entity_rules(id)),
            self.neighbourhood(Named::Entity(id)),
            self.part_21_order(id),
            PageSection::new(
                "Also inherited",
                html! { (self.other_inherited_attributes(id)) (self.inherited_rules(id)) },
            ),
            PageSection::new("Inheritance", self.inheritance(id)),
            self.users(),
            self.mapping(Named::Entity(id)),
            PageSection::new("Source", self.declaration().unwrap_or_default()),
        ]
    }

    fn inheritance(&self, id: EntityId) -> Html {
        let entity = &self.program[id];
        let mut constraints = self.book.users.of(self.page).constraints.iter();
        let is_abstract = entity.is_abstract || constraints.any(|&id| self.program[id].is_abstract);
        let supertypes = entity
            .ancestors
            .iter()
            .map(|&id| self.far_link(Page::Entity(id)));
        html! {
            @if is_abstract { p { "This entity is abstract. Every instance of it is also an instance of one of its subtypes." } }
            (headed("Supertypes, the most general first", list(supertypes)))
            (headed("Subtypes", self.summaries(entity.subtypes.iter().copied().map(Page::Entity))))
            (self.constraints(id))
        }
    }
}
