//! The operations that only the passes in `optimise/` ask for.

use super::{Expr, Role};
use crate::{AttributeId, EntityId, FunctionId, VariableId};

/// What an [`Expr::Shortcut`] does with its operands.
#[derive(Clone, Debug, PartialEq)]
pub enum Shortcut {
    /// The SET of the other instances that links lead to from an instance, depth first, or `?`.
    Reached(Link),
    /// The SET of what a walk from an instance takes, or `?`.
    Gathered(Walk),
    /// The instances of the entity that those hold in the attribute, or `?`.
    HeldByGathered(Walk, AttributeId, EntityId),
    /// One instance for each combination of entities in a population.
    Samples,
    /// The instances of a population, the second operand, that are like one of these samples.
    Alike,
    /// A subset of a population that has each instance with one of these users.
    UsedInAny(Vec<Users>),
    /// A subset of a population that has each instance which passes the test.
    WithText(TextTest),
    /// Some elements of an aggregate, among them each that passes a test against the second operand.
    Matching(Join),
    /// The LIST of their indices, or `?` for all.
    IndicesMatching(Join),
    /// A parameter, where the function reads more of it than its [`KeyPart`]s.
    SingledOut,
    /// What this function has [kept](Self::Kept) under these values, as a LIST, or `?`.
    Recalled(FunctionId),
    /// Keeps the other operands for this function under as many first ones as given, and gives `?`.
    Kept(FunctionId, usize),
}

impl Shortcut {
    pub(crate) fn of(self, operands: impl Into<Vec<Expr>>) -> Expr {
        Expr::Shortcut(Box::new(self), operands.into())
    }
}

/// Some of the users of an instance.
#[derive(Clone, Debug, PartialEq)]
pub enum Link {
    /// Those in a role.
    Role(Role),
    /// Those that are of one of up to four entities, or all if none is named.
    UserAmong(Vec<EntityId>),
}

/// From an instance, and from each that `along` leads to at any distance, what `taking` leads to.
#[derive(Clone, Debug, PartialEq)]
#[expect(missing_docs, reason = "described together")]
pub struct Walk {
    pub along: Link,
    pub taking: Link,
}

/// The users in a role, or those of them that pass a test.
#[derive(Clone, Debug, PartialEq)]
#[expect(missing_docs, reason = "described together")]
pub struct Users {
    pub role: Role,
    pub test: Option<TextTest>,
}

/// Whether an attribute is one of some strings.
#[derive(Clone, Debug, PartialEq)]
#[expect(missing_docs, reason = "described together")]
pub struct TextTest {
    pub attribute: AttributeId,
    pub texts: Vec<String>,
}

/// A test on what the attributes of an element lead to.
#[derive(Clone, Debug, PartialEq)]
pub struct Join {
    /// The attributes, from the element on.
    pub path: Vec<JoinStep>,
    /// How the end is held against the value that is wanted.
    pub test: JoinTest,
}

/// One attribute of a [`Join`].
#[derive(Clone, Debug, PartialEq)]
pub enum JoinStep {
    /// `.attribute`
    Attribute(AttributeId),
    /// `.name`, in lower case.
    Named(String),
}

/// The operator of a [`Join`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum JoinTest {
    /// `end = wanted`
    Equal,
    /// `end :=: wanted`
    Same,
    /// `wanted IN end`
    Holds,
}

/// One of the values that a function's result is remembered under.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KeyPart {
    /// The parameter that it comes from.
    pub parameter: VariableId,
    /// The stored attribute of it, where it is not the whole.
    pub attribute: Option<AttributeId>,
}
