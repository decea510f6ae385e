//! What to validate, and how much work a rule may take.

use std::fmt;
use std::sync::Arc;

use crate::finding::RuleText;
use crate::{Finding, FindingKind, Model, Schema, Severity};

/// How much one rule may take. A rule that needs more is reported as `not-evaluated`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RuleLimits {
    /// Calls, loop passes and elements handled, for one rule on one instance. A clause of a global
    /// rule gets this many for each 100,000 instances in the model. The default is 50 million.
    pub steps: u64,
    /// The depth of calls and derived attributes. The default is 10,000.
    pub recursion: u32,
    /// The bytes that computed values may hold, on each thread. The default is 256 MiB.
    pub memory: usize,
}

impl Default for RuleLimits {
    fn default() -> Self {
        Self {
            steps: 50_000_000,
            recursion: 10_000,
            memory: 256 << 20,
        }
    }
}

type Progress = dyn Fn(usize, usize) + Send + Sync;

/// The options of [`Model::validate_with`](crate::Model::validate_with).
///
/// A rule's name is `Declaration.Label`, or `Declaration` for all of its rules, in any letter case.
/// Names choose among WHERE, UNIQUE, INVERSE and global rules, and the bounds of derived attributes.
/// The other checks always run.
///
/// ```
/// use express_runtime::{RuleLimits, ValidateOptions};
///
/// let mut limits = RuleLimits::default();
/// limits.steps *= 10;
/// let options = ValidateOptions::new().skip("compatible_dimension").limits(limits);
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct ValidateOptions {
    pub(super) limits: RuleLimits,
    only: Vec<String>,
    skipped: Vec<String>,
    /// The rules that the caller checks itself.
    external: Vec<String>,
    denied: Vec<FindingKind>,
    pub(super) lists_offenders: bool,
    pub(super) times_rules: bool,
    progress: Option<Arc<Progress>>,
}

impl ValidateOptions {
    /// Every rule, with the default limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the limits.
    pub fn limits(self, limits: RuleLimits) -> Self {
        Self { limits, ..self }
    }

    /// Runs only the rules that are named this way. A name that fits no rule of the model's schema is a
    /// `not-evaluated` error in the report.
    pub fn only(mut self, rule: impl Into<String>) -> Self {
        self.only.push(rule.into());
        self
    }

    /// Leaves a rule out. [`Report::skipped`](crate::Report::skipped) lists it.
    pub fn skip(mut self, rule: impl Into<String>) -> Self {
        self.skipped.push(rule.into());
        self
    }

    /// Makes errors of the warnings of this kind, those from reading included.
    pub fn deny(mut self, kind: FindingKind) -> Self {
        self.denied.push(kind);
        self
    }

    /// Gives each violated global rule its [`Finding::offenders`]. Such a rule then takes longer.
    pub fn list_offenders(self) -> Self {
        Self {
            lists_offenders: true,
            ..self
        }
    }

    /// Fills [`Report::timings`](crate::Report::timings). Reading the clock makes quick rules a little slower.
    pub fn time_rules(self) -> Self {
        Self {
            times_rules: true,
            ..self
        }
    }

    /// Calls back, from any thread, with the pieces of work done and their total.
    pub fn on_progress(self, progress: impl Fn(usize, usize) + Send + Sync + 'static) -> Self {
        Self {
            progress: Some(Arc::new(progress)),
            ..self
        }
    }

    pub(super) fn report_progress(&self, done: usize, total: usize) {
        if let Some(progress) = &self.progress {
            progress(done, total);
        }
    }

    #[doc(hidden)]
    pub fn rule_limits(&self) -> RuleLimits {
        self.limits
    }

    #[doc(hidden)]
    pub fn graded(&self, finding: Finding) -> Finding {
        match self.denied.contains(&finding.kind()) {
            true => finding.with_severity(Severity::Error),
            false => finding,
        }
    }

    /// Makes a rule that the caller checks itself a name that `only` can have.
    #[doc(hidden)]
    pub fn knowing(mut self, rule: String) -> Self {
        self.external.push(rule);
        self
    }

    /// A finding for each name in `only` that chooses nothing.
    pub(super) fn unknown_rules(&self, model: &Model) -> impl Iterator<Item = Finding> {
        let is_known = |name: &&String| {
            self.external.iter().any(|rule| is_named(rule, name))
                || model.schemas().any(|schema| schema.has_rule(name))
        };
        self.only
            .iter()
            .filter(move |it| !is_known(it))
            .map(|name| {
                let schema = model.schema().name();
                let message =
                    format!("{name} was not evaluated: schema {schema} has no rule of that name");
                Finding::error(FindingKind::NotEvaluated, message)
            })
    }

    pub(super) fn wants(&self, rule: &RuleText) -> bool {
        self.wants_named(&rule.name)
    }

    #[doc(hidden)]
    pub fn wants_named(&self, rule: &str) -> bool {
        let names = |pattern: &String| is_named(rule, pattern);
        (self.only.is_empty() || self.only.iter().any(names)) && !self.skipped.iter().any(names)
    }
}

impl fmt::Debug for ValidateOptions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ValidateOptions")
            .field("limits", &self.limits)
            .field("only", &self.only)
            .field("skipped", &self.skipped)
            .field("denied", &self.denied)
            .field("lists_offenders", &self.lists_offenders)
            .field("times_rules", &self.times_rules)
            .finish_non_exhaustive()
    }
}

fn is_named(rule: &str, pattern: &str) -> bool {
    rule.eq_ignore_ascii_case(pattern)
        || rule
            .split_once('.')
            .is_some_and(|(declaration, _)| declaration.eq_ignore_ascii_case(pattern))
}

impl Schema {
    /// Whether [`ValidateOptions::only`] and [`ValidateOptions::skip`] would find a rule by this name.
    pub fn has_rule(&self, name: &str) -> bool {
        use crate::tables::{AttributeKind, Named};

        let (dictionary, schema) = (self.dictionary(), self.declaration());
        let matches = |rule: &RuleText| is_named(&rule.name, name);
        let declares = |named| match named {
            Named::Type(ty) => dictionary[ty].rules.iter().any(|rule| matches(&rule.text)),
            Named::Entity(entity) => {
                dictionary[entity]
                    .rules
                    .iter()
                    .any(|rule| matches(&rule.text))
                    || dictionary[entity]
                        .unique
                        .iter()
                        .any(|rule| matches(&rule.text))
                    || dictionary.attributes(entity).any(|(id, attribute)| {
                        matches!(
                            attribute.kind,
                            AttributeKind::Inverse(_) | AttributeKind::Derived(_)
                        ) && is_named(&dictionary.qualified_name(id), name)
                    })
            }
        };
        let mut globals = schema
            .global_rules
            .iter()
            .map(|rule| &dictionary.global_rules[rule as usize]);
        schema.known().any(declares)
            || globals.any(|rule| rule.clauses.iter().any(|text| matches(text)))
    }
}
