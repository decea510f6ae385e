//! Statements. ALIAS, BEGIN and the null statement are lowered away.

use super::Expr;
use crate::{AttributeId, EntityId, FunctionId, VariableId};

/// A statement.
#[derive(Clone, Debug, PartialEq)]
pub enum Stmt {
    /// `place := value;`
    Assign(Place, Expr),
    /// The first block runs on TRUE, the second otherwise.
    If(Expr, Vec<Stmt>, Vec<Stmt>),
    /// The selector, the actions in order, and OTHERWISE.
    Case(Expr, Vec<CaseAction>, Vec<Stmt>),
    /// A loop.
    Repeat(Box<Repeat>),
    /// A call of a procedure.
    Call(FunctionId, Vec<Argument>),
    /// `INSERT(list, element, position);`
    Insert(Place, Box<[Expr; 2]>),
    /// `REMOVE(list, position);`
    Remove(Place, Expr),
    /// Follows a change to an attribute. If that had to copy an instance, these get the copy too.
    Rebind(Vec<Place>),
    /// `RETURN`. It has a value exactly in functions.
    Return(Option<Expr>),
    /// `ESCAPE`, always inside a loop.
    Escape,
    /// `SKIP`, always inside a loop.
    Skip,
}

/// A variable, or a part of one, that can be assigned to.
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    /// A parameter or a local variable.
    pub variable: VariableId,
    /// The qualifiers, outermost first.
    pub path: Vec<Step>,
}

impl Place {
    /// The whole variable.
    pub fn of(variable: VariableId) -> Self {
        let path = Vec::new();
        Self { variable, path }
    }

    /// Whether it is a part of an entity instance.
    pub fn is_in_instance(&self) -> bool {
        (self.path.iter()).any(|step| !matches!(step, Step::Index(_) | Step::Slice(_)))
    }
}

/// One qualifier of a [`Place`].
#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    /// `.attribute`
    Attribute(AttributeId),
    /// `.name`, in lower case, where the declaration depends on the value.
    AttributeByName(String),
    /// `\entity`, as the last qualifier.
    Part(EntityId),
    /// `[index]`
    Index(Expr),
    /// `[first:last]` of a string or binary.
    Slice(Box<[Expr; 2]>),
}

/// An argument of a procedure.
#[derive(Clone, Debug, PartialEq)]
pub enum Argument {
    /// For a plain parameter.
    Value(Expr),
    /// For a VAR parameter: read before the call and stored after it.
    Var(Place),
}

/// One branch of a CASE.
#[derive(Clone, Debug, PartialEq)]
pub struct CaseAction {
    /// The branch is taken when the selector equals one of these.
    pub labels: Vec<Expr>,
    /// What it does.
    pub body: Vec<Stmt>,
}

/// A REPEAT statement.
#[derive(Clone, Debug, PartialEq)]
pub struct Repeat {
    /// `i := from TO to BY step`
    pub counter: Option<Counter>,
    /// Tested before each pass.
    pub while_condition: Option<Expr>,
    /// Tested after each pass.
    pub until_condition: Option<Expr>,
    /// What it repeats.
    pub body: Vec<Stmt>,
}

/// The increment control of a REPEAT.
#[derive(Clone, Debug, PartialEq)]
pub struct Counter {
    /// The loop variable.
    pub variable: VariableId,
    /// Its first value.
    pub from: Expr,
    /// Its limit.
    pub to: Expr,
    /// Its increment, when not 1.
    pub step: Option<Expr>,
    /// The only values, beside the last, whose passes do anything. `?` stands for all.
    pub among: Option<Expr>,
}

impl Counter {
    /// Its first value, if it is a literal and it takes each integer from there on.
    pub fn counts_up_from(&self) -> Option<i64> {
        match (&self.from, &self.step) {
            (Expr::Integer(from), None | Some(Expr::Integer(1))) if self.among.is_none() => {
                Some(*from)
            }
            _ => None,
        }
    }
}
