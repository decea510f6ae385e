//! Which values made a rule fail.

use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::eval::{Alphabet, Context, Value};
use crate::store::Index;
use crate::tables::AttributeId;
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

/// What [`Model::explain`] gives, and how many more values the rule read.
#[doc(hidden)]
#[derive(Debug, Default)]
pub struct Readings {
    pub shown: Vec<Reading>,
    pub left_out: usize,
}

/// The depth of the call, the instance, the attribute and its value.
type TracedRead<'m> = (u32, Index, AttributeId, Value<'m>);

impl Model {
    /// Runs an entity's violated WHERE rule again, and gives up to twelve of the attribute values
    /// that it read, those in the rule's own text first. Other findings have their values in the
    /// message, and give none.
    pub fn explain(&self, finding: &Finding) -> Vec<Reading> {
        self.readings(finding, RuleLimits::default()).shown
    }

    #[doc(hidden)]
    pub fn readings(&self, finding: &Finding, limits: RuleLimits) -> Readings {
        let is_where = matches!(finding.kind(), FindingKind::Where | FindingKind::Informal);
        let Some(index) = finding
            .instance()
            .and_then(|number| self.store.find(number))
            .filter(|_| is_where)
        else {
            return Readings::default();
        };
        let cx = Context::new(self, limits)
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
        let reading = |position: usize| {
            let (_, owner, attribute, value) = &reads[position];
            Reading {
                instance: self.store.number(*owner),
                attribute: cx.dictionary[*attribute].name.to_string(),
                value: cx.describe_as(value, &cx.dictionary[*attribute].ty),
            }
        };
        let shown: Vec<_> = most_telling(&reads).into_iter().map(reading).collect();
        Readings {
            left_out: reads.len() - shown.len(),
            shown,
        }
    }
}

/// The positions of the reads to show, in order.
fn most_telling(reads: &[TracedRead<'_>]) -> Vec<usize> {
    let own = reads.partition_point(|(depth, ..)| *depth == reads[0].0);
    let part = MAX_READINGS / 3;
    // A loop stops at the element that decides it, so the rule's last reads matter as its first do.
    let ends = (0..own).take(part).chain((0..own).rev().take(part));
    let mut repeats = repeated_texts(reads);
    repeats.truncate(part);
    // Where there is no room for all, the way to a repeat tells more than the start of the loop.
    let leads_to_repeat = |read: &TracedRead<'_>| {
        repeats
            .iter()
            .any(|&it| read.3.index() == Some(reads[it].1))
    };
    let is_wanted = |&it: &usize| {
        reads.len() <= MAX_READINGS || repeats.is_empty() || leads_to_repeat(&reads[it])
    };
    let mut chosen = Vec::new();
    for position in ends
        .chain(repeats.iter().copied())
        .chain((0..reads.len()).filter(is_wanted))
    {
        if chosen.len() < MAX_READINGS && !chosen.contains(&position) {
            chosen.push(position);
        }
    }
    chosen.sort_unstable();
    chosen
}

/// The reads in which two instances have the same string for one attribute. A rule that reads many
/// names is most often looking for just that.
fn repeated_texts(reads: &[TracedRead<'_>]) -> Vec<usize> {
    let mut first_reads = FxHashMap::default();
    let mut repeats = Vec::new();
    for (position, (_, _, attribute, value)) in reads.iter().enumerate() {
        if let Some((Alphabet::String, text)) = value.characters().filter(|it| !it.1.is_empty()) {
            let first = *first_reads.entry((attribute, text)).or_insert(position);
            if first != position {
                repeats.extend([first, position]);
            }
        }
    }
    repeats
}
