//! WHERE and UNIQUE rules, and constraints on subtypes.

use express_semantics::{EntityId, Location, RuleKind, UniqueRule, WhereRule};
use maud::{Html, html};

use super::PageWriter;
use super::parts::{headed, is_blank, remark};
use crate::address::Page;

/// A WHERE rule of any declaration.
pub(super) struct ShownRule<'p> {
    pub label: &'p str,
    pub doc: Option<&'p str>,
    pub text: &'p str,
    pub location: Location,
    pub kind: RuleKind,
}

impl PageWriter<'_> {
    /// Everything that an instance of the entity must satisfy.
    pub(super) fn entity_rules(&self, id: EntityId) -> Html {
        let ancestors = &self.program[id].ancestors;
        let uses = |&id: &EntityId| self.book.users.of(Page::Entity(id));
        let global = ancestors.iter().chain([&id]).flat_map(|it| &uses(it).rules);
        let inherited = ancestors.iter().rev().map(|&id| (id, self.own_rules(id)));
        html! {
            (self.own_rules(id))
            @for (id, rules) in inherited.filter(|it| !is_blank(&it.1)) {
                details { summary { "Inherited from " (self.link(Page::Entity(id))) } (rules) }
            }
            (headed("Global rules", self.summaries(global.copied().map(Page::Rule))))
        }
    }

    fn own_rules(&self, id: EntityId) -> Html {
        html! {
            @for rule in &self.program[id].unique_rules { (self.unique_rule(rule)) }
            (self.where_rules(&self.program[id].where_rules))
        }
    }

    fn unique_rule(&self, rule: &UniqueRule) -> Html {
        let text = html! {
            b { "UNIQUE" }
            @for (index, &id) in rule.attributes.iter().enumerate() {
                (if index == 0 { " " } else { ", " })
                a href=[self.attribute_href(id)] { (self.program[id].name) }
            }
        };
        block(html! { (rule.label) }, rule.doc.as_deref(), text)
    }

    pub(super) fn where_rules(&self, rules: &[WhereRule]) -> Html {
        let conditions = rules.iter().map(|rule| ShownRule {
            label: &rule.label,
            doc: rule.doc.as_deref(),
            text: &rule.text,
            location: rule.location,
            kind: rule.kind,
        });
        html! { @for condition in conditions { (self.condition(&condition)) } }
    }

    pub(super) fn condition(&self, rule: &ShownRule<'_>) -> Html {
        let is_formal = rule.kind == RuleKind::Formal;
        let clause = self.book.syntax.clause(rule.location).filter(|_| is_formal);
        let text = match clause.and_then(|it| it.expression) {
            Some(span) => self.source(rule.location.schema, span),
            None => self.annex_text(rule.location.schema, rule.text),
        };
        let label = html! { (rule.label) @if !is_formal { " " small { "informal" } } };
        block(label, rule.doc, text)
    }

    pub(super) fn constraints(&self, id: EntityId) -> Html {
        html! {
            @for &id in &self.book.users.of(Page::Entity(id)).constraints {
                @let constraint = &self.program[id];
                @let whole = self.book.syntax.declaration(self.program, Page::Constraint(id));
                @let Location { schema, span } = whole.unwrap_or(constraint.location);
                @let label = match constraint.name {
                    Some(_) => self.far_link(Page::Constraint(id)),
                    None => html! { "SUPERTYPE OF" },
                };
                (block(label, constraint.doc.as_deref(), self.source(schema, span)))
            }
        }
    }
}

fn block(label: Html, doc: Option<&str>, text: Html) -> Html {
    html! { div.rule { strong { (label) } (remark(doc)) pre { (text) } } }
}
