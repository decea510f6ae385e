//! Follows reference paths through a MIM model.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::engine::population::{Datum, Population};
use crate::plan::{AttributeRef, EntityRef, Member, Path, PathStep, Plan};

/// For each instance, those that refer to it and from which position of their attribute.
type Users = FxHashMap<u64, Vec<(u64, usize)>>;

/// What a path saw of an instance.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Visit {
    Entity(EntityRef),
    Attribute(AttributeRef),
}

pub(super) struct Walker<'a> {
    plan: &'a Plan,
    mim: Population<'a>,
    /// Built for an attribute when a path first follows it backwards.
    users: FxHashMap<AttributeRef, Users>,
    /// The instances on the paths that led somewhere, and what those paths saw of them.
    pub trail: Vec<(u64, Visit)>,
}

impl<'a> Walker<'a> {
    pub(super) fn new(plan: &'a Plan, mim: Population<'a>) -> Self {
        Self {
            plan,
            mim,
            users: FxHashMap::default(),
            trail: Vec::new(),
        }
    }

    /// The values that a path leads to from an instance.
    pub(super) fn ends(&mut self, start: u64, path: &[PathStep]) -> Vec<Datum> {
        let mut ends = Vec::new();
        self.walk(&Datum::Instance(start), path, &mut ends);
        ends
    }

    fn walk(&mut self, at: &Datum, path: &[PathStep], ends: &mut Vec<Datum>) {
        let Some((step, rest)) = path.split_first() else {
            return ends.push(at.clone());
        };
        let (found, visited) = (ends.len(), self.trail.len());
        for next in self.step(at, step) {
            let (found, visited) = (ends.len(), self.trail.len());
            if let (PathStep::UsedBy(attribute, _), Some(user)) = (step, next.instance()) {
                self.trail.push((user, Visit::Attribute(*attribute)));
            }
            self.walk(&next, rest, ends);
            if ends.len() == found {
                self.trail.truncate(visited);
            }
        }
        if ends.len() == found {
            self.trail.truncate(visited);
        }
    }

    fn any(&mut self, at: &Datum, paths: &[Path]) -> Vec<Datum> {
        let mut ends = Vec::new();
        for path in paths {
            self.walk(at, path, &mut ends);
        }
        ends
    }

    fn step(&mut self, at: &Datum, step: &PathStep) -> Vec<Datum> {
        let passes = match (step, at) {
            (PathStep::Is(entity), &Datum::Instance(instance)) => {
                self.trail.push((instance, Visit::Entity(*entity)));
                self.mim.is_a(instance, &self.plan[*entity].name)
            }
            (PathStep::Exactly(entity), &Datum::Instance(instance)) => {
                self.mim.is_exactly(instance, &self.plan[*entity].name)
            }
            (PathStep::Typed(wanted), Datum::Typed(name, _)) => name.eq_ignore_ascii_case(wanted),
            (PathStep::Equals(wanted), _) => at.literal() == Some(wanted),
            (PathStep::Require(paths), _) => !self.any(at, paths).is_empty(),
            (PathStep::Forbid(paths), _) => self.any(at, paths).is_empty(),
            (PathStep::Get(attribute, member), &Datum::Instance(instance)) => {
                self.trail.push((instance, Visit::Attribute(*attribute)));
                let values = self.get(instance, *attribute).into_iter();
                return match *member {
                    Member::At(position) => values.skip(position).take(1).collect(),
                    Member::Whole | Member::Any => values.collect(),
                };
            }
            (PathStep::UsedBy(attribute, member), &Datum::Instance(instance)) => {
                let users = self.users(*attribute).get(&instance).into_iter().flatten();
                return users
                    .filter(|(_, at)| !matches!(member, Member::At(wanted) if wanted != at))
                    .map(|&(user, _)| Datum::Instance(user))
                    .collect();
            }
            (PathStep::Repeat(paths), _) => return self.repeat(at, paths),
            (PathStep::All(branches), _) => {
                let ends: Vec<_> = branches.iter().map(|paths| self.any(at, paths)).collect();
                let all_lead = ends.iter().all(|ends| !ends.is_empty());
                return if all_lead { ends.concat() } else { Vec::new() };
            }
            _ => false,
        };
        passes.then(|| at.clone()).into_iter().collect()
    }

    fn repeat(&mut self, start: &Datum, paths: &[Path]) -> Vec<Datum> {
        let mut seen = FxHashSet::default();
        let mut reached = vec![start.clone()];
        let mut next = 0;
        while let Some(at) = reached.get(next).cloned() {
            next += 1;
            let ends = self.any(&at, paths).into_iter();
            reached.extend(ends.filter(|end| end.instance().is_some_and(|it| seen.insert(it))));
        }
        reached.split_off(1)
    }

    fn get(&self, instance: u64, attribute: AttributeRef) -> Vec<Datum> {
        let attribute = &self.plan[attribute];
        let entity = &self.plan[attribute.entity].name;
        self.mim.members(instance, entity, &attribute.name)
    }

    fn users(&mut self, attribute: AttributeRef) -> &Users {
        if !self.users.contains_key(&attribute) {
            let mut users = Users::default();
            for user in self.mim.all(&self.plan[self.plan[attribute].entity].name) {
                for (position, value) in self.get(user, attribute).iter().enumerate() {
                    if let Some(used) = value.instance() {
                        users.entry(used).or_default().push((user, position));
                    }
                }
            }
            self.users.insert(attribute, users);
        }
        &self.users[&attribute]
    }
}
