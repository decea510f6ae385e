//! Where a reference path has got to, and what is known there.

use express_parser::Span;
use express_semantics::{EntityId, Named, Type};

use crate::compiler::syntax::{PathConstant, PathItem, PathOperator};
use crate::plan::{Member, Path, PathStep};

/// One alternative of a path, checked up to some point.
#[derive(Clone, Default)]
pub(in crate::compiler) struct Trail<'p> {
    pub steps: Path,
    /// What the value here is known to be, the latest last.
    pub known: Vec<Type>,
    /// What was known of the instance whose attribute the path last followed.
    pub owner: Vec<Type>,
    /// The value that stands alone at the end of the path, which the path then implies.
    pub implied: Option<&'p PathConstant>,
    pub(super) role: Role,
    /// What the instance may be before the path says.
    pub(super) assumed: Vec<EntityId>,
    /// Whether nothing has been said of the instance, so that it may be anything.
    pub(super) is_open: bool,
    /// Which member the value is of the aggregate that the path is going back through, if it is.
    pub(super) as_member: Option<Member>,
    /// The latest name, to which an operator applies.
    pub(super) subject: Option<Named>,
    /// An attribute that has been named but not followed.
    pub(super) mention: Option<Mention>,
    pub(super) operator: Option<(PathOperator, Span)>,
    /// The constraints between the operator and its operand.
    pub(super) held: Vec<&'p PathItem>,
    pub(super) groups: usize,
}

/// What the part of a path that is being checked is for.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Role {
    /// It names the entities of the instance that stands for an object.
    Element,
    /// The same, between `[` and `]`, where the entities need not be subtypes of each other.
    ComplexElement,
    /// It leads to the value of an attribute.
    #[default]
    Value,
    Constraint,
}

#[derive(Clone)]
pub(super) struct Mention {
    pub steps: Path,
    pub ty: Type,
}

impl Trail<'_> {
    /// The start of an entity's entry.
    pub(in crate::compiler) fn element() -> Self {
        Self {
            role: Role::Element,
            ..Self::at(&[])
        }
    }

    /// The start of a path from an instance of one of `assumed`, or of anything if there are none.
    pub(in crate::compiler) fn at(assumed: &[EntityId]) -> Self {
        Self {
            assumed: assumed.to_vec(),
            is_open: assumed.is_empty(),
            ..Self::default()
        }
    }

    /// The end of a path that was checked before.
    pub(in crate::compiler) fn after(steps: &[PathStep], known: &[Type]) -> Self {
        let mut trail = Self {
            steps: steps.to_vec(),
            known: known.to_vec(),
            ..Self::default()
        };
        let subject = trail.known_names().next_back();
        trail.subject = subject;
        trail
    }

    /// What the value here is known or else assumed to be, for messages and for values.
    pub(in crate::compiler) fn here(&self) -> Type {
        let assumed = self.assumed.first().map(|&id| Named::Entity(id));
        let here = self.known.last().cloned().or(assumed.map(Type::Named));
        here.unwrap_or(Type::Generic)
    }

    /// The entities and types that the value here is, or is assumed to be.
    pub(in crate::compiler) fn named(&self) -> impl Iterator<Item = Named> {
        (self.known_names()).chain(self.assumed.iter().copied().map(Named::Entity))
    }

    pub(super) fn known_names(&self) -> impl DoubleEndedIterator<Item = Named> + Clone {
        self.known.iter().filter_map(|ty| match ty {
            Type::Named(named) => Some(*named),
            _ => None,
        })
    }

    /// The same place, with no steps yet.
    pub(super) fn fork(&self) -> Self {
        Self {
            steps: Path::new(),
            groups: self.groups + self.steps.len(),
            ..self.clone()
        }
    }

    /// Moves to the value of the attribute that was last named, if there is one.
    pub(super) fn follow(&mut self) {
        if let Some(mention) = self.mention.take() {
            self.steps.extend(mention.steps);
            self.owner = std::mem::take(&mut self.known);
            self.arrive(Some(mention.ty));
        }
    }

    pub(super) fn arrive(&mut self, ty: Option<Type>) {
        self.known = ty.into_iter().collect();
        self.assumed.clear();
        self.is_open = false;
        self.as_member = None;
        self.mention = None;
        if matches!(self.role, Role::Element | Role::ComplexElement) {
            self.role = Role::Constraint;
        }
        let subject = self.named().next();
        self.subject = subject;
    }
}

pub(super) fn paths(trails: Vec<Trail<'_>>) -> Vec<Path> {
    trails.into_iter().map(|trail| trail.steps).collect()
}
