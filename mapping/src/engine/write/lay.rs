//! Makes a reference path true of a draft, adding the instances that it passes through.
//!
//! Say that the ARM's `part.colour` maps to "the `property` that uses this `product` and is named
//! 'colour', then its `value`", and must be 'red' for the product #1:
//!
//! 1. `UsedBy(property.owner)` tries the properties that #1 has. One is named 'mass', so the rest of
//!    the path is refused there, and whatever was laid on the way is taken back.
//! 2. None fits, so it adds a blank #3 and lays the rest on that: `Is(property)` gives it its entity,
//!    `Require` its name, and `Get(value)`, the last step that moves, stores 'red'.
//! 3. Only then is #1 put in `#3.owner`.
//!
//! Had a 'colour' property held 'blue', the refusal would be `Taken`, and nothing would be added: a
//! second such property would give the attribute two values when it is read back.

use super::draft::{MimDraft, Refusal, WriteResult};
use crate::engine::population::Datum;
use crate::plan::{AttributeRef, Collection, Member, Path, PathStep};

/// How many existing instances a step tries before it adds one. The limit keeps writing linear.
const REUSE: usize = 8;

#[derive(Clone, Copy)]
pub(super) enum Goal<'v> {
    /// The path is a constraint, and may end anywhere.
    Hold,
    /// The path must end at this value of an attribute.
    Reach(&'v Datum, Collection),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LayStage {
    /// Constraints on objects are postponed, or they would fill in attributes still to come.
    Attributes,
    Constraints,
}

pub(super) struct Layer<'d, 'a> {
    pub draft: &'d mut MimDraft<'a>,
    pub stage: LayStage,
    /// The ARM object being written.
    pub owner: u64,
    /// The instance that may become a complex one, if the path asks for that.
    pub widened: Option<u64>,
}

impl Layer<'_, '_> {
    /// Lays the whole path or, if it is refused, none of it.
    pub(super) fn lay(&mut self, at: u64, path: &[PathStep], goal: Goal<'_>) -> WriteResult {
        self.attempt(|layer| layer.steps(at, path, goal))
    }

    fn attempt(&mut self, change: impl FnOnce(&mut Self) -> WriteResult) -> WriteResult {
        let mark = self.draft.mark();
        change(self).inspect_err(|_| self.draft.restore(mark))
    }

    /// Lays the first alternative that is not refused.
    fn any(&mut self, at: u64, paths: &[Path], rest: &[PathStep], goal: Goal<'_>) -> WriteResult {
        let mut outcome = Err(Refusal::Mismatch);
        for path in paths {
            outcome = outcome.or_else(|_| self.lay(at, &[&path[..], rest].concat(), goal));
        }
        outcome
    }

    fn steps(&mut self, at: u64, path: &[PathStep], goal: Goal<'_>) -> WriteResult {
        let Some((step, rest)) = path.split_first() else {
            return match goal {
                Goal::Reach(value, _) if value.instance() != Some(at) => Err(Refusal::Mismatch),
                _ => Ok(()),
            };
        };
        let is_constraint = matches!(goal, Goal::Hold);
        if is_constraint && self.stage == LayStage::Attributes && self.draft.node(at).is_object {
            self.draft.postponed.push((at, path.to_vec()));
            return Ok(());
        }
        match step {
            PathStep::Is(entity) if self.widened == Some(at) => self.draft.widen(at, *entity)?,
            PathStep::Is(entity) => self.draft.narrow(at, *entity)?,
            PathStep::Get(attribute, _) | PathStep::UsedBy(attribute, _)
                if self.draft.plan[*attribute].is_derived =>
            {
                // It cannot be set. Reading the result back shows if it has the value anyway.
                return is_constraint.then_some(()).ok_or(Refusal::Mismatch);
            }
            // Nothing can be added to make these true. Reading the result back checks them.
            PathStep::Exactly(_) | PathStep::Forbid(_) => {}
            PathStep::Typed(_)
            | PathStep::Equals(_)
            | PathStep::Members(_)
            | PathStep::HeldBy(..) => {
                return Err(Refusal::Mismatch);
            }
            PathStep::Require(paths) if is_constraint => self.any(at, paths, &[], goal)?,
            PathStep::Require(_) => {
                // The value goes first, since a constraint may list the values that it can take.
                let outcome = self.steps(at, rest, goal);
                let constraint = self.steps(at, &path[..1], Goal::Hold);
                return constraint.map_err(|_| Refusal::Mismatch).and(outcome);
            }
            PathStep::Repeat(paths) => return self.any(at, paths, rest, goal),
            PathStep::All(branches) => {
                return (branches.iter()).try_for_each(|paths| self.any(at, paths, rest, goal));
            }
            PathStep::Get(attribute, member) => {
                return self.get(at, *attribute, *member, rest, goal);
            }
            PathStep::UsedBy(attribute, member) => {
                return self.used_by(at, *attribute, *member, rest, goal);
            }
        }
        self.steps(at, rest, goal)
    }

    fn get(
        &mut self,
        at: u64,
        attribute: AttributeRef,
        member: Member,
        rest: &[PathStep],
        goal: Goal<'_>,
    ) -> WriteResult {
        if !rest.iter().any(PathStep::moves) {
            let fixed = rest.iter().find_map(|step| match step {
                PathStep::Equals(value) => Some(Datum::Simple(value.clone())),
                _ => None,
            });
            match (goal, fixed) {
                (Goal::Reach(value, _), _) => return self.end(at, attribute, member, rest, value),
                (Goal::Hold, Some(value)) => {
                    let mut values = self.draft.get(at, attribute, member).iter();
                    if values.any(|old| old.literal() == value.literal()) {
                        return Ok(());
                    }
                    return self.end(at, attribute, member, rest, &value);
                }
                // Any value will do, and a default will give one.
                _ if !rest.iter().any(|step| matches!(step, PathStep::Is(_))) => return Ok(()),
                _ => {}
            }
        }
        let existing = self.draft.get(at, attribute, member).iter().rev();
        let existing: Vec<_> = existing.take(REUSE).filter_map(Datum::instance).collect();
        if let (&[next], Member::Whole | Member::At(_)) = (&existing[..], member) {
            return self.steps(next, rest, goal);
        }
        self.reuse(&existing, rest, goal).unwrap_or_else(|| {
            let next = self.add(rest, goal)?;
            self.draft.put(at, attribute, member, Datum::Instance(next))
        })
    }

    /// Stores the value that the path ends at.
    fn end(
        &mut self,
        at: u64,
        attribute: AttributeRef,
        member: Member,
        rest: &[PathStep],
        value: &Datum,
    ) -> WriteResult {
        let mut stored = value.clone();
        if let Some(target) = value.instance() {
            self.steps(target, rest, Goal::Reach(value, Collection::Single))?;
        } else if let Some(PathStep::Typed(name)) = rest.first() {
            stored = Datum::Typed(name.to_ascii_uppercase(), stored.into());
        }
        self.draft.put(at, attribute, member, stored)
    }

    fn used_by(
        &mut self,
        at: u64,
        attribute: AttributeRef,
        member: Member,
        rest: &[PathStep],
        goal: Goal<'_>,
    ) -> WriteResult {
        if let Goal::Reach(value, _) = goal
            && !rest.iter().any(PathStep::moves)
        {
            let user = value.instance().ok_or(Refusal::Mismatch)?;
            self.steps(user, rest, goal)?;
            if self.draft.users(at, attribute).last() == Some(&user) {
                return Ok(());
            }
            return self.draft.put(user, attribute, member, Datum::Instance(at));
        }
        let users = self.draft.users(at, attribute).iter().rev();
        let users: Vec<_> = users.take(REUSE).copied().collect();
        if let Some(outcome) = self.reuse(&users, rest, goal) {
            return outcome;
        }
        // A constraint says the same of every object, so one instance can list them all.
        let is_shared = matches!((goal, member), (Goal::Hold, Member::Any));
        let mut shared = self.draft.shared.iter();
        let user = match shared.find(|it| is_shared && it.0 == attribute && it.1 == rest) {
            Some(&(.., user)) => user,
            None => {
                let user = self.add(rest, goal)?;
                if is_shared {
                    self.draft.shared.push((attribute, rest.to_vec(), user));
                }
                user
            }
        };
        self.draft.put(user, attribute, member, Datum::Instance(at))
    }

    /// Continues through one of `existing`, unless the path needs a new instance.
    fn reuse(
        &mut self,
        existing: &[u64],
        rest: &[PathStep],
        goal: Goal<'_>,
    ) -> Option<WriteResult> {
        existing.iter().find_map(|&next| {
            if matches!(goal, Goal::Reach(..)) && self.draft.node(next).is_object {
                return None;
            }
            match (self.lay(next, rest, goal), goal) {
                (Ok(()), _) => Some(Ok(())),
                // A second instance would give the attribute two values.
                (taken @ Err(Refusal::Taken), Goal::Reach(_, Collection::Single)) => Some(taken),
                (Err(_), _) => None,
            }
        })
    }

    /// A new instance, of whatever entity the rest of the path says.
    fn add(&mut self, rest: &[PathStep], goal: Goal<'_>) -> Result<u64, Refusal> {
        let next = self.draft.add(&[], self.owner);
        self.steps(next, rest, goal)?;
        if self.draft.node(next).entities.is_empty() {
            return Err(Refusal::Mismatch);
        }
        Ok(next)
    }
}
