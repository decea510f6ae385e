//! Which values made a rule fail.

use std::fmt;

use rustc_hash::FxHashSet;

use crate::eval::{Context, Value};
use crate::{Finding, FindingKind, Model, RuleLimits};

const MAX_READINGS: usize = 12;

/// An attribute value that a rule read. It displays as `#12.name = 'bolt'`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reading {
    instance: u64,
    attribute: String,
    value: String,
}

impl Reading {
    /// The number of the instance.
    pub fn instance(&self) -> u64 {
        self.instance
    }

    /// The name of the attribute.
    pub fn attribute(&self) -> &str {
        &self.attribute
    }

    /// The value as short text, free of control characters.
    pub fn value(&self) -> &str {
        &self.value
    }
}

impl fmt::Display for Reading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}.{} = {}", self.instance, self.attribute, self.value)
    }
}

impl Model {
    /// Runs an entity's violated WHERE rule again, and gives up to twelve of the attribute values
    /// that it read, those in the rule's own text first. Other findings have their values in the
    /// message, and give none.
    pub fn explain(&self, finding: &Finding) -> Vec<Reading> {
        let is_where = matches!(finding.kind(), FindingKind::Where | FindingKind::Informal);
        let Some(index) = finding
            .instance()
            .and_then(|number| self.store.find(number))
            .filter(|_| is_where)
        else {
            return Vec::new();
        };
        let cx = Context::new(self, RuleLimits::default())
            .under(self.schema_of(index))
            .tracing();
        let mut rules = self
            .store
            .shape(index)
            .lineage
            .iter()
            .flat_map(|&entity| &cx.dictionary[entity].rules);
        if let Some(rule) = rules.find(|rule| finding.rule() == Some(&rule.text.name)) {
            // Only what it reads matters, not how it ends.
            let _ = cx.attempt(cx.limits.steps, || {
                cx.run_rule(rule.code, &Value::instance(index))
            });
        }
        let mut reads = cx.take_trace().reads;
        reads.sort_by_key(|(depth, ..)| *depth);
        let mut seen = FxHashSet::default();
        reads.retain(|&(_, owner, attribute, _)| {
            seen.insert((owner, cx.dictionary.original(attribute)))
        });
        if reads.len() > MAX_READINGS {
            // A loop stops at the element that decides it, so the rule's last reads are kept too.
            let own = reads
                .partition_point(|(depth, ..)| *depth == reads[0].0)
                .max(MAX_READINGS);
            reads.truncate(own);
            reads.drain(MAX_READINGS / 2..own - MAX_READINGS / 2);
        }
        let reading =
            |(_, owner, attribute, value): (_, _, crate::tables::AttributeId, _)| Reading {
                instance: self.store.number(owner),
                attribute: cx.dictionary[attribute].name.to_string(),
                value: cx.describe(&value),
            };
        reads.into_iter().map(reading).collect()
    }
}
