//! Evaluates expressions. Each node is one call on the runtime, as it is in generated code.

use express_runtime::eval::{Excluded, Included, Integer, Logical, Value};
use express_semantics::Named;
use express_semantics::describe::ids;
use express_semantics::ir::{Builtin, Connective, Element, Expr, Operator, Query, Relation, Truth};

use crate::machine::Activation;

impl<'m> Activation<'_, 'm> {
    /// Whether it is TRUE.
    pub(crate) fn is_true(&self, expr: &'m Expr) -> bool {
        self.reaches(expr, Logical::True)
    }

    /// Whether it is anything but FALSE.
    pub(crate) fn holds(&self, expr: &'m Expr) -> bool {
        self.reaches(expr, Logical::Unknown)
    }

    /// Whether it is at least `least`. That needs two truth values, so more operands can be skipped.
    fn reaches(&self, expr: &'m Expr, least: Logical) -> bool {
        match expr {
            Expr::Not(operand) => {
                let other = if least.is_true() {
                    Logical::Unknown
                } else {
                    Logical::True
                };
                !self.deeper(|| self.reaches(operand, other))
            }
            Expr::Connective(Connective::And, pair) => {
                self.deeper(|| self.reaches(&pair[0], least) && self.reaches(&pair[1], least))
            }
            Expr::Connective(Connective::Or, pair) => {
                self.deeper(|| self.reaches(&pair[0], least) || self.reaches(&pair[1], least))
            }
            _ => self.logical(expr) >= least,
        }
    }

    fn logical(&self, expr: &'m Expr) -> Logical {
        let cx = self.cx;
        self.deeper(|| match expr {
            Expr::Logical(Truth::False) => Logical::False,
            Expr::Logical(Truth::Unknown) => Logical::Unknown,
            Expr::Logical(Truth::True) => Logical::True,
            Expr::Not(operand) => !self.logical(operand),
            Expr::Connective(Connective::And, pair) => {
                self.logical(&pair[0]).and(&|| self.logical(&pair[1]))
            }
            Expr::Connective(Connective::Or, pair) => {
                self.logical(&pair[0]).or(&|| self.logical(&pair[1]))
            }
            Expr::Connective(Connective::Xor, pair) => {
                self.logical(&pair[0]).xor(self.logical(&pair[1]))
            }
            Expr::IsA(operand, Named::Entity(entity)) => self
                .with(operand, |x| x.is(cx, ids::entity(*entity)))
                .into(),
            Expr::IsA(operand, Named::Type(ty)) => {
                self.with(operand, |x| x.is_of(cx, ids::ty(*ty))).into()
            }
            Expr::Relation(relation, pair) => self.with_both(pair, |left, right| match relation {
                Relation::Equal => left.equals(cx, right),
                Relation::NotEqual => left.differs(cx, right),
                Relation::Less => left.below(cx, right),
                Relation::LessOrEqual => left.at_most(cx, right),
                Relation::Greater => left.above(cx, right),
                Relation::GreaterOrEqual => left.at_least(cx, right),
                Relation::Same => left.same(cx, right),
                Relation::NotSame => left.not_same(cx, right),
                Relation::In => left.is_in(cx, right),
                Relation::Like => left.like(cx, right),
            }),
            Expr::Tentative(operand, undecided) => cx
                .tentatively((*undecided == Truth::True).into(), &|| {
                    self.logical(operand)
                }),
            Expr::PartsEqual(entity, pair) => self.with_both(pair, |left, right| {
                left.equals_in(cx, right, ids::entity(*entity))
            }),
            Expr::Interval(relations, operands) => {
                let [item, low, high] = [1, 0, 2].map(|position| self.value(&operands[position]));
                let bound = |relation, value| {
                    if relation == Relation::Less {
                        Excluded(value)
                    } else {
                        Included(value)
                    }
                };
                item.within(cx, bound(relations[0], &low), bound(relations[1], &high))
            }
            Expr::Builtin(Builtin::Exists, arguments) => {
                self.with(&arguments[0], Value::exists).into()
            }
            _ => self.value(expr).to_logical(),
        })
    }

    #[inline]
    pub(crate) fn integer(&self, expr: &'m Expr) -> Integer {
        self.with(expr, Value::to_integer)
    }

    /// Lends the value, which for SELF and variables needs no copy.
    #[inline]
    pub(crate) fn with<T>(&self, expr: &'m Expr, read: impl FnOnce(&Value<'m>) -> T) -> T {
        let (variable, computed);
        read(match expr {
            Expr::This => self.this,
            Expr::Variable(id) => {
                variable = self.borrow(*id);
                match &*variable {
                    Some(value) => value,
                    None => {
                        computed = Value::INDETERMINATE;
                        &computed
                    }
                }
            }
            _ => {
                computed = self.value(expr);
                &computed
            }
        })
    }

    #[inline]
    fn with_both<T>(
        &self,
        pair: &'m [Expr; 2],
        read: impl FnOnce(&Value<'m>, &Value<'m>) -> T,
    ) -> T {
        self.with(&pair[0], |left| {
            self.with(&pair[1], |right| read(left, right))
        })
    }

    #[inline]
    pub(crate) fn value(&self, expr: &'m Expr) -> Value<'m> {
        match expr {
            Expr::Integer(value) => Value::integer(*value),
            Expr::Variable(id) => self.get(*id).unwrap_or_default(),
            _ => self.compound(expr),
        }
    }

    fn compound(&self, expr: &'m Expr) -> Value<'m> {
        let (cx, machine) = (self.cx, self.machine);
        self.deeper(|| match expr {
            Expr::Integer(_) | Expr::Variable(_) => self.value(expr),
            Expr::Indeterminate => Value::INDETERMINATE,
            Expr::Real(value) => Value::real(*value),
            Expr::String(text) => Value::string(text),
            Expr::Binary(bits) => Value::binary(bits),
            Expr::Item(enumeration, item) => Value::item(ids::ty(*enumeration), item),
            Expr::This => self.this.clone(),
            Expr::Take(id) => self.take(*id),
            Expr::Constant(id) => cx.constant(id.index() as u32, &|| {
                let formula = &machine.program[*id].formula;
                machine.activate(cx, &Value::INDETERMINATE, &formula.frame, |run| {
                    run.value(&formula.expr)
                })
            }),
            Expr::Population(entity) => cx.population(ids::entity(*entity)),
            Expr::Attribute(owner, id) => {
                self.with(owner, |owner| owner.get(cx, machine.ids.attribute(*id)))
            }
            Expr::AttributeByName(owner, name) => self.value(owner).get_named(cx, name),
            Expr::Group(whole, entity) => self.value(whole).group(cx, ids::entity(*entity)),
            Expr::Part(whole, entity) => self.value(whole).part(cx, ids::entity(*entity)),
            Expr::Index(pair) => self.with(&pair[0], |whole| whole.at(cx, self.integer(&pair[1]))),
            Expr::Slice(three) => {
                self.value(&three[0])
                    .slice(cx, self.integer(&three[1]), self.integer(&three[2]))
            }
            Expr::Negate(operand) => self.value(operand).negated(cx),
            Expr::Logical(_)
            | Expr::Not(_)
            | Expr::Connective(..)
            | Expr::Relation(..)
            | Expr::PartsEqual(..)
            | Expr::Tentative(..)
            | Expr::Interval(..)
            | Expr::IsA(..) => self.logical(expr).into(),
            Expr::Operator(operator, pair) => self.operator(*operator, pair),
            Expr::Aggregate(elements) => self.initializer(elements),
            Expr::Singleton(element) => self.value(element).singleton(cx),
            Expr::Query(query) => self.with(&query.source, |source| {
                source.query(cx, &self.condition(query))
            }),
            Expr::Count(query, enough) => self
                .with(&query.source, |source| {
                    source.count_up_to(cx, enough.unwrap_or(usize::MAX), &self.condition(query))
                })
                .into(),
            Expr::Builtin(builtin, arguments) => self.builtin(*builtin, arguments),
            Expr::Intrinsic(intrinsic, operands) => self.intrinsic(*intrinsic, operands),
            Expr::Shortcut(shortcut, operands) => self.shortcut(shortcut, operands),
            Expr::TypeofDeclared(operand, ty) => {
                self.value(operand).type_of_declared(cx, ids::ty(*ty))
            }
            Expr::Call(function, arguments) => self.call(*function, arguments),
            Expr::Construct(entity, arguments) => cx.construct(
                ids::entity(*entity),
                arguments
                    .iter()
                    .map(|argument| self.value(argument))
                    .collect::<Vec<_>>(),
            ),
            Expr::CountTypes(operand, names) => self.with(operand, |value| {
                let is_a = |named: &&Named| match **named {
                    Named::Entity(entity) => value.is(cx, ids::entity(entity)),
                    Named::Type(ty) => value.is_of(cx, ids::ty(ty)),
                };
                Value::integer(names.iter().filter(is_a).count() as i64)
            }),
            Expr::UsedIn(target, None) => self.value(target).users(cx),
            Expr::UsedIn(target, Some(role)) => self.value(target).used_in(
                cx,
                ids::entity(role.entity),
                machine.ids.attribute(role.attribute),
            ),
            Expr::Referrers(target, role) => {
                let (entity, attribute) = self.role(role);
                cx.or_population(entity, &|| {
                    self.value(target).referrers(cx, entity, attribute)
                })
            }
            Expr::Candidates(search, entity) => {
                cx.candidates(ids::entity(*entity), &|| self.value(search))
            }
            Expr::Probe(operand, None) => self.value(operand).probe(cx),
            Expr::Probe(operand, Some(attribute)) => self
                .value(operand)
                .probe_through(cx, machine.ids.attribute(*attribute)),
            Expr::AsAggregate(operand, kind, None) => {
                self.value(operand).into_kind(cx, ids::kind(*kind))
            }
            Expr::AsAggregate(operand, kind, Some(bounds)) => self.value(operand).into_bounded(
                cx,
                ids::kind(*kind),
                self.integer(&bounds[0]),
                self.integer(&bounds[1]),
            ),
            Expr::AsDefined(operand, ty) => self.value(operand).declared_as(cx, ids::ty(*ty)),
            Expr::Fresh(kept, operand) => {
                let value = self.value(operand);
                kept.iter().for_each(|&variable| drop(self.take(variable)));
                value
            }
            Expr::Once(variable, operand) => self.get(*variable).unwrap_or_else(|| {
                let value = self.value(operand);
                self.set(*variable, value.clone());
                value
            }),
        })
    }

    fn condition(&self, query: &'m Query) -> impl Fn(&Value<'m>) -> bool {
        |element| {
            self.set(query.variable, element.clone());
            self.is_true(&query.condition)
        }
    }

    #[inline(never)]
    fn operator(&self, operator: Operator, pair: &'m [Expr; 2]) -> Value<'m> {
        let (cx, left) = (self.cx, self.value(&pair[0]));
        self.with(&pair[1], |right| match operator {
            Operator::Add => left.plus(cx, right),
            Operator::Subtract => left.minus(cx, right),
            Operator::Multiply => left.times(cx, right),
            Operator::Divide => left.divided_by(cx, right),
            Operator::Div => left.quotient(cx, right),
            Operator::Mod => left.modulo(cx, right),
            Operator::Power => left.power(cx, right),
            Operator::Join => left.join(cx, right),
        })
    }

    #[inline(never)]
    fn initializer(&self, elements: &'m [Element]) -> Value<'m> {
        if elements.iter().all(|element| element.repetition.is_none()) {
            return self.cx.initializer(
                elements
                    .iter()
                    .map(|element| self.value(&element.value))
                    .collect::<Vec<_>>(),
            );
        }
        let run = |element: &'m Element| {
            (
                self.value(&element.value),
                element
                    .repetition
                    .as_ref()
                    .map_or(1.into(), |count| self.integer(count)),
            )
        };
        self.cx
            .repetitions(&elements.iter().map(run).collect::<Vec<_>>())
    }

    pub(crate) fn with_all<T>(
        &self,
        exprs: &'m [Expr],
        read: impl FnOnce(&[&Value<'m>]) -> T,
    ) -> T {
        let values = Vec::from_iter(exprs.iter().map(|expr| self.value(expr)));
        read(&Vec::from_iter(&values))
    }
}
