//! Types, and the declarations that name them.

use std::fmt;

use super::{EntityInfo, RuleInfo};
use crate::Schema;
use crate::dictionary::{AggregateType, Type, Underlying};
use crate::tables::{self, Members, Named, Simple, TypeId};

/// The type of an attribute, of an element, or of a member of a SELECT. It displays as EXPRESS.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum ValueType<'s> {
    /// `INTEGER`
    Integer,
    /// `REAL`
    Real,
    /// `NUMBER`
    Number,
    /// `BOOLEAN`
    Boolean,
    /// `LOGICAL`
    Logical,
    /// `STRING`, with its number of characters.
    String(Width),
    /// `BINARY`, with its number of bits.
    Binary(Width),
    /// An entity.
    Entity(EntityInfo<'s>),
    /// A defined type, SELECT or ENUMERATION.
    Named(TypeInfo<'s>),
    /// An ARRAY, LIST, BAG or SET.
    Aggregate(AggregateInfo<'s>),
    /// `GENERIC`
    Generic,
    /// `GENERIC_ENTITY`
    GenericEntity,
}

/// The width of a STRING or BINARY.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Width {
    /// Any, if the bound is open.
    AtMost(Bound),
    /// `FIXED`
    Exactly(Bound),
}

/// A bound or a width.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bound {
    /// `?`
    Open,
    /// A number.
    Fixed(i64),
    /// An expression that depends on the instance. It displays as `…`.
    Computed,
}

impl Bound {
    fn new(bound: tables::Bound) -> Self {
        match bound {
            tables::Bound::Open => Self::Open,
            tables::Bound::Fixed(bound) => Self::Fixed(bound),
            tables::Bound::Computed(_) => Self::Computed,
        }
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Open => f.pad("?"),
            Self::Fixed(bound) => bound.fmt(f),
            Self::Computed => f.pad("…"),
        }
    }
}

impl<'s> ValueType<'s> {
    pub(super) fn new(schema: &'s Schema, ty: &'s Type) -> Self {
        let (simple, width) = match *ty {
            Type::Entity(id) => return Self::Entity(EntityInfo::new(schema, id)),
            Type::Named(id) => return Self::Named(TypeInfo { schema, id }),
            Type::Aggregate(ref ty) => return Self::Aggregate(AggregateInfo { schema, ty }),
            Type::Simple(simple) => (simple, Width::AtMost(Bound::Open)),
            Type::Sized(simple, tables::Width::AtMost(it)) => {
                (simple, Width::AtMost(Bound::new(it)))
            }
            Type::Sized(simple, tables::Width::Exactly(it)) => {
                (simple, Width::Exactly(Bound::new(it)))
            }
        };
        match simple {
            Simple::Integer => Self::Integer,
            Simple::Real => Self::Real,
            Simple::Number => Self::Number,
            Simple::Boolean => Self::Boolean,
            Simple::Logical => Self::Logical,
            Simple::String => Self::String(width),
            Simple::Binary => Self::Binary(width),
            Simple::Generic => Self::Generic,
            Simple::GenericEntity => Self::GenericEntity,
        }
    }
}

impl fmt::Display for ValueType<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sized = |word: &str, width| match width {
            Width::AtMost(Bound::Open) => word.to_owned(),
            Width::AtMost(bound) => format!("{word}({bound})"),
            Width::Exactly(bound) => format!("{word}({bound}) FIXED"),
        };
        f.pad(&match *self {
            Self::String(width) => sized("STRING", width),
            Self::Binary(width) => sized("BINARY", width),
            Self::Entity(entity) => entity.name().to_owned(),
            Self::Named(ty) => ty.name().to_owned(),
            Self::Aggregate(aggregate) => format!("{aggregate:?}"),
            Self::GenericEntity => "GENERIC_ENTITY".to_owned(),
            simple => format!("{simple:?}").to_uppercase(),
        })
    }
}

/// The kind of an aggregate type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AggregateKind {
    /// `ARRAY`
    Array,
    /// `LIST`
    List,
    /// `BAG`
    Bag,
    /// `SET`
    Set,
}

/// An ARRAY, LIST, BAG or SET type.
#[derive(Clone, Copy)]
pub struct AggregateInfo<'s> {
    schema: &'s Schema,
    ty: &'s AggregateType,
}

impl<'s> AggregateInfo<'s> {
    /// Which of the four it is.
    pub fn kind(self) -> AggregateKind {
        match self.ty.kind {
            tables::AggregateKind::Array => AggregateKind::Array,
            tables::AggregateKind::List => AggregateKind::List,
            tables::AggregateKind::Bag => AggregateKind::Bag,
            tables::AggregateKind::Set => AggregateKind::Set,
        }
    }

    /// The first and last index of an ARRAY, or else the least and greatest size.
    pub fn bounds(self) -> [Bound; 2] {
        self.ty.bounds.map(Bound::new)
    }

    /// Whether it is an ARRAY OF OPTIONAL.
    pub fn has_optional_elements(self) -> bool {
        self.ty.allows_holes()
    }

    /// Whether it is a SET, or says UNIQUE.
    pub fn has_unique_elements(self) -> bool {
        self.ty.forbids_duplicates()
    }

    /// The type of its elements.
    pub fn element(self) -> ValueType<'s> {
        ValueType::new(self.schema, &self.ty.element)
    }
}

impl fmt::Debug for AggregateInfo<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (kind, [low, high]) = (format!("{:?}", self.kind()).to_uppercase(), self.bounds());
        let members = match self.ty.members {
            Members::Plain => "",
            Members::Optional => "OPTIONAL ",
            Members::Unique => "UNIQUE ",
            Members::OptionalUnique => "OPTIONAL UNIQUE ",
        };
        write!(f, "{kind} [{low}:{high}] OF {members}{}", self.element())
    }
}

/// A TYPE declaration, as one schema sees it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct TypeInfo<'s> {
    schema: &'s Schema,
    id: TypeId,
}

/// What a TYPE declaration stands for. An extensible one has the extensions that the schema sees.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Definition<'s> {
    /// Another type under a new name.
    Defined(ValueType<'s>),
    /// A SELECT, with its direct members.
    Select(Vec<ValueType<'s>>),
    /// An ENUMERATION, with its items in upper case.
    Enumeration(Vec<&'s str>),
}

impl<'s> TypeInfo<'s> {
    pub(super) fn new(schema: &'s Schema, id: TypeId) -> Self {
        Self { schema, id }
    }

    /// Its name, spelled as in the schema.
    pub fn name(self) -> &'s str {
        self.schema.name_of(Named::Type(self.id))
    }

    /// What it stands for.
    pub fn definition(self) -> Definition<'s> {
        let (schema, dictionary) = (self.schema, self.schema.dictionary());
        let member = |named| match named {
            Named::Entity(id) => ValueType::Entity(EntityInfo::new(schema, id)),
            Named::Type(id) => ValueType::Named(Self { schema, id }),
        };
        match &dictionary[self.id].underlying {
            Underlying::Defined(ty) => Definition::Defined(ValueType::new(schema, ty)),
            Underlying::Select(..) => {
                let members = schema.view().select_members(dictionary, self.id);
                Definition::Select(each_once(members).map(member).collect())
            }
            Underlying::Enumeration(..) => Definition::Enumeration(
                each_once(schema.view().items(dictionary, self.id)).collect(),
            ),
        }
    }

    /// Its own WHERE rules.
    pub fn rules(self) -> impl Iterator<Item = RuleInfo<'s>> {
        (self.schema.dictionary()[self.id].rules.iter()).map(RuleInfo::of_where)
    }
}

impl fmt::Debug for TypeInfo<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("TypeInfo").field(&self.name()).finish()
    }
}

/// Two extensions of a type may add the same thing.
fn each_once<T: Copy + Ord>(all: impl IntoIterator<Item = T>) -> impl Iterator<Item = T> {
    let mut seen = std::collections::BTreeSet::new();
    all.into_iter().filter(move |&it| seen.insert(it))
}
