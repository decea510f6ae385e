//! The runtime's ids for the compiler's.

use express_runtime::tables;
use express_semantics::{AttributeId, EntityId, Named, Program, TypeId, ir};

pub(crate) struct Ids {
    attributes: Vec<tables::AttributeId>,
}

impl Ids {
    pub(crate) fn new(program: &Program) -> Self {
        let id = |(id, attribute): (_, &express_semantics::Attribute)| {
            tables::AttributeId(entity(attribute.owner), program.position_of(id) as u32)
        };
        Self {
            attributes: program.attributes().map(id).collect(),
        }
    }

    #[inline]
    pub(crate) fn attribute(&self, id: AttributeId) -> tables::AttributeId {
        self.attributes[id.index()]
    }
}

#[inline]
pub(crate) fn entity(id: EntityId) -> tables::EntityId {
    tables::EntityId(id.index() as u32)
}

#[inline]
pub(crate) fn ty(id: TypeId) -> tables::TypeId {
    tables::TypeId(id.index() as u32)
}

pub(crate) fn named(named: Named) -> tables::Named {
    match named {
        Named::Entity(id) => tables::Named::Entity(entity(id)),
        Named::Type(id) => tables::Named::Type(ty(id)),
    }
}

pub(crate) fn kind(kind: ir::AggregateKind) -> tables::AggregateKind {
    match kind {
        ir::AggregateKind::Array => tables::AggregateKind::Array,
        ir::AggregateKind::List => tables::AggregateKind::List,
        ir::AggregateKind::Bag => tables::AggregateKind::Bag,
        ir::AggregateKind::Set => tables::AggregateKind::Set,
    }
}
