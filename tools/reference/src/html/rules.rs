//! WHERE and UNIQUE rules, informal propositions, and constraints on subtypes.

use express_semantics::remarks::{Block, Entry};
use express_semantics::{EntityId, Location, RuleKind, UniqueRule, WhereRule};
use maud::{Html, html};

use super::PageWriter;
use super::parts::{folded_if_long, headed, non_blank};
use crate::address::Page;

/// A WHERE rule of any declaration.
pub(super) struct ShownRule<'p> {
    pub label: &'p str,
    pub text: &'p str,
    pub location: Location,
    pub kind: RuleKind,
}

impl PageWriter<'_> {
    pub(super) fn own_entity_rules(&self, id: EntityId) -> Html {
        let global = self.book.users.of(Page::Entity(id)).rules.iter();
        html! {
            (self.declared_rules(id))
            (headed("Global rules", self.summaries(global.copied().map(Page::Rule))))
        }
    }

    /// What an instance must satisfy because of the entity's supertypes.
    pub(super) fn inherited_rules(&self, id: EntityId) -> Html {
        let ancestors = &self.program[id].ancestors;
        let global_of = |id| &self.book.users.of(Page::Entity(id)).rules;
        let mut global = Vec::from_iter(ancestors.iter().flat_map(|&it| global_of(it)).copied());
        global.retain(|it| !global_of(id).contains(it));
        global.sort();
        global.dedup();
        let summaries = self.summaries(global.iter().copied().map(Page::Rule));
        let declared = html! {
            @for &id in ancestors.iter().rev() {
                @if let Some(rules) = non_blank(self.declared_rules(id)) {
                    details { summary { "Inherited from " (self.link(Page::Entity(id))) } (rules) }
                }
            }
        };
        html! {
            (headed("Rules", declared))
            (headed("Global rules", folded_if_long(global.len(), "global rules", summaries)))
        }
    }

    fn declared_rules(&self, id: EntityId) -> Html {
        let (entity, owner) = (&self.program[id], Page::Entity(id));
        html! {
            @for rule in &entity.unique_rules { (self.unique_rule(owner, rule)) }
            (self.where_rules(owner, &entity.where_rules))
        }
    }

    fn unique_rule(&self, owner: Page, rule: &UniqueRule) -> Html {
        let text = html! {
            b { "UNIQUE" }
            @for (index, &id) in rule.attributes.iter().enumerate() {
                (if index == 0 { " " } else { ", " })
                a href=[self.attribute_href(id)] { (self.program[id].name) }
            }
        };
        let body = html! { (self.remark(rule.location)) pre { (text) } };
        block(
            self.rule_anchor(owner, &rule.label),
            html! { (rule.label) },
            body,
        )
    }

    /// The WHERE rules of an entity or type, and its informal propositions.
    pub(super) fn where_rules(&self, owner: Page, rules: &[WhereRule]) -> Html {
        let conditions = Vec::from_iter(rules.iter().map(|rule| ShownRule {
            label: &rule.label,
            text: &rule.text,
            location: rule.location,
            kind: rule.kind,
        }));
        self.conditions(owner, &conditions)
    }

    pub(super) fn conditions(&self, owner: Page, rules: &[ShownRule<'_>]) -> Html {
        let description = |rule: &ShownRule<'_>| {
            self.program
                .rule_description(rule.location, rule.kind)
                .blocks
        };
        let mut propositions = owner.description(self.program).propositions;
        // An annex can turn a proposition into a rule, which then shows its text.
        propositions.retain(|it| {
            let mut namesakes = rules
                .iter()
                .filter(|rule| rule.label.eq_ignore_ascii_case(&it.name));
            !namesakes.any(|rule| description(rule) == it.blocks)
        });
        html! {
            @for rule in rules { (self.condition(owner, rule, &description(rule))) }
            (headed("Informal propositions", self.propositions(owner, &propositions)))
        }
    }

    fn condition(&self, owner: Page, rule: &ShownRule<'_>, description: &[Block]) -> Html {
        let is_formal = rule.kind == RuleKind::Formal;
        let clause = self.book.syntax.clause(rule.location).filter(|_| is_formal);
        let text = match clause.and_then(|it| it.expression) {
            Some(span) => self.source(rule.location.schema, span),
            None => self.annex_text(rule.location.schema, rule.text),
        };
        let label = html! { (rule.label) @if !is_formal { " " small { "informal" } } };
        let body = html! { (self.blocks(description)) pre { (text) } };
        block(self.rule_anchor(owner, rule.label), label, body)
    }

    fn propositions(&self, owner: Page, propositions: &[Entry]) -> Html {
        html! {
            @for it in propositions {
                @let label = html! { (it.name) " " small { "stated in words only" } };
                (block(self.rule_anchor(owner, &it.name), label, self.blocks(&it.blocks)))
            }
        }
    }

    /// Links lead to a rule on the page of its owner, not where it is inherited.
    fn rule_anchor(&self, owner: Page, label: &str) -> Option<String> {
        (owner == self.page).then(|| self.claim_anchor(label))?
    }

    pub(super) fn constraints(&self, id: EntityId) -> Html {
        html! {
            @for &id in &self.book.users.of(Page::Entity(id)).constraints {
                @let constraint = &self.program[id];
                @let whole = self.book.syntax.declaration(self.program, Page::Constraint(id));
                @let Location { schema, span } = whole.unwrap_or(constraint.location);
                @let (label, remark) = match constraint.name {
                    Some(_) => (self.far_link(Page::Constraint(id)), self.remark(constraint.location)),
                    None => (html! { "SUPERTYPE OF" }, html! {}),
                };
                (block(None, label, html! { (remark) pre { (self.source(schema, span)) } }))
            }
        }
    }
}

fn block(anchor: Option<String>, label: Html, body: Html) -> Html {
    html! { div.rule id=[anchor] { strong { (label) } (body) } }
}
