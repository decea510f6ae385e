//! The brackets of a reference path.

use express_parser::Span;
use express_semantics::Named;

use super::trail::{Role, Trail, paths};
use super::{Next, PathChecker, furthest};
use crate::compiler::Checked;
use crate::compiler::syntax::{PathItem, PathOperator, is_comparison};
use crate::plan::{Path, PathStep};

/// How things stood where a group of `[ ]` opened.
#[derive(Clone, Copy)]
pub(super) struct Before {
    operator: Option<(PathOperator, Span)>,
    subject: Option<Named>,
    is_open: bool,
}

impl Before {
    pub(super) fn restore(self, trail: &mut Trail<'_>) {
        trail.operator = self.operator;
        trail.subject = self.subject;
        trail.is_open = self.is_open;
        if trail.role == Role::Element {
            trail.role = Role::ComplexElement;
        }
    }
}

impl PathChecker<'_, '_> {
    /// `( ) ( )`: each branch that checks, continued by `rest`.
    pub(super) fn any<'p>(
        &mut self,
        trail: &Trail<'p>,
        branches: &'p [Vec<PathItem>],
        rest: &[Next<'p>],
    ) -> Checked<Vec<Trail<'p>>> {
        let (mut ends, mut errors) = (Vec::new(), Vec::new());
        for branch in branches {
            let outcome = self.branch(trail.clone(), branch, rest)?;
            let error = outcome.map(|found| ends.extend(found)).err();
            errors.extend(error.clone());
            self.tried.push((branch.as_ptr(), error));
        }
        let is_dead_end = errors.len() == branches.len();
        (furthest(errors).filter(|_| is_dead_end)).map_or(Ok(ends), Err)
    }

    fn branch<'p>(
        &mut self,
        mut trail: Trail<'p>,
        branch: &'p [PathItem],
        rest: &[Next<'p>],
    ) -> Checked<Checked<Vec<Trail<'p>>>> {
        let items = branch.iter().map(Next::Item).chain(rest.iter().copied());
        trail.groups += 1;
        self.attempt(trail, &items.collect::<Vec<_>>())
    }

    /// `[ ] [ ]`. The branches that stay at the instance all say what it is, so they are taken one
    /// after the other, and the rest of the path can use what any of them said.
    pub(super) fn all<'p>(
        &mut self,
        mut trail: Trail<'p>,
        branches: &'p [Vec<PathItem>],
        rest: &[Next<'p>],
    ) -> Checked<Vec<Trail<'p>>> {
        let rewind = Next::Rewind(Before {
            operator: trail.operator,
            subject: trail.subject,
            is_open: trail.is_open,
        });
        let names_element = matches!(trail.role, Role::Element | Role::ComplexElement);
        let mut items = Vec::new();
        for branch in branches.iter().filter(|it| stays(&trail, it)) {
            items.push(rewind);
            // Multiplying alternatives out is of use only where each gives other entities.
            if !names_element && branch.iter().any(|it| matches!(it, PathItem::Any(_))) {
                items.push(Next::Constraint(branch));
            } else {
                items.extend(branch.iter().map(Next::Item));
            }
        }
        if !branches.iter().all(|it| stays(&trail, it)) {
            items.extend([rewind, Next::Leaving(branches)]);
        }
        items.extend(rest);
        trail.groups += 1;
        self.sequence(trail, &items)
    }

    /// The branches of `[ ] [ ]` that lead away. The path goes on from those that it can, and the
    /// others are constraints. If it can from none, it goes on from where the group opened.
    pub(super) fn leaving<'p>(
        &mut self,
        trail: &Trail<'p>,
        branches: &'p [Vec<PathItem>],
        rest: &[Next<'p>],
    ) -> Checked<Vec<Trail<'p>>> {
        let mut outcomes = Vec::new();
        for branch in branches.iter().filter(|it| !stays(trail, it)) {
            outcomes.push((branch, self.branch(trail.fork(), branch, rest)?));
        }
        let suits = self.suits.filter(|_| trail.role == Role::Value);
        let suit = |ends: &[Trail<'_>]| suits.is_none_or(|suits| ends.iter().all(suits));
        let goes_on = |outcome: &Checked<Vec<Trail<'_>>>| {
            (outcome.as_ref()).is_ok_and(|ends| !ends.is_empty() && suit(ends))
        };
        let is_any_suited = outcomes.iter().any(|(_, outcome)| goes_on(outcome));
        if !is_any_suited {
            let constraints = outcomes.iter().map(|(branch, _)| Next::Constraint(branch));
            let items: Vec<_> = constraints.chain(rest.iter().copied()).collect();
            let mut start = trail.clone();
            start.groups += 1;
            match self.attempt(start, &items)? {
                Ok(ends) if suit(&ends) || outcomes.iter().any(|it| it.1.is_err()) => {
                    return Ok(ends);
                }
                _ => {}
            }
        }
        let (mut trail, mut ways) = (trail.clone(), Vec::new());
        for (branch, outcome) in outcomes {
            if is_any_suited && !goes_on(&outcome) {
                (self.require(&mut trail, branch)).map_err(|own| outcome.err().unwrap_or(own))?;
            } else {
                ways.push(outcome?);
            }
        }
        let after = |mut end: Trail<'p>, steps: Path| {
            end.steps = [trail.steps.clone(), steps].concat();
            end
        };
        if let [only] = &mut ways[..] {
            let ends = only.drain(..).map(|end| after(end.clone(), end.steps));
            return Ok(ends.collect());
        }
        let first = ways.iter().flatten().next().cloned();
        let all = PathStep::All(ways.into_iter().map(paths).collect());
        Ok(Vec::from_iter(first.map(|first| after(first, vec![all]))))
    }

    /// `{ }` or `!{ }`
    pub(super) fn constrain<'p>(
        &mut self,
        trail: &mut Trail<'p>,
        item: &'p PathItem,
    ) -> Checked<()> {
        for inner in item.groups() {
            let inner = paths(self.group(trail, inner)?);
            trail.operator = None;
            trail.steps.push(match item {
                PathItem::Forbid(_) => PathStep::Forbid(inner),
                _ => PathStep::Require(inner),
            });
        }
        Ok(())
    }

    /// A branch of `[ ] [ ]` as a constraint.
    pub(super) fn require<'p>(
        &mut self,
        trail: &mut Trail<'p>,
        branch: &'p [PathItem],
    ) -> Checked<()> {
        let inner = paths(self.group(trail, branch)?);
        trail.operator = None;
        trail.steps.push(PathStep::Require(inner));
        Ok(())
    }

    fn group<'p>(&mut self, trail: &Trail<'p>, items: &'p [PathItem]) -> Checked<Vec<Trail<'p>>> {
        let mut start = trail.fork();
        start.mention = None;
        start.held.clear();
        start.role = Role::Constraint;
        self.sequence(start, &items.iter().map(Next::Item).collect::<Vec<_>>())
    }

    /// `{ }*`
    pub(super) fn repeat<'p>(
        &mut self,
        trail: &mut Trail<'p>,
        items: &'p [PathItem],
        span: Span,
    ) -> Checked<()> {
        let ends = self.group(trail, items)?;
        let may_be_here = |named| trail.named().any(|it| self.scope.overlap(it, named));
        if ends.is_empty() || !ends.iter().all(|end| end.named().any(may_be_here)) {
            return Err(self.fault(
                "a path that `*` repeats must end at the same type that it starts at",
                span,
            ));
        }
        trail.arrive(None);
        trail.known.clone_from(&ends[0].known);
        trail.subject = ends[0].subject;
        trail.operator = None;
        trail.steps.push(PathStep::Repeat(paths(ends)));
        Ok(())
    }

    /// `/MAPPING_OF(entity)/`: an alternative for each way to store the entity that fits here.
    pub(super) fn like<'p>(
        &mut self,
        trail: &Trail<'p>,
        name: Span,
        rest: &[Next<'p>],
    ) -> Checked<Vec<Trail<'p>>> {
        let fault = || {
            self.fault(
                "the mapping of another entity can be used only between ENTITY and END_ENTITY",
                name,
            )
        };
        let (mut ends, mut error) = (Vec::new(), None);
        let variants = self.mapping_of.ok_or_else(fault)?(name)?;
        // A reference to such an entity merely finds no object, but a test of it would be a guess.
        if variants.is_empty() && trail.role != Role::Value {
            return Err(self.fault("this entity has no mapping that can be used here", name));
        }
        for (elements, path) in variants {
            let elements: Vec<_> = elements.iter().map(|&it| self.tables.id(it)).collect();
            let fitting = elements.iter().find_map(|&element| {
                let mut next = trail.clone();
                let outcome = self.named(&mut next, Named::Entity(element), name);
                outcome.map_err(|it| error = Some(it)).ok().map(|()| next)
            });
            let Some(mut next) = fitting else { continue };
            for &element in &elements {
                self.assert(&mut next, Named::Entity(element));
            }
            if !path.iter().all(|it| matches!(it, PathStep::Is(_))) {
                next.steps.push(PathStep::Require(vec![path]));
            }
            self.apply_held(&mut next)?;
            next.groups += 1;
            ends.extend(self.sequence(next, rest)?);
        }
        error.filter(|_| ends.is_empty()).map_or(Ok(ends), Err)
    }
}

/// Whether a branch that starts at `trail` ends at the same instance.
fn stays(trail: &Trail<'_>, branch: &[PathItem]) -> bool {
    let awaits_attribute = matches!(trail.operator, Some((PathOperator::UsedBy, _)));
    trail.mention.is_none() && !awaits_attribute && !moves(branch)
}

fn moves(items: &[PathItem]) -> bool {
    use PathOperator::{Refers, UsedBy};
    (0..items.len()).any(|position| match &items[position..] {
        rest if is_comparison(rest) => false,
        [group @ (PathItem::Any(_) | PathItem::All(_)), ..] => {
            group.groups().iter().any(|it| moves(it))
        }
        [
            PathItem::Attribute(_)
            | PathItem::Members(..)
            | PathItem::Repeat(..)
            | PathItem::Operator(Refers | UsedBy, _),
            ..,
        ] => true,
        _ => false,
    })
}
