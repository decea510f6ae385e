//! A loop that looks for the elements that lead to some value is run on those alone.
//!
//! ```text
//! QUERY(u <* usage | (u.part.maker = m) AND ...)
//!
//! REPEAT j := 1 TO HIINDEX(usage);
//!   p := usage[j].part;
//!   IF (i <> j) THEN IF p.maker = m THEN ... END_IF; END_IF;
//! END_REPEAT;
//! ```
//!
//! Both get a hash index on `.part.maker` from the runtime, once they have run a few times. A pass that
//! the REPEAT leaves out would only have set `p`. Each pass sets that anew, and the last always runs.

use super::effects::{changed, has, shares_instance};
use super::{Costs, take};
use crate::ir::*;
use crate::{VariableId, guarded};

/// Before the test in a REPEAT.
const MOST_ASSIGNMENTS: usize = 16;

/// Calls `found` with each `end` and `wanted` that must pass a test for the condition to be TRUE.
pub(super) fn find_test<'e, T>(
    condition: &'e Expr,
    found: &impl Fn(&'e Expr, JoinTest, &'e Expr) -> Option<T>,
) -> Option<T> {
    let either_way = |[left, right]: &'e [Expr; 2], test| {
        found(left, test, right).or_else(|| found(right, test, left))
    };
    match condition {
        Expr::Connective(Connective::And, operands) => operands
            .iter()
            .find_map(|it| guarded(|| find_test(it, found))),
        Expr::Relation(Relation::Equal, pair) => either_way(pair, JoinTest::Equal),
        Expr::Relation(Relation::Same, pair) => either_way(pair, JoinTest::Same),
        Expr::Relation(Relation::In, pair) => found(&pair[1], JoinTest::Holds, &pair[0]),
        _ => None,
    }
}

/// What a chain of attributes starts from, and the chain. A `\entity` on the way can only give `?`.
pub(super) fn chain<'e>(
    mut end: &'e Expr,
    assigned: &[(VariableId, &'e Expr)],
) -> (&'e Expr, Vec<JoinStep>) {
    let mut path = Vec::new();
    loop {
        end = match end {
            Expr::Attribute(owner, attribute) => {
                path.push(JoinStep::Attribute(*attribute));
                owner
            }
            Expr::AttributeByName(owner, name) => {
                path.push(JoinStep::Named(name.clone()));
                owner
            }
            Expr::Group(whole, _) => whole,
            _ => match assigned.iter().find(|(id, _)| *end == Expr::Variable(*id)) {
                Some((_, value)) => value,
                None => break,
            },
        };
    }
    path.reverse();
    (end, path)
}

/// Whether the search is likely to be made for many values, and the value may be worked out ahead of it.
fn is_worth_an_index(source: &Expr, wanted: &Expr, frame: &Frame, costs: &Costs) -> bool {
    let varies = |it: &Expr| match it {
        Expr::Variable(id) => {
            matches!(source, Expr::Population(_))
                || matches!(
                    frame[*id].kind,
                    VariableKind::Counter | VariableKind::Element
                )
        }
        _ => false,
    };
    wanted.contains(&varies) && costs.is_lookup(wanted) && costs.is_lookup(source)
}

pub(super) fn narrow_query(expr: &mut Expr, frame: &Frame, costs: &Costs) {
    let Expr::Query(query) = expr else {
        return;
    };
    let Query {
        variable,
        source,
        condition,
    } = &mut **query;
    // A source that changes with each search would never be searched twice.
    let is_steady = !source.contains(
        &|it| matches!(it, Expr::Variable(id) if frame[*id].kind == VariableKind::Element),
    );
    let found = find_test(condition, &|end, test, wanted| {
        let (start, path) = chain(end, &[]);
        let is_join = is_steady && *start == Expr::Variable(*variable) && !wanted.reads(*variable);
        (is_join && is_worth_an_index(source, wanted, frame, costs))
            .then(|| (Join { path, test }, wanted.clone()))
    });
    if let Some((join, wanted)) = found {
        *source = Shortcut::Matching(join).of([take(source), wanted]);
    }
}

pub(super) fn narrow_loop(repeat: &mut Repeat, frame: &Frame, costs: &Costs) {
    let indices = indices_that_matter(repeat, frame, costs);
    if let Some(counter) = &mut repeat.counter {
        counter.among = indices;
    }
}

fn indices_that_matter(repeat: &Repeat, frame: &Frame, costs: &Costs) -> Option<Expr> {
    let counter = repeat
        .counter
        .as_ref()
        .filter(|_| repeat.until_condition.is_none())?
        .variable;
    let (guard @ Stmt::If(..), before) = repeat.body.split_last()? else {
        return None;
    };
    // An instance that a pass makes can count as a user, and so change what the elements lead to.
    if before.len() > MOST_ASSIGNMENTS || has(&repeat.body, &shares_instance) {
        return None;
    }
    let mut assigned = Vec::new();
    for (position, stmt) in before.iter().enumerate() {
        let Stmt::Assign(place, value) = stmt else {
            return None;
        };
        // It must not carry anything over from the pass before.
        let is_fresh = !changed(&before[position..])
            .iter()
            .any(|&it| value.reads(it));
        let is_first = assigned.iter().all(|(it, _)| *it != place.variable);
        assigned.push(
            (is_fresh && is_first && place.path.is_empty()).then_some((place.variable, value))?,
        );
    }
    let mut set_by_pass = assigned.iter().map(|(it, _)| *it).chain([counter]);
    if (repeat.while_condition.as_ref())
        .is_some_and(|condition| set_by_pass.any(|it| condition.reads(it)))
    {
        return None;
    }
    let mut varying = changed(&repeat.body);
    varying.push(counter);
    let is_steady = |expr: &Expr| !varying.iter().any(|&it| expr.reads(it));
    conditions(guard).find_map(|condition| {
        find_test(condition, &|end, test, wanted| {
            let (Expr::Index(element), path) = chain(end, &assigned) else {
                return None;
            };
            let [source, index] = &**element;
            let is_join =
                *index == Expr::Variable(counter) && is_steady(source) && is_steady(wanted);
            (is_join && is_worth_an_index(source, wanted, frame, costs)).then(|| {
                Shortcut::IndicesMatching(Join { path, test }).of([source.clone(), wanted.clone()])
            })
        })
    })
}

/// Those that must all be TRUE for the statement to do anything.
fn conditions(guard: &Stmt) -> impl Iterator<Item = &Expr> {
    let mut block = std::slice::from_ref(guard);
    std::iter::from_fn(move || match block {
        [Stmt::If(condition, then, otherwise)] if otherwise.is_empty() => {
            block = then;
            Some(condition)
        }
        _ => None,
    })
}
