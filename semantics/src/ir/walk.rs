//! Traversal of expressions and statements.

use super::{Argument, Expr, Place, Step, Stmt};
use crate::VariableId;

/// Writes each traversal once, for shared and for mutable references.
macro_rules! traversals {
    ($operands:ident, $exprs:ident, $blocks:ident, $iter:ident, $($mut:tt)?) => {
        impl Expr {
            /// Visits the direct operands, in order of evaluation.
            pub fn $operands<'a>(&'a $($mut)? self, mut visit: impl FnMut(&'a $($mut)? Expr)) {
                match self {
                    Expr::Indeterminate
                    | Expr::Logical(_)
                    | Expr::Integer(_)
                    | Expr::Real(_)
                    | Expr::String(_)
                    | Expr::Binary(_)
                    | Expr::Item(..)
                    | Expr::This
                    | Expr::Variable(_)
                    | Expr::Take(_)
                    | Expr::Constant(_)
                    | Expr::Population(_) => {}
                    Expr::Attribute(operand, _)
                    | Expr::AttributeByName(operand, _)
                    | Expr::Group(operand, _)
                    | Expr::Part(operand, _)
                    | Expr::TypeofDeclared(operand, _)
                    | Expr::Referrers(operand, _)
                    | Expr::Probe(operand, _)
                    | Expr::Candidates(operand, _)
                    | Expr::Tentative(operand, _)
                    | Expr::Fresh(_, operand)
                    | Expr::Once(_, operand)
                    | Expr::Negate(operand)
                    | Expr::Singleton(operand)
                    | Expr::Not(operand)
                    | Expr::IsA(operand, _)
                    | Expr::CountTypes(operand, _)
                    | Expr::UsedIn(operand, _)
                    | Expr::AsDefined(operand, _) => visit(operand),
                    Expr::Index(pair)
                    | Expr::Operator(_, pair)
                    | Expr::PartsEqual(_, pair)
                    | Expr::Connective(_, pair)
                    | Expr::Relation(_, pair) => pair.$iter().for_each(visit),
                    Expr::Slice(three) | Expr::Interval(_, three) => three.$iter().for_each(visit),
                    Expr::Builtin(_, arguments)
                    | Expr::Intrinsic(_, arguments)
                    | Expr::Shortcut(_, arguments)
                    | Expr::Call(_, arguments)
                    | Expr::Construct(_, arguments) => arguments.$iter().for_each(visit),
                    Expr::Aggregate(elements) => {
                        for element in elements {
                            visit(&$($mut)? element.value);
                            element.repetition.$iter().for_each(&mut visit);
                        }
                    }
                    Expr::Query(query) | Expr::Count(query, _) => {
                        visit(&$($mut)? query.source);
                        visit(&$($mut)? query.condition);
                    }
                    Expr::AsAggregate(operand, _, bounds) => {
                        visit(operand);
                        bounds.$iter().flat_map(|pair| pair.$iter()).for_each(visit);
                    }
                }
            }
        }

        impl Place {
            /// Visits the index expressions.
            pub fn $exprs<'a>(&'a $($mut)? self, mut visit: impl FnMut(&'a $($mut)? Expr)) {
                for step in self.path.$iter() {
                    match step {
                        Step::Attribute(_) | Step::AttributeByName(_) | Step::Part(_) => {}
                        Step::Index(index) => visit(index),
                        Step::Slice(range) => range.$iter().for_each(&mut visit),
                    }
                }
            }
        }

        impl Stmt {
            /// Visits the statement's own expressions, not those of the blocks inside it.
            pub fn $exprs<'a>(&'a $($mut)? self, mut visit: impl FnMut(&'a $($mut)? Expr)) {
                match self {
                    Stmt::Assign(place, value) | Stmt::Remove(place, value) => {
                        visit(value);
                        place.$exprs(visit);
                    }
                    Stmt::Insert(place, arguments) => {
                        arguments.$iter().for_each(&mut visit);
                        place.$exprs(visit);
                    }
                    Stmt::If(value, ..) | Stmt::Return(Some(value)) => visit(value),
                    Stmt::Case(selector, actions, _) => {
                        visit(selector);
                        actions.$iter().flat_map(|action| action.labels.$iter()).for_each(visit);
                    }
                    Stmt::Repeat(repeat) => {
                        if let Some(counter) = &$($mut)? repeat.counter {
                            visit(&$($mut)? counter.from);
                            visit(&$($mut)? counter.to);
                            counter.step.$iter().for_each(&mut visit);
                            counter.among.$iter().for_each(&mut visit);
                        }
                        repeat.while_condition.$iter().for_each(&mut visit);
                        repeat.until_condition.$iter().for_each(visit);
                    }
                    Stmt::Call(_, arguments) => {
                        for argument in arguments {
                            match argument {
                                Argument::Value(value) => visit(value),
                                Argument::Var(place) => place.$exprs(&mut visit),
                            }
                        }
                    }
                    Stmt::Rebind(_) | Stmt::Return(None) | Stmt::Escape | Stmt::Skip => {}
                }
            }

            /// Visits the blocks directly inside the statement.
            pub fn $blocks<'a>(&'a $($mut)? self, mut visit: impl FnMut(&'a $($mut)? Vec<Stmt>)) {
                match self {
                    Stmt::If(_, then, otherwise) => {
                        visit(then);
                        visit(otherwise);
                    }
                    Stmt::Case(_, actions, otherwise) => {
                        actions.$iter().for_each(|action| visit(&$($mut)? action.body));
                        visit(otherwise);
                    }
                    Stmt::Repeat(repeat) => visit(&$($mut)? repeat.body),
                    _ => {}
                }
            }
        }
    };
}

traversals!(for_each_operand, for_each_expr, for_each_block, iter,);
traversals!(
    for_each_operand_mut,
    for_each_expr_mut,
    for_each_block_mut,
    iter_mut,
    mut
);

impl Expr {
    /// Visits this expression and every one inside it, outermost first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        crate::guarded(|| self.for_each_operand(|operand| operand.walk(visit)));
    }

    /// Whether this expression, or any inside it, passes the test.
    pub fn contains(&self, test: &impl Fn(&Expr) -> bool) -> bool {
        let mut found = test(self);
        crate::guarded(|| self.for_each_operand(|operand| found = found || operand.contains(test)));
        found
    }

    /// Whether it reads the variable.
    pub fn reads(&self, variable: VariableId) -> bool {
        self.contains(
            &|expr| matches!(*expr, Expr::Variable(id) | Expr::Take(id) if id == variable),
        )
    }
}

impl Stmt {
    /// The places that the statement itself changes.
    pub fn targets(&self) -> Vec<&Place> {
        match self {
            Stmt::Assign(place, _) | Stmt::Insert(place, _) | Stmt::Remove(place, _) => vec![place],
            Stmt::Rebind(places) => places.iter().collect(),
            Stmt::Call(_, arguments) => (arguments.iter())
                .filter_map(|argument| match argument {
                    Argument::Var(place) => Some(place),
                    Argument::Value(_) => None,
                })
                .collect(),
            _ => Vec::new(),
        }
    }

    /// Visits this statement and every one inside it, outermost first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Stmt)) {
        visit(self);
        self.for_each_block(|block| block.iter().for_each(|stmt| stmt.walk(visit)));
    }

    /// Visits every expression at any depth inside this statement.
    pub fn walk_exprs<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        self.walk(&mut |stmt| stmt.for_each_expr(|expr| expr.walk(visit)));
    }
}

/// Visits the outermost expressions of each statement, at any depth.
pub(crate) fn for_each_root_mut(block: &mut [Stmt], visit: &mut impl FnMut(&mut Expr)) {
    for stmt in block {
        stmt.for_each_expr_mut(&mut *visit);
        crate::guarded(|| stmt.for_each_block_mut(|inner| for_each_root_mut(inner, visit)));
    }
}

/// Replaces each statement at any depth, innermost first, by those that `expand` adds for it.
pub(crate) fn rewrite(block: &mut Vec<Stmt>, expand: &mut impl FnMut(Stmt, &mut Vec<Stmt>)) {
    for mut stmt in std::mem::take(block) {
        crate::guarded(|| stmt.for_each_block_mut(|inner| rewrite(inner, expand)));
        expand(stmt, block);
    }
}
