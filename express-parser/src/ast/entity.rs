use super::{Expr, Ident, Type};
use crate::Span;
use crate::stack::recursive_node;

/// `ENTITY name ...; ... END_ENTITY;`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entity {
    /// The entity's name.
    pub name: Ident,
    /// Whether it is marked `ABSTRACT`.
    pub abstractness: Abstractness,
    /// What is inside `SUPERTYPE OF (...)`.
    pub supertype_of: Option<SupertypeExpr>,
    /// The supertypes named in `SUBTYPE OF (...)`.
    pub subtype_of: Vec<Ident>,
    /// The explicit attributes.
    pub explicit: Vec<ExplicitAttributes>,
    /// The `DERIVE` clause.
    pub derived: Vec<DerivedAttribute>,
    /// The `INVERSE` clause.
    pub inverse: Vec<InverseAttribute>,
    /// The `UNIQUE` clause.
    pub unique_rules: Vec<UniqueRule>,
    /// The `WHERE` clause.
    pub where_rules: Vec<DomainRule>,
    /// Where it is written.
    pub span: Span,
}

/// Whether and how an entity is marked abstract.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Abstractness {
    /// No mark.
    Concrete,
    /// `ABSTRACT`
    Abstract,
    /// `ABSTRACT SUPERTYPE`
    AbstractSupertype,
}

/// `a, b : OPTIONAL type;`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ExplicitAttributes {
    /// One or more attributes.
    pub names: Vec<AttributeName>,
    /// Whether they are `OPTIONAL`.
    pub optional: bool,
    /// The type of each.
    pub ty: Type,
    /// Where it is written.
    pub span: Span,
}

/// `name`, `SELF\supertype.name` or `SELF\supertype.name RENAMED other`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AttributeName {
    /// Present when an inherited attribute is meant.
    pub supertype: Option<Ident>,
    /// The attribute; for an inherited one, its name in the supertype.
    pub name: Ident,
    /// The new name of a redeclared attribute. Never in a `UNIQUE` rule.
    pub renamed: Option<Ident>,
    /// Where it is written.
    pub span: Span,
}

impl AttributeName {
    /// The name that the attribute has in the declaring entity.
    pub fn local_name(&self) -> &Ident {
        self.renamed.as_ref().unwrap_or(&self.name)
    }
}

/// `name : type := value;`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DerivedAttribute {
    /// The attribute.
    pub name: AttributeName,
    /// Its type.
    pub ty: Type,
    /// How it is computed.
    pub value: Expr,
    /// Where it is written.
    pub span: Span,
}

/// `name : SET [0:1] OF entity FOR owner.attribute;`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InverseAttribute {
    /// The attribute.
    pub name: AttributeName,
    /// A named type, or a `SET` or `BAG` of one.
    pub ty: Type,
    /// The entity that qualifies `for_attribute`.
    pub for_entity: Option<Ident>,
    /// The attribute that it inverts.
    pub for_attribute: Ident,
    /// Where it is written.
    pub span: Span,
}

/// `label : a, SELF\supertype.b;`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UniqueRule {
    /// The rule's label.
    pub label: Option<Ident>,
    /// The attributes that are jointly unique.
    pub attributes: Vec<AttributeName>,
    /// Where it is written.
    pub span: Span,
}

/// `label : condition;` in a `WHERE` clause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DomainRule {
    /// The rule's label.
    pub label: Option<Ident>,
    /// What must not be false.
    pub condition: Expr,
    /// Where it is written.
    pub span: Span,
}

/// `SUBTYPE_CONSTRAINT name FOR entity; ... END_SUBTYPE_CONSTRAINT;`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SubtypeConstraint {
    /// The constraint's name.
    pub name: Ident,
    /// The supertype that it constrains.
    pub entity: Ident,
    /// Whether it says `ABSTRACT SUPERTYPE`.
    pub is_abstract: bool,
    /// The subtypes in `TOTAL_OVER (...)`.
    pub total_over: Vec<Ident>,
    /// The allowed combinations of subtypes.
    pub expression: Option<SupertypeExpr>,
    /// Where it is written.
    pub span: Span,
}

/// The combinations in which subtypes may be instantiated.
pub struct SupertypeExpr {
    /// Its form.
    pub kind: SupertypeExprKind,
    /// Where it is written.
    pub span: Span,
}

/// The forms of a [`SupertypeExpr`]. Parentheses leave no node.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SupertypeExprKind {
    /// One subtype.
    Entity(Ident),
    /// `ONEOF (a, b)`
    OneOf(Vec<SupertypeExpr>),
    /// `a AND b`, with two or more operands.
    And(Vec<SupertypeExpr>),
    /// `a ANDOR b`, with two or more operands.
    AndOr(Vec<SupertypeExpr>),
}

recursive_node!(
    SupertypeExpr,
    SupertypeExprKind,
    leaf: SupertypeExprKind::OneOf(Vec::new()),
    has_children: SupertypeExprKind::OneOf(_) | SupertypeExprKind::And(_) | SupertypeExprKind::AndOr(_)
);
