//! The tables' ids for the checked model's.

use express_tables::rows;

use crate::{AttributeId, EntityId, Named, Program, TypeId, ir};

pub struct Ids {
    attributes: Vec<rows::AttributeId>,
}

impl Ids {
    pub fn new(program: &Program) -> Self {
        let id = |(id, attribute): (_, &crate::Attribute)| {
            rows::AttributeId(entity(attribute.owner), program.position_of(id) as u32)
        };
        Self {
            attributes: program.attributes().map(id).collect(),
        }
    }

    #[inline]
    pub fn attribute(&self, id: AttributeId) -> rows::AttributeId {
        self.attributes[id.index()]
    }
}

#[inline]
pub fn entity(id: EntityId) -> rows::EntityId {
    rows::EntityId(id.index() as u32)
}

#[inline]
pub fn ty(id: TypeId) -> rows::TypeId {
    rows::TypeId(id.index() as u32)
}

pub fn named(named: Named) -> rows::Named {
    match named {
        Named::Entity(id) => rows::Named::Entity(entity(id)),
        Named::Type(id) => rows::Named::Type(ty(id)),
    }
}

pub fn kind(kind: ir::AggregateKind) -> rows::AggregateKind {
    match kind {
        ir::AggregateKind::Array => rows::AggregateKind::Array,
        ir::AggregateKind::List => rows::AggregateKind::List,
        ir::AggregateKind::Bag => rows::AggregateKind::Bag,
        ir::AggregateKind::Set => rows::AggregateKind::Set,
    }
}
