//! Finds the derived attributes whose values need not be worked out to be checked against their type.
//!
//! It follows a value back through calls and variables to where it can come from. For
//!
//! ```text
//! dim : dimension_count := dimension_of(SELF);
//! FUNCTION dimension_of ...
//!   RETURN (SIZEOF(item.coordinates));     -- declared as LIST [1:3]
//!   RETURN (context.dimension);            -- declared as dimension_count
//! ```
//!
//! those are an integer from 1 to 3, and a value that has been checked already. The runtime tries the
//! type's rules on 1, 2 and 3, once. If they hold, and no value in the model misses its bounds or
//! those rules, no `dim` can. Otherwise it works each one out after all.

use std::ops::RangeInclusive;

use rustc_hash::{FxHashMap, FxHashSet};

use super::origins::Origins;
use crate::ir::{AggregateKind, Body, Builtin, Expr, Stmt};
use crate::*;

/// The most integers that the runtime is asked to try.
const MOST_INTEGERS: i64 = 16;

pub(crate) struct Proof {
    pub attribute: AttributeId,
    /// It holds if the rules of the attribute's types do for each of these.
    pub integers: Option<RangeInclusive<i64>>,
}

struct Prover<'p> {
    program: &'p Program,
    by_original: FxHashMap<AttributeId, Vec<AttributeId>>,
}

pub(crate) fn proofs(program: &Program) -> Vec<Proof> {
    let mut by_original = FxHashMap::<_, Vec<_>>::default();
    for (id, attribute) in program.attributes() {
        by_original.entry(attribute.original).or_default().push(id);
    }
    let prover = Prover {
        program,
        by_original,
    };
    program
        .attributes()
        .filter_map(|(id, _)| prover.prove(id))
        .collect()
}

impl<'p> Prover<'p> {
    fn formula(&self, id: AttributeId) -> Option<&'p Expr> {
        match &self.program[id].kind {
            AttributeKind::Derived(derivation) => Some(&derivation.formula.expr),
            _ => None,
        }
    }

    fn prove(&self, attribute: AttributeId) -> Option<Proof> {
        let (program, formula) = (self.program, self.formula(attribute)?);
        let ty = &program[attribute].ty;
        let declarations = &self.by_original[&program[attribute].original];
        if declarations.iter().any(|&it| program[it].ty != *ty) {
            return None;
        }
        let integers = match ty {
            Type::Aggregate(aggregate) => self.has_size(formula, aggregate).then_some(None)?,
            &Type::Named(Named::Type(id))
                if self.has_rules(id) && *program.underlying(ty) == Type::Integer =>
            {
                self.integers(formula, id)?
            }
            _ => return None,
        };
        Some(Proof {
            attribute,
            integers,
        })
    }

    fn has_rules(&self, mut id: TypeId) -> bool {
        while self.program[id].where_rules.is_empty() {
            let TypeKind::Defined(Type::Named(Named::Type(next))) = self.program[id].kind else {
                return false;
            };
            id = next;
        }
        true
    }

    /// Whether it is always written as `[a, b, ..]` with a fitting size, and only that can be wrong.
    fn has_size(&self, formula: &'p Expr, ty: &Aggregate) -> bool {
        let Some(sizes) = sizes(ty).filter(|_| {
            !ty.unique && matches!(ty.element, Type::Named(Named::Entity(_)) | Type::Real)
        }) else {
            return false;
        };
        let fits = |leaf: &&Expr| {
            matches!(leaf, Expr::Aggregate(elements)
                if elements.iter().all(|it| it.repetition.is_none()) && sizes.contains(&(elements.len() as i64)))
        };
        let origins = Origins::of(self.program, formula);
        !origins.may_shrink && origins.leaves.iter().all(fits)
    }

    /// The integers that it can be, other than the values of attributes that have this type.
    fn integers(&self, formula: &'p Expr, ty: TypeId) -> Option<Option<RangeInclusive<i64>>> {
        let origins = Origins::of(self.program, formula);
        let mut ends = Vec::new();
        for leaf in origins.leaves {
            match leaf {
                Expr::Integer(value) => ends.push(*value),
                Expr::Builtin(Builtin::Sizeof | Builtin::Hiindex, operand) => {
                    for id in self.attributes_read(&operand[0])? {
                        match self.program.underlying(&self.program[id].ty) {
                            Type::Aggregate(it) if it.kind != AggregateKind::Array => {
                                let sizes = sizes(it)?;
                                ends.extend([*sizes.start(), *sizes.end()]);
                            }
                            _ => return None,
                        }
                    }
                }
                _ => {
                    let has_type =
                        |id: &AttributeId| self.program[*id].ty == Type::Named(Named::Type(ty));
                    self.attributes_read(leaf)?
                        .iter()
                        .all(has_type)
                        .then_some(())?;
                }
            }
        }
        let range = ends
            .iter()
            .min()
            .zip(ends.iter().max())
            .map(|(&low, &high)| low..=high);
        let is_short = range
            .as_ref()
            .is_none_or(|it| it.end().saturating_sub(*it.start()) < MOST_INTEGERS);
        (is_short && origins.declared.iter().all(|&it| it == ty) && !self.may_construct(formula))
            .then_some(range)
    }

    /// The declarations that it may read, if it is the reading of an attribute.
    fn attributes_read(&self, expr: &Expr) -> Option<Vec<AttributeId>> {
        match expr {
            Expr::Attribute(_, id) => Some(vec![*id]),
            Expr::AttributeByName(_, name) => {
                let named = self
                    .program
                    .attributes()
                    .filter(|(_, it)| it.name.eq_ignore_ascii_case(name));
                Some(named.map(|(id, _)| id).collect())
            }
            _ => None,
        }
    }

    /// Whether it may meet a constructed instance, whose attributes nothing has checked.
    fn may_construct(&self, formula: &'p Expr) -> bool {
        let (mut pending, mut seen) = (vec![formula], FxHashSet::default());
        let mut found = false;
        while let Some(root) = pending.pop().filter(|_| !found) {
            if !seen.insert(std::ptr::from_ref(root)) {
                continue;
            }
            root.walk(&mut |expr| match expr {
                _ if expr.is_maker() => found = true,
                Expr::Constant(id) => pending.push(&self.program[*id].formula.expr),
                Expr::Call(callee, _) => each_statement(&self.program[*callee].body, &mut |stmt| {
                    found |= matches!(stmt, Stmt::Call(..) | Stmt::Rebind(_));
                    stmt.for_each_expr(|it| pending.push(it));
                }),
                _ => {
                    let read = self.attributes_read(expr).into_iter().flatten();
                    let declarations =
                        read.flat_map(|id| &self.by_original[&self.program[id].original]);
                    pending.extend(declarations.filter_map(|&id| self.formula(id)));
                }
            });
        }
        found
    }
}

/// The sizes that a type allows, if they are constant.
fn sizes(ty: &Aggregate) -> Option<RangeInclusive<i64>> {
    match (ty.kind, &ty.bounds.low, &ty.bounds.high) {
        (AggregateKind::Array, Bound::Constant(first), Bound::Constant(last)) => {
            let size = last.checked_sub(*first)?.checked_add(1)?;
            Some(size..=size)
        }
        (AggregateKind::Array, ..) => None,
        (_, Bound::Constant(low), Bound::Constant(high)) => Some(*low..=*high),
        (_, Bound::Constant(low), Bound::Unbounded) => Some(*low..=i64::MAX),
        _ => None,
    }
}

fn each_statement<'p>(body: &'p Body, visit: &mut impl FnMut(&'p Stmt)) {
    body.statements.iter().for_each(|stmt| stmt.walk(visit));
}
