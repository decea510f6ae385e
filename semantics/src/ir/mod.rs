//! The intermediate representation that both back ends run.
//!
//! Every name is resolved and every implicit conversion is explicit, so a back end only turns
//! each node into one call on the runtime.

mod expr;
mod shortcut;
mod stmt;
mod walk;

pub use expr::*;
pub use shortcut::*;
pub use stmt::*;
pub(crate) use walk::{for_each_root_mut, rewrite};

use crate::VariableId;

/// The variables of one body, indexed by [`VariableId`].
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Frame {
    /// Parameters first, in order. Two variables may share a name.
    pub variables: Vec<Variable>,
}

impl Frame {
    pub(crate) fn declare(&mut self, name: impl Into<String>, kind: VariableKind) -> VariableId {
        self.variables.push(Variable {
            name: name.into(),
            kind,
            holds: Holding::Values,
        });
        VariableId::new(self.variables.len() - 1)
    }

    pub(crate) fn holding(&mut self, variable: VariableId, holds: Holding) -> VariableId {
        self.variables[variable.index()].holds = holds;
        variable
    }

    /// The variables of one kind, in order of declaration.
    pub fn of_kind(&self, kind: VariableKind) -> impl Iterator<Item = VariableId> {
        self.ids().filter(move |&id| self[id].kind == kind)
    }

    /// Every variable, in order of declaration.
    pub fn ids(&self) -> impl Iterator<Item = VariableId> + use<> {
        (0..self.variables.len()).map(VariableId::new)
    }
}

impl std::ops::Index<VariableId> for Frame {
    type Output = Variable;

    fn index(&self, id: VariableId) -> &Variable {
        &self.variables[id.index()]
    }
}

/// A parameter or variable.
#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    /// The name as declared.
    pub name: String,
    /// What binds it.
    pub kind: VariableKind,
    /// What its type lets it hold.
    pub holds: Holding,
}

/// What a variable can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holding {
    /// No entity instance, or none that a statement could change.
    Values,
    /// Perhaps entity instances, at any depth.
    Instances,
    /// The place that [`Intrinsic::Shared`] gave.
    Place,
}

/// What binds a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VariableKind {
    /// A parameter passed by value.
    Parameter,
    /// A VAR parameter, whose last value is stored back by the caller.
    VarParameter,
    /// A LOCAL variable or a temporary. It starts as `?`; an initialiser is an assignment.
    Local,
    /// The variable of a REPEAT. Never assigned to.
    Counter,
    /// The variable of a QUERY.
    Element,
    /// Keeps the value of an [`Expr::Once`].
    Kept,
}

/// An expression that stands alone: a WHERE rule, a DERIVE, a constant or a computed bound.
#[derive(Clone, Debug, PartialEq)]
pub struct Formula {
    /// Its QUERY variables.
    pub frame: Frame,
    /// The expression.
    pub expr: Expr,
}

/// The statements of a function, procedure or global rule.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Body {
    /// Its variables. The WHERE clauses of a global rule share them.
    pub frame: Frame,
    /// The statements, starting with the initialisers of local variables.
    pub statements: Vec<Stmt>,
}
