//! Rules, functions and constants.

use super::{Location, Type};
use crate::ids::*;
use crate::ir::{Body, Expr, Formula};

/// Where a standard states a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RuleKind {
    /// In its EXPRESS listing.
    Formal,
    /// Only in prose.
    Informal,
}

/// A WHERE rule of an entity or a type.
#[derive(Debug)]
#[non_exhaustive]
pub struct WhereRule {
    /// Its label, or its position counted from 1.
    pub label: String,
    /// The remark that documents it.
    pub doc: Option<String>,
    /// Where it is written.
    pub location: Location,
    /// The expression as written.
    pub text: String,
    /// The expression.
    #[doc(hidden)]
    pub formula: Formula,
    /// Where the standard states it.
    pub kind: RuleKind,
}

/// A function or procedure.
#[derive(Debug)]
#[non_exhaustive]
pub struct Function {
    /// The name as spelled. A nested one need not be the only one of that name in its schema.
    pub name: String,
    /// The remark that documents it.
    pub doc: Option<String>,
    /// Where it is declared.
    pub location: Location,
    /// The declaration as written.
    pub text: String,
    /// Whether it returns a value.
    pub kind: FunctionKind,
    /// Whether it is declared inside another algorithm. The variables of that algorithm which it
    /// uses are further parameters, after the declared ones.
    pub nested: bool,
    /// The types of its declared parameters, without the bounds that depend on other variables.
    #[doc(hidden)]
    pub parameters: Vec<Type>,
    /// The type of a FUNCTION's result, likewise.
    #[doc(hidden)]
    pub result: Option<Type>,
    /// A parameter that the body reads only beside an `Expr::Probe`.
    #[doc(hidden)]
    pub probed: Option<crate::VariableId>,
    /// The walk from its one parameter whose SET, unless that is `?`, saves running the body.
    #[doc(hidden)]
    pub gathers: Option<crate::ir::Walk>,
    /// What its results are remembered under, where that is not its parameters.
    #[doc(hidden)]
    pub key: Option<Vec<crate::ir::KeyPart>>,
    /// Its variables and statements.
    #[doc(hidden)]
    pub body: Body,
}

impl Function {
    /// Where the probed parameter stands among the values that results are remembered under.
    #[doc(hidden)]
    pub fn probed_position(&self) -> Option<usize> {
        let probed = self.probed?;
        match &self.key {
            Some(key) => key.iter().position(|it| it.parameter == probed),
            None => Some(probed.index()),
        }
    }
}

/// Whether an algorithm returns a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FunctionKind {
    /// A FUNCTION.
    Function,
    /// A PROCEDURE.
    Procedure,
}

/// A constant of a schema.
#[derive(Debug)]
#[non_exhaustive]
pub struct Constant {
    /// The name as spelled.
    pub name: String,
    /// The remark that documents it.
    pub doc: Option<String>,
    /// Where it is declared.
    pub location: Location,
    /// Its type.
    pub ty: Type,
    /// The expression as written.
    pub text: String,
    /// The expression, converted to the constant's type.
    #[doc(hidden)]
    pub formula: Formula,
}

/// A global RULE.
#[derive(Debug)]
#[non_exhaustive]
pub struct GlobalRule {
    /// The name as spelled.
    pub name: String,
    /// The remark that documents it.
    pub doc: Option<String>,
    /// Where it is declared.
    pub location: Location,
    /// Its FOR list.
    pub entities: Vec<EntityId>,
    /// The declaration as written.
    pub text: String,
    /// What runs before the clauses.
    #[doc(hidden)]
    pub body: Body,
    /// Its WHERE clauses.
    pub clauses: Vec<RuleClause>,
    /// Where the standard states it.
    pub kind: RuleKind,
}

/// A WHERE clause of a global rule.
#[derive(Debug)]
#[non_exhaustive]
pub struct RuleClause {
    /// Its label, or its position counted from 1.
    pub label: String,
    /// The remark that documents it.
    pub doc: Option<String>,
    /// Where it is written.
    pub location: Location,
    /// The expression as written.
    pub text: String,
    /// The expression, over the frame of the rule's body.
    #[doc(hidden)]
    pub expr: Expr,
}
