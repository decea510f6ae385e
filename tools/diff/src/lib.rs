//! Compares two editions of an EXPRESS schema by meaning. Layout, letter case, order and remarks do
//! not count.
//!
//! Each [`Change`] says what becomes of files that were valid under the old edition, and of the Rust
//! that is generated from it.
//!
//! ```
//! use express_diff::{FileImpact, compare};
//! use express_semantics::Checker;
//!
//! let old = "SCHEMA shop; ENTITY part; mass : OPTIONAL REAL; END_ENTITY; END_SCHEMA;";
//! let new = "SCHEMA shop; ENTITY part; mass : REAL; END_ENTITY; END_SCHEMA;";
//! let report = compare(
//!     &Checker::new().text("old.exp", old),
//!     &Checker::new().text("new.exp", new),
//! )?;
//! assert_eq!(report.files(), FileImpact::MayBeInvalid);
//! assert_eq!(report.changes()[0].subject, "part.mass");
//! # Ok::<(), express_diff::Error>(())
//! ```
//!
//! [`Editions`] does the same for two paths, and finds the imports of each.

mod change;
mod code;
mod compare;
mod editions;
mod error;
mod meaning;
mod pairing;
mod report;
mod roots;
mod rust;
mod view;

pub use change::{Change, ChangeKind, Construct, FileImpact, Place, RustImpact};
pub use editions::{Editions, compare};
pub use error::{Error, Side};
pub use report::Report;

/// One thing as each edition has it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct Pair<T> {
    old: T,
    new: T,
}

impl<T> Pair<T> {
    fn of(old: T, new: T) -> Self {
        Self { old, new }
    }

    fn map<U>(self, mut convert: impl FnMut(T) -> U) -> Pair<U> {
        Pair::of(convert(self.old), convert(self.new))
    }
}

/// Runs one level of a recursion, on a new stack segment if this one is nearly full.
fn guarded<R>(level: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(160 << 10, 2 << 20, level)
}

/// These nodes and all that they lead to, each once, the nearest first.
fn reachable<T, Next>(
    starts: impl IntoIterator<Item = T>,
    mut next: impl FnMut(T) -> Next,
) -> Vec<T>
where
    T: Copy + Eq + std::hash::Hash,
    Next: IntoIterator<Item = T>,
{
    let mut seen = rustc_hash::FxHashSet::default();
    let mut found = Vec::from_iter(starts.into_iter().filter(|&it| seen.insert(it)));
    let mut done = 0;
    while let Some(&node) = found.get(done) {
        found.extend(next(node).into_iter().filter(|&it| seen.insert(it)));
        done += 1;
    }
    found
}
