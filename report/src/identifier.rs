//! The entries of FILE_SCHEMA, and the object identifiers by which they name an edition.

use express_catalogue::Published;
use express_runtime::{Header, identifier_arcs, split_identifier};

/// Each name in a header may cost a search of the folders.
const MOST_NAMES: usize = 8;
/// In `{ 1 0 10303 442 3 1 4 }`, 442 is the part of the standard and 3 is its version.
const VERSION_ARC: usize = 4;

/// An object identifier, as numbers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Identifier(Vec<i64>);

impl Identifier {
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let inside = text.trim().strip_prefix('{')?;
        let arcs = identifier_arcs(inside).map(|arc| arc.parse().ok());
        let arcs: Vec<_> = arcs.collect::<Option<_>>()?;
        (!arcs.is_empty()).then_some(Self(arcs))
    }

    pub(crate) fn all_of(edition: &Published) -> impl Iterator<Item = Self> {
        edition.identifiers().filter_map(Self::parse)
    }

    fn version(&self) -> Option<i64> {
        self.0.get(VERSION_ARC).copied()
    }

    /// How well a schema with this identifier suits a file that asks for `wanted`.
    #[cfg(feature = "load")]
    pub(crate) fn distance_from(&self, wanted: &Self) -> Distance {
        let pairs = || self.0.iter().zip(&wanted.0);
        let shared = pairs().take_while(|(own, other)| own == other).count();
        match pairs().nth(shared) {
            _ if self == wanted => Distance::Same,
            // Exporters disagree on what follows the version: `214 3 1 1` and `214 3 1 1 1`.
            _ if shared > VERSION_ARC && self.0.starts_with(&[1, 0]) => Distance::SameVersion,
            differing => Distance::Other {
                shared: std::cmp::Reverse(shared),
                is_older: differing.is_some_and(|(own, other)| own < other),
                gap: differing.map_or(0, |(own, other)| own.abs_diff(*other)),
            },
        }
    }
}

/// Nearest first. A later edition is nearer than an earlier one, since it lacks less.
#[cfg(feature = "load")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Distance {
    Same,
    SameVersion,
    /// The file or the schema has no identifier.
    Unknown,
    Other {
        shared: std::cmp::Reverse<usize>,
        is_older: bool,
        gap: u64,
    },
}

impl std::fmt::Display for Identifier {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("{ ")?;
        self.0.iter().try_for_each(|arc| write!(f, "{arc} "))?;
        f.write_str("}")
    }
}

/// One entry of FILE_SCHEMA.
pub(crate) struct NamedSchema<'h> {
    pub name: &'h str,
    pub identifier: Option<Identifier>,
}

pub(crate) fn named_in(header: &Header) -> Vec<NamedSchema<'_>> {
    let entries = header.schema_identifiers().iter().map(|entry| {
        let (name, identifier) = split_identifier(entry);
        NamedSchema {
            name,
            identifier: Identifier::parse(identifier),
        }
    });
    let named = entries.filter(|it| !it.name.is_empty());
    named.take(MOST_NAMES).collect()
}

pub(crate) fn editions_named(name: &str) -> impl Iterator<Item = &'static Published> {
    (Published::all().iter()).filter(move |it| it.schema_name().eq_ignore_ascii_case(name))
}

/// Whether the header asks for an edition before all that the catalogue has of this schema.
pub(crate) fn names_older_edition(header: &Header, schema: &str) -> bool {
    let versions = editions_named(schema)
        .flat_map(Identifier::all_of)
        .filter_map(|it| it.version());
    let oldest = versions.min();
    let mut wanted = named_in(header)
        .into_iter()
        .filter_map(|it| it.identifier?.version());
    wanted.any(|version| Some(version) < oldest)
}
