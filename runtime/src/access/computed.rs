//! Entity values that derived attributes and functions construct, so that they too can have a `Copy`
//! handle. Each is kept once until the next edit, so reading it in a loop takes no more memory.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::instance::InstancePlace;
use crate::dictionary::{RecordForm, Shape};
use crate::eval::{Context, Frozen, Repr, Value};
use crate::tables::AttributeId;

/// How to get an entity value again.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum ComputedOrigin {
    /// It is at this position in the attribute's value, with aggregates flattened.
    Attribute {
        owner: InstancePlace,
        attribute: AttributeId,
        position: usize,
    },
    Result(Arc<Frozen>),
}

#[derive(Default)]
pub(crate) struct ComputedInstances(Mutex<Table>);

#[derive(Default)]
struct Table {
    entries: Vec<(ComputedOrigin, Arc<Shape>)>,
    numbers: FxHashMap<ComputedOrigin, u32>,
    /// Each evaluation makes its own, and one of each is enough.
    shapes: FxHashMap<RecordForm, Arc<Shape>>,
}

impl ComputedInstances {
    fn table(&self) -> MutexGuard<'_, Table> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn clear(&mut self) {
        *self = Self::default();
    }

    pub(super) fn register(&self, origin: ComputedOrigin, shape: &Arc<Shape>) -> InstancePlace {
        let table = &mut *self.table();
        InstancePlace::Computed(*table.numbers.entry(origin).or_insert_with_key(|origin| {
            let shared = table.shapes.entry(shape.form.clone());
            let shape = shared.or_insert_with(|| Arc::clone(shape));
            table.entries.push((origin.clone(), Arc::clone(shape)));
            table.entries.len() as u32 - 1
        }))
    }

    pub(super) fn shape(&self, number: u32) -> Arc<Shape> {
        Arc::clone(&self.table().entries[number as usize].1)
    }

    pub(super) fn value<'m>(&self, cx: &Context<'m>, place: InstancePlace) -> Value<'m> {
        let origin = match place {
            InstancePlace::Stored(index) => return Value::instance(index),
            InstancePlace::Computed(number) => self.table().entries[number as usize].0.clone(),
        };
        match origin {
            ComputedOrigin::Attribute {
                owner,
                attribute,
                position,
            } => {
                let whole = cx.nested(|| self.value(cx, owner)).get(cx, attribute);
                let mut all = constructed_in(cx, &whole).into_iter();
                all.nth(position).unwrap_or_default()
            }
            ComputedOrigin::Result(frozen) => cx.thaw(&frozen),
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
