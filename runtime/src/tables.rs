//! The description of a build's schemas, from which a dictionary is made.
//!
//! Generated code holds these as statics; the interpreter fills them in at run time.

use std::ops::RangeInclusive;

pub use crate::Dictionary;
use crate::eval::{Clauses, Context, Value};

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
    /// A number that the dictionary's [`Interpreter`] understands.
    Interpreted(u32),
    /// The build left it out.
    Omitted,
}

/// Whether the rule is met: anything but FALSE.
pub type RuleFn = for<'m> fn(&Context<'m>, &Value<'m>) -> bool;
pub type FormulaFn = for<'m> fn(&Context<'m>, &Value<'m>) -> Value<'m>;
pub type GlobalFn = for<'m> fn(&Context<'m>, &mut Clauses);

/// Runs [`Code::Interpreted`].
pub trait Interpreter: Send + Sync {
    fn rule<'m>(&'m self, code: u32, cx: &Context<'m>, this: &Value<'m>) -> bool;
    fn formula<'m>(&'m self, code: u32, cx: &Context<'m>, this: &Value<'m>) -> Value<'m>;
    fn global<'m>(&'m self, code: u32, cx: &Context<'m>, clauses: &mut Clauses);
}

/// Positions in one of the tables.
pub type Positions<'a> = &'a [RangeInclusive<u32>];

/// Every declaration of a build.
#[derive(Clone, Copy, Debug)]
pub struct Tables<'a> {
    pub schemas: &'a [SchemaRow<'a>],
    pub entities: &'a [EntityRow<'a>],
    pub types: &'a [TypeRow<'a>],
    pub constraints: &'a [ConstraintRow<'a>],
    pub global_rules: &'a [GlobalRuleRow<'a>],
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
pub struct EntityRow<'a> {
    pub name: &'a str,
    pub supertypes: &'a [EntityId],
    pub attributes: &'a [AttributeRow<'a>],
    pub unique: &'a [UniqueRow<'a>],
    pub rules: &'a [RuleRow<'a>],
}

#[derive(Clone, Copy, Debug)]
pub struct AttributeRow<'a> {
    pub name: &'a str,
    pub ty: Type<'a>,
    pub kind: AttributeKind,
    /// The first declaration, when this one redeclares it.
    pub original: Option<AttributeId>,
}

#[derive(Clone, Copy, Debug)]
pub enum AttributeKind {
    Required,
    Optional,
    Derived(Code<FormulaFn>),
    /// The type is an entity, or a SET or BAG of one, that refers through this attribute.
    Inverse(AttributeId),
}

#[derive(Clone, Copy, Debug)]
pub enum Type<'a> {
    Simple(Simple),
    /// A STRING or BINARY with a width.
    Sized(Simple, Width),
    Entity(EntityId),
    Named(TypeId),
    Aggregate(&'a AggregateRow<'a>),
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
pub enum Width {
    AtMost(Bound),
    Exactly(Bound),
}

#[derive(Clone, Copy, Debug)]
pub enum Bound {
    Open,
    Fixed(i64),
    /// Depends on the instance.
    Computed(Code<FormulaFn>),
}

#[derive(Clone, Copy, Debug)]
pub struct AggregateRow<'a> {
    pub kind: AggregateKind,
    pub bounds: [Bound; 2],
    pub members: Members,
    pub element: Type<'a>,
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
pub struct TypeRow<'a> {
    pub name: &'a str,
    pub underlying: Underlying<'a>,
    pub rules: &'a [RuleRow<'a>],
}

#[derive(Clone, Copy, Debug)]
pub enum Underlying<'a> {
    Defined(Type<'a>),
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
pub struct RuleRow<'a> {
    pub label: &'a str,
    pub text: &'a str,
    pub formality: Formality,
    pub code: Code<RuleFn>,
}

#[derive(Clone, Copy, Debug)]
pub struct UniqueRow<'a> {
    pub label: &'a str,
    pub text: &'a str,
    pub attributes: &'a [AttributeId],
}

#[derive(Clone, Copy, Debug)]
pub struct GlobalRuleRow<'a> {
    pub name: &'a str,
    pub formality: Formality,
    /// The label and text of each WHERE clause.
    pub clauses: &'a [(&'a str, &'a str)],
    pub code: Code<GlobalFn>,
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
