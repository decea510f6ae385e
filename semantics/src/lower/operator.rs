//! Unary and binary operators.

use express_parser::ast::{self, BinaryOperator, ExprKind, UnaryOperator};

use super::{Lowerer, Typed};
use crate::diagnose::Code;
use crate::ir::{AggregateKind, Connective, Expr, Intrinsic, Operator, Relation};
use crate::resolve::{Classes, aggregate_of};
use crate::*;

enum Family {
    Operator(Operator),
    Connective(Connective),
    Relation(Relation),
}

fn family(operator: BinaryOperator) -> Family {
    match operator {
        BinaryOperator::Power => Family::Operator(Operator::Power),
        BinaryOperator::Multiply => Family::Operator(Operator::Multiply),
        BinaryOperator::Divide => Family::Operator(Operator::Divide),
        BinaryOperator::Div => Family::Operator(Operator::Div),
        BinaryOperator::Mod => Family::Operator(Operator::Mod),
        BinaryOperator::Combine => Family::Operator(Operator::Join),
        BinaryOperator::Add => Family::Operator(Operator::Add),
        BinaryOperator::Subtract => Family::Operator(Operator::Subtract),
        BinaryOperator::And => Family::Connective(Connective::And),
        BinaryOperator::Or => Family::Connective(Connective::Or),
        BinaryOperator::Xor => Family::Connective(Connective::Xor),
        BinaryOperator::Equal => Family::Relation(Relation::Equal),
        BinaryOperator::NotEqual => Family::Relation(Relation::NotEqual),
        BinaryOperator::Less => Family::Relation(Relation::Less),
        BinaryOperator::LessOrEqual => Family::Relation(Relation::LessOrEqual),
        BinaryOperator::Greater => Family::Relation(Relation::Greater),
        BinaryOperator::GreaterOrEqual => Family::Relation(Relation::GreaterOrEqual),
        BinaryOperator::InstanceEqual => Family::Relation(Relation::Same),
        BinaryOperator::InstanceNotEqual => Family::Relation(Relation::NotSame),
        BinaryOperator::In => Family::Relation(Relation::In),
        BinaryOperator::Like => Family::Relation(Relation::Like),
    }
}

impl Lowerer<'_, '_> {
    pub(super) fn unary(&mut self, operator: UnaryOperator, operand: &ast::Expr) -> Typed {
        if operator == UnaryOperator::Not {
            return Expr::Not(Box::new(self.condition(operand))).typed(Type::Logical);
        }
        let value = self.expr(operand);
        self.require(&value.ty, Classes::NUMBER, "a number", operand.span);
        let ty = self.numeric(&value.ty);
        match (operator, value.expr) {
            (UnaryOperator::Plus, expr) => expr,
            (_, Expr::Integer(value)) if value != i64::MIN => Expr::Integer(-value),
            (_, Expr::Real(value)) => Expr::Real(-value),
            (_, expr) => Expr::Negate(Box::new(expr)),
        }
        .typed(ty)
    }

    /// The kind of number that a value of `ty` is, if it is one.
    pub(super) fn numeric(&self, ty: &Type) -> Type {
        match self.cx.program.underlying(ty) {
            ty @ (Type::Integer | Type::Real) => ty.clone(),
            _ => Type::Number,
        }
    }

    pub(super) fn binary(
        &mut self,
        operator: BinaryOperator,
        asts: [&ast::Expr; 2],
        expected: Option<&Type>,
    ) -> Typed {
        match family(operator) {
            Family::Connective(connective) => {
                let operands = Box::new([self.condition(asts[0]), self.condition(asts[1])]);
                Expr::Connective(connective, operands).typed(Type::Logical)
            }
            Family::Relation(relation) => self.relation(relation, asts).typed(Type::Logical),
            Family::Operator(lowered) => {
                let left = self.expr_like(asts[0], expected);
                let element = self.cx.program.underlying(&left.ty).element();
                let expected = match asts[1].unparenthesized().kind {
                    ExprKind::Name(_) => element,
                    _ => Some(&left.ty),
                };
                let right = self.expr_like(asts[1], expected);
                let [left, right] = self.wrap_element(lowered, [left, right]);
                let ty = self.result_type(lowered, &left.ty, &right.ty);
                self.restrict_operands(lowered, asts, [&left, &right], ty.as_ref());
                let ty =
                    ty.unwrap_or_else(|| self.impossible(operator, asts, [&left.ty, &right.ty]));
                self.operation(lowered, self.as_reals(lowered, [left, right]), asts)
                    .typed(ty)
            }
        }
    }

    /// A REAL parameter or element may hold an integer, yet arithmetic on it gives a real (12.1).
    fn as_reals(&self, operator: Operator, operands: [Typed; 2]) -> [Expr; 2] {
        use Operator::{Add, Multiply, Power, Subtract};
        let mut is_needed = matches!(operator, Add | Subtract | Multiply | Power)
            && operands.iter().all(|it| {
                !self.is_surely_real(&it.expr, &it.ty)
                    && self.cx.classes(&it.ty).meets(Classes::NUMBER)
            });
        operands.map(|Typed { expr, ty }| {
            match self.numeric(&ty) == Type::Real && std::mem::take(&mut is_needed) {
                true => Intrinsic::ToReal.of([expr]),
                false => expr,
            }
        })
    }

    fn operation(
        &self,
        operator: Operator,
        mut operands: [Expr; 2],
        asts: [&ast::Expr; 2],
    ) -> Expr {
        if operator == Operator::Add
            && let Some(joined) = self.concatenation(&operands[0], &operands[1])
        {
            return joined;
        }
        if operator != Operator::Add {
            self.tidy_type_strings(&mut operands, asts, operator == Operator::Multiply);
        }
        Expr::Operator(operator, Box::new(operands))
    }

    fn impossible(
        &self,
        operator: BinaryOperator,
        asts: [&ast::Expr; 2],
        types: [&Type; 2],
    ) -> Type {
        let [left, right] = types.map(|ty| self.cx.describe(ty));
        let message = format!("`{operator}` cannot be applied to `{left}` and `{right}`");
        // The others are met in published schemas, in branches that no value reaches.
        let structured = Classes::ENTITY | Classes::AGGREGATE;
        let code = match types.iter().any(|ty| self.cx.classes(ty).meets(structured)) {
            true => Code::TypeMismatch,
            false => Code::ImpossibleOperands,
        };
        self.complain(code, asts[0].span.to(asts[1].span), message);
        Type::Generic
    }

    /// `None` if the operator has no meaning for any values of these types.
    fn result_type(&self, operator: Operator, left: &Type, right: &Type) -> Option<Type> {
        let cx = self.cx;
        let (of_left, of_right) = (cx.classes(left), cx.classes(right));
        let common = of_left.common(of_right);
        let on_aggregates = match operator {
            Operator::Add => (of_left | of_right).meets(Classes::AGGREGATE),
            Operator::Subtract => of_left.meets(Classes::AGGREGATE),
            Operator::Multiply => common.meets(Classes::AGGREGATE),
            _ => false,
        };
        if on_aggregates {
            return self.aggregate_result(operator, left, right);
        }
        if operator == Operator::Join {
            return common.meets(Classes::ENTITY).then(|| {
                match (cx.entity_of(left), cx.entity_of(right)) {
                    (Some(a), Some(b)) if !cx.program.is_a(a, b) => right.clone(),
                    (Some(_), _) => left.clone(),
                    _ => Type::GenericEntity,
                }
            });
        }
        if operator == Operator::Add && common.meets(Classes::STRING | Classes::BINARY) {
            return Some(match common {
                Classes::STRING => Type::String(Width::ANY),
                Classes::BINARY => Type::Binary(Width::ANY),
                _ => Type::Generic,
            });
        }
        common.meets(Classes::NUMBER).then(|| match operator {
            Operator::Divide => Type::Real,
            Operator::Div | Operator::Mod => Type::Integer,
            Operator::Power => Type::Number,
            _ => self.unify(&self.numeric(left), &self.numeric(right)),
        })
    }

    fn aggregate_result(&self, operator: Operator, left: &Type, right: &Type) -> Option<Type> {
        let cx = self.cx;
        let [of_left, of_right] = [left, right].map(|ty| cx.program.underlying(ty).element());
        let (kind, element, other) = match (of_left, of_right) {
            (Some(element), _) => (self.kind_of(left), element, right),
            (None, Some(element)) if !cx.classes(left).meets(Classes::AGGREGATE) => {
                (self.kind_of(right), element, left)
            }
            _ => return Some(Type::Generic),
        };
        let is_nested = cx.program.underlying(element).element().is_some();
        let others =
            of_right.filter(|it| of_left.is_some() && (!is_nested || cx.compatible(element, it)));
        // A union of unrelated entities is a fair way to count them.
        let (ours, theirs) = (cx.classes(element), cx.classes(others.unwrap_or(other)));
        if !ours.meets(theirs) && !cx.compatible(element, other) && !cx.compatible(left, right) {
            return None;
        }
        Some(match operator {
            Operator::Add => aggregate_of(kind, self.unify(element, others.unwrap_or(other))),
            Operator::Subtract => aggregate_of(kind, element.clone()),
            _ => {
                let kind = match (kind, self.kind_of(right)) {
                    (Some(AggregateKind::Bag), Some(AggregateKind::Bag)) => kind,
                    (Some(AggregateKind::Set), _) => kind,
                    _ => None,
                };
                aggregate_of(kind, element.clone())
            }
        })
    }

    fn relation(&mut self, relation: Relation, asts: [&ast::Expr; 2]) -> Expr {
        let [left, right] = self.compared(relation == Relation::In, asts);
        let span = asts[0].span.to(asts[1].span);
        self.restrict_relation(relation, asts, [&left, &right]);
        match relation {
            Relation::In => {
                self.require(&right.ty, Classes::AGGREGATE, "an aggregate", asts[1].span);
                if let Some(element) = self.cx.program.underlying(&right.ty).element() {
                    self.check_comparable(&left.ty, element, span);
                }
                return self.membership(left.expr, right.expr, asts[0]);
            }
            Relation::Like => {
                self.require(&left.ty, Classes::STRING, "a string", asts[0].span);
                self.require(&right.ty, Classes::STRING, "a string", asts[1].span);
            }
            _ => self.check_comparable(&left.ty, &right.ty, span),
        }
        let mut operands = [left.expr, right.expr];
        self.tidy_type_strings(&mut operands, asts, false);
        Expr::Relation(relation, Box::new(operands))
    }

    /// Lowers two operands so that an enumeration item on either side takes the other's type.
    fn compared(&mut self, is_membership: bool, [left, right]: [&ast::Expr; 2]) -> [Typed; 2] {
        let may_be_item = |ast: &ast::Expr| match &ast.unparenthesized().kind {
            ExprKind::Name(name) => !self.enumerations_with(self.cx.symbol(name)).is_empty(),
            ExprKind::Aggregate(_) => true,
            _ => false,
        };
        if may_be_item(left) && !may_be_item(right) {
            let right = self.expr(right);
            let expected = match is_membership {
                true => self.cx.program.underlying(&right.ty).element(),
                false => Some(&right.ty),
            };
            return [self.expr_like(left, expected), right];
        }
        let left = self.expr(left);
        let expected = match is_membership {
            true => aggregate_of(None, left.ty.clone()),
            false => left.ty.clone(),
        };
        [left, self.expr_like(right, Some(&expected))]
    }

    pub(super) fn check_comparable(&self, left: &Type, right: &Type, span: Span) {
        if !self.cx.compatible(left, right) {
            let (left, right) = (self.cx.describe(left), self.cx.describe(right));
            let message = format!(
                "`{left}` is compared with `{right}`, but these types have no value in common"
            );
            return self.complain(Code::TypeMismatch, span, message);
        }
        self.restrict_comparison(left, right, span);
    }
}
