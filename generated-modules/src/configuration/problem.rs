//! What is wrong with a product structure or a choice, or could not be worked out.

use std::fmt;

use express_runtime::{Instance, printable};

/// What is wrong with a product structure or a choice, or could not be worked out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem<'m> {
    kind: ProblemKind,
    instances: Vec<Instance<'m>>,
    message: String,
}

/// The sort of a [`Problem`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ProblemKind {
    /// A configuration disagrees with the levels above it, and is not an `exception_case`.
    Inconsistent,
    /// A configuration's own condition and effectivity hold in no valid variant.
    NeverApplies,
    /// The chosen options are not a valid member of the product class.
    InvalidChoice,
    /// An element or an expression contains itself.
    Cycle,
    /// Something could not be read or decided, so what depends on it is unknown.
    NotEvaluated,
}

impl<'m> Problem<'m> {
    /// Its sort.
    pub fn kind(&self) -> ProblemKind {
        self.kind
    }

    /// What it concerns. For an inconsistency, the configuration and then its element.
    pub fn instances(&self) -> &[Instance<'m>] {
        &self.instances
    }
}

impl ProblemKind {
    pub(super) fn of<'m>(
        self,
        instances: impl IntoIterator<Item = Instance<'m>>,
        message: impl fmt::Display,
    ) -> Problem<'m> {
        Problem {
            kind: self,
            instances: instances.into_iter().collect(),
            message: printable(message.to_string()),
        }
    }
}

/// As `inconsistent #40, line 52: …`.
impl fmt::Display for Problem<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.kind {
            ProblemKind::Inconsistent => "inconsistent",
            ProblemKind::NeverApplies => "never-applies",
            ProblemKind::InvalidChoice => "invalid-choice",
            ProblemKind::Cycle => "cycle",
            ProblemKind::NotEvaluated => "not-evaluated",
        })?;
        if let Some(first) = self.instances.first() {
            write!(f, " {first}")?;
            if let Some(line) = first.line() {
                write!(f, ", line {line}")?;
            }
        }
        write!(f, ": {}", self.message)
    }
}

/// The first few items, and a count of the rest.
pub(super) fn listed(items: &[impl fmt::Display]) -> String {
    const SHOWN: usize = 8;
    let shown = Vec::from_iter(items.iter().take(SHOWN).map(ToString::to_string)).join(", ");
    match items.len().saturating_sub(SHOWN) {
        0 => shown,
        rest => format!("{shown} and {rest} more"),
    }
}
