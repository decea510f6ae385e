//! The pieces of code that are analysed and written one by one.

use express_semantics::describe::Routine;
use express_semantics::ir::{Expr, Formula, Frame, Stmt};
use express_semantics::{
    AttributeId, AttributeKind, ConstantId, FunctionId, GlobalRule, Named, Program, WhereRule,
};

/// Whose code it is, which decides what SELF and the parameters are.
#[derive(Clone, Copy)]
pub(crate) enum Subject {
    Rule(Named),
    Global,
    Derived(AttributeId),
    Bound,
    Constant(ConstantId),
    Function(FunctionId),
}

/// The code of one Rust function.
pub(crate) struct Unit<'p> {
    pub subject: Subject,
    pub frame: &'p Frame,
    pub statements: &'p [Stmt],
    /// What is worked out after the statements.
    pub exprs: Vec<&'p Expr>,
}

impl<'p> Unit<'p> {
    pub(crate) fn formula(subject: Subject, formula: &'p Formula) -> Self {
        Self {
            subject,
            frame: &formula.frame,
            statements: &[],
            exprs: vec![&formula.expr],
        }
    }

    pub(crate) fn constant(program: &'p Program, id: ConstantId) -> Self {
        Self::formula(Subject::Constant(id), &program[id].formula)
    }

    pub(crate) fn function(program: &'p Program, id: FunctionId) -> Self {
        Self {
            subject: Subject::Function(id),
            frame: &program[id].body.frame,
            statements: &program[id].body.statements,
            exprs: Vec::new(),
        }
    }

    pub(crate) fn global(rule: &'p GlobalRule) -> Self {
        Self {
            subject: Subject::Global,
            frame: &rule.body.frame,
            statements: &rule.body.statements,
            exprs: rule.clauses.iter().map(|it| &it.expr).collect(),
        }
    }

    pub(super) fn routine(program: &'p Program, routine: &'p Routine) -> Option<Self> {
        Some(match *routine {
            Routine::Where(named, at) => Self::formula(
                Subject::Rule(named),
                &where_rules(program, named)[at].formula,
            ),
            Routine::Global(id) => Self::global(&program[id]),
            Routine::Derived(id) => match &program[id].kind {
                AttributeKind::Derived(it) => Self::formula(Subject::Derived(id), &it.formula),
                _ => return None,
            },
            Routine::Bound(ref formula) => Self::formula(Subject::Bound, formula),
        })
    }
}

pub(crate) fn where_rules(program: &Program, owner: Named) -> &[WhereRule] {
    match owner {
        Named::Entity(id) => &program[id].where_rules,
        Named::Type(id) => &program[id].where_rules,
    }
}
