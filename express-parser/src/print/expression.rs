use super::layout::{Break, Indent};
use super::printer::Printer;
use crate::ast::{
    BinaryOperator, Element, Expr, ExprKind, Interval, IntervalOperator, Literal, Logical, Query,
    UnaryOperator,
};
use crate::lexer::TokenKind;
use crate::precedence::{Precedence, operator_token};
use crate::stack;

impl<'a> Printer<'a> {
    pub(super) fn expression(&mut self, expression: &'a Expr) {
        stack::guarded(|| self.form(expression));
    }

    fn form(&mut self, expression: &'a Expr) {
        match &expression.kind {
            ExprKind::Literal(literal) => self.literal(literal),
            ExprKind::Indeterminate => self.token(TokenKind::Question),
            ExprKind::SelfValue => self.token(TokenKind::SelfValue),
            ExprKind::Pi => self.token(TokenKind::Pi),
            ExprKind::ConstE => self.token(TokenKind::ConstE),
            ExprKind::Name(name) => self.name(name),
            ExprKind::Call { callee, arguments } => self.call(callee.as_str(), arguments),
            ExprKind::BuiltInCall {
                function,
                arguments,
            } => self.call(function.as_str(), arguments),
            ExprKind::Attribute { .. } | ExprKind::Group { .. } | ExprKind::Index { .. } => {
                self.group(Indent::Hanging, |p| p.qualified(expression));
            }
            ExprKind::Unary { operator, operand } => {
                match operator {
                    UnaryOperator::Plus => self.token(TokenKind::Plus),
                    UnaryOperator::Minus => self.token(TokenKind::Minus),
                    UnaryOperator::Not => self.words(&[TokenKind::Not]),
                }
                self.enclosed_if(!Precedence::fits_after_unary(operand), operand);
            }
            ExprKind::Binary {
                operator,
                left,
                right,
            } => {
                let indent = if Precedence::of(*operator).chains() {
                    Indent::Aligned
                } else {
                    Indent::Hanging
                };
                self.group(indent, |p| p.operation(*operator, left, right));
            }
            ExprKind::Parenthesized(inner) => self.enclosed_if(true, inner),
            ExprKind::Aggregate(elements) => self.aggregate(elements),
            ExprKind::Interval(interval) => self.interval(interval),
            ExprKind::Query(query) => self.query(query),
        }
    }

    /// An expression whose later lines stay to the right of its start.
    pub(super) fn aligned(&mut self, expression: &'a Expr) {
        self.group(Indent::Aligned, |p| p.expression(expression));
    }

    pub(super) fn simple_expression(&mut self, expression: &'a Expr) {
        self.operand(expression, Precedence::Sum);
    }

    fn operand(&mut self, operand: &'a Expr, loosest: Precedence) {
        let is_too_loose = matches!(operand.kind, ExprKind::Binary { operator, .. } if Precedence::of(operator) < loosest);
        self.enclosed_if(is_too_loose, operand);
    }

    fn enclosed_if(&mut self, condition: bool, expression: &'a Expr) {
        if condition {
            self.parenthesized(|p| p.expression(expression));
        } else {
            self.expression(expression);
        }
    }

    /// A chain at one level of precedence shares one group, so that it breaks at every operator.
    fn operation(&mut self, operator: BinaryOperator, left: &'a Expr, right: &'a Expr) {
        let level = Precedence::of(operator);
        match &left.kind {
            ExprKind::Binary {
                operator,
                left,
                right,
            } if level.chains() && Precedence::of(*operator) == level => {
                stack::guarded(|| self.operation(*operator, left, right));
            }
            _ => self.operand(left, level.tighter()),
        }
        if level.chains() {
            self.gap(Break::Together);
        } else if is_number(right) {
            self.space();
        } else {
            self.gap(Break::Fill);
        }
        self.words(&[operator_token(operator)]);
        self.operand(right, level.tighter());
    }

    fn qualified(&mut self, expression: &'a Expr) {
        let (base, symbol, name) = match &expression.kind {
            ExprKind::Attribute { base, name } => (base, TokenKind::Dot, name),
            ExprKind::Group { base, entity } => (base, TokenKind::Backslash, entity),
            ExprKind::Index { base, index, end } => {
                stack::guarded(|| self.qualified(base));
                return self.range(index, end.as_deref());
            }
            ExprKind::Literal(_)
            | ExprKind::Unary { .. }
            | ExprKind::Binary { .. }
            | ExprKind::Aggregate(_)
            | ExprKind::Interval(_) => {
                return self.enclosed_if(true, expression);
            }
            _ => return self.expression(expression),
        };
        stack::guarded(|| self.qualified(base));
        self.joint(Break::Lead);
        self.token(symbol);
        self.name(name);
    }

    /// `[first]` or `[first:last]`
    pub(super) fn range(&mut self, first: &'a Expr, last: Option<&'a Expr>) {
        self.token(TokenKind::OpenBracket);
        self.simple_expression(first);
        if let Some(last) = last {
            self.token(TokenKind::Colon);
            self.simple_expression(last);
        }
        self.token(TokenKind::CloseBracket);
    }

    pub(super) fn call(&mut self, name: &'a str, arguments: &'a [Expr]) {
        self.group(Indent::Hanging, |p| {
            p.text(TokenKind::Name, name);
            p.parenthesized(|p| match arguments {
                [] => {}
                // These have good places of their own to break.
                [only]
                    if matches!(only.kind, ExprKind::Query(_) | ExprKind::BuiltInCall { .. }) =>
                {
                    p.expression(only)
                }
                _ => {
                    p.joint(Break::Lead);
                    p.commas(arguments, Break::Together, Self::expression);
                }
            });
        });
    }

    fn aggregate(&mut self, elements: &'a [Element]) {
        let between = if elements.iter().all(|element| is_number(&element.value)) {
            Break::Fill
        } else {
            Break::Together
        };
        self.group(Indent::Hanging, |p| {
            p.token(TokenKind::OpenBracket);
            if !elements.is_empty() {
                p.joint(Break::Lead);
            }
            p.commas(elements, between, |p, element| {
                p.expression(&element.value);
                if let Some(repetition) = &element.repetition {
                    p.spaced(TokenKind::Colon);
                    p.simple_expression(repetition);
                }
            });
            p.token(TokenKind::CloseBracket);
        });
    }

    fn interval(&mut self, interval: &'a Interval) {
        self.token(TokenKind::OpenBrace);
        self.group(Indent::Aligned, |p| {
            p.simple_expression(&interval.low);
            for (operator, operand) in [
                (interval.low_operator, &interval.item),
                (interval.high_operator, &interval.high),
            ] {
                p.gap(Break::Together);
                p.words(&[match operator {
                    IntervalOperator::Less => TokenKind::Less,
                    IntervalOperator::LessOrEqual => TokenKind::LessOrEqual,
                }]);
                p.simple_expression(operand);
            }
        });
        self.token(TokenKind::CloseBrace);
    }

    fn query(&mut self, query: &'a Query) {
        self.group(Indent::Hanging, |p| {
            p.token(TokenKind::Query);
            p.parenthesized(|p| {
                p.name(&query.variable);
                p.space();
                p.token(TokenKind::DrawnFrom);
                p.gap(Break::Fill);
                p.simple_expression(&query.source);
                p.space();
                p.token(TokenKind::Bar);
                p.gap(Break::Together);
                p.expression(&query.condition);
            });
        });
    }

    fn literal(&mut self, literal: &'a Literal) {
        match literal {
            Literal::Integer(value) => self.text(TokenKind::IntegerLiteral, value.to_string()),
            Literal::Real(value) => self.text(TokenKind::RealLiteral, value.as_str()),
            Literal::String(value) => self.string(value),
            Literal::EncodedString(value) => self.encoded_string(value),
            Literal::Binary(bits) => self.text(TokenKind::BinaryLiteral, format!("%{bits}")),
            Literal::Logical(Logical::False) => self.token(TokenKind::False),
            Literal::Logical(Logical::Unknown) => self.token(TokenKind::Unknown),
            Literal::Logical(Logical::True) => self.token(TokenKind::True),
        }
    }

    pub(super) fn string(&mut self, value: &str) {
        // A carriage return would be read back as a line feed.
        if value.contains('\r') {
            return self.encoded_string(value);
        }
        self.text(
            TokenKind::StringLiteral,
            format!("'{}'", value.replace('\'', "''")),
        );
    }

    pub(super) fn encoded_string(&mut self, value: &str) {
        let digits: Vec<_> = value
            .chars()
            .map(|c| format!("{:08X}", u32::from(c)))
            .collect();
        self.text(
            TokenKind::EncodedStringLiteral,
            format!("\"{}\"", digits.concat()),
        );
    }
}

fn is_number(expression: &Expr) -> bool {
    let unsigned = match &expression.kind {
        ExprKind::Unary { operand, .. } => operand,
        _ => expression,
    };
    matches!(
        unsigned.kind,
        ExprKind::Literal(Literal::Integer(_) | Literal::Real(_))
    )
}
