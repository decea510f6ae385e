use super::{DomainRule, Expr, Ident};
use crate::Span;
use crate::stack::recursive_node;

/// `TYPE name = underlying; WHERE ... END_TYPE;`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TypeDeclaration {
    /// The type's name.
    pub name: Ident,
    /// What it is defined as.
    pub underlying: UnderlyingType,
    /// The `WHERE` clause.
    pub where_rules: Vec<DomainRule>,
    /// Where it is written.
    pub span: Span,
}

/// The right-hand side of a type declaration.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum UnderlyingType {
    /// A simple, aggregation or named type.
    Concrete(Type),
    /// `ENUMERATION`
    Enumeration(EnumerationType),
    /// `SELECT`
    Select(SelectType),
}

/// `EXTENSIBLE ENUMERATION OF (items)` or `ENUMERATION BASED_ON base WITH (items)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EnumerationType {
    /// Whether it is `EXTENSIBLE`.
    pub extensible: bool,
    /// The enumeration that it extends.
    pub based_on: Option<Ident>,
    /// Its own items, perhaps none.
    pub items: Vec<Ident>,
    /// Where it is written.
    pub span: Span,
}

/// `EXTENSIBLE GENERIC_ENTITY SELECT (members)` or `SELECT BASED_ON base WITH (members)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SelectType {
    /// Whether it is `EXTENSIBLE`.
    pub extensible: bool,
    /// Whether it is limited to entities by `GENERIC_ENTITY`.
    pub generic_entity: bool,
    /// The select that it extends.
    pub based_on: Option<Ident>,
    /// Its own members, perhaps none.
    pub members: Vec<Ident>,
    /// Where it is written.
    pub span: Span,
}

/// The type of an attribute, parameter, variable, constant or aggregate element.
///
/// The parser accepts generalised types (`GENERIC`, an `ARRAY` without bounds) in all these places.
pub struct Type {
    /// Its form.
    pub kind: TypeKind,
    /// Where it is written.
    pub span: Span,
}

/// The forms of a [`Type`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TypeKind {
    /// An entity or a defined type.
    Named(Ident),
    /// `BINARY (width) FIXED`
    Binary(Option<Width>),
    /// `BOOLEAN`
    Boolean,
    /// `INTEGER`
    Integer,
    /// `LOGICAL`
    Logical,
    /// `NUMBER`
    Number,
    /// `REAL (precision)`
    Real(Option<Box<Expr>>),
    /// `STRING (width) FIXED`
    String(Option<Width>),
    /// `ARRAY`, `BAG`, `LIST` or `SET`.
    Aggregation(Box<Aggregation>),
    /// `AGGREGATE : label OF element`
    Aggregate {
        /// The type label.
        label: Option<Ident>,
        /// The type of the elements.
        element: Box<Type>,
    },
    /// `GENERIC : label`
    Generic(Option<Ident>),
    /// `GENERIC_ENTITY : label`
    GenericEntity(Option<Ident>),
}

recursive_node!(
    Type,
    TypeKind,
    leaf: TypeKind::Boolean,
    has_children: TypeKind::Aggregation(_) | TypeKind::Aggregate { .. }
);

/// `(width)` or `(width) FIXED`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Width {
    /// The most characters or bits.
    pub value: Box<Expr>,
    /// Whether the width is exact.
    pub fixed: bool,
}

/// `ARRAY [low:high] OF OPTIONAL UNIQUE element` and its kin.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Aggregation {
    /// Which keyword it has.
    pub kind: AggregationKind,
    /// The bounds, if written.
    pub bounds: Option<Bounds>,
    /// Whether elements may be missing; arrays only.
    pub optional: bool,
    /// Whether elements must differ; arrays and lists only.
    pub unique: bool,
    /// The type of the elements.
    pub element: Type,
}

/// The four aggregation types.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AggregationKind {
    /// `ARRAY`
    Array,
    /// `BAG`
    Bag,
    /// `LIST`
    List,
    /// `SET`
    Set,
}

/// `[low:high]`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bounds {
    /// The lower bound.
    pub low: Expr,
    /// The upper bound, which may be `?`.
    pub high: Expr,
}
