//! The graph of subtypes and supertypes.

use super::Resolver;
use crate::diagnose::Code;
use crate::graph;
use crate::*;

/// An entity's place in the graph.
#[derive(Clone, Default)]
pub(crate) struct Lineage {
    /// A supertype was lost to an error, so it may have any attribute and be of any entity.
    pub incomplete: bool,
    /// The constraints on its subtypes, in the whole build.
    pub constraints: Vec<ConstraintId>,
    /// Those of itself and its ancestors that have no supertype. Sorted.
    roots: Vec<EntityId>,
    /// The roots of itself and of all its subtypes. Sorted.
    reach: Vec<EntityId>,
}

fn merge(into: &mut Vec<EntityId>, more: &[EntityId]) {
    for id in more {
        if let Err(position) = into.binary_search(id) {
            into.insert(position, *id);
        }
    }
}

impl Resolver<'_> {
    /// Gives every entity, each after its supertypes.
    pub(super) fn resolve_supertypes(&mut self) -> Vec<EntityId> {
        self.lineages = vec![Lineage::default(); self.program.entities.len()];
        let mut edges = Vec::new();
        for (index, &(scope, ast)) in self.syntax.entities.iter().enumerate() {
            let mut supertypes = Vec::new();
            for name in self.distinct(Code::Repeated, scope, &ast.subtype_of) {
                match self.expect_entity(scope, name) {
                    Some(id) if supertypes.contains(&id.index()) => {}
                    Some(id) => supertypes.push(id.index()),
                    None => self.lineages[index].incomplete = true,
                }
            }
            edges.push(supertypes);
        }
        let order = graph::order(&edges, self.max_depth);
        self.report_cuts(Code::CyclicSubtype, &order.cuts, |index| {
            Item::Entity(EntityId::new(index))
        });
        for cut in &order.cuts {
            edges[cut.from].retain(|&to| to != cut.to);
            self.lineages[cut.from].incomplete = true;
        }
        for (index, supertypes) in edges.iter().enumerate() {
            let entities = &mut self.program.entities;
            entities[index].supertypes = supertypes.iter().copied().map(EntityId::new).collect();
            for &supertype in supertypes {
                entities[supertype].subtypes.push(EntityId::new(index));
            }
        }

        let mut listed_for = vec![usize::MAX; edges.len()];
        for &index in &order.nodes {
            let mut ancestors = Vec::new();
            for &supertype in &edges[index] {
                let above = self.program.entities[supertype].ancestors.iter().copied();
                ancestors.extend(
                    above.chain([EntityId::new(supertype)]).filter(|it| {
                        std::mem::replace(&mut listed_for[it.index()], index) != index
                    }),
                );
                self.lineages[index].incomplete |= self.lineages[supertype].incomplete;
            }
            let all = ancestors.iter().copied().chain([EntityId::new(index)]);
            let mut roots: Vec<_> = all.filter(|it| edges[it.index()].is_empty()).collect();
            roots.sort_unstable();
            self.lineages[index].reach = roots.clone();
            self.lineages[index].roots = roots;
            self.program.entities[index].ancestors = ancestors;
        }
        for &index in order.nodes.iter().rev() {
            let reach = self.lineages[index].reach.clone();
            for &supertype in &edges[index] {
                merge(&mut self.lineages[supertype].reach, &reach);
            }
        }
        order.nodes.into_iter().map(EntityId::new).collect()
    }

    /// Whether `entity` is `ancestor` or a subtype of it, or might be but for an error.
    pub fn may_be_a(&self, entity: EntityId, ancestor: EntityId) -> bool {
        self.program.is_a(entity, ancestor) || self.lineages[entity.index()].incomplete
    }

    /// Whether one instance could be of both entities: they share a supertype or a subtype.
    pub fn may_overlap(&self, a: EntityId, b: EntityId) -> bool {
        let (a, b) = (&self.lineages[a.index()], &self.lineages[b.index()]);
        let meets = |a: &Lineage, b: &Lineage| {
            a.incomplete || a.roots.iter().any(|it| b.reach.binary_search(it).is_ok())
        };
        meets(a, b) || meets(b, a)
    }
}
