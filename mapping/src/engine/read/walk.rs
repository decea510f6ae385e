//! Follows reference paths through a MIM model.
//!
//! Many paths can lead through one instance. If each of 10,000 items goes up to its representation,
//! and from there seeks the one item named 'origin', that search would be made 10,000 times. So what
//! cost much and found little is kept, by the instance and the rest of the path.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::engine::population::{Datum, Population};
use crate::plan::{AttributeRef, EntityRef, Member, Path, PathStep, Plan};

/// A walk is kept if it took more steps than this, and with at most this many ends and visits.
const KEPT: usize = 64;

/// For each instance, those that refer to it, from which position of their attribute, and from which
/// position of an aggregate there if it is in one.
type Users = FxHashMap<u64, Vec<(u64, usize, Option<usize>)>>;

/// What a path saw of an instance.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Visit {
    Entity(EntityRef),
    Attribute(AttributeRef),
}

/// Where in the model a value is stored.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Source {
    pub instance: u64,
    /// None for the instance itself.
    pub attribute: Option<AttributeRef>,
    /// Its position in the attribute, and in an aggregate inside that.
    pub position: [usize; 2],
}

impl Source {
    pub(super) fn of(instance: u64) -> Self {
        Self {
            instance,
            attribute: None,
            position: [0; 2],
        }
    }
}

/// A value that a path leads to.
#[derive(Clone)]
pub(super) struct End {
    pub value: Datum,
    pub source: Source,
    /// The member of the first aggregate that the path went through.
    pub member: Option<Source>,
}

/// An instance, and the address of the steps that are left there.
type Waypoint = (u64, *const [PathStep]);

/// Which of the ends of the path that is being followed matter.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    Every,
    /// It is a constraint, for which any one will do.
    One,
}

struct KeptWalk {
    ends: Vec<End>,
    trail: Vec<(u64, Visit)>,
}

pub(super) struct Walker<'a> {
    plan: &'a Plan,
    mim: Population<'a>,
    /// Built for an attribute when a path first follows it backwards.
    users: FxHashMap<AttributeRef, Users>,
    kept: FxHashMap<Waypoint, KeptWalk>,
    steps: usize,
    wanted: Wanted,
    /// The instances on the paths that led somewhere, and what those paths saw of them.
    pub trail: Vec<(u64, Visit)>,
}

impl<'a> Walker<'a> {
    pub(super) fn new(plan: &'a Plan, mim: Population<'a>) -> Self {
        Self {
            plan,
            mim,
            users: FxHashMap::default(),
            kept: FxHashMap::default(),
            steps: 0,
            wanted: Wanted::Every,
            trail: Vec::new(),
        }
    }

    /// Only the first run of a kept walk has its whole trail, so that run should be one that counts.
    pub(super) fn forget_walks(&mut self) {
        self.kept.clear();
    }

    /// The values that a path leads to from an instance.
    pub(super) fn ends(&mut self, start: u64, path: &'a [PathStep]) -> Vec<End> {
        let start = End {
            value: Datum::Instance(start),
            source: Source::of(start),
            member: None,
        };
        let mut ends = Vec::new();
        self.walk(&start, path, &mut ends);
        ends
    }

    /// Whether a path leads somewhere, or to a record that the schema cannot read and that may do.
    pub(super) fn may_lead(&mut self, start: u64, path: &'a [PathStep]) -> bool {
        let moves = path
            .iter()
            .rposition(PathStep::moves)
            .map_or(0, |last| last + 1);
        let mim = self.mim;
        let is_unreadable =
            |end: &End| (end.value.instance()).is_none_or(|it| mim.entities(it).is_empty());
        !self.ends(start, path).is_empty()
            || self.ends(start, &path[..moves]).iter().any(is_unreadable)
    }

    fn walk(&mut self, at: &End, path: &'a [PathStep], ends: &mut Vec<End>) {
        match path.first() {
            // The value may be a long aggregate, and a constraint has no use for it.
            None if self.wanted == Wanted::One => ends.push(End {
                value: Datum::Void,
                ..*at
            }),
            None => ends.push(at.clone()),
            Some(PathStep::Get(..) | PathStep::UsedBy(..) | PathStep::HeldBy(..)) => {
                self.keeping(at, path, ends, |walker, ends| {
                    walker.take_step(at, path, ends)
                });
            }
            _ => self.take_step(at, path, ends),
        }
    }

    /// Runs `walk`, or repeats what it gave before.
    fn keeping(
        &mut self,
        at: &End,
        path: &'a [PathStep],
        ends: &mut Vec<End>,
        walk: impl FnOnce(&mut Self, &mut Vec<End>),
    ) {
        let Datum::Instance(instance) = at.value else {
            return walk(self, ends);
        };
        let waypoint = (instance, std::ptr::from_ref(path));
        if let Some(kept) = self.kept.get(&waypoint) {
            ends.extend_from_slice(&kept.ends);
            return self.trail.extend_from_slice(&kept.trail);
        }
        let (found, visited, steps) = (ends.len(), self.trail.len(), self.steps);
        walk(self, ends);
        if self.wanted == Wanted::One {
            ends.truncate(found + 1);
        }
        if self.steps - steps > KEPT && ends.len() - found <= KEPT {
            let trail = self.trail[visited..].iter().take(KEPT).copied().collect();
            let ends = ends[found..].to_vec();
            self.kept.insert(waypoint, KeptWalk { ends, trail });
        }
    }

    fn take_step(&mut self, at: &End, path: &'a [PathStep], ends: &mut Vec<End>) {
        let Some((step, rest)) = path.split_first() else {
            return;
        };
        let (found, visited) = (ends.len(), self.trail.len());
        for next in self.step(at, step) {
            self.steps += 1;
            let (found, visited) = (ends.len(), self.trail.len());
            if let (PathStep::UsedBy(attribute, _) | PathStep::HeldBy(attribute, ..), Some(user)) =
                (step, next.value.instance())
            {
                self.trail.push((user, Visit::Attribute(*attribute)));
            }
            self.walk(&next, rest, ends);
            if ends.len() == found {
                self.trail.truncate(visited);
            }
            if let PathStep::Get(_, Member::Any) = step {
                (ends[found..].iter_mut()).for_each(|end| end.member = Some(next.source));
            }
        }
        if ends.len() == found {
            self.trail.truncate(visited);
        }
    }

    fn any(&mut self, at: &End, paths: &'a [Path], wanted: Wanted) -> Vec<End> {
        let (mut ends, outer) = (Vec::new(), std::mem::replace(&mut self.wanted, wanted));
        for path in paths {
            self.walk(at, path, &mut ends);
        }
        self.wanted = outer;
        ends
    }

    /// Whether one of the paths of the constraint `step` leads somewhere.
    fn leads(&mut self, at: &End, step: &'a PathStep, paths: &'a [Path]) -> bool {
        let mut first = Vec::new();
        self.keeping(
            at,
            std::slice::from_ref(step),
            &mut first,
            |walker, first| {
                first.extend(walker.any(at, paths, Wanted::One).into_iter().next());
            },
        );
        !first.is_empty()
    }

    fn step(&mut self, at: &End, step: &'a PathStep) -> Vec<End> {
        let passes = match (step, &at.value) {
            (PathStep::Is(entity), &Datum::Instance(instance)) => {
                self.trail.push((instance, Visit::Entity(*entity)));
                self.mim.is_a(instance, &self.plan[*entity].name)
            }
            (PathStep::Exactly(entity), &Datum::Instance(instance)) => {
                self.mim.is_exactly(instance, &self.plan[*entity].name)
            }
            (PathStep::Typed(wanted), Datum::Typed(name, _)) => self.plan.is_of_type(name, wanted),
            (PathStep::Equals(wanted), value) => {
                value.literal().is_some_and(|it| it.equals(wanted))
            }
            (PathStep::Require(paths), _) => self.leads(at, step, paths),
            (PathStep::Forbid(paths), _) => !self.leads(at, step, paths),
            (PathStep::Get(attribute, member), &Datum::Instance(instance)) => {
                self.trail.push((instance, Visit::Attribute(*attribute)));
                let values = self.get(instance, *attribute);
                let size = |value: &Datum| 1 + value.list().map_or(0, <[_]>::len);
                self.steps += values.iter().map(size).sum::<usize>();
                return pick(values, *member, |position| Source {
                    instance,
                    attribute: Some(*attribute),
                    position: [position, 0],
                });
            }
            (PathStep::Members(member), value) => {
                return pick(
                    value.list().unwrap_or_default().to_vec(),
                    *member,
                    |inner| Source {
                        position: [at.source.position[0], inner],
                        ..at.source
                    },
                );
            }
            (PathStep::UsedBy(attribute, member), &Datum::Instance(instance)) => {
                return self.used_by(instance, *attribute, *member, None);
            }
            (PathStep::HeldBy(attribute, member, inner), &Datum::Instance(instance)) => {
                return self.used_by(instance, *attribute, *member, Some(*inner));
            }
            (PathStep::Repeat(paths), _) => return self.repeat(at, paths),
            (PathStep::All(branches), _) => {
                let ends: Vec<_> = branches
                    .iter()
                    .map(|paths| self.any(at, paths, Wanted::Every))
                    .collect();
                let all_lead = ends.iter().all(|ends| !ends.is_empty());
                return if all_lead { ends.concat() } else { Vec::new() };
            }
            _ => false,
        };
        passes.then(|| at.clone()).into_iter().collect()
    }

    fn repeat(&mut self, start: &End, paths: &'a [Path]) -> Vec<End> {
        let mut seen = FxHashSet::default();
        let mut reached = vec![start.clone()];
        let mut next = 0;
        while let Some(at) = reached.get(next).cloned() {
            next += 1;
            let ends = self.any(&at, paths, Wanted::Every).into_iter();
            reached
                .extend(ends.filter(|end| end.value.instance().is_some_and(|it| seen.insert(it))));
        }
        reached.split_off(1)
    }

    fn get(&self, instance: u64, attribute: AttributeRef) -> Vec<Datum> {
        let attribute = &self.plan[attribute];
        let entity = &self.plan[attribute.entity].name;
        self.mim.members(instance, entity, &attribute.name)
    }

    fn used_by(
        &mut self,
        instance: u64,
        attribute: AttributeRef,
        member: Member,
        inner: Option<Member>,
    ) -> Vec<End> {
        let (mut ends, mut seen) = (Vec::new(), 0);
        for &(user, position, within) in self.users(attribute).get(&instance).into_iter().flatten()
        {
            seen += 1;
            let is_wanted = match (inner, within) {
                (Some(inner), Some(within)) => inner.includes(within),
                (inner, within) => inner.is_none() && within.is_none(),
            };
            if is_wanted && member.includes(position) {
                let source = Source {
                    instance: user,
                    attribute: Some(attribute),
                    position: [position, within.unwrap_or_default()],
                };
                ends.push(End {
                    value: Datum::Instance(user),
                    source,
                    member: None,
                });
            }
        }
        self.steps += seen;
        ends
    }

    fn users(&mut self, attribute: AttributeRef) -> &Users {
        if !self.users.contains_key(&attribute) {
            let mut users = Users::default();
            for user in self.mim.all(&self.plan[self.plan[attribute].entity].name) {
                for (position, value) in self.get(user, attribute).iter().enumerate() {
                    let members = value.list().unwrap_or_default().iter().enumerate();
                    let members = members.map(|(inner, member)| (Some(inner), member));
                    for (inner, value) in members.chain([(None, value)]) {
                        if let Some(used) = value.instance() {
                            users.entry(used).or_default().push((user, position, inner));
                        }
                    }
                }
            }
            self.users.insert(attribute, users);
        }
        &self.users[&attribute]
    }
}

/// The values that `member` picks. `source` tells where the one at a position is stored.
fn pick(values: Vec<Datum>, member: Member, source: impl Fn(usize) -> Source) -> Vec<End> {
    let picked =
        (values.into_iter().enumerate()).filter(|(position, _)| member.includes(*position));
    let end = |(position, value)| End {
        value,
        source: source(position),
        member: None,
    };
    picked.map(end).collect()
}
