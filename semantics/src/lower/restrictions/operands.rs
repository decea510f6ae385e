//! The operands that operators take (12.2, 12.6 and 12.11).

use express_parser::ast;

use super::numbers::constant;
use crate::diagnose::Code;
use crate::ir::AggregateKind::{Array, Bag, List, Set};
use crate::ir::{Operator, Relation};
use crate::lower::{Lowerer, Typed};
use crate::resolve::Classes;
use crate::*;

impl Lowerer<'_, '_> {
    /// `result` is `None` if the operands have been reported already.
    pub(in crate::lower) fn restrict_operands(
        &self,
        operator: Operator,
        asts: [&ast::Expr; 2],
        operands: [&Typed; 2],
        result: Option<&Type>,
    ) {
        let (cx, [left, right]) = (self.cx, operands);
        let (symbol, clause) = match (operator, result) {
            (Operator::Join, Some(_)) => return self.restrict_join(asts[1], operands),
            (Operator::Multiply, Some(_)) => ('*', "12.6.2"),
            (Operator::Add, Some(_)) => ('+', "12.6.3"),
            (Operator::Subtract, Some(_)) => ('-', "12.6.4"),
            _ => return,
        };
        asts.into_iter().for_each(|it| self.restrict_bare_group(it));
        let kinds = (self.sure_kind(&left.ty), self.sure_kind(&right.ty));
        if kinds == (None, None) {
            return;
        }
        let right_is_whole = || !self.may_hold_aggregates(&left.ty);
        let left_is_whole = || !self.may_hold_aggregates(&right.ty);
        let is_unlisted = match (operator, kinds) {
            (Operator::Multiply, (Some(Array | List), _) | (_, Some(Array | List))) => true,
            (Operator::Subtract, (Some(Array | List), _)) => true,
            (Operator::Subtract, (_, Some(Array | List))) => right_is_whole(),
            (Operator::Add, (Some(Array), _)) => left_is_whole(),
            (Operator::Add, (_, Some(Array))) => right_is_whole(),
            (Operator::Add, (Some(List), Some(Bag | Set))) => left_is_whole() && right_is_whole(),
            _ => false,
        };
        if is_unlisted || self.have_unrelated_elements(operands) {
            let [left, right] = operands.map(|it| cx.describe(&it.ty));
            let message = format!("`{symbol}` is not defined for `{left}` and `{right}`");
            self.forbid(
                Code::IllegalOperand,
                clause,
                asts[0].span.to(asts[1].span),
                message,
            );
        }
    }

    /// The kind of an aggregate, or of all the members of a SELECT (12.12).
    fn sure_kind(&self, ty: &Type) -> Option<AggregateKind> {
        let Some(domain) = self
            .cx
            .domain_of(ty)
            .filter(|it| it.classes == Classes::AGGREGATE)
        else {
            return self.kind_of(ty);
        };
        let kinds = domain
            .values
            .iter()
            .map(|&it| self.kind_of(&Type::Named(Named::Type(it))));
        kinds.reduce(|a, b| a.filter(|_| a == b))?
    }

    /// Whether an aggregate could be one element of a value of this type.
    fn may_hold_aggregates(&self, ty: &Type) -> bool {
        let element = self.cx.program.underlying(ty).element();
        self.cx
            .classes(element.unwrap_or(ty))
            .meets(Classes::AGGREGATE)
    }

    fn have_unrelated_elements(&self, operands: [&Typed; 2]) -> bool {
        let cx = self.cx;
        let entities = operands.map(|it| {
            let ty = cx.program.underlying(self.type_as_declared(&it.expr)?);
            cx.entity_of(ty.element().unwrap_or(ty))
        });
        matches!(entities, [Some(a), Some(b)] if !cx.may_overlap(a, b))
    }

    pub(in crate::lower) fn restrict_relation(
        &self,
        relation: Relation,
        asts: [&ast::Expr; 2],
        operands: [&Typed; 2],
    ) {
        if !matches!(relation, Relation::Equal | Relation::NotEqual) {
            asts.into_iter().for_each(|it| self.restrict_bare_group(it));
        }
        let subset = match relation {
            Relation::Less | Relation::Greater => None,
            Relation::LessOrEqual => Some("12.6.5"),
            Relation::GreaterOrEqual => Some("12.6.6"),
            Relation::Like => return self.restrict_pattern(asts[1], &operands[1].expr),
            Relation::In => return,
            _ => {
                if let [Some(a), Some(b)] = operands.map(|it| self.type_as_declared(&it.expr))
                    && let Some(message) = self.exclusion(a, b)
                {
                    self.forbid(
                        Code::IllegalOperand,
                        "12.11",
                        asts[0].span.to(asts[1].span),
                        message,
                    );
                }
                return;
            }
        };
        let types = operands.map(|it| &it.ty);
        let fault = types
            .into_iter()
            .find_map(|ty| match (subset, self.sure_kind(ty)) {
                (Some(clause), Some(Array | List)) => Some((
                    ty,
                    clause,
                    "is not a SET or a BAG, so it cannot be tested as a subset or a superset",
                )),
                (Some(_), _) if self.cx.classes(ty).meets(Classes::AGGREGATE) => None,
                _ => self.is_unordered(ty).then_some((
                    ty,
                    "12.2.1",
                    "has no order, so one value cannot be less than another",
                )),
            });
        if let Some((ty, clause, fault)) = fault
            && self.are_comparable(types)
        {
            let message = format!("`{}` {fault}", self.cx.describe(ty));
            self.forbid(
                Code::IllegalOperand,
                clause,
                asts[0].span.to(asts[1].span),
                message,
            );
        }
    }

    pub(in crate::lower) fn restrict_interval(
        &self,
        ast: &ast::Interval,
        limit: &Type,
        item: &Type,
    ) {
        if self.is_unordered(item) && self.are_comparable([limit, item]) {
            let message = format!(
                "`{}` has no order, so it cannot be used in an interval",
                self.cx.describe(item)
            );
            self.forbid(Code::IllegalOperand, "12.2.4", ast.item.span, message);
        }
    }

    fn are_comparable(&self, [left, right]: [&Type; 2]) -> bool {
        self.cx.compatible(left, right) && self.incompatibility(left, right).is_none()
    }

    fn is_unordered(&self, ty: &Type) -> bool {
        let cx = self.cx;
        match cx
            .enumeration_of(ty)
            .and_then(|id| cx.program[id].kind.extension())
        {
            Some(extension) => extension.extensible || extension.based_on.is_some(),
            None => {
                let classes = cx.classes(ty);
                classes != Classes::NONE
                    && classes == classes.common(Classes::ENTITY | Classes::AGGREGATE)
            }
        }
    }

    /// For types that share a value.
    pub(in crate::lower) fn restrict_comparison(&self, left: &Type, right: &Type, span: Span) {
        if let Some(reason) = self.incompatibility(left, right) {
            let (left, right) = (self.cx.describe(left), self.cx.describe(right));
            let message = format!("`{left}` cannot be compared with `{right}`: {reason}");
            self.forbid(Code::IllegalOperand, "12.11", span, message);
        }
    }

    /// Why two types that share a value are not compatible.
    pub(super) fn incompatibility<'t>(
        &'t self,
        mut a: &'t Type,
        mut b: &'t Type,
    ) -> Option<&'static str> {
        let cx = self.cx;
        loop {
            (a, b) = (cx.program.underlying(a), cx.program.underlying(b));
            if let (Type::Aggregate(a), Type::Aggregate(b)) = (a, b) {
                let differ = |a, b| constant(a).zip(constant(b)).is_some_and(|(a, b)| a != b);
                match (a.kind, b.kind) {
                    (Array, Array)
                        if differ(&a.bounds.low, &b.bounds.low)
                            || differ(&a.bounds.high, &b.bounds.high) =>
                    {
                        return Some("their bounds differ");
                    }
                    (Array, Array) | (List, List) | (Bag | Set, Bag | Set) => {}
                    _ => return Some("they are different kinds of aggregate"),
                }
            }
            match (a.element(), b.element()) {
                (Some(x), Some(y)) => (a, b) = (x, y),
                _ => {
                    let (a, b) = (cx.enumeration_of(a)?, cx.enumeration_of(b)?);
                    return (cx.first_base(a) != cx.first_base(b))
                        .then_some("they are unrelated enumerations");
                }
            }
        }
    }
}
