//! Which types can hold an instance, and so need a type parameter.

use express_semantics::{Named, Program, Type, TypeId, TypeKind};

pub(crate) struct Holders(Vec<bool>);

impl Holders {
    pub(crate) fn new(program: &Program) -> Self {
        let mut containers = vec![Vec::new(); program.types().len()];
        let mut pending = Vec::new();
        for (id, _) in program.types() {
            for content in contents(program, id) {
                match content {
                    Type::Named(Named::Type(inner)) => containers[inner.index()].push(id),
                    Type::Named(Named::Entity(_)) | Type::Generic | Type::GenericEntity => {
                        pending.push(id)
                    }
                    _ => {}
                }
            }
        }
        let mut holders = vec![false; containers.len()];
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut holders[id.index()], true) {
                pending.extend(&containers[id.index()]);
            }
        }
        Self(holders)
    }

    pub(super) fn includes(&self, named: Named) -> bool {
        match named {
            Named::Entity(_) => true,
            Named::Type(id) => self.0[id.index()],
        }
    }
}

fn contents(program: &Program, id: TypeId) -> Vec<Type> {
    match &program[id].kind {
        TypeKind::Defined(underlying) => vec![innermost(underlying).clone()],
        _ => super::conversions::listed(program, id)
            .map(Type::Named)
            .collect(),
    }
}

/// The type inside all the aggregates.
pub(super) fn innermost(ty: &Type) -> &Type {
    std::iter::successors(Some(ty), |ty| ty.element())
        .last()
        .unwrap_or(ty)
}
