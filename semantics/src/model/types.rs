//! Types, and the declarations that name them.

use std::sync::Arc;

use super::{Location, WhereRule};
use crate::ids::*;
use crate::ir::{AggregateKind, Formula};

/// The type of an attribute, a constant or a defined type.
#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    /// `INTEGER`
    Integer,
    /// `REAL`. A precision constrains no stored value, and is not kept.
    Real,
    /// `NUMBER`
    Number,
    /// `BOOLEAN`
    Boolean,
    /// `LOGICAL`
    Logical,
    /// `STRING`
    String(Width),
    /// `BINARY`
    Binary(Width),
    /// An entity, defined type, SELECT or ENUMERATION.
    Named(Named),
    /// `ARRAY`, `LIST`, `BAG` or `SET`.
    Aggregate(Arc<Aggregate>),
    /// `AGGREGATE OF`
    GenericAggregate(Arc<Type>),
    /// `GENERIC_ENTITY`
    GenericEntity,
    /// `GENERIC`
    Generic,
}

impl Type {
    /// The type of the elements, if this is written as an aggregate.
    pub fn element(&self) -> Option<&Type> {
        match self {
            Type::Aggregate(aggregate) => Some(&aggregate.element),
            Type::GenericAggregate(element) => Some(element),
            _ => None,
        }
    }

    pub(crate) fn kind_and_bounds(&self) -> Option<(AggregateKind, Bounds)> {
        match self {
            Type::Aggregate(aggregate) => Some((aggregate.kind, aggregate.bounds.clone())),
            _ => None,
        }
    }

    /// The entity or type that it names, inside any aggregates.
    pub fn named(&self) -> Option<Named> {
        match std::iter::successors(Some(self), |ty| ty.element()).last()? {
            Type::Named(named) => Some(*named),
            _ => None,
        }
    }
}

/// The width of a STRING or BINARY.
#[derive(Clone, Debug, PartialEq)]
pub struct Width {
    /// The most characters or bits.
    pub limit: Bound,
    /// Whether there must be exactly that many.
    pub fixed: bool,
}

impl Width {
    /// No limit.
    #[doc(hidden)]
    pub const ANY: Width = Width {
        limit: Bound::Unbounded,
        fixed: false,
    };
}

/// An aggregate type.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Aggregate {
    /// Which of the four it is.
    pub kind: AggregateKind,
    /// The indices of an ARRAY, or else the least and greatest size.
    pub bounds: Bounds,
    /// `ARRAY OF OPTIONAL`
    pub optional: bool,
    /// `OF UNIQUE`. It is not set for a SET.
    pub unique: bool,
    /// The type of its elements.
    pub element: Type,
}

/// `[low : high]`. Bounds that are left out are `[0 : ?]`, or `[? : ?]` for an ARRAY.
#[derive(Clone, Debug, PartialEq)]
pub struct Bounds {
    /// The lower bound.
    pub low: Bound,
    /// The upper bound.
    pub high: Bound,
}

/// A bound or a width.
#[derive(Clone, Debug, PartialEq)]
pub enum Bound {
    /// `?`, or none given.
    Unbounded,
    /// A literal, or a constant expression folded to one.
    Constant(i64),
    /// An expression, in which `SELF` is the instance that has the attribute.
    /// Match it as `Computed(..)`.
    Computed(#[doc(hidden)] Arc<Formula>),
}

/// A TYPE declaration.
#[derive(Debug)]
#[non_exhaustive]
pub struct TypeDeclaration {
    /// The name as spelled.
    pub name: String,
    /// The remark that documents it.
    pub doc: Option<String>,
    /// Where it is declared.
    pub location: Location,
    /// What it stands for.
    pub kind: TypeKind,
    /// Its own WHERE rules.
    pub where_rules: Vec<WhereRule>,
}

/// What a TYPE declaration stands for.
#[derive(Debug)]
pub enum TypeKind {
    /// Another type under a new name.
    Defined(Type),
    /// A SELECT.
    Select(Select),
    /// An ENUMERATION.
    Enumeration(Enumeration),
}

impl TypeKind {
    /// How a SELECT or ENUMERATION extends and is extended.
    pub fn extension(&self) -> Option<&Extension> {
        match self {
            TypeKind::Defined(_) => None,
            TypeKind::Select(select) => Some(&select.extension),
            TypeKind::Enumeration(enumeration) => Some(&enumeration.extension),
        }
    }
}

/// A SELECT. [`Program::family`](super::Program::family) gives the rest of its domain.
#[derive(Debug)]
#[non_exhaustive]
pub struct Select {
    /// The members that this declaration lists, each once.
    pub members: Vec<Named>,
    /// Whether it says GENERIC_ENTITY.
    pub generic_entity: bool,
    /// How it extends and is extended.
    pub extension: Extension,
}

/// An ENUMERATION. [`Program::family`](super::Program::family) gives the rest of its domain.
#[derive(Debug)]
#[non_exhaustive]
pub struct Enumeration {
    /// The items that this declaration lists.
    pub items: Vec<EnumerationItem>,
    /// How it extends and is extended.
    pub extension: Extension,
}

/// An item of an ENUMERATION.
#[derive(Debug)]
#[non_exhaustive]
pub struct EnumerationItem {
    /// The name as spelled.
    pub name: String,
    /// The remark that documents it.
    pub doc: Option<String>,
    /// Where it is declared.
    pub location: Location,
}

/// How a SELECT or ENUMERATION extends and is extended.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Extension {
    /// Whether it says EXTENSIBLE.
    pub extensible: bool,
    /// The type after BASED_ON.
    pub based_on: Option<TypeId>,
    /// The types in the whole build that are directly BASED_ON it, in order of id.
    pub extensions: Vec<TypeId>,
}
