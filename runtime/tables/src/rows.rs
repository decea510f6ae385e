//! The description of a build's schemas, from which the runtime makes a dictionary.
//!
//! `R`, `F` and `G` are the types of a compiled WHERE rule, formula and global rule, which only the
//! runtime knows.

use std::ops::RangeInclusive;

/// A position in [`Tables::entities`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct EntityId(pub u32);

/// A position in [`Tables::types`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TypeId(pub u32);

/// An entity, and a position in its [`EntityRow::attributes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct AttributeId(pub EntityId, pub u32);

/// An entity or a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Named {
    Entity(EntityId),
    Type(TypeId),
}

/// Where the code of a rule or formula is.
#[derive(Clone, Copy, Debug)]
pub enum Code<F> {
    Compiled(F),
    /// A position among the routines that were described with the tables.
    Interpreted(u32),
    /// The build left it out.
    Omitted,
}

/// Positions in one of the tables.
pub type Positions<'a> = &'a [RangeInclusive<u32>];

/// Every declaration of a build.
#[derive(Clone, Copy, Debug)]
pub struct Tables<'a, R, F, G> {
    pub schemas: &'a [SchemaRow<'a>],
    pub entities: &'a [EntityRow<'a, R, F>],
    pub types: &'a [TypeRow<'a, R, F>],
    pub constraints: &'a [ConstraintRow<'a>],
    pub global_rules: &'a [GlobalRuleRow<'a, G>],
}

#[derive(Clone, Copy, Debug)]
pub struct SchemaRow<'a> {
    pub name: &'a str,
    pub object_identifier: Option<&'a str>,
    /// The schema itself and all that it imports from, at any distance.
    pub imported: Positions<'a>,
    /// Declared, imported or implicitly imported.
    pub entities: Positions<'a>,
    pub types: Positions<'a>,
    /// Names given with AS.
    pub renames: &'a [(Named, &'a str)],
    pub short_names: &'a [(Named, &'a str)],
    pub constraints: Positions<'a>,
    pub global_rules: Positions<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct EntityRow<'a, R, F> {
    pub name: &'a str,
    pub supertypes: &'a [EntityId],
    pub attributes: &'a [AttributeRow<'a, F>],
    pub unique: &'a [UniqueRow<'a>],
    pub rules: &'a [RuleRow<'a, R>],
}

#[derive(Clone, Copy, Debug)]
pub struct AttributeRow<'a, F> {
    pub name: &'a str,
    pub ty: Type<'a, F>,
    pub kind: AttributeKind<F>,
    /// The first declaration, when this one redeclares it.
    pub original: Option<AttributeId>,
}

#[derive(Clone, Copy, Debug)]
pub enum AttributeKind<F> {
    Required,
    Optional,
    Derived(Code<F>),
    /// The type is an entity, or a SET or BAG of one, that refers through this attribute.
    Inverse(AttributeId),
}

#[derive(Clone, Copy, Debug)]
pub enum Type<'a, F> {
    Simple(Simple),
    /// A STRING or BINARY with a width.
    Sized(Simple, Width<F>),
    Entity(EntityId),
    Named(TypeId),
    Aggregate(&'a AggregateRow<'a, F>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Simple {
    Integer,
    Real,
    Number,
    Boolean,
    Logical,
    String,
    Binary,
    Generic,
    GenericEntity,
}

#[derive(Clone, Copy, Debug)]
pub enum Width<F> {
    AtMost(Bound<F>),
    Exactly(Bound<F>),
}

#[derive(Clone, Copy, Debug)]
pub enum Bound<F> {
    Open,
    Fixed(i64),
    /// Depends on the instance.
    Computed(Code<F>),
}

#[derive(Clone, Copy, Debug)]
pub struct AggregateRow<'a, F> {
    pub kind: AggregateKind,
    pub bounds: [Bound<F>; 2],
    pub members: Members,
    pub element: Type<'a, F>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AggregateKind {
    Array,
    List,
    Bag,
    Set,
}

/// The OPTIONAL and UNIQUE keywords of an aggregate type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Members {
    Plain,
    Optional,
    Unique,
    OptionalUnique,
}

#[derive(Clone, Copy, Debug)]
pub struct TypeRow<'a, R, F> {
    pub name: &'a str,
    pub underlying: Underlying<'a, F>,
    pub rules: &'a [RuleRow<'a, R>],
}

#[derive(Clone, Copy, Debug)]
pub enum Underlying<'a, F> {
    Defined(Type<'a, F>),
    /// Its own members.
    Select(&'a [Named], Extension),
    /// Its own items, in upper case.
    Enumeration(&'a [&'a str], Extension),
}

/// How a SELECT or ENUMERATION takes part in extension.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extension {
    Closed,
    Extensible,
    BasedOn(TypeId),
}

/// Whether a requirement is in the listing or only in a standard's prose.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Formality {
    Formal,
    Informal,
}

#[derive(Clone, Copy, Debug)]
pub struct RuleRow<'a, R> {
    pub label: &'a str,
    pub text: &'a str,
    pub formality: Formality,
    pub code: Code<R>,
}

#[derive(Clone, Copy, Debug)]
pub struct UniqueRow<'a> {
    pub label: &'a str,
    pub text: &'a str,
    pub attributes: &'a [AttributeId],
}

#[derive(Clone, Copy, Debug)]
pub struct GlobalRuleRow<'a, G> {
    pub name: &'a str,
    pub formality: Formality,
    /// The label and text of each WHERE clause.
    pub clauses: &'a [(&'a str, &'a str)],
    pub code: Code<G>,
}

/// One requirement on the subtypes that an instance of `entity` combines.
#[derive(Clone, Copy, Debug)]
pub struct ConstraintRow<'a> {
    pub entity: EntityId,
    pub requirement: Requirement<'a>,
}

#[derive(Clone, Copy, Debug)]
pub enum Requirement<'a> {
    Abstract,
    TotalOver(&'a [EntityId]),
    Combination(Subtypes<'a>),
}

/// A supertype expression.
#[derive(Clone, Copy, Debug)]
pub enum Subtypes<'a> {
    Is(EntityId),
    OneOf(&'a [Subtypes<'a>]),
    And(&'a [Subtypes<'a>]),
    AndOr(&'a [Subtypes<'a>]),
}

/// What a schema's text tells a reader about one of its rules. It is no part of the [`Tables`].
#[derive(Clone, Copy, Debug)]
pub struct RemarkRow<'a> {
    /// The position of the schema that declares the rule.
    pub schema: u32,
    /// `Declaration.Label`
    pub rule: &'a str,
    /// Empty if it has none.
    pub remark: &'a str,
    /// The strings for TYPEOF and USEDIN that the rule depends on, and that name nothing.
    pub unmatched: &'a [&'a str],
}

/// What a schema knows, yet its imports do not fully allow. It is no part of the [`Tables`].
#[derive(Clone, Copy, Debug)]
pub struct InterfaceRow<'a> {
    /// The position of the schema.
    pub schema: u32,
    /// The entities that it neither declares nor USEs, whose instances cannot stand alone.
    pub dependent: Positions<'a>,
    /// The types that it knows only because a SELECT lists them.
    pub uninterfaced: Positions<'a>,
}

/// A derived attribute that meets the constraints of its type, as long as the other values in the
/// model meet theirs. It is no part of the [`Tables`].
#[derive(Clone, Debug)]
pub struct ProofRow {
    pub attribute: AttributeId,
    /// The type's rules must also hold for each of these.
    pub integers: Option<RangeInclusive<i64>>,
}
