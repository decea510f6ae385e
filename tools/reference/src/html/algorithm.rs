//! The page of a function, a procedure, a constant, a subtype constraint or a global rule.

use express_semantics::{RuleId, RuleKind};
use maud::html;

use super::PageWriter;
use super::parts::PageSection;
use super::rules::ShownRule;
use crate::address::Page;

impl PageWriter<'_> {
    pub(super) fn algorithm(&self, text: &str) -> Vec<PageSection> {
        let propositions = PageSection::new("Rules", self.conditions(self.page, &[]));
        vec![propositions, self.source_section(text), self.users()]
    }

    /// `text` stands in for a declaration that is in an annex.
    fn source_section(&self, text: &str) -> PageSection {
        let source = self.declaration().unwrap_or_else(|| {
            html! { @if let Some(schema) = self.schema { pre { (self.annex_text(schema, text)) } } }
        });
        PageSection::new("Source", source)
    }

    pub(super) fn global_rule(&self, id: RuleId) -> Vec<PageSection> {
        let rule = &self.program[id];
        let entities = self.summaries(rule.entities.iter().copied().map(Page::Entity));
        let conditions = rule.clauses.iter().map(|clause| ShownRule {
            label: &clause.label,

            text: &clause.text,
            location: clause.location,
            kind: rule.kind,
        });
        let clauses = html! {
            @if rule.kind == RuleKind::Informal { p { "The standard states this rule only in words. This EXPRESS is from the annex file." } }
            (self.conditions(self.page, &Vec::from_iter(conditions)))
        };
        vec![
            PageSection::new("Applies to", entities),
            PageSection::new("Clauses", clauses),
            self.source_section(&rule.text),
            self.users(),
        ]
    }
}
