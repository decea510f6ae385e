//! Views of a program that both back ends describe to the runtime.

use std::ops::RangeInclusive;

use super::{Program, Schema, SupertypeExpr};
use crate::ids::*;

/// One thing that an instance of a supertype must satisfy.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub enum Requirement<'a> {
    /// It is of some subtype.
    Abstract,
    /// It is of one of these.
    TotalOver(&'a [EntityId]),
    /// Its subtypes combine as the expression allows.
    Combination(&'a SupertypeExpr),
}

/// Which rows of each table a population of one schema is subject to, as runs of positions.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[doc(hidden)]
pub struct Scope {
    /// Schemas.
    pub imported: Vec<RangeInclusive<u32>>,
    /// Entities.
    pub entities: Vec<RangeInclusive<u32>>,
    /// Types.
    pub types: Vec<RangeInclusive<u32>>,
    /// Positions in [`Program::requirements`].
    pub requirements: Vec<RangeInclusive<u32>>,
    /// Global rules.
    pub rules: Vec<RangeInclusive<u32>>,
    /// Every name of each entity or type that has a name other than its own, given with AS.
    pub renames: Vec<(Named, String)>,
}

impl Program {
    /// The position of an attribute among those of its owner.
    #[doc(hidden)]
    pub fn position_of(&self, attribute: AttributeId) -> usize {
        let siblings = &self[self[attribute].owner].attributes;
        siblings.partition_point(|&sibling| sibling < attribute)
    }

    /// Every requirement on subtypes, with its supertype and the constraint that states it, if any.
    #[doc(hidden)]
    pub fn requirements(
        &self,
    ) -> impl Iterator<Item = (EntityId, Option<ConstraintId>, Requirement<'_>)> {
        let of_entities = self.entities().filter(|(_, entity)| entity.is_abstract);
        let of_constraints = self.constraints().flat_map(|(id, constraint)| {
            let total_over = Some(&constraint.total_over[..]).filter(|list| !list.is_empty());
            (constraint
                .is_abstract
                .then_some(Requirement::Abstract)
                .into_iter())
            .chain(total_over.map(Requirement::TotalOver))
            .chain(constraint.expression.as_ref().map(Requirement::Combination))
            .map(move |requirement| (constraint.entity, Some(id), requirement))
        });
        of_entities
            .map(|(id, _)| (id, None, Requirement::Abstract))
            .chain(of_constraints)
    }

    /// What a population of this schema is subject to.
    #[doc(hidden)]
    pub fn scope(&self, schema: &Schema) -> Scope {
        let (mut entities, mut types, mut renames) = (Vec::new(), Vec::new(), Vec::new());
        for names in schema.known.chunk_by(|a, b| a.item == b.item) {
            let item = names[0].item;
            match item {
                Named::Entity(id) => entities.push(id.index()),
                Named::Type(id) => types.push(id.index()),
            }
            if names
                .iter()
                .any(|known| !known.name.eq_ignore_ascii_case(self.name_of(item)))
            {
                renames.extend(names.iter().map(|known| (item, known.name.to_string())));
            }
        }
        let requirements = self
            .requirements()
            .enumerate()
            .filter(|(_, (_, constraint, _))| {
                constraint.is_none_or(|id| schema.constraints.binary_search(&id).is_ok())
            });
        Scope {
            imported: runs(schema.imported.iter().map(|id| id.index())),
            entities: runs(entities),
            types: runs(types),
            requirements: runs(requirements.map(|(position, _)| position)),
            rules: runs(schema.rules.iter().map(|id| id.index())),
            renames,
        }
    }
}

pub(crate) fn runs(ascending: impl IntoIterator<Item = usize>) -> Vec<RangeInclusive<u32>> {
    let mut runs: Vec<RangeInclusive<u32>> = Vec::new();
    for position in ascending.into_iter().map(|position| position as u32) {
        match runs.last_mut() {
            Some(run) if *run.end() + 1 == position => *run = *run.start()..=position,
            _ => runs.push(position..=position),
        }
    }
    runs
}
