//! Tests the conditions under which a fault or a note applies to a violation.
//!
//! What cannot be read is no proof, so an unknown name or a dangling reference excuses nothing.

use std::collections::HashSet;

use express_catalogue::notes::{Condition, Hop, Quantifier, Route, ValueTest};
use express_runtime::{Data, Instance, Model};

type Reached<'m> = Data<Instance<'m>>;

/// How far instances are compared by their attributes. It also ends cycles.
const MOST_LEVELS: usize = 4;

pub(super) fn hold(conditions: &[Condition], model: &Model, offender: Option<u64>) -> bool {
    let offender = offender
        .and_then(|it| model.instance(it))
        .map(Data::Instance);
    let judge = Judge {
        model,
        offender: offender.as_ref(),
    };
    (conditions.iter()).all(|it| judge.holds(it, judge.offender) == Some(true))
}

struct Judge<'a, 'm> {
    model: &'m Model,
    offender: Option<&'a Reached<'m>>,
}

impl<'m> Judge<'_, 'm> {
    fn holds(&self, condition: &Condition, start: Option<&Reached<'m>>) -> Option<bool> {
        let values = self.follow(&condition.route, start)?;
        let mut passed = Vec::new();
        for value in &values {
            if self.passes(value, &condition.tests)? {
                passed.push(value);
            }
        }
        Some(match condition.quantifier {
            Quantifier::Each => passed.len() == values.len(),
            Quantifier::Some => !passed.is_empty(),
            Quantifier::None => passed.is_empty(),
            Quantifier::One => passed.len() == 1,
            Quantifier::Distinct => (1..passed.len()).all(|it| !passed[..it].contains(&passed[it])),
            Quantifier::Alike => passed.iter().all(|it| is_alike(it, passed[0], MOST_LEVELS)),
        })
    }

    fn passes(&self, value: &Reached<'m>, tests: &[ValueTest]) -> Option<bool> {
        for test in tests {
            let passes = match test {
                ValueTest::Is(entities) if !self.knows_any(entities) => return None,
                ValueTest::Is(entities) => {
                    value.as_instance().is_some_and(|it| is_any(it, entities))
                }
                ValueTest::Equals(texts) => texts.iter().any(|it| equals(value, it)),
                ValueTest::SameAs(route) => self.follow(route, self.offender)?.contains(value),
                ValueTest::Meets(inner) => self.holds(inner, Some(value))?,
            };
            if !passes {
                return Some(false);
            }
        }
        Some(true)
    }

    /// A list may serve editions that each lack some of it.
    fn knows_any(&self, entities: &[String]) -> bool {
        (self.model.schemas()).any(|schema| entities.iter().any(|it| schema.has_entity(it)))
    }

    fn follow(&self, route: &Route, start: Option<&Reached<'m>>) -> Option<Vec<Reached<'m>>> {
        let mut reached = start.map(|it| vec![it.clone()]);
        for hop in &route.0 {
            let instances = || Some(reached.as_ref()?.iter().filter_map(Data::as_instance));
            let mut next = Vec::new();
            match hop {
                Hop::All(entity) => {
                    next.extend(self.model.all_named(entity).ok()?.map(Data::Instance))
                }
                Hop::Only(entity) if !self.knows_any(std::slice::from_ref(entity)) => return None,
                Hop::UsersThrough(entities) if !self.knows_any(entities) => return None,
                Hop::Only(entity) => {
                    next.extend(
                        instances()?
                            .filter(|it| it.is_a(entity))
                            .map(Data::Instance),
                    );
                }
                Hop::Users => next.extend(users(instances()?, &[])),
                Hop::UsersThrough(entities) => next.extend(users(instances()?, entities)),
                Hop::Attribute(name) => {
                    for instance in instances()? {
                        flatten(instance.attribute(name).ok()?, &mut next);
                    }
                }
            }
            reached = Some(next);
        }
        reached
    }
}

fn is_any(instance: Instance<'_>, entities: &[String]) -> bool {
    entities.iter().any(|it| instance.is_a(it))
}

fn users<'m>(of: impl Iterator<Item = Instance<'m>>, through: &[String]) -> Vec<Reached<'m>> {
    let (mut pending, mut seen, mut found) = (Vec::from_iter(of), HashSet::new(), Vec::new());
    while let Some(instance) = pending.pop() {
        for user in instance.users().filter(|it| seen.insert(it.to_key())) {
            found.push(Data::Instance(user));
            pending.extend(is_any(user, through).then_some(user));
        }
    }
    found
}

fn flatten<'m>(value: Reached<'m>, into: &mut Vec<Reached<'m>>) {
    match value {
        Data::Unset => {}
        Data::List(elements) => elements.into_iter().for_each(|it| flatten(it, into)),
        Data::Typed(_, inner) => flatten(*inner, into),
        single => into.push(single),
    }
}

fn equals(value: &Reached<'_>, text: &str) -> bool {
    match value {
        Data::String(own) | Data::Enumeration(own) => own.eq_ignore_ascii_case(text),
        Data::Logical(own) => own.to_string().eq_ignore_ascii_case(text),
        _ => value.as_f64().is_some_and(|own| text.parse() == Ok(own)),
    }
}

fn is_alike(a: &Reached<'_>, b: &Reached<'_>, levels: usize) -> bool {
    match (a, b) {
        _ if a == b => true,
        (Data::Instance(a), Data::Instance(b)) if levels > 0 => {
            let is_equal = |name: &String| match (a.attribute(name), b.attribute(name)) {
                (Ok(a), Ok(b)) => is_alike(&a, &b, levels - 1),
                _ => false,
            };
            a.entity_names() == b.entity_names() && a.attribute_names().iter().all(is_equal)
        }
        _ => false,
    }
}
