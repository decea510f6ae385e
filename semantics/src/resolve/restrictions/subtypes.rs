//! Supertype expressions that name a subtype twice, with demands that conflict (9.2.5).
//!
//! `ONEOF(a, b) ANDOR ONEOF(a, c)` is sound: it only excludes. `ONEOF(a, a AND b)` excludes `a`
//! from itself, and `a ANDOR (a AND b)` seems to offer the `a` alone that its AND forbids.

use express_parser::ast::{Ident, SupertypeExpr, SupertypeExprKind};
use rustc_hash::FxHashMap;

use crate::diagnose::Code;
use crate::guarded;
use crate::resolve::{ConstraintSyntax, Resolver, ScopeId, Symbol};

/// Where a subtype was last named.
struct Mention {
    start: u32,
    is_in_and: bool,
}

struct SubtypeWalk<'w, 'a> {
    cx: &'w Resolver<'a>,
    scope: ScopeId,
    around: Vec<&'w SupertypeExpr>,
    seen: FxHashMap<Symbol, Mention>,
}

impl<'w> SubtypeWalk<'w, '_> {
    fn visit(&mut self, expr: &'w SupertypeExpr) {
        match &expr.kind {
            SupertypeExprKind::Entity(name) => self.mention(name),
            SupertypeExprKind::OneOf(operands)
            | SupertypeExprKind::And(operands)
            | SupertypeExprKind::AndOr(operands) => {
                self.around.push(expr);
                operands.iter().for_each(|it| guarded(|| self.visit(it)));
                self.around.pop();
            }
        }
    }

    fn mention(&mut self, name: &Ident) {
        let is_in_and = self
            .around
            .iter()
            .any(|it| matches!(it.kind, SupertypeExprKind::And(_)));
        let mention = Mention {
            start: name.span.start,
            is_in_and,
        };
        let Some(earlier) = self.seen.insert(self.cx.symbol(name), mention) else {
            return;
        };
        let common = self
            .around
            .iter()
            .rfind(|it| it.span.start <= earlier.start);
        let (clause, fault) = match common.map(|it| &it.kind) {
            Some(SupertypeExprKind::OneOf(_)) => (
                "9.2.5.2",
                "is in two operands of a ONEOF, and so excludes itself",
            ),
            _ if is_in_and != earlier.is_in_and => {
                ("9.2.5.4", "is named both inside and outside an AND")
            }
            _ => return,
        };
        let message = format!("`{name}` {fault}");
        self.cx.forbid(
            Code::IllegalSubtypes,
            clause,
            self.scope,
            name.span,
            message,
        );
    }
}

impl Resolver<'_> {
    pub(in crate::resolve) fn restrict_repeated_subtypes(
        &self,
        scope: ScopeId,
        syntax: ConstraintSyntax,
    ) {
        let expression = match syntax {
            ConstraintSyntax::Clause(_, expression) => Some(expression),
            ConstraintSyntax::Declaration(ast) => ast.expression.as_ref(),
        };
        let mut walk = SubtypeWalk {
            cx: self,
            scope,
            around: Vec::new(),
            seen: FxHashMap::default(),
        };
        expression.into_iter().for_each(|it| walk.visit(it));
    }
}
