//! The domain of each expression. It follows what the runtime does with each kind of value.

use express_semantics::ir::{Builtin, Expr, Intrinsic, Operator, Query, Relation, Shortcut, Truth};
use express_semantics::{AttributeId, AttributeKind, EntityId, FunctionId, Named, Type};

use super::body::{Analysis, Flow};
use super::{Domain, Kinds, Subject, Unit};

fn maybe(kinds: Kinds) -> Domain {
    (kinds | Kinds::UNSET).into()
}

impl Analysis<'_> {
    pub(super) fn expr(&mut self, expr: &Expr) -> Domain {
        crate::guarded(|| match expr {
            Expr::Query(query) | Expr::Count(query, _) => self.query(query),
            _ => expr.for_each_operand(|operand| _ = self.expr(operand)),
        });
        let domain = self.node(expr);
        (self.found.exprs).insert(std::ptr::from_ref(expr).addr(), domain);
        domain
    }

    fn query(&mut self, query: &Query) {
        let source = self.expr(&query.source);
        self.bind(query.variable, source.element());
        self.expr(&query.condition);
    }

    fn of(&self, operand: &Expr) -> Domain {
        self.found.expr(operand)
    }

    /// Its operands have been done.
    fn node(&mut self, expr: &Expr) -> Domain {
        let whole = self.whole;
        match expr {
            Expr::Indeterminate => Kinds::UNSET.into(),
            Expr::Logical(Truth::Unknown) => Kinds::UNKNOWN.into(),
            Expr::Logical(_) | Expr::IsA(..) => Kinds::BOOLEAN.into(),
            Expr::Integer(_) | Expr::CountTypes(..) => Kinds::INTEGER.into(),
            Expr::Real(_) => Kinds::REAL.into(),
            Expr::String(_) => Kinds::STRING.into(),
            Expr::Binary(_) | Expr::Item(..) => (Kinds::OTHER | Kinds::TAGGED).into(),
            Expr::This => self.found.this,
            Expr::Variable(id) | Expr::Take(id) => self.read(*id),
            Expr::Constant(id) => whole.constants[id.index()],
            Expr::Population(_) | Expr::Referrers(..) | Expr::Candidates(..) => {
                Domain::from(Kinds::STORED).aggregate()
            }
            Expr::Attribute(owner, id) => self.attribute(self.of(owner), *id),
            Expr::AttributeByName(owner, name) => (whole.attributes_named(name).iter())
                .fold(maybe(Kinds::NONE), |all, &id| {
                    all | self.attribute(self.of(owner), id)
                }),
            Expr::Group(whole, _) => self.of(whole).only(Kinds::INSTANCE) | Kinds::UNSET,
            Expr::Index(pair) => self.of(&pair[0]).element() | characters(self.of(&pair[0])),
            Expr::Slice(three) => characters(self.of(&three[0])),
            Expr::Negate(operand) => arithmetic(self.of(operand), Kinds::INTEGER.into()),
            Expr::Not(operand) => logical(!has_other_than(self.of(operand), Kinds::BOOLEAN)),
            Expr::Connective(_, pair) => logical(self.are_surely(pair, Kinds::BOOLEAN)),
            Expr::Relation(Relation::In | Relation::Like, _) => logical(false),
            Expr::Relation(_, pair) => logical(self.are_surely(pair, Kinds::NUMBER)),
            Expr::Interval(..) | Expr::PartsEqual(..) | Expr::Tentative(..) => logical(false),
            Expr::Operator(operator, pair) => self.operator(*operator, pair),
            Expr::Aggregate(elements) => {
                let all =
                    (elements.iter()).fold(Domain::default(), |all, it| all | self.of(&it.value));
                let repeats = elements.iter().any(|it| it.repetition.is_some());
                all.aggregate().or_if(repeats, Kinds::UNSET)
            }
            Expr::Singleton(element) => self.of(element).aggregate() | Kinds::UNSET,
            // Of an ARRAY, it leaves `?` in the place of each other element.
            Expr::Query(query) => {
                let source = self.of(&query.source);
                (source.element() | Kinds::UNSET).aggregate() | unless_aggregate(source)
            }
            Expr::Count(query, _) => unless_aggregate(self.of(&query.source)) | Kinds::INTEGER,
            Expr::Builtin(builtin, arguments) => self.builtin(*builtin, arguments),
            Expr::Intrinsic(intrinsic, operands) => {
                self.intrinsic(*intrinsic, self.of(&operands[0]))
            }
            Expr::Shortcut(it, operands) => shortcut(it, self.of(&operands[0])),
            Expr::Call(id, arguments) => self.call(*id, arguments),
            Expr::Construct(entity, arguments) => self.construct(*entity, arguments),
            Expr::Part(_, entity) => {
                self.flows.push(Flow::Made(*entity));
                maybe(Kinds::MADE)
            }
            Expr::UsedIn(_, role) => self.users(role.map(|it| it.entity)).aggregate(),
            Expr::TypeofDeclared(..) => Domain::from(Kinds::STRING).aggregate(),
            Expr::AsDefined(operand, ty) => {
                self.flows.push(Flow::Typed(*ty, self.of(operand)));
                self.of(operand) | Kinds::TAGGED
            }
            Expr::AsAggregate(operand, ..)
            | Expr::Probe(operand, _)
            | Expr::Fresh(_, operand)
            | Expr::Once(_, operand) => self.of(operand),
        }
    }

    fn are_surely(&self, pair: &[Expr; 2], kinds: Kinds) -> bool {
        !pair.iter().any(|it| has_other_than(self.of(it), kinds))
    }

    fn attribute(&self, owner: Domain, id: AttributeId) -> Domain {
        let (whole, program) = (self.whole, self.whole.program);
        let original = program[id].original;
        if let AttributeKind::Inverse(inverse) = &program[original].kind {
            let (users, forms) = (
                self.users(Some(inverse.entity)),
                whole.declared.stored[original.index()],
            );
            let single = if forms.may_be(Kinds::STORED) {
                users
            } else {
                Domain::default()
            };
            let several = if forms.may_be(Kinds::AGGREGATE) {
                users.aggregate()
            } else {
                Domain::default()
            };
            return single | several | Kinds::UNSET;
        }
        let mut domain = whole.declared.stored[original.index()];
        if owner.may_be(Kinds::MADE) && whole.can_be_made[program[original].owner.index()] {
            // An assignment may copy what it holds, and the typed API keeps a copy of each string.
            domain = (domain | whole.assigned[original.index()])
                .widened(Kinds::STORED, Kinds::MADE)
                .widened(Kinds::STRING, Kinds::COMPUTED_STRING);
        }
        domain | whole.derived[original.index()]
    }

    fn users(&self, entity: Option<EntityId>) -> Domain {
        // No algorithm is running around an entity's own rule.
        let is_outermost = matches!(self.unit.subject, Subject::Rule(Named::Entity(_)));
        match entity {
            _ if is_outermost || !self.whole.has_made_users => Kinds::STORED.into(),
            Some(entity) => self.whole.instances_of(entity),
            None => Kinds::INSTANCE.into(),
        }
    }

    fn construct(&mut self, entity: EntityId, arguments: &[Expr]) -> Domain {
        let program = self.whole.program;
        let stored = program[entity].attributes.iter().filter(|&&id| {
            program[id].original == id && matches!(program[id].kind, AttributeKind::Explicit)
        });
        for (&id, argument) in stored.zip(arguments) {
            self.flows.push(Flow::Assigned(id, self.of(argument)));
        }
        self.flows.push(Flow::Made(entity));
        Kinds::MADE.into()
    }

    /// A function of GENERIC values, such as `bag_to_set`, gives each call what that call put in.
    fn call(&mut self, id: FunctionId, arguments: &[Expr]) -> Domain {
        for (position, argument) in arguments.iter().enumerate() {
            self.flows
                .push(Flow::Argument(id, position, self.of(argument)));
        }
        let program = self.whole.program;
        let layers = std::iter::successors(program[id].result.as_ref(), |ty| ty.element());
        let general = self.whole.results[id.index()];
        if self.is_for_one_call
            || !matches!(layers.last(), Some(Type::Generic | Type::GenericEntity))
        {
            return general;
        }
        let unit = Unit::function(program, id);
        let mut callee = Analysis::new(self.whole, &unit);
        callee.is_for_one_call = true;
        for (parameter, argument) in callee.found.variables.iter_mut().zip(arguments) {
            *parameter = self.of(argument);
        }
        callee.run().0.result
    }

    fn operator(&mut self, operator: Operator, [left, right]: &[Expr; 2]) -> Domain {
        let (left, right) = (self.of(left), self.of(right));
        let numbers = arithmetic(left, right);
        match operator {
            Operator::Divide => maybe(Kinds::REAL),
            Operator::Div | Operator::Mod => maybe(Kinds::INTEGER),
            Operator::Power => numbers.widened(Kinds::INTEGER, Kinds::REAL) | Kinds::UNSET,
            Operator::Join => {
                self.flows.push(Flow::Joined(left | right));
                maybe(Kinds::MADE)
            }
            Operator::Subtract => numbers | left.only(Kinds::AGGREGATE),
            Operator::Multiply
                if left.may_be(Kinds::AGGREGATE) && right.may_be(Kinds::AGGREGATE) =>
            {
                numbers | (left | right).only(Kinds::AGGREGATE)
            }
            Operator::Multiply => numbers,
            Operator::Add => {
                let both = |kinds| left.may_be(kinds) && right.may_be(kinds);
                let joined = numbers.or_if(both(Kinds::ANY_STRING), Kinds::COMPUTED_STRING);
                joined.or_if(both(Kinds::OTHER), Kinds::OTHER)
                    | union(left, right)
                    | union(right, left)
            }
        }
    }

    fn intrinsic(&mut self, intrinsic: Intrinsic, first: Domain) -> Domain {
        match intrinsic {
            Intrinsic::ToReal => {
                (first.without(Kinds::INTEGER)).or_if(first.may_be(Kinds::INTEGER), Kinds::REAL)
            }
            Intrinsic::Rounded => first.widened(Kinds::NUMBER, Kinds::REAL | Kinds::UNSET),
            Intrinsic::Known => {
                self.flows.push(Flow::MadeUsers);
                first
            }
            Intrinsic::WithBounds | Intrinsic::Shaped | Intrinsic::Lent => first,
            Intrinsic::Shared | Intrinsic::Load | Intrinsic::Store => Domain::ANY,
        }
    }

    fn builtin(&self, builtin: Builtin, arguments: &[Expr]) -> Domain {
        use Builtin::*;

        let first = self.of(&arguments[0]);
        match builtin {
            Abs => first.only(Kinds::NUMBER | Kinds::TAGGED) | Kinds::UNSET,
            Acos | Asin | Atan | Cos | Exp | Log | Log2 | Log10 | Sin | Sqrt | Tan => {
                maybe(Kinds::REAL)
            }
            Blength | Length | Hibound | Hiindex | Lobound | Loindex => maybe(Kinds::INTEGER),
            Sizeof => unless_aggregate(first) | Kinds::INTEGER,
            Exists => Kinds::BOOLEAN.into(),
            Format => maybe(Kinds::ANY_STRING),
            Nvl => first.without(Kinds::UNSET) | self.of(&arguments[1]),
            Odd => maybe(Kinds::BOOLEAN),
            Rolesof => Domain::from(Kinds::ANY_STRING).aggregate(),
            Typeof => Domain::from(Kinds::STRING).aggregate(),
            Usedin => self.users(None).aggregate(),
            Value => maybe(Kinds::NUMBER),
            ValueIn | ValueUnique => logical(false),
        }
    }
}

fn shortcut(shortcut: &Shortcut, first: Domain) -> Domain {
    use Shortcut::*;

    let maybe_all = |kinds| Domain::from(kinds).aggregate() | Kinds::UNSET;
    match shortcut {
        Reached(_) | Gathered(_) | HeldByGathered(..) | Samples | Alike | WithText(_) => {
            maybe_all(Kinds::STORED)
        }
        IndicesMatching(_) => maybe_all(Kinds::INTEGER),
        UsedInAny(_) | Matching(_) | SingledOut => first,
        Recalled(_) | Kept(..) => Domain::ANY,
    }
}

fn logical(is_two_valued: bool) -> Domain {
    Domain::from(Kinds::BOOLEAN).or_if(!is_two_valued, Kinds::UNKNOWN)
}

/// Whether some value in it is of none of these kinds. An empty domain has none, so that a domain
/// that grows never makes another shrink.
fn has_other_than(domain: Domain, kinds: Kinds) -> bool {
    domain.without(kinds | Kinds::TAGGED) != Domain::default()
}

/// `?`, unless it is surely an aggregate.
fn unless_aggregate(domain: Domain) -> Domain {
    Domain::default().or_if(has_other_than(domain, Kinds::AGGREGATE), Kinds::UNSET)
}

/// What `+`, `-` and `*` give for numbers, and `?` for anything else.
fn arithmetic(left: Domain, right: Domain) -> Domain {
    let both = |kinds| left.may_be(kinds) && right.may_be(kinds);
    Domain::default()
        .or_if(both(Kinds::INTEGER), Kinds::INTEGER)
        .or_if(
            both(Kinds::NUMBER) && (left | right).may_be(Kinds::REAL),
            Kinds::REAL,
        )
        .or_if(has_other_than(left | right, Kinds::NUMBER), Kinds::UNSET)
}

/// `aggregate + other`. Another aggregate is one element only among aggregates.
fn union(aggregate: Domain, other: Domain) -> Domain {
    let (own, added) = (aggregate.element(), other.without(Kinds::UNSET));
    match aggregate.may_be(Kinds::AGGREGATE) {
        true if own.may_be(Kinds::AGGREGATE) => (own | other.element() | added).aggregate(),
        true => (own | other.element() | added.without(Kinds::AGGREGATE)).aggregate(),
        false => Domain::default(),
    }
}

/// A part of a string or binary.
fn characters(whole: Domain) -> Domain {
    whole.only(Kinds::ANY_STRING | Kinds::OTHER) | Kinds::UNSET
}
