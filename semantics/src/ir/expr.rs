//! Expressions.

use crate::{AttributeId, ConstantId, EntityId, FunctionId, Named, TypeId, VariableId};

/// An expression.
#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    /// `?`
    Indeterminate,
    /// `TRUE`, `FALSE` or `UNKNOWN`.
    Logical(Truth),
    /// An integer literal.
    Integer(i64),
    /// A finite real literal, `PI` or `CONST_E`.
    Real(f64),
    /// A string literal, or a folded concatenation of literals and constants.
    String(String),
    /// A binary literal, as the characters `0` and `1`.
    Binary(String),
    /// An enumeration item in upper case, with the enumeration that declares it.
    Item(TypeId, String),
    /// `SELF`. A bare attribute name is an [`Expr::Attribute`] of it.
    This,
    /// A parameter or variable.
    Variable(VariableId),
    /// A constant of a schema.
    Constant(ConstantId),
    /// Every instance of an entity and of its subtypes, as a SET.
    Population(EntityId),
    /// `x.attribute`, or `x\entity.attribute` where the attribute alone decides the result.
    Attribute(Box<Expr>, AttributeId),
    /// `x.name` where the declaration depends on the value. The name is in lower case.
    AttributeByName(Box<Expr>, String),
    /// `x\entity`
    Group(Box<Expr>, EntityId),
    /// `x[i]`
    Index(Box<[Expr; 2]>),
    /// `x[first:last]`
    Slice(Box<[Expr; 3]>),
    /// `-x`
    Negate(Box<Expr>),
    /// `NOT x`
    Not(Box<Expr>),
    /// Arithmetic, concatenation, aggregate operators and `||`.
    Operator(Operator, Box<[Expr; 2]>),
    /// AND, OR and XOR.
    Connective(Connective, Box<[Expr; 2]>),
    /// A relational operator, IN or LIKE.
    Relation(Relation, Box<[Expr; 2]>),
    /// `{low < item <= high}`. Each relation is `Less` or `LessOrEqual`.
    Interval([Relation; 2], Box<[Expr; 3]>),
    /// `[a, b : n]`, which has no kind until an operator or [`Expr::AsAggregate`] gives it one.
    Aggregate(Vec<Element>),
    /// `[x]`, or `?` if x is: an aggregate that `+` or `-` must take as one element.
    Singleton(Box<Expr>),
    /// `QUERY(variable <* source | condition)`
    Query(Box<Query>),
    /// A built-in function, with the right number of arguments.
    Builtin(Builtin, Vec<Expr>),
    /// A function, with the right number of arguments.
    Call(FunctionId, Vec<Expr>),
    /// An entity constructor, with one argument for each of the entity's own explicit attributes,
    /// redeclarations not counted.
    Construct(EntityId, Vec<Expr>),
    /// `'SCHEMA.NAME' IN TYPEOF(x)`: TRUE or FALSE.
    IsA(Box<Expr>, Named),
    /// `SIZEOF(['S.A', 'S.B'] * TYPEOF(x))`, each name once. It is 0 for `?`.
    CountTypes(Box<Expr>, Vec<Named>),
    /// `USEDIN(x, role)` with a constant role; `None` is the empty role.
    UsedIn(Box<Expr>, Option<Role>),
    /// The conversion of a value to the aggregate type that its destination declares.
    AsAggregate(Box<Expr>, AggregateKind, Option<Box<[Expr; 2]>>),
    /// A value takes the defined type that its destination declares, unless it is of that type.
    AsDefined(Box<Expr>, TypeId),
    /// `x\entity` as TYPEOF and `||` see it: that entity's part alone, without x's subtypes.
    Part(Box<Expr>, EntityId),
    /// `a\entity = b\entity`, on the attributes that the entity itself declares.
    PartsEqual(EntityId, Box<[Expr; 2]>),
    /// `TYPEOF(x)`, where x is declared as this SELECT and that leads to a type which renames one.
    TypeofDeclared(Box<Expr>, TypeId),
    /// An operation that EXPRESS implies and has no word for.
    Intrinsic(Intrinsic, Vec<Expr>),
    /// `SIZEOF(QUERY(..))`. Counting may stop at the number given, since more would not matter.
    Count(Box<Query>, Option<usize>),
    /// A subset of an entity's population that has every instance which refers to `x` in this role.
    Referrers(Box<Expr>, Role),
    /// Its operand, which a test on a function's probed parameter uses: an instance to look for
    /// there, or instances that may hold the parameter in this attribute.
    Probe(Box<Expr>, Option<AttributeId>),
    /// A subset of an entity's population that has every instance for which a function is TRUE. The
    /// operand calls it with `?` for its probed parameter.
    Candidates(Box<Expr>, EntityId),
    /// An operation of the runtime that saves a loop, or most of its passes.
    Shortcut(Box<super::Shortcut>, Vec<Expr>),
    /// Its operand as a LOGICAL, or this value if it fails. The failure is dropped.
    Tentative(Box<Expr>, Truth),
    /// A variable that is assigned to straight afterwards, so its value can be changed in place.
    Take(VariableId),
    /// Evaluates its operand with these [`Expr::Once`] variables not worked out yet.
    Fresh(Vec<VariableId>, Box<Expr>),
    /// An operand that is worked out when first needed, and then kept in the variable.
    Once(VariableId, Box<Expr>),
}

impl Expr {
    /// Whether the node itself makes an entity instance.
    pub(crate) fn is_maker(&self) -> bool {
        matches!(
            self,
            Self::Construct(..) | Self::Operator(Operator::Join, _)
        )
    }
}

/// What an [`Expr::Intrinsic`] does with its first operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Intrinsic {
    /// Makes a real of an integer.
    ToReal,
    /// Rounds it to as many digits as the second operand says.
    Rounded,
    /// Gives it the other two as its declared bounds.
    WithBounds,
    /// Gives it the second operand's kind of aggregate, and the indices of an ARRAY of its size.
    Shaped,
    /// Lets a procedure change those of its instances that the caller may change.
    Lent,
    /// Makes its constructed instances count for USEDIN, ROLESOF and inverse attributes.
    Known,
    /// Puts it in a new place that nested functions can reach, and gives the place.
    Shared,
    /// Gives the value in this place.
    Load,
    /// Puts the second operand in this place, and gives the place.
    Store,
}

impl Intrinsic {
    /// The node for these operands.
    pub fn of<const N: usize>(self, operands: [Expr; N]) -> Expr {
        Expr::Intrinsic(self, operands.into())
    }
}

/// A LOGICAL literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "named after the EXPRESS keywords")]
pub enum Truth {
    False,
    Unknown,
    True,
}

/// The four kinds of aggregate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "named after the EXPRESS keywords")]
pub enum AggregateKind {
    Array,
    List,
    Bag,
    Set,
}

/// An operator whose result is not LOGICAL.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    /// `+`
    Add,
    /// `-`
    Subtract,
    /// `*`
    Multiply,
    /// `/`
    Divide,
    /// `DIV`
    Div,
    /// `MOD`
    Mod,
    /// `**`
    Power,
    /// `||`
    Join,
}

/// A logical operator with two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "named after the EXPRESS keywords")]
pub enum Connective {
    And,
    Or,
    Xor,
}

/// An operator that relates two values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// `=`
    Equal,
    /// `<>`
    NotEqual,
    /// `<`
    Less,
    /// `<=`
    LessOrEqual,
    /// `>`
    Greater,
    /// `>=`
    GreaterOrEqual,
    /// `:=:`
    Same,
    /// `:<>:`
    NotSame,
    /// `IN`
    In,
    /// `LIKE`
    Like,
}

/// One element of an aggregate initialiser.
#[derive(Clone, Debug, PartialEq)]
pub struct Element {
    /// The value.
    pub value: Expr,
    /// How often it is repeated.
    pub repetition: Option<Expr>,
}

/// The parts of a QUERY.
#[derive(Clone, Debug, PartialEq)]
pub struct Query {
    /// Bound to each element in turn.
    pub variable: VariableId,
    /// The aggregate.
    pub source: Expr,
    /// Elements that give TRUE are kept.
    pub condition: Expr,
}

/// The second argument of USEDIN, resolved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Role {
    /// Users must be of this entity.
    pub entity: EntityId,
    /// The explicit attribute through which they refer, as first declared.
    pub attribute: AttributeId,
}

/// A built-in function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "named after the EXPRESS keywords")]
pub enum Builtin {
    Abs,
    Acos,
    Asin,
    Atan,
    Blength,
    Cos,
    Exists,
    Exp,
    Format,
    Hibound,
    Hiindex,
    Length,
    Lobound,
    Loindex,
    Log,
    Log2,
    Log10,
    Nvl,
    Odd,
    Rolesof,
    Sin,
    Sizeof,
    Sqrt,
    Tan,
    Typeof,
    Usedin,
    Value,
    ValueIn,
    ValueUnique,
}
