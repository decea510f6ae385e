//! The values that make up most of a model, and that one look shows to be sound.

use crate::dictionary::{Type, Underlying};
use crate::eval::Context;
use crate::store::{Cell, Stored};
use crate::tables::Simple;

/// False only means that they need the whole check.
#[inline]
pub(super) fn are_plainly_of(cx: &Context<'_>, cells: &[Cell], ty: &Type) -> bool {
    let (dictionary, store) = (cx.dictionary, cx.store);
    let ty = match ty {
        _ if dictionary.is_plain => return false,
        Type::Named(id) => match &dictionary[dictionary.root(*id)].underlying {
            Underlying::Defined(underlying) => underlying,
            _ => return false,
        },
        other => other,
    };
    let mut values = cells.iter().map(|&cell| store.view(cell));
    match ty {
        Type::Simple(Simple::Real) => values.all(|it| matches!(it, Stored::Real(_))),
        Type::Simple(Simple::Integer) => values.all(|it| matches!(it, Stored::Integer(_))),
        Type::Simple(Simple::String) => values.all(|it| matches!(it, Stored::String(_))),
        Type::Entity(entity) => (cells.iter()).all(|cell| {
            cell.reference()
                .is_some_and(|it| store.shape(it).is(*entity))
        }),
        _ => false,
    }
}
