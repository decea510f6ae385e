//! Reads one attribute of one object.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::walk::{End, Source};
use super::{Reader, placeholders};
use crate::engine::gap::GapKind;
use crate::engine::population::Datum;
use crate::plan::{Collection, Field, Literal, Presence, RouteEnd, ValueSort};

/// What one route made of one stored value.
enum Reading {
    Value(Datum),
    /// It stands for "not set".
    Absent,
    /// An instance that stands for no object that the route can lead to.
    DeadEnd(u64),
    Misfit,
}

/// A stored value, and the member of an aggregate by which it was reached.
type Place = (Option<Source>, Source);

struct Found {
    place: Place,
    /// The position of its route.
    route: usize,
    generality: usize,
    reading: Reading,
}

impl<'a> Reader<'a, '_> {
    /// The members of the attribute. One that is no aggregate may get several as well.
    pub(super) fn field(&mut self, instance: u64, field: &'a Field) -> Vec<Datum> {
        if field.presence == Presence::Derived {
            // The ARM has these values too, so they count as read.
            for route in &field.routes {
                self.walker.ends(instance, &route.path);
            }
            return Vec::new();
        }
        let start = self.walker.trail.len();
        let found = self.follow_routes(instance, field);
        let mut best = FxHashMap::default();
        for it in &found {
            if matches!(it.reading, Reading::Value(_) | Reading::Absent) {
                let least = best.entry(it.place).or_insert(it.generality);
                *least = it.generality.min(*least);
            }
        }
        // One route's dead end may be on the way of another.
        let used: FxHashSet<_> = self.walker.trail[start..].iter().map(|it| it.0).collect();
        let (mut values, mut is_faulty) = (Vec::new(), false);
        for it in found {
            match (it.reading, best.get(&it.place)) {
                (Reading::Value(value), Some(&least)) if it.generality == least => {
                    values.push((it.place, it.route, value));
                }
                (Reading::DeadEnd(it), None) => {
                    is_faulty |= !used.contains(&it) && !self.placeholders.contains(&it);
                }
                (Reading::Misfit, None) => is_faulty = true,
                _ => {}
            }
        }
        let values = without_repeats(values, field.collection);
        if is_faulty && field.lacks_targets {
            let message = format!(
                "{field} is left unset, because none of the entities that it can refer to has a mapping"
            );
            let is_required = field.presence == Presence::Required;
            let kind = if is_required {
                GapKind::Missing
            } else {
                GapKind::NotCovered
            };
            self.gaps.add(kind, instance, message);
            return values;
        }
        if is_faulty {
            let message =
                format!("the path of {field} leads to a value that the attribute cannot have");
            self.gaps.add(GapKind::NotCovered, instance, message);
        }
        if field.presence == Presence::Required && values.is_empty() {
            let lack = if field.routes.is_empty() {
                "mapping"
            } else {
                "value"
            };
            (self.gaps).add(GapKind::Missing, instance, format!("{field} has no {lack}"));
        }
        values
    }

    fn follow_routes(&mut self, instance: u64, field: &'a Field) -> Vec<Found> {
        let mut found = Vec::new();
        for (position, route) in field.routes.iter().enumerate() {
            let (visited, before) = (self.walker.trail.len(), found.len());
            for End {
                value,
                source,
                member,
            } in self.walker.ends(instance, &route.path)
            {
                // The implied values of one attribute rival each other, wherever their paths end.
                let is_implied = matches!(route.end, RouteEnd::Constant(_));
                found.push(Found {
                    route: position,
                    place: match field.collection {
                        Collection::Single if is_implied => (None, Source::of(instance)),
                        _ => (member, source),
                    },
                    generality: match field.collection {
                        Collection::Single => route.generality,
                        _ if is_implied => 0,
                        _ => route.generality,
                    },
                    reading: self.reading(&value, &route.end),
                });
            }
            if !(found[before..].iter()).any(|it| matches!(it.reading, Reading::Value(_))) {
                self.walker.trail.truncate(visited);
            }
        }
        found
    }

    fn reading(&mut self, stored: &Datum, end: &'a RouteEnd) -> Reading {
        let value = match (end, stored.instance()) {
            (RouteEnd::Constant(value), _) => Some(Datum::Simple(value.clone())),
            (RouteEnd::Object(forms), Some(target)) => {
                let mut objects = self.numbers.get(&target).into_iter().flatten();
                match objects.find(|(object, _)| object.is_among(forms)) {
                    Some(&(_, number)) => Some(Datum::Instance(number)),
                    None => return Reading::DeadEnd(target),
                }
            }
            (RouteEnd::Value(conversion), None) => {
                if (conversion.absent.iter()).any(|it| placeholders::is_given_by(stored, it)) {
                    return Reading::Absent;
                }
                let value = stored.literal().and_then(|it| conversion.to_arm(it));
                value.map(|it| Datum::Simple(it).typed(conversion.typed.as_ref()))
            }
            (RouteEnd::List { member, typed }, None) => stored.list().and_then(|members| {
                let members = members.iter().map(|it| match self.reading(it, member) {
                    Reading::Value(value) => Some(value),
                    _ => None,
                });
                Some(Datum::List(members.collect::<Option<_>>()?).typed(typed.as_ref()))
            }),
            (RouteEnd::Joined(parts), Some(instance)) => {
                let mut joined: Option<String> = None;
                for end in parts.iter().flat_map(|it| self.walker.ends(instance, it)) {
                    match end
                        .value
                        .literal()
                        .and_then(|it| ValueSort::String.take(it))
                    {
                        Some(Literal::String(text)) => {
                            joined.get_or_insert_default().push_str(&text)
                        }
                        _ => return Reading::Misfit,
                    }
                }
                let Some(text) = joined else {
                    return Reading::Absent;
                };
                Some(Datum::Simple(Literal::String(text)))
            }
            _ => None,
        };
        value.map_or(Reading::Misfit, Reading::Value)
    }
}

/// Each value comes with its place and its route. A list or a bag may have a value twice, but not
/// because two routes read one member.
fn without_repeats(mut values: Vec<(Place, usize, Datum)>, collection: Collection) -> Vec<Datum> {
    let mut first_routes = FxHashMap::default();
    values.retain(|(place, route, value)| {
        let can_repeat = matches!(collection, Collection::Ordered | Collection::Bag);
        match first_routes.entry((can_repeat.then_some(*place), value.key())) {
            Entry::Occupied(first) => collection == Collection::Ordered && first.get() == route,
            Entry::Vacant(first) => {
                first.insert(*route);
                true
            }
        }
    });
    // The routes to the members of one aggregate each find some of them.
    let aggregate = |(place, ..): &(Place, _, _)| place.0.map(|it| (it.instance, it.attribute));
    let first = values.first().and_then(aggregate);
    if collection == Collection::Ordered
        && first.is_some()
        && values.iter().all(|it| aggregate(it) == first)
    {
        values.sort_by_key(|(place, ..)| place.0.map(|it| it.position));
    }
    // Collecting would keep the far larger allocation, for every attribute of every object.
    let mut members = Vec::with_capacity(values.len());
    members.extend(values.into_iter().map(|(.., value)| value));
    members
}
