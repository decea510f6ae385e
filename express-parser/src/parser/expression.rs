//! Expressions. The grammar's four levels of binary operator are parsed by precedence climbing,
//! and every choice is made on the next token or two.

use nom::Parser;
use nom::combinator::opt;
use nom::sequence::{delimited, preceded};

use super::expected::Expected;
use super::input::{Input, Mismatch, ParseResult};
use super::terminal::{identifier, list, name_ref, parenthesized, simple_id};
use crate::ast::{
    BinaryOperator, BuiltInFunction, Element, Expr, ExprKind, Interval, IntervalOperator, Literal,
    Logical, Query, RealLiteral, UnaryOperator,
};
use crate::codes;
use crate::lexer::{TokenKind, encoded_string_value, string_value};
use crate::precedence::{Precedence, binary_operator};

pub(super) fn expression(input: Input<'_>) -> ParseResult<'_, Expr> {
    input.nested(|input| operation(input, Precedence::Relation))
}

pub(super) fn simple_expression(input: Input<'_>) -> ParseResult<'_, Expr> {
    input.nested(|input| operation(input, Precedence::Sum))
}

/// An operand and the operators after it that bind at least as tightly as `loosest`.
fn operation(start: Input<'_>, loosest: Precedence) -> ParseResult<'_, Expr> {
    let chain = &start.state.chain;
    let outer_chain = chain.replace(0);
    let (mut input, mut left) = simple_factor(start)?;
    let mut previous = None;
    while let Some(operator) = binary_operator(input.kind()) {
        let precedence = Precedence::of(operator);
        if (precedence as u8) < loosest as u8 {
            break;
        }
        if !precedence.chains() && previous == Some(precedence) {
            return Err(unchainable(input, operator));
        }
        if matches!(input.kind(), TokenKind::Assign) {
            report_assignment(input);
        }
        let (rest, right) = operation(input.advance(), precedence.tighter())?;
        lengthen_chain(input)?;
        let kind = ExprKind::Binary {
            operator,
            left: Box::new(left),
            right: Box::new(right),
        };
        left = Expr {
            kind,
            span: start.span_to(rest),
        };
        (input, previous) = (rest, Some(precedence));
    }
    if outer_chain > chain.get() {
        chain.set(outer_chain);
    }
    Ok((input, left))
}

fn lengthen_chain(input: Input<'_>) -> Result<(), nom::Err<Mismatch>> {
    let chain = &input.state.chain;
    chain.set(chain.get() + 1);
    input.check_chain(chain.get())
}

#[cold]
fn report_assignment(input: Input<'_>) {
    let compares_value =
        !input.kind_after(1).is_name() && input.kind_after(1) != TokenKind::SelfValue;
    let error = input
        .error(
            codes::ASSIGNMENT_IN_EXPRESSION,
            "`:=` is an assignment, and cannot be used in a rule or other expression",
        )
        .with_help("`=` compares values, and `:=:` tests for the same instance");
    input.report(error.with_suggestion(
        "use a comparison",
        input.token().span,
        if compares_value { "=" } else { ":=:" },
    ));
}

#[cold]
fn unchainable(input: Input<'_>, operator: BinaryOperator) -> nom::Err<Mismatch> {
    let (what, help) = match operator {
        BinaryOperator::Power => (
            "another `**`",
            "add parentheses to show which `**` is evaluated first",
        ),
        _ => (
            "another comparison",
            "put each comparison in parentheses, because `AND` and `OR` are evaluated before \
             comparisons",
        ),
    };
    input.report(
        input
            .error(codes::SYNTAX, format!("`{operator}` cannot follow {what}"))
            .with_help(help),
    );
    // Marks the mismatch as reported, and leaves the member around it to recover.
    super::recovery::resume(input);
    nom::Err::Error(Mismatch)
}

fn simple_factor(start: Input<'_>) -> ParseResult<'_, Expr> {
    let operator = match start.kind() {
        TokenKind::Plus => UnaryOperator::Plus,
        TokenKind::Minus => UnaryOperator::Minus,
        TokenKind::Not => UnaryOperator::Not,
        _ => return primary(start),
    };
    let (rest, mut operand) = start.advance().nested(simple_factor)?;
    if !Precedence::fits_after_unary(&operand) {
        start.advance().warn_nonstandard(
            &format!("the operand of `{operator}` needs parentheses"),
            "put it in parentheses",
        );
        let span = operand.span;
        operand = Expr::new(ExprKind::Parenthesized(Box::new(operand)), span);
    }
    let kind = ExprKind::Unary {
        operator,
        operand: Box::new(operand),
    };
    Ok((
        rest,
        Expr {
            kind,
            span: start.span_to(rest),
        },
    ))
}

/// The grammar's `primary`, and the bracketed forms of `simple_factor`.
fn primary(start: Input<'_>) -> ParseResult<'_, Expr> {
    let next = start.advance();
    let (rest, kind) = match start.kind() {
        kind if kind.is_name() => qualifiable_factor(start)?,
        TokenKind::SelfValue => (next, ExprKind::SelfValue),
        TokenKind::Question => (next, ExprKind::Indeterminate),
        TokenKind::Pi => (next, ExprKind::Pi),
        TokenKind::ConstE => (next, ExprKind::ConstE),
        TokenKind::OpenParen => {
            let (rest, inner) = expression(next)?;
            (
                rest.require(TokenKind::CloseParen)?,
                ExprKind::Parenthesized(Box::new(inner)),
            )
        }
        TokenKind::OpenBracket => aggregate_initializer(start)?,
        TokenKind::OpenBrace => interval(start)?,
        TokenKind::Query => query_expression(start)?,
        _ => match literal(start) {
            Some(literal) => (next, ExprKind::Literal(literal)),
            None => return start.expected(Expected::Expression),
        },
    };
    let factor = Expr {
        kind,
        span: start.span_to(rest),
    };
    if !matches!(
        rest.kind(),
        TokenKind::Dot | TokenKind::Backslash | TokenKind::OpenBracket
    ) {
        return Ok((rest, factor));
    }
    match factor.kind {
        ExprKind::Parenthesized(_) | ExprKind::Query(_) => {
            rest.warn_nonstandard(
                "only a name or a call can be followed by `.`, `\\` or `[`",
                "assign the value to a variable first, or return it from a function",
            );
        }
        ExprKind::Literal(_) | ExprKind::Aggregate(_) | ExprKind::Interval(_) => {
            return Ok((rest, factor));
        }
        _ => {}
    }
    qualifiers(rest, factor)
}

fn qualifiable_factor(start: Input<'_>) -> ParseResult<'_, ExprKind> {
    if !matches!(start.advance().kind(), TokenKind::OpenParen) {
        return Ok((start.advance(), ExprKind::Name(identifier(start))));
    }
    let (rest, arguments) = actual_parameter_list(start.advance())?;
    let kind = match start.kind() {
        TokenKind::BuiltInFunction => {
            let function = BuiltInFunction::ALL[usize::from(start.token().built_in)];
            ExprKind::BuiltInCall {
                function,
                arguments,
            }
        }
        _ => ExprKind::Call {
            callee: identifier(start),
            arguments,
        },
    };
    Ok((rest, kind))
}

/// Empty parentheses are accepted, as an entity constructor needs.
pub(super) fn actual_parameter_list(input: Input<'_>) -> ParseResult<'_, Vec<Expr>> {
    let mut input = input.require(TokenKind::OpenParen)?;
    if let (rest, true) = input.accept(TokenKind::CloseParen) {
        return Ok((rest, Vec::new()));
    }
    // Most calls have one argument, and a growing vector would reserve four.
    let mut arguments = Vec::with_capacity(1);
    loop {
        let (rest, argument) = expression(input)?;
        arguments.push(argument);
        match rest.accept(TokenKind::Comma) {
            (rest, true) => input = rest,
            (rest, false) => return Ok((rest.require(TokenKind::CloseParen)?, arguments)),
        }
    }
}

/// `general_ref { qualifier }`
pub(super) fn qualified_general_ref(start: Input<'_>) -> ParseResult<'_, Expr> {
    start.state.chain.set(0);
    let (rest, kind) = match start.kind() {
        TokenKind::SelfValue => (start.advance(), ExprKind::SelfValue),
        _ => name_ref.map(ExprKind::Name).parse(start)?,
    };
    qualifiers(rest, Expr::new(kind, start.span_to(rest)))
}

/// `{ qualifier }`
fn qualifiers(mut input: Input<'_>, mut value: Expr) -> ParseResult<'_, Expr> {
    loop {
        let first = value.span;
        let (rest, kind) = match input.kind() {
            TokenKind::Dot => {
                let (rest, name) = name_ref(input.advance())?;
                (
                    rest,
                    ExprKind::Attribute {
                        base: Box::new(value),
                        name,
                    },
                )
            }
            TokenKind::Backslash => {
                let (rest, entity) = name_ref(input.advance())?;
                (
                    rest,
                    ExprKind::Group {
                        base: Box::new(value),
                        entity,
                    },
                )
            }
            TokenKind::OpenBracket => {
                let (rest, (index, end)) = index_qualifier(input)?;
                (
                    rest,
                    ExprKind::Index {
                        base: Box::new(value),
                        index: Box::new(index),
                        end: end.map(Box::new),
                    },
                )
            }
            _ => return Ok((input, value)),
        };
        lengthen_chain(input)?;
        value = Expr {
            kind,
            span: first.to(input.span_to(rest)),
        };
        input = rest;
    }
}

fn index_qualifier(input: Input<'_>) -> ParseResult<'_, (Expr, Option<Expr>)> {
    let indices = (
        simple_expression,
        opt(preceded(TokenKind::Colon, simple_expression)),
    );
    delimited(TokenKind::OpenBracket, indices, TokenKind::CloseBracket).parse(input)
}

fn aggregate_initializer(input: Input<'_>) -> ParseResult<'_, ExprKind> {
    delimited(
        TokenKind::OpenBracket,
        opt(list(element)),
        TokenKind::CloseBracket,
    )
    .map(|elements| ExprKind::Aggregate(elements.unwrap_or_default()))
    .parse(input)
}

fn element(input: Input<'_>) -> ParseResult<'_, Element> {
    (
        expression,
        opt(preceded(TokenKind::Colon, simple_expression)),
    )
        .map(|(value, repetition)| Element { value, repetition })
        .parse(input)
}

fn interval(input: Input<'_>) -> ParseResult<'_, ExprKind> {
    let parts = (
        simple_expression,
        interval_op,
        simple_expression,
        interval_op,
        simple_expression,
    );
    let (rest, (low, low_operator, item, high_operator, high)) =
        delimited(TokenKind::OpenBrace, parts, TokenKind::CloseBrace).parse(input)?;
    Ok((
        rest,
        ExprKind::Interval(Box::new(Interval {
            low,
            low_operator,
            item,
            high_operator,
            high,
        })),
    ))
}

fn interval_op(input: Input<'_>) -> ParseResult<'_, IntervalOperator> {
    let less = TokenKind::Less.map(|()| IntervalOperator::Less);
    less.or(TokenKind::LessOrEqual.map(|()| IntervalOperator::LessOrEqual))
        .parse(input)
}

fn query_expression(input: Input<'_>) -> ParseResult<'_, ExprKind> {
    let parts = (
        simple_id,
        TokenKind::DrawnFrom,
        simple_expression,
        TokenKind::Bar,
        expression,
    );
    let (rest, (variable, (), source, (), condition)) =
        preceded(TokenKind::Query, parenthesized(parts)).parse(input)?;
    Ok((
        rest,
        ExprKind::Query(Box::new(Query {
            variable,
            source,
            condition,
        })),
    ))
}

pub(super) fn literal(input: Input<'_>) -> Option<Literal> {
    Some(match input.kind() {
        TokenKind::IntegerLiteral => Literal::Integer(input.text().parse().ok()?),
        TokenKind::RealLiteral => Literal::Real(RealLiteral(input.text().into())),
        TokenKind::StringLiteral => Literal::String(string_value(input.text())),
        TokenKind::EncodedStringLiteral => {
            Literal::EncodedString(encoded_string_value(input.text())?.into())
        }
        TokenKind::BinaryLiteral => Literal::Binary(input.text()[1..].into()),
        TokenKind::True => Literal::Logical(Logical::True),
        TokenKind::False => Literal::Logical(Logical::False),
        TokenKind::Unknown => Literal::Logical(Logical::Unknown),
        _ => return None,
    })
}
