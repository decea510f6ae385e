//! A QUERY over a whole population leaves out the instances that are known to fail its condition.
//!
//! A condition that asks only for types, as `SIZEOF(names * TYPEOF(x)) > 1` does, is tried on one
//! instance of each combination of entities.
//!
//! `x.name = 'tolerance'` is tested on the stored text, in one tight loop.
//!
//! `SIZEOF(USEDIN(x, 'S.NOTE.ITEM')) > 1` is FALSE wherever that USEDIN is empty. So the QUERY starts
//! from what the notes refer to, which mostly is nothing.

use rustc_hash::FxHashMap;

use super::cost::Cost;
use super::effects::changed;
use super::matching::{chain, find_test};
use super::{Costs, take};
use crate::ir::*;
use crate::{Function, FunctionId, VariableId, guarded};

/// Only for an expression that runs once: each of these scans what a count may have left early.
pub(super) fn apply(expr: &mut Expr, frame: &mut Frame, costs: &Costs, functions: &[Function]) {
    let Expr::Query(query) = expr else {
        return;
    };
    if !matches!(query.source, Expr::Population(_)) {
        return;
    }
    let (element, mut roles) = (query.variable, Vec::new());
    if let Some(test) = text_test(query) {
        query.source = Shortcut::WithText(test).of([take(&mut query.source)]);
    } else if without_users(&query.condition, element, &mut roles) == Some(Known::Truth(false))
        && !roles.is_empty()
    {
        query.source = Shortcut::UsedInAny(roles).of([take(&mut query.source)]);
    } else if query
        .condition
        .contains(&|it| costs.of_node(it) > Cost::Constant)
        && (TypeQuestions {
            functions,
            known: FxHashMap::default(),
        })
        .are_all_of(&query.condition, element)
    {
        let population = take(&mut query.source);
        let passing = Query {
            variable: element,
            source: Shortcut::Samples.of([population.clone()]),
            condition: std::mem::replace(&mut query.condition, Expr::Logical(Truth::True)),
        };
        // The outer QUERY stays, since a report names the instances that it finds.
        query.variable = frame.declare("offender", VariableKind::Element);
        query.source = Shortcut::Alike.of([Expr::Query(Box::new(passing)), population]);
    }
}

/// A test that each element must pass for the condition to be TRUE.
fn text_test(query: &Query) -> Option<TextTest> {
    let text = |expr: &Expr| match expr {
        Expr::String(text) => Some(text.clone()),
        _ => None,
    };
    let test = |read: &Expr, texts| match chain(read, &[]) {
        (&Expr::Variable(id), path) if id == query.variable => match path[..] {
            [JoinStep::Attribute(attribute)] => Some(TextTest { attribute, texts }),
            _ => None,
        },
        _ => None,
    };
    find_test(
        &query.condition,
        &|end, relation, wanted| match (relation, end) {
            (JoinTest::Holds, Expr::Aggregate(list)) => test(
                wanted,
                list.iter()
                    .map(|it| text(&it.value))
                    .collect::<Option<_>>()?,
            ),
            (JoinTest::Equal, _) => test(end, vec![text(wanted)?]),
            _ => None,
        },
    )
}

/// Finds out whether only the types of a variable are asked for.
struct TypeQuestions<'p> {
    functions: &'p [Function],
    /// By function and parameter. One that is being looked into counts as asking for more.
    known: FxHashMap<(FunctionId, usize), bool>,
}

impl TypeQuestions<'_> {
    fn are_all_of(&mut self, expr: &Expr, subject: VariableId) -> bool {
        let is_subject = |it: &Expr| *it == Expr::Variable(subject);
        guarded(|| match expr {
            Expr::Variable(id) | Expr::Take(id) => *id != subject,
            Expr::IsA(operand, _) | Expr::CountTypes(operand, _) if is_subject(operand) => true,
            Expr::Builtin(Builtin::Typeof | Builtin::Exists, operands)
                if is_subject(&operands[0]) =>
            {
                true
            }
            Expr::Call(id, arguments) => {
                (arguments.iter().enumerate()).all(|(position, it)| match is_subject(it) {
                    true => self.are_all_of_function(*id, position),
                    false => self.are_all_of(it, subject),
                })
            }
            _ => {
                let mut are_all = true;
                expr.for_each_operand(|it| are_all = are_all && self.are_all_of(it, subject));
                are_all
            }
        })
    }

    fn are_all_of_function(&mut self, id: FunctionId, position: usize) -> bool {
        if let Some(&known) = self.known.get(&(id, position)) {
            return known;
        }
        self.known.insert((id, position), false);
        let (statements, parameter) = (
            &self.functions[id.index()].body.statements,
            VariableId::new(position),
        );
        let mut are_all = !changed(statements).contains(&parameter);
        for stmt in statements {
            stmt.walk(&mut |stmt| {
                stmt.for_each_expr(|it| are_all = are_all && self.are_all_of(it, parameter))
            });
        }
        self.known.insert((id, position), are_all);
        are_all
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Known {
    Empty,
    Integer(i64),
    Truth(bool),
}

/// The value where the element has none of the users in `roles`, to which those that it takes are added.
fn without_users(expr: &Expr, element: VariableId, roles: &mut Vec<Users>) -> Option<Known> {
    let before = roles.len();
    let known = guarded(|| worked_out(expr, element, roles));
    if known.is_none() {
        roles.truncate(before);
    }
    known
}

fn worked_out(expr: &Expr, element: VariableId, roles: &mut Vec<Users>) -> Option<Known> {
    use Known::{Empty, Integer, Truth};

    let (source, query) = match expr {
        Expr::Query(query) | Expr::Count(query, _) => (&query.source, Some(query)),
        _ => (expr, None),
    };
    if let &Expr::UsedIn(ref target, Some(role)) = source
        && **target == Expr::Variable(element)
    {
        let users = Users {
            role,
            test: query.and_then(|it| text_test(it)),
        };
        roles.extend((!roles.contains(&users)).then_some(users));
        return Some(if matches!(expr, Expr::Count(..)) {
            Integer(0)
        } else {
            Empty
        });
    }
    let mut of = |it: &Expr| without_users(it, element, roles);
    match expr {
        Expr::Integer(value) => Some(Integer(*value)),
        Expr::AsAggregate(operand, AggregateKind::Set | AggregateKind::Bag, None) => {
            of(operand).filter(|it| *it == Empty)
        }
        Expr::Query(query) => of(&query.source).filter(|it| *it == Empty),
        Expr::Count(query, _) => (of(&query.source)? == Empty).then_some(Integer(0)),
        Expr::Builtin(Builtin::Sizeof, operands) => {
            (of(&operands[0])? == Empty).then_some(Integer(0))
        }
        Expr::Not(operand) => match of(operand)? {
            Truth(truth) => Some(Truth(!truth)),
            _ => None,
        },
        Expr::Connective(connective @ (Connective::And | Connective::Or), pair) => {
            let deciding = Truth(*connective == Connective::Or);
            let left = of(&pair[0]);
            if left == Some(deciding) {
                return left;
            }
            of(&pair[1])
                .filter(|it| matches!(it, Truth(_)) && (*it == deciding || left == Some(*it)))
        }
        Expr::Operator(Operator::Add, pair) => match (of(&pair[0])?, of(&pair[1])?) {
            (Integer(left), Integer(right)) => left.checked_add(right).map(Integer),
            (Empty, Empty) => Some(Empty),
            _ => None,
        },
        Expr::Relation(relation, pair) => {
            let (Integer(left), Integer(right)) = (of(&pair[0])?, of(&pair[1])?) else {
                return None;
            };
            Some(Truth(match relation {
                Relation::Equal => left == right,
                Relation::NotEqual => left != right,
                Relation::Less => left < right,
                Relation::LessOrEqual => left <= right,
                Relation::Greater => left > right,
                Relation::GreaterOrEqual => left >= right,
                _ => return None,
            }))
        }
        _ => None,
    }
}
