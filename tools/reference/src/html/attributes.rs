//! The tables of an entity's attributes, its own and inherited.

use express_semantics::{AttributeId, AttributeKind, EntityId, Slot};
use maud::{Html, html};

use super::PageWriter;
use super::parts::{anchor, headed, remark, table};
use crate::address::Page;

impl PageWriter<'_> {
    pub(super) fn attributes(&self, id: EntityId) -> Html {
        let (program, entity) = (self.program, &self.program[id]);
        let from = if entity.supertypes.is_empty() {
            ""
        } else {
            "From"
        };
        let stored = entity.layout.iter().enumerate().map(|(index, &Slot { in_force, .. })| {
            let is_derived = matches!(program[in_force].kind, AttributeKind::Derived(_));
            let position = html! {
                td.position { (index + 1) @if is_derived { abbr title="Derived here, and written as *" { "*" } } }
            };
            self.attribute_row(in_force, position)
        });
        let unstored = |is_wanted: fn(&AttributeKind) -> bool| {
            let rows = (entity.visible.iter().copied())
                .filter(|&id| is_wanted(&program[id].kind))
                .filter(|&id| entity.layout.iter().all(|slot| slot.in_force != id))
                .map(|id| self.attribute_row(id, html! {}));
            table(&["Name", "Type", from], rows)
        };
        html! {
            (headed("In Part 21 order", table(&["#", "Name", "Type", from], stored)))
            (headed("Derived", unstored(|kind| matches!(kind, AttributeKind::Derived(_)))))
            (headed("Inverse", unstored(|kind| matches!(kind, AttributeKind::Inverse(_)))))
        }
    }

    fn attribute_row(&self, id: AttributeId, position: Html) -> Html {
        let attribute = &self.program[id];
        let is_own = self.page == Page::Entity(attribute.owner);
        let clause = self.book.syntax.clause(attribute.location);
        let source = |span| self.source(attribute.location.schema, span);
        // A redeclaration with no remark of its own means what the original does.
        let mut declarations = std::iter::successors(Some(id), |&id| self.program[id].redeclares);
        let doc = declarations.find_map(|id| self.program[id].doc.as_deref());
        html! {
            tr id=[is_own.then(|| anchor(&attribute.name))] {
                (position)
                td { @if is_own { strong { (attribute.name) } } @else { a href=[self.attribute_href(id)] { (attribute.name) } } }
                td {
                    code {
                        @if attribute.optional { b { "OPTIONAL" } " " }
                        @if let Some(ty) = clause.and_then(|it| it.ty) { (source(ty)) }
                        @if let AttributeKind::Inverse(inverse) = &attribute.kind {
                            " " b { "FOR" } " "
                            a href=[self.attribute_href(inverse.attribute)] { (self.program[inverse.attribute].name) }
                        }
                    }
                    @if let Some(value) = clause.and_then(|it| it.expression) { pre { ":= " (source(value)) } }
                    (remark(doc))
                    @if let Some(old) = attribute.redeclares { p.aside { "Redeclares " (self.attribute_link(old)) } }
                }
                td { @if !is_own { (self.link(Page::Entity(attribute.owner))) } }
            }
        }
    }
}
