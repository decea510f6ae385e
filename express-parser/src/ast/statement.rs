use super::{BuiltInProcedure, Expr, Ident};
use crate::Span;
use crate::stack::recursive_node;

/// One step of an algorithm.
pub struct Statement {
    /// Its form.
    pub kind: StatementKind,
    /// Where it is written.
    pub span: Span,
}

/// The forms of a [`Statement`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum StatementKind {
    /// `ALIAS name FOR target; ... END_ALIAS;`
    Alias {
        /// The new name.
        name: Ident,
        /// A name with any qualifiers.
        target: Expr,
        /// Where the name is visible.
        body: Vec<Statement>,
    },
    /// `target := value;`
    Assignment {
        /// A name with any qualifiers.
        target: Expr,
        /// The value assigned.
        value: Expr,
    },
    /// `CASE selector OF ... OTHERWISE : ... END_CASE;`
    Case {
        /// The value compared with the labels.
        selector: Expr,
        /// The labelled statements.
        actions: Vec<CaseAction>,
        /// What runs when no label matches.
        otherwise: Option<Box<Statement>>,
    },
    /// `BEGIN ... END;`
    Compound(Vec<Statement>),
    /// `ESCAPE;`
    Escape,
    /// `IF condition THEN ... ELSE ... END_IF;`
    If {
        /// The test.
        condition: Expr,
        /// What runs when it is true.
        then_branch: Vec<Statement>,
        /// What runs otherwise; empty without `ELSE`.
        else_branch: Vec<Statement>,
    },
    /// `;`
    Null,
    /// `procedure (arguments);`
    Call {
        /// A declared procedure.
        procedure: Ident,
        /// The actual parameters.
        arguments: Vec<Expr>,
    },
    /// `INSERT (arguments);` or `REMOVE (arguments);`
    BuiltInCall {
        /// Which one.
        procedure: BuiltInProcedure,
        /// The actual parameters.
        arguments: Vec<Expr>,
    },
    /// `REPEAT ...; ... END_REPEAT;`
    Repeat(Box<Repeat>),
    /// `RETURN;` or `RETURN (value);`
    Return(Option<Expr>),
    /// `SKIP;`
    Skip,
}

recursive_node!(
    Statement,
    StatementKind,
    leaf: StatementKind::Null,
    has_children: StatementKind::Alias { .. }
        | StatementKind::Case { .. }
        | StatementKind::Compound(_)
        | StatementKind::If { .. }
        | StatementKind::Repeat(_)
);

/// `label, label : statement`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CaseAction {
    /// One or more values.
    pub labels: Vec<Expr>,
    /// What runs when the selector equals one of them.
    pub statement: Statement,
}

/// A loop with any of its three controls.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repeat {
    /// The counter.
    pub increment: Option<IncrementControl>,
    /// Tested before each round.
    pub while_condition: Option<Expr>,
    /// Tested after each round.
    pub until_condition: Option<Expr>,
    /// What is repeated.
    pub body: Vec<Statement>,
}

/// `variable := from TO to BY step`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IncrementControl {
    /// The counter, which this declares.
    pub variable: Ident,
    /// Its first value.
    pub from: Expr,
    /// Its bound.
    pub to: Expr,
    /// What is added each round, if not 1.
    pub step: Option<Expr>,
}
