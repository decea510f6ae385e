//! The sets of instances that must each meet a schema's rules.
//!
//! Most files are one population. Each FILE_POPULATION declares another, and the sections that none
//! covers make one for each schema.

use std::collections::HashSet;
use std::ops::Range;

use fixedbitset::FixedBitSet;

use crate::dictionary::Shape;
use crate::indexes::{PopulationMembers, for_each_reference};
use crate::sections::{DataSection, DeclaredPopulation, Determination};
use crate::store::Index;
use crate::tables::Named;
use crate::{Model, Schema};

pub(super) struct RulePopulation<'m> {
    pub schema: &'m Schema,
    /// None for every instance.
    pub members: Option<PopulationMembers>,
}

impl<'m> RulePopulation<'m> {
    pub(super) fn whole(schema: &'m Schema) -> Self {
        Self {
            schema,
            members: None,
        }
    }

    /// Every instance that the schema has entities for.
    pub(super) fn widest(model: &Model, schema: &'m Schema) -> Self {
        let all = model.store.indices().map(|index| index.0 as usize);
        Self::of_known(model, schema, all.collect())
    }

    fn of_known(model: &Model, schema: &'m Schema, mut set: FixedBitSet) -> Self {
        let store = &model.store;
        let is_known: Vec<_> = store.shapes().iter().map(|it| knows(schema, it)).collect();
        for position in 0..set.len() {
            let index = Index(position as u32);
            if !store.is_live(index) || !is_known[store.shape_id(index) as usize] {
                set.remove(position);
            }
        }
        let members =
            (set.count_ones(..) < store.len()).then(|| PopulationMembers::new(model, set));
        Self { schema, members }
    }
}

fn knows(schema: &Schema, shape: &Shape) -> bool {
    let mut parts = shape.form.parts().iter();
    parts.all(|&entity| schema.declaration().knows(Named::Entity(entity)))
}

/// A population before its members are worked out, so that only one at a time takes memory.
pub(super) struct SectionGroup<'m> {
    pub schema: &'m Schema,
    method: Determination,
    sections: Vec<(Range<u32>, &'m DataSection)>,
}

impl<'m> SectionGroup<'m> {
    /// None if the model is one population.
    pub(super) fn all(model: &'m Model) -> Vec<Self> {
        let declared = &model.sections.populations;
        if declared.is_empty() && model.sections.other_schemas.is_empty() {
            return Vec::new();
        }
        let sections: Vec<_> = model.sections.ranges(model.store.capacity()).collect();
        let schema_of = |range: &Range<u32>| model.schema_of(Index(range.start));
        let mut groups: Vec<_> = declared
            .iter()
            .map(|it| Self::declared(it, &sections))
            .collect();
        let mut covered = HashSet::new();
        for group in &groups {
            let own = group
                .sections
                .iter()
                .filter(|(range, _)| schema_of(range) == group.schema);
            covered.extend(own.map(|(range, _)| range.clone()));
        }
        for schema in model.schemas() {
            let mut rest = sections.clone();
            rest.retain(|(range, _)| {
                !range.is_empty() && schema_of(range) == schema && !covered.contains(range)
            });
            if !rest.is_empty() {
                groups.push(Self {
                    schema,
                    method: Determination::SectionBoundary,
                    sections: rest,
                });
            }
        }
        groups
    }

    fn declared(declared: &'m DeclaredPopulation, all: &[(Range<u32>, &'m DataSection)]) -> Self {
        let mut sections = all.to_vec();
        if let Some(names) = &declared.sections {
            let names: HashSet<_> = names.iter().map(String::as_str).collect();
            sections.retain(|(_, section)| section.name().is_some_and(|it| names.contains(it)));
        }
        Self {
            schema: &declared.schema,
            method: declared.method,
            sections,
        }
    }

    pub(super) fn population(&self, model: &Model) -> RulePopulation<'m> {
        let store = &model.store;
        let mut set = FixedBitSet::with_capacity(store.capacity());
        let own = self.sections.iter().flat_map(|(range, _)| range.clone());
        set.extend(own.clone().map(|position| position as usize));
        match self.method {
            Determination::SectionBoundary => {}
            Determination::IncludeReferenced => {
                for &cell in own.flat_map(|position| store.values(Index(position))) {
                    for_each_reference(store, cell, &mut |target| set.insert(target.0 as usize));
                }
            }
            Determination::IncludeAllCompatible => set.insert_range(..),
        }
        RulePopulation::of_known(model, self.schema, set)
    }

    /// `section 'a' under shop`
    pub(super) fn name(&self) -> String {
        const SHOWN: usize = 3;
        let names = self.sections.iter().take(SHOWN);
        let names: Vec<_> = names
            .map(|(_, it)| format!("'{}'", it.name().unwrap_or_default()))
            .collect();
        let plural = if self.sections.len() == 1 { "" } else { "s" };
        let more = if self.sections.len() > SHOWN {
            " and others"
        } else {
            ""
        };
        format!(
            "section{plural} {}{more} with schema {}",
            names.join(", "),
            self.schema.name()
        )
    }
}
