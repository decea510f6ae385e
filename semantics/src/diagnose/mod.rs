//! Collecting diagnostics.

mod code;
mod illegal;
mod suggest;

pub(crate) use code::Code;
pub use code::{DUPLICATE_SCHEMA, REMARK_LINTS, codes};
pub(crate) use illegal::ILLEGAL;
pub(crate) use suggest::Suggest;

use std::cell::RefCell;
use std::path::Path;

use express_parser::{Diagnostic, Severity};
use rustc_hash::FxHashSet;

/// What the user asked to be done with a lint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Level {
    Allow,
    Deny,
}

/// Once the diagnostics exceed this number, the search for similar names is not worth its time.
const MOST_WITH_SUGGESTIONS: usize = 5000;

/// The diagnostics of one check. Saying the same thing twice is harmless.
#[derive(Default)]
pub(crate) struct DiagnosticLog(RefCell<Vec<Diagnostic>>);

impl DiagnosticLog {
    pub fn add(&self, diagnostic: Diagnostic) {
        self.0.borrow_mut().push(diagnostic);
    }

    /// The candidate that `name` is most likely a slip for.
    pub fn closest<'c>(
        &self,
        name: &str,
        candidates: impl IntoIterator<Item = &'c str>,
    ) -> Option<&'c str> {
        let worthwhile = self.0.borrow().len() < MOST_WITH_SUGGESTIONS;
        worthwhile
            .then(|| suggest::closest(name, candidates))
            .flatten()
    }

    /// The diagnostics in order, each once, at the levels asked for. The user cannot mend a file that
    /// is only `included`, so the letter of the standard is not held against it.
    pub fn finish(
        self,
        levels: &[(String, Level)],
        included: &FxHashSet<&Path>,
    ) -> Vec<Diagnostic> {
        fn key(it: &Diagnostic) -> impl Ord {
            (
                it.primary.file.path(),
                it.primary.span,
                it.code,
                &it.message,
            )
        }
        let mut diagnostics = self.0.into_inner();
        diagnostics.sort_by(|a, b| key(a).cmp(&key(b)));
        diagnostics.dedup_by(|a, b| key(a) == key(b));
        illegal::drop_consequences(&mut diagnostics);
        diagnostics.retain_mut(|diagnostic| {
            let is_included = included.contains(diagnostic.primary.file.path());
            if is_included && illegal::cites_a_clause(diagnostic.code) {
                return false;
            }
            let covers = |(name, level): &&(String, Level)| {
                let is_in_reach = !is_included || *level == Level::Allow;
                name == diagnostic.code
                    || name == ILLEGAL && is_in_reach && illegal::has(diagnostic.code)
            };
            match levels.iter().rfind(covers) {
                Some((_, Level::Allow)) => return diagnostic.is_error(),
                Some((_, Level::Deny)) => diagnostic.severity = Severity::Error,
                None => {}
            }
            true
        });
        illegal::fold(&mut diagnostics);
        diagnostics
    }
}
