//! Finds the instances that stand in a MIM model only because it needs something there.

use rustc_hash::FxHashSet;

use crate::engine::population::{Datum, Population};
use crate::plan::{Constructor, Literal, Plan, Template};

/// The instances that equal one of the plan's placeholders, or a part of one.
pub(super) fn find(plan: &Plan, mim: Population<'_>) -> FxHashSet<u64> {
    let mut found = FxHashSet::default();
    for placeholder in &plan.placeholders {
        for instance in mim.all(&plan[placeholder.entity].name) {
            let mut matcher = Matcher {
                plan,
                mim,
                parts: Vec::new(),
            };
            if matcher.instance(instance, placeholder) {
                found.extend(matcher.parts);
            }
        }
    }
    found
}

/// Whether a literal or numbered default could have given this value.
pub(super) fn is_given_by(value: &Datum, default: &Template) -> bool {
    match (value.literal(), default) {
        (Some(value), Template::Literal(default)) => value == default,
        (Some(Literal::String(text)), Template::Numbered(prefix)) => text
            .strip_prefix(prefix)
            .is_some_and(|number| number.parse::<u64>().is_ok()),
        _ => false,
    }
}

struct Matcher<'a> {
    plan: &'a Plan,
    mim: Population<'a>,
    parts: Vec<u64>,
}

impl Matcher<'_> {
    fn instance(&mut self, instance: u64, wanted: &Constructor) -> bool {
        let (plan, mim) = (self.plan, self.mim);
        self.parts.push(instance);
        mim.is_exactly(instance, &plan[wanted.entity].name)
            && wanted.values.iter().all(|(attribute, wanted)| {
                let attribute = &plan[*attribute];
                let values = mim.members(instance, &plan[attribute.entity].name, &attribute.name);
                let wanted = match wanted {
                    Template::List(members) => members,
                    single => std::slice::from_ref(single),
                };
                values.len() == wanted.len()
                    && (values.iter().zip(wanted)).all(|(value, wanted)| self.value(value, wanted))
            })
    }

    fn value(&mut self, value: &Datum, wanted: &Template) -> bool {
        match (value.instance(), wanted) {
            (Some(instance), Template::New(wanted)) => self.instance(instance, wanted),
            (Some(instance), Template::Placeholder(it)) => self.instance(instance, &self.plan[*it]),
            _ => is_given_by(value, wanted),
        }
    }
}
