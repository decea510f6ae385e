//! Entity values that derived attributes construct, so that they too can have a `Copy` handle.
//!
//! Only the way to work one out again is kept, once, so reading it in a loop takes no memory.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::instance::InstancePlace;
use crate::dictionary::Shape;
use crate::eval::{Context, Repr, Value};
use crate::tables::AttributeId;

/// The entity value at this position in that attribute's value, with aggregates flattened.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ComputedOrigin {
    pub owner: InstancePlace,
    pub attribute: AttributeId,
    pub position: usize,
}

#[derive(Default)]
pub(crate) struct ComputedInstances(Mutex<Table>);

#[derive(Default)]
struct Table {
    entries: Vec<(ComputedOrigin, Arc<Shape>)>,
    numbers: FxHashMap<ComputedOrigin, u32>,
}

impl ComputedInstances {
    fn table(&self) -> MutexGuard<'_, Table> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn register(&self, origin: ComputedOrigin, shape: &Arc<Shape>) -> InstancePlace {
        let Table { entries, numbers } = &mut *self.table();
        InstancePlace::Computed(*numbers.entry(origin).or_insert_with(|| {
            entries.push((origin, Arc::clone(shape)));
            entries.len() as u32 - 1
        }))
    }

    pub(super) fn shape(&self, number: u32) -> Arc<Shape> {
        Arc::clone(&self.table().entries[number as usize].1)
    }

    pub(super) fn value<'m>(&self, cx: &Context<'m>, place: InstancePlace) -> Value<'m> {
        match place {
            InstancePlace::Stored(index) => Value::instance(index),
            InstancePlace::Computed(number) => {
                let origin = self.table().entries[number as usize].0;
                let whole = cx
                    .nested(|| self.value(cx, origin.owner))
                    .get(cx, origin.attribute);
                constructed_in(cx, &whole)
                    .into_iter()
                    .nth(origin.position)
                    .unwrap_or_default()
            }
        }
    }
}

/// The constructed entity values in a value, in order.
pub(super) fn constructed_in<'m>(cx: &Context<'m>, value: &Value<'m>) -> Vec<Value<'m>> {
    match (&value.0, value.elements(cx)) {
        (Repr::Constructed(_), _) => vec![value.clone()],
        (Repr::Aggregate(..), Some(elements)) => elements
            .iter(cx)
            .flat_map(|element| constructed_in(cx, &element))
            .collect(),
        _ => Vec::new(),
    }
}
