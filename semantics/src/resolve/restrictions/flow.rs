//! Paths without a RETURN (9.5.1), and initial values that need each other (9.5.4).

use std::ops::BitOr;

use express_parser::ast::{self, ExprKind, Literal, Logical, StatementKind};
use rustc_hash::FxHashSet;

use super::written::mentions;
use crate::diagnose::Code;
use crate::graph::{self, Reason};
use crate::resolve::{Meaning, Resolver, ScopeId, VariableRole};
use crate::*;

/// The ways, other than RETURN, in which control can leave a statement.
#[derive(Clone, Copy)]
struct Exits {
    onward: bool,
    escapes: bool,
    skips: bool,
}

impl Exits {
    const NONE: Self = Self {
        onward: false,
        escapes: false,
        skips: false,
    };
    const ONWARD: Self = Self {
        onward: true,
        ..Self::NONE
    };
}

impl BitOr for Exits {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self {
            onward: self.onward || other.onward,
            escapes: self.escapes || other.escapes,
            skips: self.skips || other.skips,
        }
    }
}

fn literal(expr: &ast::Expr) -> Option<&Literal> {
    match &expr.unparenthesized().kind {
        ExprKind::Literal(literal) => Some(literal),
        _ => None,
    }
}

fn is(expr: &ast::Expr, truth: Logical) -> bool {
    literal(expr) == Some(&Literal::Logical(truth))
}

impl Resolver<'_> {
    pub(super) fn restrict_paths(&self, id: FunctionId) {
        let (syntax, function) = (&self.syntax.functions[id.index()], &self.program[id]);
        if let Some(StatementKind::Return(_)) = syntax.body.statements.last().map(|it| &it.kind) {
            return;
        }
        let mut paths = PathWalk {
            cx: self,
            conditions: Vec::new(),
        };
        if syntax.result.is_some() && paths.exits_of_all(&syntax.body.statements).onward {
            let message = format!("`{}` can reach its end without a RETURN", function.name);
            self.forbid(
                Code::IllegalFlow,
                "9.5.1",
                syntax.scope,
                function.location.span,
                message,
            );
        }
    }

    pub(super) fn restrict_initial_values(&self, scope: ScopeId) {
        let variables = &self.scopes[scope.0].variables;
        let mut edges = vec![Vec::new(); variables.len()];
        for (variable, used) in variables.iter().zip(&mut edges) {
            if let VariableRole::Local(Some(value)) = variable.role {
                mentions(value, &mut |it| {
                    if let ExprKind::Name(name) = it {
                        used.extend(self.own_variable(scope, name));
                    }
                    false
                });
            }
        }
        if edges.iter().all(Vec::is_empty) {
            return;
        }
        for cut in graph::order(&edges, usize::MAX).cuts {
            if let Reason::Cycle(_) = cut.reason {
                let name = variables[cut.to].name;
                let message = format!("the initial value of `{name}` depends on itself");
                self.forbid(Code::IllegalFlow, "9.5.4", scope, name.span, message);
            }
        }
    }

    /// The position of the variable of this name, if the scope itself declares one.
    pub(super) fn own_variable(&self, scope: ScopeId, name: &ast::Ident) -> Option<usize> {
        match self.scopes[scope.0]
            .entries
            .get(&self.symbol(name))?
            .meaning
        {
            Meaning::Variable(_, position) => Some(position),
            _ => None,
        }
    }
}

struct PathWalk<'s, 'a> {
    cx: &'s Resolver<'a>,
    /// Those of the IF statements so far.
    conditions: Vec<&'s ast::Expr>,
}

impl<'s> PathWalk<'s, '_> {
    fn exits_of_all(&mut self, statements: &'s [ast::Statement]) -> Exits {
        let mut exits = Exits::ONWARD;
        for statement in statements {
            if !std::mem::take(&mut exits.onward) {
                break;
            }
            exits = exits | guarded(|| self.exits(statement));
        }
        exits
    }

    fn exits(&mut self, statement: &'s ast::Statement) -> Exits {
        match &statement.kind {
            StatementKind::Return(_) => Exits::NONE,
            StatementKind::Escape => Exits {
                escapes: true,
                ..Exits::NONE
            },
            StatementKind::Skip => Exits {
                skips: true,
                ..Exits::NONE
            },
            StatementKind::Alias { body, .. } | StatementKind::Compound(body) => {
                self.exits_of_all(body)
            }
            StatementKind::If {
                condition,
                then_branch,
                ..
            } if is(condition, Logical::True) => self.exits_of_all(then_branch),
            StatementKind::If {
                condition,
                then_branch,
                else_branch,
            } => {
                self.conditions.push(condition);
                self.exits_of_all(then_branch) | self.exits_of_all(else_branch)
            }
            StatementKind::Case {
                selector,
                actions,
                otherwise,
            } => {
                let rest = match otherwise {
                    Some(statement) => guarded(|| self.exits(statement)),
                    None if self.may_be_exhaustive(actions) || self.is_tested(selector) => {
                        Exits::NONE
                    }
                    None => Exits::ONWARD,
                };
                let each = actions
                    .iter()
                    .map(|it| guarded(|| self.exits(&it.statement)));
                each.fold(rest, Exits::bitor)
            }
            StatementKind::Repeat(repeat) => Exits {
                onward: self.can_end(repeat),
                ..Exits::NONE
            },
            _ => Exits::ONWARD,
        }
    }

    fn can_end(&mut self, repeat: &'s ast::Repeat) -> bool {
        let body = self.exits_of_all(&repeat.body);
        let ascends = |it: &ast::IncrementControl| {
            matches!((literal(&it.from), literal(&it.to), &it.step),
                (Some(Literal::Integer(from)), Some(Literal::Integer(to)), None) if from <= to)
        };
        let may_not_start = repeat.increment.as_ref().is_some_and(|it| !ascends(it))
            || repeat
                .while_condition
                .as_ref()
                .is_some_and(|it| !is(it, Logical::True));
        let may_stop = repeat.increment.is_some()
            || repeat
                .until_condition
                .as_ref()
                .is_some_and(|it| !is(it, Logical::False));
        may_not_start || body.escapes || may_stop && (body.onward || body.skips)
    }

    /// Whether the labels are both truth values, or all the items of some enumeration.
    fn may_be_exhaustive(&self, actions: &[ast::CaseAction]) -> bool {
        let labels = || actions.iter().flat_map(|it| &it.labels);
        let names = labels().filter_map(|it| match &it.unparenthesized().kind {
            ExprKind::Name(name) | ExprKind::Attribute { name, .. } => Some(self.cx.symbol(name)),
            _ => None,
        });
        let Some(first) = names.clone().next() else {
            return [Logical::True, Logical::False]
                .iter()
                .all(|&truth| labels().any(|it| is(it, truth)));
        };
        let names: FxHashSet<_> = names.collect();
        let mut enumerations = self
            .cx
            .enumerations_by_item
            .get(&first)
            .into_iter()
            .flatten();
        enumerations.any(|&id| {
            matches!(&self.cx.program[id].kind, TypeKind::Enumeration(it)
                if it.items.iter().all(|item| names.contains(&self.cx.symbols.of(&item.name))))
        })
    }

    /// An earlier test of the selector may have dealt with the values that have no label.
    fn is_tested(&self, selector: &ast::Expr) -> bool {
        let ExprKind::Name(name) = &selector.unparenthesized().kind else {
            return false;
        };
        let is_selector =
            &mut |it: &ExprKind| matches!(it, ExprKind::Name(it) if it.is(&name.text));
        self.conditions.iter().any(|it| mentions(it, is_selector))
    }
}
