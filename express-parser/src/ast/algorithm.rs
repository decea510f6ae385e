use std::fmt;

use super::{Constant, Declaration, DomainRule, Expr, Ident, Statement, Type};
use crate::Span;
use crate::stack::guarded;

/// `FUNCTION name (parameters) : result; ... END_FUNCTION;`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Function {
    /// The function's name.
    pub name: Ident,
    /// The formal parameters.
    pub parameters: Vec<Parameters>,
    /// The type that it returns.
    pub result: Type,
    /// Its declarations and statements.
    pub body: Algorithm,
    /// Where it is written.
    pub span: Span,
}

/// `PROCEDURE name (parameters); ... END_PROCEDURE;`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Procedure {
    /// The procedure's name.
    pub name: Ident,
    /// The formal parameters.
    pub parameters: Vec<Parameters>,
    /// Its declarations and statements.
    pub body: Algorithm,
    /// Where it is written.
    pub span: Span,
}

/// `RULE name FOR (entities); ... WHERE ... END_RULE;`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    /// The rule's name.
    pub name: Ident,
    /// The entities whose populations it sees.
    pub entities: Vec<Ident>,
    /// Its declarations and statements.
    pub body: Algorithm,
    /// The `WHERE` clause.
    pub where_rules: Vec<DomainRule>,
    /// Where it is written.
    pub span: Span,
}

/// `VAR a, b : type`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parameters {
    /// Whether they are passed by reference; procedures only.
    pub var: bool,
    /// One or more parameters.
    pub names: Vec<Ident>,
    /// The type of each.
    pub ty: Type,
    /// Where it is written.
    pub span: Span,
}

/// `a, b : type := initial;` in a `LOCAL` block.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LocalVariables {
    /// One or more variables.
    pub names: Vec<Ident>,
    /// The type of each.
    pub ty: Type,
    /// The first value of each.
    pub initial: Option<Expr>,
    /// Where it is written.
    pub span: Span,
}

/// The body of a function, procedure or rule.
#[derive(Default, Eq)]
pub struct Algorithm {
    /// Declarations local to it.
    pub declarations: Vec<Declaration>,
    /// The `CONSTANT` block.
    pub constants: Vec<Constant>,
    /// The `LOCAL` block.
    pub locals: Vec<LocalVariables>,
    /// What it does.
    pub statements: Vec<Statement>,
}

// Algorithms nest through their declarations, so these traits are guarded against deep trees.
impl Clone for Algorithm {
    fn clone(&self) -> Self {
        Self {
            declarations: guarded(|| self.declarations.clone()),
            constants: self.constants.clone(),
            locals: self.locals.clone(),
            statements: self.statements.clone(),
        }
    }
}

impl PartialEq for Algorithm {
    fn eq(&self, other: &Self) -> bool {
        guarded(|| self.declarations == other.declarations)
            && self.constants == other.constants
            && self.locals == other.locals
            && self.statements == other.statements
    }
}

impl fmt::Debug for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        guarded(|| {
            f.debug_struct("Algorithm")
                .field("declarations", &self.declarations)
                .field("constants", &self.constants)
                .field("locals", &self.locals)
                .field("statements", &self.statements)
                .finish()
        })
    }
}

impl Drop for Algorithm {
    fn drop(&mut self) {
        guarded(|| self.declarations.clear());
    }
}
