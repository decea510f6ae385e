//! Values in which the references to one instance go to another, or are gone.

use crate::Schema;
use crate::dictionary::{Dictionary, Type};
use crate::store::{Cell, Index, Store, Stored};
use crate::tables::AggregateKind;

pub(super) struct Redirection<'a> {
    store: &'a mut Store,
    dictionary: &'a Dictionary,
    from: Cell,
    to: Option<Cell>,
    /// Whether an element has gone whose position must be filled.
    pub breaks_array: bool,
}

impl<'a> Redirection<'a> {
    pub(super) fn new(
        store: &'a mut Store,
        schema: &'a Schema,
        from: Index,
        to: Option<Index>,
    ) -> Self {
        Self {
            store,
            dictionary: schema.dictionary(),
            from: Cell::to(from),
            to: to.map(Cell::to),
            breaks_array: false,
        }
    }

    /// None if the value as a whole is gone.
    pub(super) fn apply(&mut self, cell: Cell, ty: Option<&Type>) -> Option<Cell> {
        if cell == self.from {
            return self.to;
        }
        match self.store.view(cell) {
            Stored::List(items) => {
                let items = self.apply_to_items(items.to_vec(), ty);
                Some(self.store.heap_mut().push_list(&items))
            }
            Stored::Typed { ty: own, value, .. } => {
                let own = own.filter(|_| ty.is_some()).map(Type::Named);
                let inner = self.apply(value, own.as_ref())?;
                Some(self.store.rewrap(cell, inner))
            }
            _ => Some(cell),
        }
    }

    fn apply_to_items(&mut self, mut items: Vec<Cell>, ty: Option<&Type>) -> Vec<Cell> {
        let aggregate = ty.and_then(|ty| self.dictionary.aggregate(ty));
        let kind = aggregate.map(|it| it.kind);
        if kind == Some(AggregateKind::Set) && self.to.is_some_and(|to| items.contains(&to)) {
            items.retain(|&item| item != self.from);
        }
        items.retain_mut(|item| {
            let changed = self.apply(*item, aggregate.map(|it| &it.element));
            let is_hole = changed.is_none() && kind == Some(AggregateKind::Array);
            self.breaks_array |= is_hole && aggregate.is_some_and(|it| !it.allows_holes());
            *item = changed.unwrap_or(Cell::UNSET);
            changed.is_some() || is_hole
        });
        items
    }
}
