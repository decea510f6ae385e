//! The syntax tree of a mapping file. A name is the span of its text.

use express_parser::Span;

use crate::plan::{Literal, Member};

pub(super) struct MappingSyntax {
    pub arm: Span,
    pub mim: Span,
    pub entities: Vec<EntityEntry>,
    pub derived: Vec<(PathAttribute, Vec<PathItem>)>,
    pub placeholders: Vec<(Span, ConstructorSyntax)>,
    pub defaults: Vec<(PathAttribute, TemplateSyntax)>,
    pub companions: Vec<(Span, ConstructorSyntax)>,
}

pub(super) struct EntityEntry {
    pub edition: Edition,
    pub name: Span,
    /// Empty when the entry only adds attributes to an imported one.
    pub cases: Vec<Case>,
    pub attributes: Vec<AttributeEntry>,
}

/// Which editions of the ARM an entry is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Edition {
    Every,
    /// OPTIONAL: those that have the entity or attribute.
    Some,
}

pub(super) struct AttributeEntry {
    pub edition: Edition,
    /// The supertype in `SELF\supertype.name`.
    pub owner: Option<Span>,
    pub name: Span,
    /// The type after TO.
    pub target: Option<Span>,
    pub cases: Vec<Case>,
}

/// One alternative of an entry, or the only one.
pub(super) struct Case {
    pub span: Span,
    pub label: Option<Span>,
    pub condition: Option<(Span, Test)>,
    pub body: CaseBody,
    /// ARM and MIM values.
    pub values: Vec<(PathConstant, PathConstant)>,
}

/// What WHEN asks of an attribute.
pub(super) enum Test {
    Equals(PathConstant),
    Is(Span),
}

pub(super) enum CaseBody {
    /// The MIM element and the reference path. One of them may be empty.
    Path(Vec<PathItem>, Vec<PathItem>),
    /// A path that goes on from where the attribute's entry for this SELECT ends.
    Extension(Span, Vec<PathItem>),
    /// Paths with `+` between them.
    Joined(Vec<Vec<PathItem>>),
    Identical,
    NotMapped,
    Supertype(Span),
    Subtypes(Vec<Span>),
    /// It has a syntax error, which has been reported.
    Faulty,
}

#[derive(Clone)]
pub(super) struct PathConstant {
    pub value: Literal,
    pub span: Span,
}

/// `entity.attribute[member]`
#[derive(Clone, Copy)]
pub(super) struct PathAttribute {
    pub entity: Span,
    pub name: Span,
    pub member: Member,
}

/// One piece of a reference path.
pub(super) enum PathItem {
    Name(Span),
    /// `|entity|`
    Exactly(Span),
    Attribute(PathAttribute),
    /// `type[i]`, of a type that is an aggregate.
    Members(Span, Member),
    /// `/MAPPING_OF(entity)/`, which names an ARM entity.
    MappingOf(Span),
    Constant(PathConstant),
    Operator(PathOperator, Span),
    /// `{ }`
    Require(Vec<PathItem>),
    /// `!{ }`
    Forbid(Vec<PathItem>),
    /// `( ) ( )`
    Any(Vec<Vec<PathItem>>),
    /// `[ ] [ ]` or `< > < >`
    All(Vec<Vec<PathItem>>),
    /// A group followed by `*`.
    Repeat(Vec<PathItem>, Span),
}

impl PathItem {
    /// The sequences of items inside its brackets.
    pub(super) fn groups(&self) -> &[Vec<PathItem>] {
        match self {
            Self::Any(branches) | Self::All(branches) => branches,
            Self::Require(items) | Self::Forbid(items) | Self::Repeat(items, _) => {
                std::slice::from_ref(items)
            }
            _ => &[],
        }
    }

    pub(super) fn is_constraint(&self) -> bool {
        matches!(self, Self::Require(_) | Self::Forbid(_))
    }
}

/// Whether the items start with `a.x = value`, which leaves the path at `a`.
pub(super) fn is_comparison(items: &[PathItem]) -> bool {
    use PathItem::{Attribute, Constant, Operator};
    use PathOperator::{Choice, Differs};
    matches!(
        items,
        [Attribute(_), Operator(Choice | Differs, _), Constant(_), ..]
    )
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum PathOperator {
    /// `<=`
    Supertype,
    /// `=>`
    Subtype,
    /// `->`
    Refers,
    /// `<-`
    UsedBy,
    /// `=`
    Choice,
    /// `!=`
    Differs,
    /// `*>`
    ExtendedBy,
    /// `<*`
    Extends,
}

pub(super) enum TemplateSyntax {
    Constant(PathConstant),
    Numbered(String, Span),
    List(Vec<TemplateSyntax>, Span),
    /// A placeholder.
    Name(Span),
    New(ConstructorSyntax),
    Own(Span, Vec<(Span, Member)>),
}

pub(super) struct ConstructorSyntax {
    pub entity: Span,
    pub values: Vec<(Span, TemplateSyntax)>,
}
