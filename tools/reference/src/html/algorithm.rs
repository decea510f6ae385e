//! The page of a function, a procedure, a constant, a subtype constraint or a global rule.

use express_semantics::{RuleId, RuleKind};
use maud::html;

use super::PageWriter;
use super::parts::PageSection;
use super::rules::ShownRule;
use crate::address::Page;

impl PageWriter<'_> {
    /// `text` stands in for a declaration that is in an annex.
    pub(super) fn algorithm(&self, text: &str) -> Vec<PageSection> {
        let source = self.declaration().unwrap_or_else(|| {
            html! { @if let Some(schema) = self.schema { pre { (self.annex_text(schema, text)) } } }
        });
        vec![PageSection::new("Source", source), self.users()]
    }

    pub(super) fn global_rule(&self, id: RuleId) -> Vec<PageSection> {
        let rule = &self.program[id];
        let entities = self.summaries(rule.entities.iter().copied().map(Page::Entity));
        let conditions = rule.clauses.iter().map(|clause| ShownRule {
            label: &clause.label,
            doc: clause.doc.as_deref(),
            text: &clause.text,
            location: clause.location,
            kind: rule.kind,
        });
        let clauses = html! {
            @if rule.kind == RuleKind::Informal { p { "The standard states this rule only in prose." } }
            @for condition in conditions { (self.condition(&condition)) }
        };
        let mut sections = vec![
            PageSection::new("For", entities),
            PageSection::new("Clauses", clauses),
        ];
        sections.extend(self.algorithm(&rule.text));
        sections
    }
}
