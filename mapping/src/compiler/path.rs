//! Checks each step of a reference path against the MIM, and lowers it.

use express_parser::{Diagnostic, Span};
use express_semantics::{AttributeId, AttributeKind, EntityId, Named, Type, TypeId};

use super::Checked;
use super::scope::SchemaView;
use super::syntax::{PathAttribute, PathConstant, PathItem, PathOperator};
use super::tables::PlanBuilder;
use crate::plan::{Member, Path, PathStep};

/// The most items that one path may have once its alternatives are multiplied out.
const MAX_ITEMS: usize = 20_000;
/// The most groups and steps in a row, which bounds the depth of every recursion over a path.
const MAX_LENGTH: usize = 128;

/// One alternative of a path, checked up to some point.
#[derive(Clone, Default)]
pub(super) struct Trail<'a> {
    pub steps: Path,
    /// What the value here is known to be, the latest last.
    pub known: Vec<Type>,
    /// What the instance may be before the path says. With nothing known either, it may be anything.
    assumed: Vec<EntityId>,
    /// The latest name, to which an operator applies.
    subject: Option<Named>,
    /// An attribute that has been named but not followed.
    mention: Option<Mention<'a>>,
    operator: Option<(PathOperator, Span)>,
    groups: usize,
}

#[derive(Clone)]
struct Mention<'a> {
    steps: Path,
    ty: &'a Type,
}

pub(super) struct PathChecker<'a, 't> {
    scope: SchemaView<'a>,
    tables: &'t mut PlanBuilder<'a>,
    /// The whole path.
    span: Span,
    items: usize,
}

impl<'a, 't> PathChecker<'a, 't> {
    pub(super) fn new(scope: SchemaView<'a>, tables: &'t mut PlanBuilder<'a>, span: Span) -> Self {
        Self {
            scope,
            tables,
            span,
            items: 0,
        }
    }

    /// Every alternative of a path that starts at an instance of one of `assumed`.
    pub(super) fn check(
        mut self,
        assumed: &[EntityId],
        items: &[&PathItem],
    ) -> Checked<Vec<Trail<'a>>> {
        let start = Trail {
            assumed: assumed.to_vec(),
            ..Trail::default()
        };
        self.sequence(start, items)
    }

    fn sequence(&mut self, mut trail: Trail<'a>, items: &[&PathItem]) -> Checked<Vec<Trail<'a>>> {
        for (position, item) in items.iter().enumerate() {
            self.items += 1;
            if self.items > MAX_ITEMS || trail.steps.len() + trail.groups > MAX_LENGTH {
                let message = "this path is too long or has too many alternatives".to_owned();
                return Err(self
                    .scope
                    .error(express_parser::codes::LIMIT, message, self.span));
            }
            let rest = &items[position + 1..];
            match item {
                PathItem::Any(branches) => {
                    return Ok(self.branches(&trail, branches, rest)?.concat());
                }
                PathItem::All(branches) => {
                    let branches = self.branches(&trail.fork(), branches, rest)?;
                    trail.known = branches[0][0].known.clone();
                    let branches = branches.into_iter().map(paths);
                    trail.steps.push(PathStep::All(branches.collect()));
                    return Ok(vec![trail]);
                }
                PathItem::Require(inner) | PathItem::Forbid(inner) => {
                    let inner = paths(self.group(&trail, inner)?);
                    trail.operator = None;
                    trail.steps.push(match item {
                        PathItem::Require(_) => PathStep::Require(inner),
                        _ => PathStep::Forbid(inner),
                    });
                }
                PathItem::Repeat(inner, span) => self.repeat(&mut trail, inner, *span)?,
                PathItem::Name(span) => self.name(&mut trail, *span)?,
                PathItem::Exactly(span) => {
                    let entity = self.tables.entity(self.scope.entity(*span)?);
                    self.name(&mut trail, *span)?;
                    trail.steps.push(PathStep::Exactly(entity));
                }
                PathItem::Attribute(attribute) => self.attribute(&mut trail, attribute)?,
                PathItem::Constant(constant) => self.constant(&mut trail, constant)?,
                PathItem::Operator(operator, span) => {
                    self.operator(&mut trail, *operator, *span)?
                }
            }
        }
        if let Some((_, span)) = trail.operator {
            return Err(self.fault("nothing follows this operator", span));
        }
        trail.follow();
        Ok(vec![trail])
    }

    /// Each branch, continued by `rest`.
    fn branches(
        &mut self,
        trail: &Trail<'a>,
        branches: &[Vec<PathItem>],
        rest: &[&PathItem],
    ) -> Checked<Vec<Vec<Trail<'a>>>> {
        let check = |branch: &Vec<PathItem>| {
            let items: Vec<_> = branch.iter().chain(rest.iter().copied()).collect();
            let mut trail = trail.clone();
            trail.groups += 1;
            self.sequence(trail, &items)
        };
        branches.iter().map(check).collect()
    }

    fn group(&mut self, trail: &Trail<'a>, items: &[PathItem]) -> Checked<Vec<Trail<'a>>> {
        let mut start = trail.fork();
        start.mention = None;
        self.sequence(start, &items.iter().collect::<Vec<_>>())
    }

    fn repeat(&mut self, trail: &mut Trail<'a>, items: &[PathItem], span: Span) -> Checked<()> {
        let ends = self.group(trail, items)?;
        for end in &ends {
            if !end.named().any(|named| self.may_be(trail, named)) {
                return Err(self.fault("a repeated path must end where it can start again", span));
            }
        }
        trail.arrive(None);
        trail.known.clone_from(&ends[0].known);
        trail.subject = ends[0].subject;
        trail.operator = None;
        trail.steps.push(PathStep::Repeat(paths(ends)));
        Ok(())
    }

    fn operator(&self, trail: &mut Trail<'a>, operator: PathOperator, span: Span) -> Checked<()> {
        if trail.operator.replace((operator, span)).is_some() {
            return Err(self.fault("a name is missing before this operator", span));
        }
        match operator {
            PathOperator::Refers if trail.mention.is_some() => trail.follow(),
            PathOperator::Refers => return Err(self.fault("`->` must follow an attribute", span)),
            _ if trail.subject.is_some() => {}
            _ => return Err(self.fault("this operator must follow a name", span)),
        }
        Ok(())
    }

    fn name(&mut self, trail: &mut Trail<'a>, span: Span) -> Checked<()> {
        let (scope, named) = (self.scope, self.scope.named(span)?);
        let Some((operator, _)) = trail.operator else {
            return self.restate(trail, named, span);
        };
        // Some standards name the entity after `<-`, and its attribute on the next line.
        if operator == PathOperator::UsedBy {
            return Ok(());
        }
        trail.operator = None;
        if operator == PathOperator::Choice {
            trail.follow();
        }
        let subject = trail.subject;
        let is_a =
            |a, b| matches!((a, b), (Named::Entity(_), Named::Entity(_))) && scope.holds(b, a);
        let extends = |a, b| match (a, b) {
            (Named::Type(a), Named::Type(b)) => {
                let base = |&ty: &TypeId| scope.program[ty].kind.extension()?.based_on;
                std::iter::successors(base(&a), base).any(|ty| ty == b)
            }
            _ => false,
        };
        let (fits, relation) = match operator {
            PathOperator::Supertype => (subject.map(|it| is_a(it, named)), "a supertype of"),
            PathOperator::Subtype => (subject.map(|it| is_a(named, it)), "a subtype of"),
            PathOperator::ExtendedBy => (subject.map(|it| extends(named, it)), "an extension of"),
            PathOperator::Extends => (subject.map(|it| extends(it, named)), "a base of"),
            PathOperator::Choice => {
                let is_choice = |it| {
                    (scope.is_select(it) || scope.is_select(named)) && scope.overlap(it, named)
                };
                (subject.map(is_choice), "a choice of")
            }
            PathOperator::Refers | PathOperator::UsedBy => (
                subject.map(|it| scope.overlap(it, named)),
                "what the attribute refers to, which is",
            ),
        };
        if fits != Some(true) {
            let (name, here) = (scope.name(named), self.here(trail));
            return Err(self.fault(&format!("`{name}` is not {relation} {here}"), span));
        }
        self.assert(trail, named);
        Ok(())
    }

    /// A name with no operator before it says again where the path is.
    fn restate(&mut self, trail: &mut Trail<'a>, named: Named, span: Span) -> Checked<()> {
        let is_open = trail.assumed.is_empty() && trail.steps.is_empty();
        let fits = trail.named().any(|it| self.scope.holds(named, it));
        if !(fits || is_open && trail.known.is_empty()) {
            let (name, here) = (self.scope.name(named), self.here(trail));
            return Err(self.fault(&format!("the path is at {here}, not `{name}`"), span));
        }
        self.assert(trail, named);
        Ok(())
    }

    /// Narrows the path to values of `named`.
    fn assert(&mut self, trail: &mut Trail<'a>, named: Named) {
        let is_in_select = trail.subject.is_some_and(|it| self.scope.is_select(it));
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
    }

    fn attribute(&mut self, trail: &mut Trail<'a>, attribute: &PathAttribute) -> Checked<()> {
        let scope = self.scope;
        let entity = scope.entity(attribute.entity)?;
        let id = scope.attribute(entity, attribute.name)?;
        let ty = scope.indexed(id, attribute.member, attribute.name)?;
        if !matches!(trail.operator, Some((PathOperator::UsedBy, _))) {
            self.name(trail, attribute.entity)?;
            let steps = self.steps_to(id, attribute)?;
            trail.mention = Some(Mention { steps, ty });
            return Ok(());
        }
        let span = attribute.entity.to(attribute.name);
        if !matches!(scope.program[id].kind, AttributeKind::Explicit) {
            return Err(self.fault("`<-` needs an explicit attribute", span));
        }
        if !matches!((ty, trail.subject), (Type::Named(ty), Some(it)) if scope.overlap(*ty, it)) {
            let (ty, here) = (scope.describe(ty), self.here(trail));
            return Err(self.fault(&format!("this refers to {ty}, not to {here}"), span));
        }
        let used_by = PathStep::UsedBy(self.tables.attribute(id), attribute.member);
        trail.steps.push(used_by);
        trail.operator = None;
        trail.arrive(None);
        self.assert(trail, Named::Entity(entity));
        Ok(())
    }

    /// The steps over stored attributes that give the value of any attribute.
    fn steps_to(&mut self, id: AttributeId, attribute: &PathAttribute) -> Checked<Path> {
        let program = self.scope.program;
        match &program[id].kind {
            AttributeKind::Explicit => Ok(vec![PathStep::Get(
                self.tables.attribute(id),
                attribute.member,
            )]),
            AttributeKind::Inverse(inverse) => {
                let element = self.scope.element(&program[inverse.attribute].ty);
                let member = element.map_or(Member::Whole, |_| Member::Any);
                Ok(vec![
                    PathStep::UsedBy(self.tables.attribute(inverse.attribute), member),
                    PathStep::Is(self.tables.entity(inverse.entity)),
                ])
            }
            AttributeKind::Derived(_) => {
                let stored = self.tables.derived.get(&program[id].original);
                stored.cloned().ok_or_else(|| {
                    let name = self.scope.text(attribute.entity.to(attribute.name));
                    let message = format!("`{name}` is derived, so it cannot be written");
                    let help = format!("say where it is stored, with `DERIVED {name} : path;`");
                    let error = self.scope.error("mapping-derived", message, attribute.name);
                    error.with_help(help).into()
                })
            }
        }
    }

    fn constant(&self, trail: &mut Trail<'a>, constant: &PathConstant) -> Checked<()> {
        if !matches!(trail.operator.take(), Some((PathOperator::Choice, _))) {
            return Err(self.fault("a value must follow `=`", constant.span));
        }
        let step = match (trail.mention.take(), trail.known.last()) {
            (Some(Mention { mut steps, ty }), _) => {
                steps.push(PathStep::Equals(self.scope.constant(constant, ty)?));
                PathStep::Require(vec![steps])
            }
            (None, ty) => PathStep::Equals(
                self.scope
                    .constant(constant, ty.unwrap_or(&Type::Generic))?,
            ),
        };
        trail.steps.push(step);
        Ok(())
    }

    fn may_be(&self, trail: &Trail<'_>, named: Named) -> bool {
        trail.named().any(|it| self.scope.overlap(it, named))
    }

    /// Where the path is, for messages.
    fn here(&self, trail: &Trail<'_>) -> String {
        let assumed = trail
            .assumed
            .first()
            .map(|&id| Type::Named(Named::Entity(id)));
        let here = trail.known.last().or(assumed.as_ref());
        self.scope.describe(here.unwrap_or(&Type::Generic))
    }

    fn fault(&self, message: &str, span: Span) -> Box<Diagnostic> {
        self.scope.error("mapping-step", message.to_owned(), span)
    }
}

impl Trail<'_> {
    /// The entities and types that the value here is, or is assumed to be.
    pub(super) fn named(&self) -> impl Iterator<Item = Named> {
        let known = self.known.iter().filter_map(|ty| match ty {
            Type::Named(named) => Some(*named),
            _ => None,
        });
        known.chain(self.assumed.iter().copied().map(Named::Entity))
    }

    /// The same place, with no steps yet.
    fn fork(&self) -> Self {
        Self {
            steps: Path::new(),
            groups: self.groups + self.steps.len(),
            ..self.clone()
        }
    }

    /// Moves to the value of the attribute that was last named, if there is one.
    fn follow(&mut self) {
        if let Some(mention) = self.mention.take() {
            self.steps.extend(mention.steps);
            self.arrive(Some(mention.ty));
        }
    }

    fn arrive(&mut self, ty: Option<&Type>) {
        self.known = ty.into_iter().cloned().collect();
        self.assumed.clear();
        self.mention = None;
        let subject = self.named().next();
        self.subject = subject;
    }
}

fn paths(trails: Vec<Trail<'_>>) -> Vec<Path> {
    trails.into_iter().map(|trail| trail.steps).collect()
}
