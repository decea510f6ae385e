//! The names, operators and values of a reference path.

use express_parser::Span;
use express_semantics::{AttributeId, AttributeKind, Named, Type, TypeId};

use super::PathChecker;
use super::trail::{Mention, Role, Trail};
use crate::compiler::Checked;
use crate::compiler::syntax::{PathAttribute, PathConstant, PathOperator};
use crate::plan::{Literal, Member, Path, PathStep};

impl PathChecker<'_, '_> {
    pub(super) fn operator(
        &self,
        trail: &mut Trail<'_>,
        operator: PathOperator,
        span: Span,
    ) -> Checked<()> {
        if trail.operator.replace((operator, span)).is_some() {
            return Err(self.fault("a name is missing before this operator", span));
        }
        let last = trail.steps.iter().rfind(|step| step.moves());
        match operator {
            PathOperator::Refers if trail.mention.is_some() => trail.follow(),
            PathOperator::Refers if matches!(last, Some(PathStep::Members(_))) => {}
            PathOperator::Refers => return Err(self.fault("`->` must follow an attribute", span)),
            _ if trail.named().next().is_some() || !trail.known.is_empty() => {}
            _ => return Err(self.fault("this operator must follow a name", span)),
        }
        Ok(())
    }

    pub(super) fn name(&mut self, trail: &mut Trail<'_>, span: Span) -> Checked<()> {
        // An enumeration item may be written without its dots.
        if let Some((PathOperator::Choice | PathOperator::Differs, _)) = trail.operator {
            let value = Literal::Item(self.scope.text(span).to_ascii_uppercase());
            let item = PathConstant { value, span };
            if let Ok(value) = self.scope.constant(&item, &compared_type(trail)) {
                compare(trail, value);
                return Ok(());
            }
        }
        self.named(trail, self.scope.named(span)?, span)
    }

    pub(super) fn named(&mut self, trail: &mut Trail<'_>, named: Named, span: Span) -> Checked<()> {
        let scope = self.scope;
        let Some((operator, _)) = trail.operator else {
            return self.restate(trail, named, span);
        };
        // Some standards name the entity after `<-`, and its attribute on the next line.
        if operator == PathOperator::UsedBy {
            return Ok(());
        }
        trail.operator = None;
        let is_a =
            |a, b| matches!((a, b), (Named::Entity(_), Named::Entity(_))) && scope.holds(b, a);
        let extends = |a, b| match (a, b) {
            (Named::Type(a), Named::Type(b)) => {
                let base = |&ty: &TypeId| scope.program[ty].kind.extension()?.based_on;
                std::iter::successors(base(&a), base).any(|ty| ty == b)
            }
            _ => false,
        };
        if matches!(operator, PathOperator::Choice | PathOperator::Differs) {
            trail.follow();
        }
        let relates = |it: Named| match operator {
            PathOperator::Supertype => is_a(it, named),
            PathOperator::Subtype => is_a(named, it),
            PathOperator::ExtendedBy => extends(named, it),
            PathOperator::Extends => extends(it, named),
            _ => scope.overlap(it, named),
        };
        // The tables do not always say again what the operator applies to.
        let mut entities = trail.named().filter(|it| matches!(it, Named::Entity(_)));
        if !(trail.subject.is_some_and(relates) || entities.any(relates)) {
            let relation = match operator {
                PathOperator::Supertype => "a supertype of",
                PathOperator::Subtype => "a subtype of",
                PathOperator::ExtendedBy => "an extension of",
                PathOperator::Extends => "a base type of",
                PathOperator::Choice | PathOperator::Differs => "a possible type of",
                _ => "what the attribute refers to, which is",
            };
            let (name, here) = (scope.name(named), scope.describe(&trail.here()));
            return Err(self.fault(&format!("`{name}` is not {relation} {here}"), span));
        }
        drop(entities);
        if operator == PathOperator::Differs {
            let mut excluded = trail.fork();
            self.assert(&mut excluded, named);
            trail.steps.push(PathStep::Forbid(vec![excluded.steps]));
        } else {
            self.assert(trail, named);
        }
        Ok(())
    }

    /// A name with no operator before it says where the path is: again, or more closely.
    fn restate(&mut self, trail: &mut Trail<'_>, named: Named, span: Span) -> Checked<()> {
        if !self.can_be(trail, named) {
            // `a.x b` is `a.x -> b`, where nothing else fits.
            let mentioned = trail.mention.as_ref().map(|it| &it.ty);
            if !matches!(mentioned, Some(&Type::Named(ty)) if self.scope.overlap(ty, named)) {
                let (name, here) = (self.scope.name(named), self.scope.describe(&trail.here()));
                return Err(self.fault(&format!("the path has reached {here}, not `{name}`"), span));
            }
            trail.follow();
        }
        self.assert(trail, named);
        Ok(())
    }

    fn can_be(&self, trail: &Trail<'_>, named: Named) -> bool {
        let scope = self.scope;
        if trail.is_open || trail.named().any(|it| scope.holds(named, it)) {
            return true;
        }
        let entity_of = |named| match named {
            Named::Entity(entity) => Some(entity),
            Named::Type(_) => None,
        };
        let mut known = trail.known_names().filter_map(entity_of);
        let mut entities = trail.named().filter_map(entity_of).peekable();
        match (entities.peek(), entity_of(named)) {
            (None, _) => trail.subject.is_some_and(|it| scope.overlap(it, named)),
            (_, None) => entities.any(|it| scope.overlap(Named::Entity(it), named)),
            (_, Some(entity)) if trail.role == Role::Element => {
                known.all(|it| scope.program.is_a(entity, it))
            }
            (_, Some(entity)) => {
                entities.any(|it| scope.can_combine(it, entity))
                    && !known.any(|it| scope.exclude_each_other(it, entity))
            }
        }
    }

    /// Narrows the path to values of `named`.
    pub(super) fn assert(&mut self, trail: &mut Trail<'_>, named: Named) {
        let is_in_select =
            trail.as_member.is_none() && trail.subject.is_some_and(|it| self.scope.is_select(it));
        match named {
            Named::Entity(entity) => {
                let entity = self.tables.entity(entity);
                let mut since_move = trail.steps.iter().rev().take_while(|step| !step.moves());
                let plan = &self.tables.plan;
                if !since_move
                    .any(|step| matches!(step, PathStep::Is(it) if plan.is_a(*it, entity)))
                {
                    trail.steps.push(PathStep::Is(entity));
                }
            }
            Named::Type(_) if is_in_select && !self.scope.is_select(named) => {
                let name = self.scope.name(named).to_owned();
                trail.steps.push(PathStep::Typed(name));
            }
            Named::Type(_) => {}
        }
        trail.known.push(Type::Named(named));
        trail.subject = Some(named);
        trail.is_open = false;
    }

    pub(super) fn attribute(
        &mut self,
        trail: &mut Trail<'_>,
        attribute: &PathAttribute,
    ) -> Checked<()> {
        let scope = self.scope;
        let entity = scope.entity(attribute.entity)?;
        let id = scope.attribute(entity, attribute.name)?;
        // An aggregate with no index stands for each of its members.
        let member = match attribute.member {
            Member::Whole => self.every_member(id),
            member => member,
        };
        let ty = scope.indexed(id, member, attribute.name)?;
        if !matches!(trail.operator, Some((PathOperator::UsedBy, _))) {
            self.named(trail, Named::Entity(entity), attribute.entity)?;
            let (steps, ty) = (self.steps_to(id, member), ty.clone());
            trail.mention = Some(Mention { steps, ty });
            return Ok(());
        }
        let mut here = trail.named().filter(|it| matches!(it, Named::Entity(_)));
        let refers = |it| matches!(ty, Type::Named(ty) if scope.overlap(*ty, it));
        if !(trail.subject.is_some_and(refers) || here.any(refers)) {
            let (ty, here) = (scope.describe(ty), scope.describe(&trail.here()));
            let span = attribute.entity.to(attribute.name);
            return Err(self.fault(
                &format!("this attribute refers to {ty}, but the path has reached {here}"),
                span,
            ));
        }
        drop(here);
        trail
            .steps
            .push(match (&scope.program[id].kind, trail.as_member) {
                (_, Some(inner)) => PathStep::HeldBy(self.tables.attribute(id), member, inner),
                (AttributeKind::Inverse(inverse), _) => PathStep::Get(
                    self.tables.attribute(inverse.attribute),
                    self.every_member(inverse.attribute),
                ),
                _ => PathStep::UsedBy(self.tables.attribute(id), member),
            });
        trail.operator = None;
        trail.arrive(None);
        self.assert(trail, Named::Entity(entity));
        Ok(())
    }

    fn every_member(&self, id: AttributeId) -> Member {
        let element = self.scope.element(&self.scope.program[id].ty);
        element.map_or(Member::Whole, |_| Member::Any)
    }

    /// The steps that give the value of an attribute, over stored ones where those are known.
    fn steps_to(&mut self, id: AttributeId, member: Member) -> Path {
        let attribute = &self.scope.program[id];
        match (
            &attribute.kind,
            self.tables.derived.get(&attribute.original),
        ) {
            (AttributeKind::Inverse(inverse), _) => vec![
                PathStep::UsedBy(
                    self.tables.attribute(inverse.attribute),
                    self.every_member(inverse.attribute),
                ),
                PathStep::Is(self.tables.entity(inverse.entity)),
            ],
            (AttributeKind::Derived(_), Some(stored)) => stored.clone(),
            _ => vec![PathStep::Get(self.tables.attribute(id), member)],
        }
    }

    /// `list_type[i]`, which leads to the members or, after `<-`, back to the aggregate.
    pub(super) fn members(
        &mut self,
        trail: &mut Trail<'_>,
        span: Span,
        member: Member,
    ) -> Checked<()> {
        let named = self.scope.named(span)?;
        let aggregate = Type::Named(named);
        let Some(element) = self.scope.element(&aggregate).cloned() else {
            let message = format!(
                "`{}` is not an aggregate, so it takes no index",
                self.scope.name(named)
            );
            return Err(self.fault(&message, span));
        };
        if let Some((PathOperator::UsedBy, _)) = trail.operator {
            if trail.as_member.is_some() {
                return Err(self.fault(
                    "a path can go back through only one aggregate type at a time",
                    span,
                ));
            }
            // The next `<-` takes both steps.
            trail.operator = None;
            trail.arrive(Some(aggregate));
            trail.as_member = Some(member);
        } else {
            self.named(trail, named, span)?;
            trail.steps.push(PathStep::Members(member));
            trail.arrive(Some(element));
        }
        Ok(())
    }

    pub(super) fn constant<'p>(
        &self,
        trail: &mut Trail<'p>,
        constant: &'p PathConstant,
    ) -> Checked<()> {
        match trail.operator {
            Some((PathOperator::Choice | PathOperator::Differs, _)) => {}
            None if trail.role == Role::Value => {
                trail.implied = Some(constant);
                return Ok(());
            }
            _ => return Err(self.fault("this value needs `=` before it", constant.span)),
        }
        let (scope, ty) = (self.scope, compared_type(trail));
        let mut members = scope.select_leaves(&ty).into_iter().flatten();
        let value = scope.constant(constant, &ty).or_else(|error| {
            let as_member = |member| scope.constant(constant, &Type::Named(member)).ok();
            members.find_map(as_member).ok_or(error)
        })?;
        compare(trail, value);
        Ok(())
    }
}

/// The type of what stands before `=`.
fn compared_type(trail: &Trail<'_>) -> Type {
    (trail.mention.as_ref()).map_or_else(|| trail.here(), |mention| mention.ty.clone())
}

/// Applies `=` or `!=`. The path stays at the instance whose attribute is compared.
fn compare(trail: &mut Trail<'_>, value: Literal) {
    let mut steps = trail.mention.take().map(|it| it.steps).unwrap_or_default();
    steps.push(PathStep::Equals(value));
    match trail.operator.take() {
        Some((PathOperator::Differs, _)) => trail.steps.push(PathStep::Forbid(vec![steps])),
        _ if steps.len() > 1 => trail.steps.push(PathStep::Require(vec![steps])),
        _ => trail.steps.extend(steps),
    }
}
