//! Entities, their attributes and the constraints on their subtypes.

use super::{Bounds, Location, Type, WhereRule};
use crate::ids::*;
use crate::ir::{AggregateKind, Formula};

/// An entity.
#[derive(Debug)]
#[non_exhaustive]
pub struct Entity {
    /// The name as spelled.
    pub name: String,
    /// The remark that documents it.
    pub doc: Option<String>,
    /// Where it is declared.
    pub location: Location,
    /// Whether its own declaration says ABSTRACT. A [`Constraint`] can say so too.
    pub is_abstract: bool,
    /// Its SUBTYPE OF list.
    pub supertypes: Vec<EntityId>,
    /// Its direct subtypes in the whole build, in order of id.
    pub subtypes: Vec<EntityId>,
    /// Its supertypes at any depth in Part 21 order: each once, after its own supertypes.
    pub ancestors: Vec<EntityId>,
    /// What it declares or redeclares itself: explicit, derived, then inverse.
    pub attributes: Vec<AttributeId>,
    /// The parameters of its Part 21 record, in order.
    pub layout: Vec<Slot>,
    /// The declaration in force of every attribute, own or inherited, in the order of the original
    /// declarations. Two of them share a name when two supertypes each declare it.
    pub visible: Vec<AttributeId>,
    /// Its own WHERE rules.
    pub where_rules: Vec<WhereRule>,
    /// Its own UNIQUE rules.
    pub unique_rules: Vec<UniqueRule>,
}

/// One parameter of a Part 21 record.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Slot {
    /// The explicit attribute as first declared, whose type decides the encoding.
    pub original: AttributeId,
    /// Its most specific redeclaration. When that is derived, the parameter is `*`.
    ///
    /// Of two that do not redeclare each other, a derived one counts, or else the later.
    pub in_force: AttributeId,
}

/// One declaration or redeclaration of an attribute.
#[derive(Debug)]
#[non_exhaustive]
pub struct Attribute {
    /// The name as spelled; the new one after RENAMED.
    pub name: String,
    /// The remark that documents it.
    pub doc: Option<String>,
    /// Where it is declared.
    pub location: Location,
    /// The entity in which this declaration stands.
    pub owner: EntityId,
    /// Its type. That of an inverse attribute is the entity, or the SET or BAG of it.
    pub ty: Type,
    /// Whether it is OPTIONAL.
    pub optional: bool,
    /// The declaration that `SELF\entity.name` refers to.
    pub redeclares: Option<AttributeId>,
    /// The first declaration in the chain of `redeclares`; itself if there is none.
    pub original: AttributeId,
    /// Where its value comes from.
    pub kind: AttributeKind,
}

/// Where the value of an attribute comes from.
#[derive(Debug)]
pub enum AttributeKind {
    /// It is stored.
    Explicit,
    /// It is computed.
    Derived(Derivation),
    /// It is the instances that refer to this one.
    Inverse(Inverse),
}

/// The expression of a derived attribute.
#[derive(Debug)]
#[non_exhaustive]
pub struct Derivation {
    /// The expression as written.
    pub text: String,
    /// The expression, converted to the attribute's type.
    #[doc(hidden)]
    pub formula: Formula,
}

/// What an inverse attribute collects.
#[derive(Debug)]
#[non_exhaustive]
pub struct Inverse {
    /// Users must be of this entity.
    pub entity: EntityId,
    /// The explicit attribute through which they refer, as first declared.
    pub attribute: AttributeId,
    /// SET or BAG with its bounds; `None` asks for exactly one user.
    pub aggregate: Option<(AggregateKind, Bounds)>,
}

/// A UNIQUE rule.
#[derive(Debug)]
#[non_exhaustive]
pub struct UniqueRule {
    /// Its label, or its position counted from 1.
    pub label: String,
    /// The remark that documents it.
    pub doc: Option<String>,
    /// Where it is written.
    pub location: Location,
    /// The list of attributes as written.
    pub text: String,
    /// The attributes that are jointly unique.
    pub attributes: Vec<AttributeId>,
}

/// A SUBTYPE_CONSTRAINT, or the SUPERTYPE OF clause of an entity.
#[derive(Debug)]
#[non_exhaustive]
pub struct Constraint {
    /// The name of a SUBTYPE_CONSTRAINT.
    pub name: Option<String>,
    /// The remark that documents it.
    pub doc: Option<String>,
    /// Where it is written.
    pub location: Location,
    /// The declaration or clause as written.
    pub text: String,
    /// The supertype that it constrains.
    pub entity: EntityId,
    /// Whether a SUBTYPE_CONSTRAINT says ABSTRACT SUPERTYPE.
    pub is_abstract: bool,
    /// Every instance must be of one of these, unless there are none.
    pub total_over: Vec<EntityId>,
    /// How the subtypes may combine.
    pub expression: Option<SupertypeExpr>,
}

/// How subtypes may combine in one instance.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SupertypeExpr {
    /// A subtype.
    Entity(EntityId),
    /// At most one of the operands.
    OneOf(Vec<SupertypeExpr>),
    /// All of the operands, or none.
    And(Vec<SupertypeExpr>),
    /// Any of the operands.
    AndOr(Vec<SupertypeExpr>),
}
