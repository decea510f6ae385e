//! The plan being built, and the positions in it of what it has named so far.

use express_semantics::{AttributeId, AttributeKind, EntityId, Named, Program, SchemaId};
use rustc_hash::FxHashMap;

use crate::plan::{AttributeRef, EntityRef, MimAttribute, MimEntity, Path, PlaceholderRef, Plan};

pub(super) struct PlanBuilder<'a> {
    program: &'a Program,
    mim: SchemaId,
    pub plan: Plan,
    /// In the order of the plan's entities.
    entities: Vec<EntityId>,
    attributes: FxHashMap<AttributeId, AttributeRef>,
    /// Where derived attributes are stored, by their first declaration.
    pub derived: FxHashMap<AttributeId, Path>,
    /// By lower-case name.
    pub placeholders: FxHashMap<String, PlaceholderRef>,
}

impl<'a> PlanBuilder<'a> {
    pub(super) fn new(program: &'a Program, mim: SchemaId) -> Self {
        Self {
            program,
            mim,
            plan: Plan::default(),
            entities: Vec::new(),
            attributes: FxHashMap::default(),
            derived: FxHashMap::default(),
            placeholders: FxHashMap::default(),
        }
    }

    pub(super) fn id(&self, entity: EntityRef) -> EntityId {
        self.entities[entity.0]
    }

    pub(super) fn entity(&mut self, id: EntityId) -> EntityRef {
        if let Some(position) = self.entities.iter().position(|&known| known == id) {
            return EntityRef(position);
        }
        let program = self.program;
        let position = self.entities.len();
        self.entities.push(id);
        self.plan.entities.push(MimEntity {
            name: name_in(program, self.mim, Named::Entity(id)),
            ancestors: Vec::new(),
            required: Vec::new(),
            optional: Vec::new(),
        });
        let ancestors = program[id].ancestors.iter();
        self.plan.entities[position].ancestors = ancestors.map(|&id| self.entity(id)).collect();
        for slot in &program[id].layout {
            let (attribute, in_force) = (self.attribute(slot.original), &program[slot.in_force]);
            let entity = &mut self.plan.entities[position];
            match in_force.kind {
                AttributeKind::Explicit if in_force.optional => entity.optional.push(attribute),
                AttributeKind::Explicit => entity.required.push(attribute),
                _ => {}
            }
        }
        EntityRef(position)
    }

    pub(super) fn attribute(&mut self, id: AttributeId) -> AttributeRef {
        let id = self.program[id].original;
        let entity = self.entity(self.program[id].owner);
        *self.attributes.entry(id).or_insert_with(|| {
            let name = self.program[id].name.clone();
            self.plan.attributes.push(MimAttribute { entity, name });
            AttributeRef(self.plan.attributes.len() - 1)
        })
    }
}

/// The name that a population of `schema` uses, which AS may have changed.
pub(super) fn name_in(program: &Program, schema: SchemaId, named: Named) -> String {
    let known = program[schema].known.iter().find(|it| it.item == named);
    known
        .map_or(program.name_of(named), |known| &known.name)
        .to_owned()
}
