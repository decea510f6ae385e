//! What the names in a schema's text stand for.

use std::panic::UnwindSafe;
use std::sync::LazyLock;

use express_parser::Span;

use super::Item;
use crate::ids::*;

/// The references in one schema or annex.
#[derive(Debug)]
#[doc(hidden)]
pub struct References(LazyLock<Vec<Reference>, LazySort>);

/// Few programs are ever asked for their references, so sorting waits until one is.
type LazySort = Box<dyn FnOnce() -> Vec<Reference> + Send + UnwindSafe>;

impl References {
    pub(crate) fn new(mut references: Vec<Reference>) -> Self {
        Self(LazyLock::new(Box::new(|| {
            references.sort_by_key(|reference| reference.span);
            references.dedup();
            references
        })))
    }

    /// Those that start inside a span, in order of position.
    pub fn within(&self, span: Span) -> &[Reference] {
        let from = |offset| self.0.partition_point(|it| it.span.start < offset);
        &self.0[from(span.start)..from(span.end.max(span.start))]
    }

    /// What the text at exactly this span stands for.
    pub fn at(&self, span: Span) -> impl Iterator<Item = &Target> {
        let rest = &self.0[self.0.partition_point(|it| it.span < span)..];
        rest.iter()
            .take_while(move |it| it.span == span)
            .map(|it| &it.target)
    }
}

/// A stretch of a schema's text that stands for something declared elsewhere.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(hidden)]
pub struct Reference {
    /// The name, or the expression of a string.
    pub span: Span,
    /// What it stands for.
    pub target: Target,
}

/// What a [`Reference`] stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(hidden)]
pub enum Target {
    /// An entity, type, function, procedure or constant.
    Item(Item),
    /// An item of this enumeration.
    EnumerationItem(TypeId),
    /// An attribute that the entity before the dot lacks, and that a related entity has.
    RelatedAttribute(AttributeId),
    /// A constant string for TYPEOF, ROLESOF or USEDIN.
    String {
        /// The schema that it names.
        schema: SchemaId,
        /// The entity or type that it names.
        item: Named,
        /// The attribute of a role, as written.
        attribute: Option<String>,
    },
    /// Such a string that can match nothing, with its value.
    UnmatchedString(String),
}
