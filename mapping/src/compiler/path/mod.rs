//! Checks each step of a reference path against the MIM, and lowers it.
//!
//! Alternatives are multiplied out, each with the rest of the path. The tables pair them up by eye:
//!
//! ```text
//! (hole) (slot)   ({hole.name = 'round'}) ({slot.name = 'bore'})
//! ```
//!
//! Of the four combinations, a hole with `slot.name` and a slot with `hole.name` do not check. They
//! are dropped, since each of those branches checks in another combination. A branch that checks in
//! none is an error.

mod groups;
mod steps;
mod trail;

use express_parser::{Diagnostic, Span, codes};
use express_semantics::Named;

use super::Checked;
use super::scope::SchemaView;
use super::syntax::{PathItem, PathOperator};
use super::tables::PlanBuilder;
use crate::plan::{EntityRef, Path, PathStep};
pub(super) use trail::Trail;

/// The most items that one path may have once its alternatives are multiplied out.
const MAX_ITEMS: usize = 20_000;
/// The most groups and steps in a row, which bounds the depth of every recursion over a path.
const MAX_LENGTH: usize = 128;

/// Gives, for the name of an ARM entity, the elements and the path of each way to store it.
pub(super) type MappingOf<'t> = &'t dyn Fn(Span) -> Checked<Vec<(Vec<EntityRef>, Path)>>;
/// Tells whether a path ends at what its attribute holds.
pub(super) type Suits<'t> = &'t dyn Fn(&Trail<'_>) -> bool;

pub(super) struct PathChecker<'a, 't> {
    scope: SchemaView<'a>,
    tables: &'t mut PlanBuilder<'a>,
    pub mapping_of: Option<MappingOf<'t>>,
    /// Picks, from branches that are all required, those that give the value.
    pub suits: Option<Suits<'t>>,
    /// The whole path.
    span: Span,
    items: usize,
    /// Each branch of `( )` that was tried, by its address, and why it did not check.
    tried: Vec<(*const PathItem, Option<Box<Diagnostic>>)>,
}

/// What is left of a path.
#[derive(Clone, Copy)]
enum Next<'p> {
    Item(&'p PathItem),
    /// A branch that must lead somewhere from here.
    Constraint(&'p [PathItem]),
    /// Goes back to how things stood before a `[ ]`, for the next one.
    Rewind(groups::Before),
    /// Those `[ ]` of a group that lead away.
    Leaving(&'p [Vec<PathItem>]),
}

impl<'a, 't> PathChecker<'a, 't> {
    pub(super) fn new(scope: SchemaView<'a>, tables: &'t mut PlanBuilder<'a>, span: Span) -> Self {
        Self {
            scope,
            tables,
            mapping_of: None,
            suits: None,
            span,
            items: 0,
            tried: Vec::new(),
        }
    }

    /// Every alternative of a path, from each of `starts`.
    pub(super) fn check<'p>(
        &mut self,
        starts: &[Trail<'p>],
        items: &[&'p PathItem],
    ) -> Checked<Vec<Trail<'p>>> {
        let trails = self.check_each(starts, items)?.into_iter();
        Ok(trails.collect::<Checked<Vec<_>>>()?.concat())
    }

    /// Like [`check`](Self::check), but the path may fail from some of `starts`.
    pub(super) fn check_each<'p>(
        &mut self,
        starts: &[Trail<'p>],
        items: &[&'p PathItem],
    ) -> Checked<Vec<Checked<Vec<Trail<'p>>>>> {
        let items: Vec<_> = items.iter().copied().map(Next::Item).collect();
        let each = starts.iter().map(|it| self.attempt(it.clone(), &items));
        let each = each.collect::<Checked<_>>()?;
        let tried = std::mem::take(&mut self.tried);
        let checked = tried.iter().filter(|(_, error)| error.is_none());
        let checked: rustc_hash::FxHashSet<_> = checked.map(|(branch, _)| *branch).collect();
        let never = tried.into_iter().filter(|it| !checked.contains(&it.0));
        furthest(never.filter_map(|(_, error)| error)).map_or(Ok(each), Err)
    }

    /// Checks one reading of a path, where another may be tried. The outer error ends all trying.
    fn attempt<'p>(
        &mut self,
        trail: Trail<'p>,
        items: &[Next<'p>],
    ) -> Checked<Checked<Vec<Trail<'p>>>> {
        let tried = self.tried.len();
        match self.sequence(trail, items) {
            Err(error) if error.code == codes::LIMIT => Err(error),
            outcome => Ok(outcome.inspect_err(|_| self.tried.truncate(tried))),
        }
    }

    fn sequence<'p>(
        &mut self,
        mut trail: Trail<'p>,
        items: &[Next<'p>],
    ) -> Checked<Vec<Trail<'p>>> {
        for (position, next) in items.iter().enumerate() {
            self.items += 1;
            if self.items > MAX_ITEMS || trail.steps.len() + trail.groups > MAX_LENGTH {
                let message = "this path exceeds the limit on its length or on the number of its alternatives".to_owned();
                return Err(self.scope.error(codes::LIMIT, message, self.span));
            }
            if let Some(constant) = trail.implied {
                return Err(self.fault("this value needs `=` before it", constant.span));
            }
            let rest = &items[position + 1..];
            match *next {
                Next::Item(PathItem::Any(branches)) => return self.any(&trail, branches, rest),
                Next::Item(PathItem::All(branches)) => return self.all(trail, branches, rest),
                Next::Item(PathItem::MappingOf(name)) => return self.like(&trail, *name, rest),
                Next::Item(item) => self.item(&mut trail, item)?,
                Next::Leaving(branches) => return self.leaving(&trail, branches, rest),
                Next::Rewind(before) => before.restore(&mut trail),
                Next::Constraint(branch) => self.require(&mut trail, branch)?,
            }
        }
        self.apply_held(&mut trail)?;
        match trail.operator.take() {
            // `a.x ->` says no less than `a.x`.
            None | Some((PathOperator::Refers, _)) => trail.follow(),
            Some((_, span)) => {
                return Err(self.fault("a name or a value is missing after this operator", span));
            }
        }
        Ok(vec![trail])
    }

    /// An item that leaves the path with one alternative.
    fn item<'p>(&mut self, trail: &mut Trail<'p>, item: &'p PathItem) -> Checked<()> {
        // In `a -> {c} b` the constraint is on `b`, so it is held back until `b` is in.
        if item.is_constraint() && trail.operator.is_some() {
            trail.held.push(item);
            return Ok(());
        }
        if trail.held.is_empty() {
            return self.step(trail, item);
        }
        let before = trail.clone();
        match self.step(trail, item) {
            Ok(()) if trail.operator.is_none() => self.release(trail, before),
            Ok(()) => Ok(()),
            Err(error) => {
                *trail = before;
                let inside = self.apply_held(trail);
                (inside.and_then(|()| self.step(trail, item))).map_err(|_| error)
            }
        }
    }

    /// An operator that is still pending finds its operand inside them, as in `a = {b => c}`.
    fn apply_held(&mut self, trail: &mut Trail<'_>) -> Checked<()> {
        let mut held = std::mem::take(&mut trail.held).into_iter();
        held.try_for_each(|constraint| self.constrain(trail, constraint))
    }

    fn step<'p>(&mut self, trail: &mut Trail<'p>, item: &'p PathItem) -> Checked<()> {
        match item {
            PathItem::Repeat(inner, span) => self.repeat(trail, inner, *span)?,
            PathItem::Name(span) => self.name(trail, *span)?,
            PathItem::Exactly(span) => {
                let entity = self.scope.entity(*span)?;
                self.named(trail, Named::Entity(entity), *span)?;
                let exactly = PathStep::Exactly(self.tables.entity(entity));
                trail.steps.push(exactly);
            }
            PathItem::Attribute(attribute) => self.attribute(trail, attribute)?,
            PathItem::Members(name, member) => self.members(trail, *name, *member)?,
            PathItem::Constant(constant) => self.constant(trail, constant)?,
            PathItem::Operator(operator, span) => self.operator(trail, *operator, *span)?,
            _ => self.constrain(trail, item)?,
        }
        Ok(())
    }

    /// Applies the held constraints to the operand, or else to where the path was `before` it.
    fn release<'p>(&mut self, trail: &mut Trail<'p>, mut before: Trail<'p>) -> Checked<()> {
        let mut position = before.steps.len();
        before.operator = None;
        for constraint in std::mem::take(&mut trail.held) {
            let tried = self.tried.len();
            if let Err(error) = self.constrain(trail, constraint) {
                self.tried.truncate(tried);
                (self.constrain(&mut before, constraint)).map_err(|_| error)?;
                trail.steps.splice(position..position, before.steps.pop());
                position += 1;
            }
        }
        Ok(())
    }

    fn fault(&self, message: &str, span: Span) -> Box<Diagnostic> {
        self.scope.error("mapping-step", message.to_owned(), span)
    }
}

/// Of the errors in several readings of a path, that of the one that got furthest says most.
pub(super) fn furthest(
    errors: impl IntoIterator<Item = Box<Diagnostic>>,
) -> Option<Box<Diagnostic>> {
    (errors.into_iter()).min_by_key(|error| std::cmp::Reverse(error.primary.span.start))
}
