//! What a translation could not carry over.

use std::collections::BTreeMap;
use std::fmt;

/// Why something was not carried over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum GapKind {
    /// It can be read in more than one way, so none was chosen.
    Ambiguous,
    /// The result needs a value that neither the source nor a default gives.
    Missing,
    /// It was written, but the MIM does not give the same back.
    NotCarried,
    /// The mapping has nothing to say about it, or about a part of it.
    NotCovered,
}

impl GapKind {
    /// The name in reports, such as `not-covered`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Ambiguous => "ambiguous",
            Self::Missing => "missing",
            Self::NotCarried => "not-carried",
            Self::NotCovered => "not-covered",
        }
    }
}

impl fmt::Display for GapKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

/// One thing that a translation could not carry over, with every instance that it happened to.
///
/// `Display` gives one line, with the first few instances.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Gap {
    kind: GapKind,
    message: String,
    instances: Vec<u64>,
}

impl Gap {
    /// Why it was not carried over.
    pub fn kind(&self) -> GapKind {
        self.kind
    }

    /// What was not carried over. It holds names from the schemas, and no text from the model.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The numbers of the instances in the model that was translated, in ascending order.
    pub fn instances(&self) -> &[u64] {
        &self.instances
    }
}

impl fmt::Display for Gap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 5;
        write!(f, "{}: {}:", self.kind, self.message)?;
        for instance in self.instances.iter().take(SHOWN) {
            write!(f, " #{instance}")?;
        }
        match self.instances.len().saturating_sub(SHOWN) {
            0 => Ok(()),
            more => write!(f, " and {more} more"),
        }
    }
}

/// Collects gaps, joining those that say the same.
#[derive(Default)]
pub(super) struct Gaps(BTreeMap<(GapKind, String), Vec<u64>>);

impl Gaps {
    pub(super) fn add(&mut self, kind: GapKind, instance: u64, message: String) {
        self.0.entry((kind, message)).or_default().push(instance);
    }

    pub(super) fn finish(self) -> Vec<Gap> {
        let gap = |((kind, message), mut instances): (_, Vec<u64>)| {
            instances.sort_unstable();
            instances.dedup();
            Gap {
                kind,
                message,
                instances,
            }
        };
        self.0.into_iter().map(gap).collect()
    }
}
