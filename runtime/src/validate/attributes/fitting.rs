//! Whether one value is of its type, with no finding. Bounds and rules do not count.

use super::AttributeChecker;
use crate::dictionary::{Slot, Type};
use crate::eval::{Context, Value};
use crate::store::{Cell, Index};
use crate::{Model, RuleLimits};

/// The slot is one that `owner` has, or is to have.
pub(crate) fn fits_slot(model: &Model, owner: Index, slot: &Slot, cell: Cell) -> bool {
    fits(model, owner, |checker| checker.slot(slot, cell))
}

pub(crate) fn fits_type<'m>(model: &'m Model, owner: Index, ty: &'m Type, cell: Cell) -> bool {
    fits(model, owner, |checker| checker.value(cell, ty))
}

fn fits<'m>(
    model: &'m Model,
    owner: Index,
    check: impl FnOnce(&mut AttributeChecker<'_, 'm>),
) -> bool {
    let cx = Context::new(model, RuleLimits::default()).under(model.schema_of(owner));
    let mut checker = AttributeChecker::new(&cx);
    checker.owner = Value::instance(owner);
    check(&mut checker);
    !checker.is_faulty
}
