//! Random syntax trees.

use express_parser::Span;
use express_parser::ast::*;
use proptest::collection::vec;
use proptest::option::of;
use proptest::prelude::*;
use proptest::sample::select;

const NOWHERE: Span = Span::new(0, 0);

fn name() -> impl Strategy<Value = Ident> + Clone {
    select(
        &[
            "a",
            "B2",
            "with",
            "end_",
            "total",
            "a_name_that_is_long_enough_to_make_lines_wrap",
        ][..],
    )
    .prop_map(Ident::from)
}

fn leaf() -> impl Strategy<Value = ExprKind> {
    let literal = prop_oneof![
        (0..=i64::MAX).prop_map(Literal::Integer),
        prop::num::f64::POSITIVE.prop_map(|value| Literal::Real(RealLiteral::new(value).unwrap())),
        "[a'\"(*) \n’é-]{0,6}".prop_map(|text| Literal::String(text.into())),
        any::<char>().prop_map(|c| Literal::EncodedString(c.to_string().into())),
        Just(Literal::Binary("01".into())),
        select(&[Logical::False, Logical::Unknown, Logical::True][..]).prop_map(Literal::Logical),
    ];
    let constant = select(vec![
        ExprKind::Indeterminate,
        ExprKind::SelfValue,
        ExprKind::Pi,
        ExprKind::ConstE,
    ]);
    prop_oneof![
        literal.prop_map(ExprKind::Literal),
        name().prop_map(ExprKind::Name),
        constant
    ]
}

/// Expressions whose operands have been through `wrap`.
pub fn expression(wrap: fn(Expr) -> Expr) -> BoxedStrategy<Expr> {
    let compound = move |inner: BoxedStrategy<Expr>| {
        let operand = inner.clone().prop_map(wrap).boxed();
        let boxed = operand.clone().prop_map(Box::new).boxed();
        let comparison = || select(IntervalOperator::ALL);
        let element = (inner.clone(), of(operand.clone()))
            .prop_map(|(value, repetition)| Element { value, repetition });
        prop_oneof![
            4 => (select(BinaryOperator::ALL), boxed.clone(), boxed.clone())
                .prop_map(|(operator, left, right)| ExprKind::Binary { operator, left, right }),
            1 => (select(UnaryOperator::ALL), boxed.clone())
                .prop_map(|(operator, operand)| ExprKind::Unary { operator, operand }),
            1 => (name(), vec(inner.clone(), 0..3))
                .prop_map(|(callee, arguments)| ExprKind::Call { callee, arguments }),
            1 => (select(BuiltInFunction::ALL), vec(inner.clone(), 1..3))
                .prop_map(|(function, arguments)| ExprKind::BuiltInCall { function, arguments }),
            1 => (boxed.clone(), name()).prop_map(|(base, name)| ExprKind::Attribute { base, name }),
            1 => (boxed.clone(), name()).prop_map(|(base, entity)| ExprKind::Group { base, entity }),
            1 => (boxed.clone(), boxed.clone(), of(boxed))
                .prop_map(|(base, index, end)| ExprKind::Index { base, index, end }),
            1 => vec(element, 0..3).prop_map(ExprKind::Aggregate),
            1 => (name(), operand.clone(), inner).prop_map(|(variable, source, condition)| {
                ExprKind::Query(Box::new(Query { variable, source, condition }))
            }),
            1 => (operand.clone(), comparison(), operand.clone(), comparison(), operand)
                .prop_map(|(low, low_operator, item, high_operator, high)| {
                    let interval = Interval { low, low_operator, item, high_operator, high };
                    ExprKind::Interval(Box::new(interval))
                }),
        ]
        .prop_map(Expr::from)
    };
    leaf()
        .prop_map(Expr::from)
        .prop_recursive(3, 12, 2, compound)
        .boxed()
}

pub fn parenthesized(expression: Expr) -> Expr {
    ExprKind::Parenthesized(Box::new(expression)).into()
}

/// An expression that needs no more parentheses, wherever it is put.
fn value() -> BoxedStrategy<Expr> {
    expression(parenthesized).prop_map(parenthesized).boxed()
}

fn ty() -> BoxedStrategy<Type> {
    let width = of((value(), any::<bool>()).prop_map(|(value, fixed)| Width {
        value: Box::new(value),
        fixed,
    }));
    let simple = prop_oneof![
        name().prop_map(TypeKind::Named),
        width.prop_map(TypeKind::String),
        of(name()).prop_map(TypeKind::Generic),
        select(vec![
            TypeKind::Boolean,
            TypeKind::Integer,
            TypeKind::Real(None),
            TypeKind::Binary(None)
        ]),
    ];
    let bounds = of((value(), value()).prop_map(|(low, high)| Bounds { low, high }));
    let nested = simple
        .prop_map(Type::from)
        .prop_recursive(2, 3, 1, move |element| {
            let kind = select(
                &[
                    AggregationKind::Array,
                    AggregationKind::Bag,
                    AggregationKind::List,
                    AggregationKind::Set,
                ][..],
            );
            (kind, bounds.clone(), any::<[bool; 2]>(), element).prop_map(
                |(kind, bounds, flags, element)| {
                    let [optional, unique] =
                        flags.map(|flag| flag && kind == AggregationKind::Array);
                    TypeKind::Aggregation(Box::new(Aggregation {
                        kind,
                        bounds,
                        optional,
                        unique,
                        element,
                    }))
                    .into()
                },
            )
        });
    nested.boxed()
}

fn statement() -> BoxedStrategy<Statement> {
    let value = value();
    let target = name().prop_map(|name| Expr::from(ExprKind::Name(name)));
    let simple = prop_oneof![
        (target.clone(), value.clone())
            .prop_map(|(target, value)| StatementKind::Assignment { target, value }),
        (name(), vec(value.clone(), 0..2)).prop_map(|(procedure, arguments)| StatementKind::Call {
            procedure,
            arguments
        }),
        of(value.clone()).prop_map(StatementKind::Return),
        select(vec![
            StatementKind::Null,
            StatementKind::Skip,
            StatementKind::Escape
        ]),
    ];
    let compound = move |inner: BoxedStrategy<Statement>| {
        let block = || vec(inner.clone(), 1..3);
        let action = (vec(value.clone(), 1..3), inner.clone())
            .prop_map(|(labels, statement)| CaseAction { labels, statement });
        let increment = (name(), value.clone(), value.clone(), of(value.clone())).prop_map(
            |(variable, from, to, step)| IncrementControl {
                variable,
                from,
                to,
                step,
            },
        );
        let repeat = (of(increment), of(value.clone()), of(value.clone()), block()).prop_map(
            |(increment, while_condition, until_condition, body)| Repeat {
                increment,
                while_condition,
                until_condition,
                body,
            },
        );
        prop_oneof![
            block().prop_map(StatementKind::Compound),
            repeat.prop_map(|repeat| StatementKind::Repeat(Box::new(repeat))),
            (name(), target.clone(), block())
                .prop_map(|(name, target, body)| StatementKind::Alias { name, target, body }),
            (value.clone(), block(), vec(inner.clone(), 0..2)).prop_map(
                |(condition, then_branch, else_branch)| StatementKind::If {
                    condition,
                    then_branch,
                    else_branch
                }
            ),
            (
                value.clone(),
                vec(action, 0..3),
                of(inner.clone().prop_map(Box::new))
            )
                .prop_map(|(selector, actions, otherwise)| StatementKind::Case {
                    selector,
                    actions,
                    otherwise
                }),
        ]
        .prop_map(Statement::from)
    };
    simple
        .prop_map(Statement::from)
        .prop_recursive(2, 6, 2, compound)
        .boxed()
}

fn where_rules() -> impl Strategy<Value = Vec<DomainRule>> {
    vec(
        (of(name()), value()).prop_map(|(label, condition)| DomainRule {
            label,
            condition,
            span: NOWHERE,
        }),
        0..2,
    )
}

fn entity() -> impl Strategy<Value = Declaration> {
    let subtypes = name()
        .prop_map(|name| SupertypeExpr::from(SupertypeExprKind::Entity(name)))
        .prop_recursive(3, 8, 2, |inner| {
            let forms = [
                SupertypeExprKind::OneOf,
                SupertypeExprKind::And,
                SupertypeExprKind::AndOr,
            ];
            (0..3_usize, vec(inner, 2..4))
                .prop_map(move |(form, operands)| forms[form](operands).into())
        });
    let attribute =
        (of(name()), name(), of(name())).prop_map(|(supertype, name, renamed)| AttributeName {
            renamed: supertype.as_ref().and(renamed),
            supertype,
            name,
            span: NOWHERE,
        });
    let explicit =
        (vec(attribute.clone(), 1..3), any::<bool>(), ty()).prop_map(|(names, optional, ty)| {
            ExplicitAttributes {
                names,
                optional,
                ty,
                span: NOWHERE,
            }
        });
    let derived = (attribute, ty(), value()).prop_map(|(name, ty, value)| DerivedAttribute {
        name,
        ty,
        value,
        span: NOWHERE,
    });
    let abstractness = select(&[Abstractness::Concrete, Abstractness::AbstractSupertype][..]);
    (
        name(),
        abstractness,
        of(subtypes),
        vec(name(), 0..3),
        vec(explicit, 0..3),
        vec(derived, 0..2),
        where_rules(),
    )
        .prop_map(
            |(name, abstractness, supertype_of, subtype_of, explicit, derived, where_rules)| {
                Declaration::Entity(Entity {
                    name,
                    abstractness,
                    supertype_of,
                    subtype_of,
                    explicit,
                    derived,
                    inverse: Vec::new(),
                    unique_rules: Vec::new(),
                    where_rules,
                    span: NOWHERE,
                })
            },
        )
}

fn type_declaration() -> impl Strategy<Value = Declaration> {
    let underlying = (0..3, ty(), any::<bool>(), of(name()), vec(name(), 0..4)).prop_map(
        |(form, ty, extensible, based_on, names)| match form {
            0 => UnderlyingType::Concrete(ty),
            1 => UnderlyingType::Enumeration(EnumerationType {
                extensible,
                based_on,
                items: names,
                span: NOWHERE,
            }),
            _ => UnderlyingType::Select(SelectType {
                extensible,
                generic_entity: extensible,
                based_on,
                members: names,
                span: NOWHERE,
            }),
        },
    );
    (name(), underlying, where_rules()).prop_map(|(name, underlying, where_rules)| {
        Declaration::Type(TypeDeclaration {
            name,
            underlying,
            where_rules,
            span: NOWHERE,
        })
    })
}

fn function() -> impl Strategy<Value = Declaration> {
    let parameters = (vec(name(), 1..3), ty()).prop_map(|(names, ty)| Parameters {
        var: false,
        names,
        ty,
        span: NOWHERE,
    });
    (name(), vec(parameters, 0..3), ty(), vec(statement(), 1..3)).prop_map(
        |(name, parameters, result, statements)| {
            let mut body = Algorithm::default();
            body.statements = statements;
            Declaration::Function(Function {
                name,
                parameters,
                result,
                body,
                span: NOWHERE,
            })
        },
    )
}

pub fn schema() -> impl Strategy<Value = Schema> {
    (
        name(),
        vec(prop_oneof![entity(), type_declaration(), function()], 1..3),
    )
        .prop_map(|(name, declarations)| Schema {
            name,
            version: None,
            interfaces: Vec::new(),
            has_broken_interface: false,
            constants: Vec::new(),
            declarations,
            span: NOWHERE,
        })
}
