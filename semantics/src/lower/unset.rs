//! Makes room in a local aggregate that has no value yet when one of its elements is assigned to.
//!
//! 13.3.2 calls that an error, and published functions do it all the time. Until then it is `?`.

use super::Lowerer;
use super::algorithm::assign;
use super::constants::plain;
use super::convert::Destination;
use crate::ir::*;
use crate::resolve::VariableRole;
use crate::*;

/// `unset` has the variables that may have no value, each with the statement that makes room in it.
fn guard(block: &mut Vec<Stmt>, unset: &mut Vec<(VariableId, Stmt)>) {
    for mut stmt in std::mem::take(block) {
        for place in stmt.targets() {
            match place.path.first() {
                Some(Step::Index(_)) => {
                    let found = unset.iter().position(|it| it.0 == place.variable);
                    block.extend(found.map(|position| unset.remove(position).1));
                }
                None if matches!(stmt, Stmt::Assign(..)) => {
                    unset.retain(|it| it.0 != place.variable)
                }
                _ => {}
            }
        }
        let (is_loop, mut remaining) = (matches!(stmt, Stmt::Repeat(_)), None::<Vec<VariableId>>);
        stmt.for_each_block_mut(|inner| {
            let mut left = unset.clone();
            guarded(|| guard(inner, &mut left));
            remaining
                .get_or_insert_default()
                .extend(left.iter().map(|it| it.0));
        });
        if let Some(remaining) = remaining.filter(|_| !is_loop) {
            unset.retain(|it| remaining.contains(&it.0));
        }
        block.push(stmt);
    }
}

impl Lowerer<'_, '_> {
    pub(super) fn make_room_in_unset(&mut self, statements: &mut Vec<Stmt>) {
        let (scope, mut unset) = (self.scope, Vec::new());
        for (position, variable) in self.cx.scopes[scope.0].variables.iter().enumerate() {
            let (id, ty) = self.state().variables[&(scope, position)].clone();
            if let VariableRole::Local(None) = variable.role
                && let Some(&depth) = self.state().indexed.get(&id)
                && let Some(blank) = self.blank(&ty, depth)
            {
                let exists = Expr::Builtin(Builtin::Exists, vec![Expr::Variable(id)]);
                unset.push((
                    id,
                    Stmt::If(
                        Expr::Not(Box::new(exists)),
                        vec![assign(id, blank)],
                        Vec::new(),
                    ),
                ));
            }
        }
        if !unset.is_empty() {
            guard(statements, &mut unset);
        }
    }

    /// An aggregate with room for elements to be assigned, `depth` indices down.
    fn blank(&mut self, ty: &Type, depth: usize) -> Option<Expr> {
        let underlying = self.cx.program.underlying(ty);
        let element = underlying.element()?;
        let bounds = match underlying {
            Type::Aggregate(it) if it.kind == AggregateKind::Array => {
                self.bounds(it, Destination::Other)
            }
            _ => None,
        };
        let elements = bounds.map(|bounds| {
            let [low, high] = *bounds;
            let span = Expr::Operator(Operator::Subtract, Box::new([high, low]));
            let size = Expr::Operator(Operator::Add, Box::new([span, Expr::Integer(1)]));
            let inner = (depth > 1).then(|| guarded(|| self.blank(element, depth - 1)));
            Element {
                repetition: Some(self.literal(&size).unwrap_or(size)),
                ..plain(inner.flatten().unwrap_or(Expr::Indeterminate))
            }
        });
        let blank = Expr::Aggregate(Vec::from_iter(elements));
        Some(self.convert(blank, &Type::Generic, ty, Destination::Other))
    }
}
