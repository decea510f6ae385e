//! What the runtime is told beside its tables, whose rows are fixed by code that was generated earlier.

use bumpalo::Bump;
use express_tables::rows::{InterfaceRow, ProofRow};
use rustc_hash::FxHashSet;

use super::ids::Ids;
use crate::{self as checked, Interface, Program, optimise, runs};

/// For each schema, the names that its text can use for constants, its own or imported.
pub fn constants<'a>(program: &'a Program, arena: &'a Bump) -> &'a [&'a [&'a str]] {
    arena.alloc_slice_fill_iter(program.schemas().map(|(_, schema)| {
        let names: Vec<_> = (schema.names.iter())
            .filter(|binding| matches!(binding.item, checked::Item::Constant(_)))
            .map(|binding| &*binding.name)
            .collect();
        &*arena.alloc_slice_copy(&names)
    }))
}

/// What the imports of each schema do not fully allow, for those where there is any such thing.
pub fn interfaces<'a>(program: &Program, arena: &'a Bump) -> &'a [InterfaceRow<'a>] {
    let rows = program.schemas().filter_map(|(id, schema)| {
        let own = schema
            .names
            .iter()
            .filter(|it| it.interface <= Interface::Used);
        let own: FxHashSet<_> = own.filter_map(|it| it.item.named()).collect();
        let (mut dependent, mut uninterfaced) = (Vec::new(), Vec::new());
        for known in schema.known.iter().filter(|it| !own.contains(&it.item)) {
            match known.item {
                checked::Named::Entity(entity) => dependent.push(entity.index()),
                checked::Named::Type(ty) if !known.is_interfaced => uninterfaced.push(ty.index()),
                checked::Named::Type(_) => {}
            }
        }
        dependent.dedup();
        (dependent.len() + uninterfaced.len() > 0).then(|| InterfaceRow {
            schema: id.index() as u32,
            dependent: arena.alloc_slice_clone(&runs(dependent)),
            uninterfaced: arena.alloc_slice_clone(&runs(uninterfaced)),
        })
    });
    arena.alloc_slice_copy(&Vec::from_iter(rows))
}

/// The derived attributes that meet the constraints of their types as long as all other values do.
pub fn proofs(program: &Program, ids: &Ids) -> Vec<ProofRow> {
    let proofs = (!program.is_plain).then(|| optimise::proofs(program));
    let row = |proof: optimise::Proof| ProofRow {
        attribute: ids.attribute(proof.attribute),
        integers: proof.integers,
    };
    proofs.into_iter().flatten().map(row).collect()
}
