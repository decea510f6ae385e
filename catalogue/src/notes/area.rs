//! What a finding concerns.

use std::fmt;

use serde::Deserialize;

/// What a finding concerns. They are ordered as a report lists them.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Area {
    /// Whether the file can be read as its schema: syntax, header, unknown entities, attributes
    /// and subtypes.
    Structure,
    /// Shape, topology, placement and their units.
    Geometry,
    /// Colours, styles, layers and annotation.
    Presentation,
    /// Products, assemblies, spatial structure, properties, people, approvals and categories.
    Product,
    /// Anything else, and every rule of a schema that has no notes.
    Other,
}

impl Area {
    /// Every area, in order.
    pub const ALL: &[Self] = &[
        Self::Structure,
        Self::Geometry,
        Self::Presentation,
        Self::Product,
        Self::Other,
    ];

    /// The name in reports, such as `geometry`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Structure => "structure",
            Self::Geometry => "geometry",
            Self::Presentation => "presentation",
            Self::Product => "product",
            Self::Other => "other",
        }
    }

    /// The area that has this [name](Self::as_str).
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|it| it.as_str() == name)
    }
}

impl fmt::Display for Area {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}
