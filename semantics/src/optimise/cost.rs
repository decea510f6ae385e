//! A rough cost for each expression, and the order of operands that follows from it.
//!
//! In `acyclic(SELF) AND (name = 'root')` the comparison goes first, and mostly saves the call. It
//! can move because it takes no step and cannot fail.
//!
//! In `small(n) AND (2 ** n > 1000)` the call may be there to keep the power from overflowing. So the
//! comparison stays where it is, and a copy is only tried first. If that fails it counts as TRUE,
//! which decides nothing.

use crate::ir::{Builtin, Connective, Expr, Relation, Truth};
use crate::{AttributeId, AttributeKind, Bound, Named, Program, Type, TypeKind};

/// Comparing with a longer string can take a step.
const LONGEST_FREE: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Cost {
    /// Reads a few stored values.
    Constant,
    /// Builds or searches an aggregate.
    Linear,
    /// Runs other code, which may walk the whole model.
    Unbounded,
}

pub(super) struct Costs {
    /// Of reading each attribute, in the subtype where that costs most.
    attributes: Vec<Cost>,
    /// Whether reading it never runs any code, not even for a bound.
    runs_no_code: Vec<bool>,
    /// Whether it is declared as an entity or a SELECT.
    refers: Vec<bool>,
    originals: Vec<AttributeId>,
}

impl Costs {
    pub(super) fn new(program: &Program) -> Self {
        let originals: Vec<_> = program
            .attributes()
            .map(|(_, attribute)| attribute.original)
            .collect();
        let mut attributes = vec![Cost::Constant; originals.len()];
        let mut runs_no_code = vec![true; originals.len()];
        for (_, attribute) in program.attributes() {
            runs_no_code[attribute.original.index()] &=
                matches!(attribute.kind, AttributeKind::Explicit)
                    && !has_computed_bounds(&attribute.ty);
            let cost = &mut attributes[attribute.original.index()];
            *cost = (*cost).max(match attribute.kind {
                AttributeKind::Explicit => Cost::Constant,
                AttributeKind::Inverse(_) => Cost::Linear,
                AttributeKind::Derived(_) => Cost::Unbounded,
            });
        }
        let refers = |(_, it): (_, &crate::Attribute)| match it.ty {
            Type::Named(Named::Type(id)) => matches!(program[id].kind, TypeKind::Select(_)),
            Type::Named(Named::Entity(_)) => true,
            _ => false,
        };
        Self {
            refers: program.attributes().map(refers).collect(),
            attributes,
            runs_no_code,
            originals,
        }
    }

    /// The first declaration of an attribute that every subtype stores.
    pub(super) fn always_stored(&self, attribute: AttributeId) -> Option<AttributeId> {
        Some(self.originals[attribute.index()])
            .filter(|original| self.attributes[original.index()] == Cost::Constant)
    }

    pub(super) fn is_stored_reference(&self, attribute: AttributeId) -> bool {
        self.refers[attribute.index()]
            && self.runs_no_code[self.originals[attribute.index()].index()]
    }

    /// Whether it only picks a value out of variables, populations and stored attributes.
    pub(super) fn is_lookup(&self, expr: &Expr) -> bool {
        !expr.contains(&|it| match it {
            Expr::Attribute(..) => !self.is_free(it),
            _ => !matches!(
                it,
                Expr::This
                    | Expr::Variable(_)
                    | Expr::Population(_)
                    | Expr::Integer(_)
                    | Expr::Group(..)
                    | Expr::Index(_)
            ),
        })
    }

    /// Of the node, without its operands.
    pub(super) fn of_node(&self, expr: &Expr) -> Cost {
        match expr {
            Expr::Call(..) => Cost::Unbounded,
            Expr::Attribute(_, attribute) => {
                self.attributes[self.originals[attribute.index()].index()]
            }
            Expr::Query(_)
            | Expr::Count(..)
            | Expr::UsedIn(_, Some(_))
            | Expr::Referrers(..)
            | Expr::Shortcut(..)
            | Expr::Aggregate(_)
            | Expr::Construct(..)
            | Expr::TypeofDeclared(..)
            | Expr::Builtin(
                Builtin::Typeof
                | Builtin::Usedin
                | Builtin::Rolesof
                | Builtin::ValueIn
                | Builtin::ValueUnique,
                _,
            ) => Cost::Linear,
            _ => Cost::Constant,
        }
    }

    /// Whether the node, without its operands, takes no step and cannot fail.
    fn is_free(&self, expr: &Expr) -> bool {
        let is_literal = |it: &Expr| match it {
            Expr::String(text) => text.len() <= LONGEST_FREE,
            _ => matches!(
                it,
                Expr::Logical(_) | Expr::Integer(_) | Expr::Real(_) | Expr::Item(..)
            ),
        };
        let is_number = |it: &Expr| {
            matches!(
                it,
                Expr::Integer(_)
                    | Expr::Real(_)
                    | Expr::Builtin(Builtin::Sizeof | Builtin::Hiindex, _)
            )
        };
        match expr {
            Expr::Attribute(_, attribute) => {
                self.runs_no_code[self.originals[attribute.index()].index()]
            }
            Expr::Relation(Relation::In | Relation::Like, _) => false,
            Expr::Relation(Relation::Equal | Relation::NotEqual, pair)
                if pair.iter().any(is_literal) =>
            {
                true
            }
            Expr::Relation(_, pair) => pair.iter().any(is_number),
            Expr::This
            | Expr::Variable(_)
            | Expr::Indeterminate
            | Expr::Group(..)
            | Expr::Not(_)
            | Expr::Connective(..)
            | Expr::IsA(..)
            | Expr::CountTypes(..)
            | Expr::Builtin(Builtin::Exists | Builtin::Sizeof | Builtin::Hiindex, _) => true,
            _ => is_literal(expr),
        }
    }

    pub(super) fn put_cheap_operand_first(&self, expr: &mut Expr) {
        let Expr::Connective(connective @ (Connective::And | Connective::Or), operands) = expr
        else {
            return;
        };
        let costs = |operand: &Expr, least| operand.contains(&|inner| self.of_node(inner) >= least);
        if costs(&operands[1], Cost::Linear) || !costs(&operands[0], Cost::Linear) {
            return;
        }
        if !operands[1].contains(&|inner| !self.is_free(inner)) {
            operands.swap(0, 1);
        } else if costs(&operands[0], Cost::Unbounded) {
            let undecided = match connective {
                Connective::And => Truth::True,
                _ => Truth::False,
            };
            let trial = Expr::Tentative(Box::new(operands[1].clone()), undecided);
            let connective = *connective;
            *expr = Expr::Connective(connective, Box::new([trial, super::take(expr)]));
        }
    }
}

fn has_computed_bounds(ty: &Type) -> bool {
    let levels = std::iter::successors(Some(ty), |ty| ty.element());
    (levels.filter_map(Type::kind_and_bounds)).any(|(_, it)| {
        matches!(it.low, Bound::Computed(_)) || matches!(it.high, Bound::Computed(_))
    })
}
