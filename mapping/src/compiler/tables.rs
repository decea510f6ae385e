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
    positions: FxHashMap<EntityId, EntityRef>,
    attributes: FxHashMap<AttributeId, AttributeRef>,
    /// In the order of the plan's attributes.
    attribute_ids: Vec<AttributeId>,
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
            positions: FxHashMap::default(),
            attributes: FxHashMap::default(),
            attribute_ids: Vec::new(),
            derived: FxHashMap::default(),
            placeholders: FxHashMap::default(),
        }
    }

    pub(super) fn id(&self, entity: EntityRef) -> EntityId {
        self.entities[entity.0]
    }

    pub(super) fn attribute_id(&self, attribute: AttributeRef) -> AttributeId {
        self.attribute_ids[attribute.0]
    }

    pub(super) fn entity(&mut self, id: EntityId) -> EntityRef {
        if let Some(&position) = self.positions.get(&id) {
            return position;
        }
        let program = self.program;
        let position = self.entities.len();
        self.entities.push(id);
        self.positions.insert(id, EntityRef(position));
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
        let is_derived = matches!(self.program[id].kind, AttributeKind::Derived(_));
        let id = if is_derived {
            id
        } else {
            self.program[id].original
        };
        let entity = self.entity(self.program[id].owner);
        *self.attributes.entry(id).or_insert_with(|| {
            let name = self.program[id].name.clone();
            self.attribute_ids.push(id);
            self.plan.attributes.push(MimAttribute {
                entity,
                name,
                is_derived,
            });
            AttributeRef(self.plan.attributes.len() - 1)
        })
    }
}

/// The name that a population of `schema` uses, which AS may have changed.
pub(super) fn name_in(program: &Program, schema: SchemaId, named: Named) -> String {
    let known = &program[schema].known;
    let first = known.get(known.partition_point(|it| it.item < named));
    first
        .filter(|it| it.item == named)
        .map_or(program.name_of(named), |known| &known.name)
        .to_owned()
}
