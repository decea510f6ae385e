//! The forms of expression that need no file of their own.

use express_parser::ast::{self, ExprKind};

use super::restrictions::Whole;
use super::{Lowerer, Typed};
use crate::diagnose::Code;
use crate::ir::{Element, Expr, Query, Relation, Truth, VariableKind};
use crate::resolve::{Classes, aggregate_of};
use crate::*;

fn literal(literal: &ast::Literal) -> Typed {
    match literal {
        ast::Literal::Integer(value) => Expr::Integer(*value).typed(Type::Integer),
        ast::Literal::Real(value) => Expr::Real(value.value()).typed(Type::Real),
        ast::Literal::String(text) | ast::Literal::EncodedString(text) => {
            Expr::String(text.to_string()).typed(Type::String(Width::ANY))
        }
        ast::Literal::Binary(bits) => {
            Expr::Binary(bits.to_string()).typed(Type::Binary(Width::ANY))
        }
        ast::Literal::Logical(value) => Expr::Logical(match value {
            ast::Logical::False => Truth::False,
            ast::Logical::Unknown => Truth::Unknown,
            ast::Logical::True => Truth::True,
        })
        .typed(Type::Logical),
    }
}

impl Lowerer<'_, '_> {
    pub(super) fn expr(&mut self, ast: &ast::Expr) -> Typed {
        self.expr_like(ast, None)
    }

    /// `expected` settles which enumeration an item is from, and whether a name is an item at all.
    pub(super) fn expr_like(&mut self, ast: &ast::Expr, expected: Option<&Type>) -> Typed {
        let mut value = guarded(|| match &ast.kind {
            ExprKind::Literal(value) => {
                self.restrict_literal(value, ast.span);
                literal(value)
            }
            ExprKind::Indeterminate => Typed::UNKNOWN,
            ExprKind::Pi => Expr::Real(std::f64::consts::PI).typed(Type::Real),
            ExprKind::ConstE => Expr::Real(std::f64::consts::E).typed(Type::Real),
            ExprKind::SelfValue => self.this(ast.span),
            ExprKind::Name(name) => self.name(name, expected),
            ExprKind::Call { callee, arguments } => self.call(callee, arguments),
            ExprKind::BuiltInCall {
                function,
                arguments,
            } => self.builtin(*function, arguments, expected, ast.span),
            ExprKind::Attribute { base, name } => self.attribute(base, name),
            ExprKind::Group { base, entity } => self.group(base, entity),
            ExprKind::Index { base, index, end } => self.index(base, index, end.as_deref()),
            ExprKind::Unary { operator, operand } => self.unary(*operator, operand),
            ExprKind::Binary {
                operator,
                left,
                right,
            } => self.binary(*operator, [left, right], expected),
            ExprKind::Parenthesized(inner) => self.expr_like(inner, expected),
            ExprKind::Aggregate(elements) => {
                let program = &self.cx.program;
                let expected = expected.and_then(|ty| program.underlying(ty).element());
                self.aggregate(elements, |this, ast| this.expr_like(ast, expected))
            }
            ExprKind::Interval(interval) => self.interval(interval),
            ExprKind::Query(query) => self.query(query),
        });
        if self.cx.loaded.mends_prefixes {
            self.mend_prefix(&mut value.expr, ast);
        }
        value
    }

    fn this(&self, span: Span) -> Typed {
        let Some(this) = self.this else {
            let message = "`SELF` has a meaning only in an entity, or in the rules of a type";
            self.complain(Code::Misplaced, span, message);
            return Typed::UNKNOWN;
        };
        Expr::This.typed(Type::Named(this))
    }

    pub(super) fn aggregate(
        &mut self,
        elements: &[ast::Element],
        lower: impl Fn(&mut Self, &ast::Expr) -> Typed,
    ) -> Typed {
        let mut common = None;
        let mut lowered = Vec::with_capacity(elements.len());
        for element in elements {
            let Typed { expr: value, ty } = lower(self, &element.value);
            common = Some(common.map_or(ty.clone(), |common| self.unify(&common, &ty)));
            self.restrict_element(&element.value);
            let repetition = element.repetition.as_ref();
            let repetition = repetition.map(|it| self.whole_number(it, Whole::Repetition));
            lowered.push(Element { value, repetition });
        }
        Expr::Aggregate(lowered).typed(aggregate_of(None, common.unwrap_or(Type::Generic)))
    }

    fn index(&mut self, base: &ast::Expr, index: &ast::Expr, end: Option<&ast::Expr>) -> Typed {
        let value = self.expr(base);
        let sequences = Classes::STRING | Classes::BINARY;
        let ty = match self.cx.program.underlying(&value.ty) {
            Type::String(_) => Type::String(Width::ANY),
            Type::Binary(_) => Type::Binary(Width::ANY),
            ty => ty.element().cloned().unwrap_or(Type::Generic),
        };
        let index = self.whole_number(index, Whole::Index(&value.ty));
        if let Some(end) = end {
            self.require(&value.ty, sequences, "a string or binary", base.span);
            let end = self.whole_number(end, Whole::Index(&value.ty));
            return Expr::Slice(Box::new([value.expr, index, end])).typed(ty);
        }
        let wanted = "an aggregate, string or binary";
        self.require(&value.ty, sequences | Classes::AGGREGATE, wanted, base.span);
        Expr::Index(Box::new([value.expr, index])).typed(ty)
    }

    fn interval(&mut self, ast: &ast::Interval) -> Typed {
        let item = self.expr(&ast.item);
        let [low, high] = [&ast.low, &ast.high].map(|limit| {
            let value = self.expr_like(limit, Some(&item.ty));
            self.check_comparable(&value.ty, &item.ty, limit.span);
            self.restrict_interval(ast, &value.ty, &item.ty);
            value.expr
        });
        let relations = [ast.low_operator, ast.high_operator].map(|operator| match operator {
            ast::IntervalOperator::Less => Relation::Less,
            ast::IntervalOperator::LessOrEqual => Relation::LessOrEqual,
        });
        Expr::Interval(relations, Box::new([low, item.expr, high])).typed(Type::Logical)
    }

    fn query(&mut self, ast: &ast::Query) -> Typed {
        let source = self.expr(&ast.source);
        self.require(
            &source.ty,
            Classes::AGGREGATE,
            "an aggregate",
            ast.source.span,
        );
        let element = self.cx.program.underlying(&source.ty).element();
        let element = element.cloned().unwrap_or(Type::Generic);
        let ty = aggregate_of(self.kind_of(&source.ty), element.clone());
        let variable = self
            .frame
            .declare(ast.variable.as_str(), VariableKind::Element);
        let value = Expr::Variable(variable).typed(element);
        let query = Query {
            variable,
            source: source.expr,
            condition: self.with_binding(&ast.variable, value, |it| it.condition(&ast.condition)),
        };
        Expr::Query(Box::new(query)).typed(ty)
    }
}
