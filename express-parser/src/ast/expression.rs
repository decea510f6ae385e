use super::{BinaryOperator, BuiltInFunction, Ident, IntervalOperator, Text, UnaryOperator};
use crate::Span;
use crate::stack::recursive_node;

/// An expression.
///
/// Operators and qualifiers nest to the left, so a parsed tree can be as deep as the limits on
/// chains and on nesting added together.
pub struct Expr {
    /// Its form.
    pub kind: ExprKind,
    /// Where it is written.
    pub span: Span,
}

impl Expr {
    /// The expression inside any parentheses.
    pub fn unparenthesized(&self) -> &Self {
        let mut expression = self;
        while let ExprKind::Parenthesized(inner) = &expression.kind {
            expression = inner;
        }
        expression
    }
}

/// The forms of an [`Expr`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ExprKind {
    /// A number, string, binary or logical value.
    Literal(Literal),
    /// `?`
    Indeterminate,
    /// `SELF`
    SelfValue,
    /// `PI`
    Pi,
    /// `CONST_E`
    ConstE,
    /// A variable, attribute, constant, enumeration item, type, population or function.
    Name(Ident),
    /// A call of a declared function, or an entity constructor.
    Call {
        /// The function or entity.
        callee: Ident,
        /// The actual parameters.
        arguments: Vec<Expr>,
    },
    /// A call of a built-in function.
    BuiltInCall {
        /// Which one.
        function: BuiltInFunction,
        /// The actual parameters.
        arguments: Vec<Expr>,
    },
    /// `base.name`: an attribute, or an item of the enumeration type `base`.
    Attribute {
        /// What is qualified.
        base: Box<Expr>,
        /// The attribute or item.
        name: Ident,
    },
    /// `base\entity`
    Group {
        /// What is qualified.
        base: Box<Expr>,
        /// The partial entity value selected.
        entity: Ident,
    },
    /// `base[index]` or `base[index:end]`
    Index {
        /// What is qualified.
        base: Box<Expr>,
        /// The position, or the first of a range.
        index: Box<Expr>,
        /// The last position of a range.
        end: Option<Box<Expr>>,
    },
    /// `NOT operand`, `-operand` or `+operand`
    Unary {
        /// The operator.
        operator: UnaryOperator,
        /// Its operand.
        operand: Box<Expr>,
    },
    /// `left operator right`
    Binary {
        /// The operator.
        operator: BinaryOperator,
        /// Its first operand.
        left: Box<Expr>,
        /// Its second operand.
        right: Box<Expr>,
    },
    /// Parentheses that the author wrote. Printing adds any that are needed.
    Parenthesized(Box<Expr>),
    /// `[a, b : 3]`
    Aggregate(Vec<Element>),
    /// `{low < item <= high}`
    Interval(Box<Interval>),
    /// `QUERY (variable <* source | condition)`
    Query(Box<Query>),
}

recursive_node!(
    Expr,
    ExprKind,
    leaf: ExprKind::Indeterminate,
    has_children: ExprKind::Call { .. }
        | ExprKind::BuiltInCall { .. }
        | ExprKind::Attribute { .. }
        | ExprKind::Group { .. }
        | ExprKind::Index { .. }
        | ExprKind::Unary { .. }
        | ExprKind::Binary { .. }
        | ExprKind::Parenthesized(_)
        | ExprKind::Aggregate(_)
        | ExprKind::Interval(_)
        | ExprKind::Query(_)
);

/// A value written out. A number's sign is a separate [`ExprKind::Unary`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Literal {
    /// `42`
    Integer(i64),
    /// `4.2E1`
    Real(RealLiteral),
    /// `'it''s'`, as its value `it's`.
    String(Text),
    /// `"00000041"`, as its value `A`.
    EncodedString(Text),
    /// `%0101`, as its digits `0101`.
    Binary(Text),
    /// `TRUE`, `FALSE` or `UNKNOWN`.
    Logical(Logical),
}

/// A finite real number that keeps its spelling.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RealLiteral(pub(crate) Text);

impl RealLiteral {
    /// The literal for `value`, unless that is infinite or not a number.
    pub fn new(value: f64) -> Option<Self> {
        let text = format!("{value:?}");
        let text = if text.contains('.') {
            text.replace('e', "E")
        } else {
            text.replace('e', ".0E")
        };
        value.is_finite().then(|| Self(text.into()))
    }

    /// The nearest `f64`.
    pub fn value(&self) -> f64 {
        self.0.parse().unwrap_or(f64::NAN)
    }

    /// The spelling.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

/// The three truth values, in the order that EXPRESS gives them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Logical {
    /// `FALSE`
    False,
    /// `UNKNOWN`
    Unknown,
    /// `TRUE`
    True,
}

/// `value` or `value : repetition` in an aggregate initializer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Element {
    /// The element.
    pub value: Expr,
    /// How many times it occurs, if not once.
    pub repetition: Option<Expr>,
}

/// `{low < item <= high}`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Interval {
    /// The lower bound.
    pub low: Expr,
    /// How `low` compares with `item`.
    pub low_operator: IntervalOperator,
    /// The value tested.
    pub item: Expr,
    /// How `item` compares with `high`.
    pub high_operator: IntervalOperator,
    /// The upper bound.
    pub high: Expr,
}

/// `QUERY (variable <* source | condition)`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Query {
    /// The name of each element in turn, which this declares.
    pub variable: Ident,
    /// The aggregate searched.
    pub source: Expr,
    /// What an element must satisfy.
    pub condition: Expr,
}
