//! The tables of an entity's attributes: its own, and then all of them in Part 21 order.

use express_semantics::{AttributeId, AttributeKind, EntityId};
use maud::{Html, html};

use super::PageWriter;
use super::parts::{PageSection, folded_if_long, headed, table};
use crate::address::Page;

const PART_21_ORDER: &str = "Part 21 order";

/// The tables that an entity's attributes are shown in.
#[derive(Clone, Copy, PartialEq)]
enum Group {
    /// It has a place in the record, even if it is derived here.
    Recorded,
    Derived,
    Inverse,
}

impl PageWriter<'_> {
    pub(super) fn own_attributes(&self, id: EntityId) -> PageSection {
        let entity = &self.program[id];
        let rows = |group| {
            let mut own = entity.attributes.clone();
            own.retain(|&it| self.group(id, it) == group);
            own.sort_by_key(|&it| self.position(id, it));
            Vec::from_iter(own.into_iter().map(|it| {
                self.attribute_row(id, it, self.claim_anchor(&self.program[it].name), None)
            }))
        };
        let body = html! {
            (table(&["#", "Name", "Type"], rows(Group::Recorded)))
            @if !entity.layout.is_empty() {
                @if entity.attributes.is_empty() { p { "This entity inherits all its attributes." } }
                (self.record(id))
            }
            (headed("Derived", table(&["Name", "Type"], rows(Group::Derived))))
            (headed("Inverse", table(&["Name", "Type"], rows(Group::Inverse))))
        };
        PageSection::new("Attributes", body)
    }

    /// One line that shows how an instance is written.
    fn record(&self, id: EntityId) -> Html {
        let entity = &self.program[id];
        html! {
            p.record {
                @if self.inherits_parameters(id) { a href="#part-21-order" { (PART_21_ORDER) } } @else { (PART_21_ORDER) }
                ": "
                code {
                    (entity.name.to_ascii_uppercase()) "("
                    @for (index, slot) in entity.layout.iter().enumerate() {
                        @let attribute = &self.program[slot.in_force];
                        @let is_derived = matches!(attribute.kind, AttributeKind::Derived(_));
                        @if index > 0 { ", " }
                        a href=[self.attribute_href(slot.in_force)] { @if is_derived { "*" } @else { (attribute.name) } }
                    }
                    ")"
                }
            }
        }
    }

    /// Nothing, if the entity's own table already is the whole record.
    pub(super) fn part_21_order(&self, id: EntityId) -> PageSection {
        let layout = &self.program[id].layout;
        let body = html! {
            @if self.inherits_parameters(id) {
                @let rows = layout.iter().map(|slot| self.row_with_owner(id, slot.in_force));
                (folded_if_long(layout.len(), "attributes", table(&["#", "Name", "Type", "Declared in"], rows)))
            }
        };
        PageSection::new(PART_21_ORDER, body)
    }

    /// The inherited attributes that a record does not hold.
    pub(super) fn other_inherited_attributes(&self, id: EntityId) -> Html {
        let part = |group, title: &str| {
            let mut inherited = self.program[id].visible.clone();
            inherited.retain(|&it| self.program[it].owner != id && self.group(id, it) == group);
            let rows = inherited.iter().map(|&it| self.row_with_owner(id, it));
            let table = table(&["Name", "Type", "Declared in"], rows);
            headed(
                title,
                folded_if_long(inherited.len(), &title.to_lowercase(), table),
            )
        };
        html! { (part(Group::Derived, "Derived attributes")) (part(Group::Inverse, "Inverse attributes")) }
    }

    fn inherits_parameters(&self, id: EntityId) -> bool {
        let mut layout = self.program[id].layout.iter();
        layout.any(|slot| self.program[slot.in_force].owner != id)
    }

    /// Its place in the record of an entity, counted from 1.
    fn position(&self, entity: EntityId, id: AttributeId) -> Option<usize> {
        let mut layout = self.program[entity].layout.iter();
        Some(layout.position(|slot| slot.original == self.program[id].original)? + 1)
    }

    fn group(&self, entity: EntityId, id: AttributeId) -> Group {
        match self.program[id].kind {
            AttributeKind::Inverse(_) => Group::Inverse,
            AttributeKind::Derived(_) if self.position(entity, id).is_none() => Group::Derived,
            _ => Group::Recorded,
        }
    }

    fn row_with_owner(&self, entity: EntityId, id: AttributeId) -> Html {
        self.attribute_row(entity, id, None, Some(self.program[id].owner))
    }

    fn attribute_row(
        &self,
        entity: EntityId,
        id: AttributeId,
        anchor: Option<String>,
        owner: Option<EntityId>,
    ) -> Html {
        let attribute = &self.program[id];
        let clause = self.book.syntax.clause(attribute.location);
        let source = |span| self.source(attribute.location.schema, span);
        let is_derived = matches!(attribute.kind, AttributeKind::Derived(_));
        // The entity's own table has said all about its attributes.
        let is_repeated = owner == Some(entity);
        // A redeclaration with no remark of its own means what the original does.
        let declarations = self.program.redeclared(id);
        let mut descriptions =
            declarations.map(|id| self.program.description(self.program[id].location));
        html! {
            tr id=[anchor] {
                @if self.group(entity, id) == Group::Recorded {
                    td.position {
                        @if let Some(position) = self.position(entity, id) { (position) }
                        @if is_derived { abbr title="This value is derived, so a file has * in its place" { "*" } }
                    }
                }
                td.name { @if owner.is_none() { strong { (attribute.name) } } @else { a href=[self.attribute_href(id)] { (attribute.name) } } }
                td {
                    code {
                        @if attribute.optional { b { "OPTIONAL" } " " }
                        @if let Some(ty) = clause.and_then(|it| it.ty) { (source(ty)) }
                        @if let AttributeKind::Inverse(inverse) = &attribute.kind {
                            " " b { "FOR" } " "
                            a href=[self.attribute_href(inverse.attribute)] { (self.program[inverse.attribute].name) }
                        }
                    }
                    @if !is_repeated {
                        @if let Some(value) = clause.and_then(|it| it.expression) { pre { ":= " (source(value)) } }
                        @if let Some(description) = descriptions.find(|it| !it.is_empty()) { (self.blocks(&description.blocks)) }
                        @if let Some(old) = attribute.redeclares { p.aside { "Redeclares " (self.attribute_link(old)) } }
                    }
                }
                @if let Some(owner) = owner {
                    td { @if is_repeated { "this entity" } @else { (self.link(Page::Entity(owner))) } }
                }
            }
        }
    }
}
