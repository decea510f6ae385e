//! A value that outlives its evaluation, so that a program can hold what a function constructs.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::aggregate::{Aggregate, Bounds};
use super::construct::Constructed;
use super::value::Tag;
use super::{Alphabet, Context, Kind, Logical, Repr, Value};
use crate::dictionary::RecordForm;
use crate::store::Index;

#[derive(Default, PartialEq, Eq, Hash)]
pub(crate) struct Frozen {
    /// Each constructed instance once, after those that it holds.
    instances: Vec<(RecordForm, Vec<FrozenValue>)>,
    value: FrozenValue,
}

#[derive(Default, PartialEq, Eq, Hash)]
enum FrozenValue {
    #[default]
    Indeterminate,
    Logical(Tag, Logical),
    Integer(Tag, i64),
    /// The bits.
    Real(Tag, u64),
    Text(Tag, Alphabet, Box<str>),
    Instance(Index),
    Aggregate(Tag, Kind, Box<(Bounds, Vec<FrozenValue>)>),
    /// A position among the instances.
    Constructed(usize),
}

struct Freezer<'c, 'm> {
    cx: &'c Context<'m>,
    frozen: Frozen,
    positions: FxHashMap<*const Constructed<'m>, usize>,
    bytes: usize,
}

impl<'m> Freezer<'_, 'm> {
    /// An instance that holds itself ends at the recursion limit.
    fn value(&mut self, value: &Value<'m>) -> FrozenValue {
        self.bytes += size_of::<FrozenValue>() + value.characters().map_or(0, |it| it.1.len());
        self.cx.has_room(self.bytes);
        self.cx.nested(|| self.contents(value))
    }

    fn contents(&mut self, value: &Value<'m>) -> FrozenValue {
        let (cx, tag) = (self.cx, value.tag());
        if let (Some(kind), Some(elements)) = (value.kind(), value.elements(cx)) {
            let elements = elements.iter(cx).map(|it| self.value(&it)).collect();
            return FrozenValue::Aggregate(tag, kind, Box::new((value.bounds(), elements)));
        }
        match (&value.0, value.characters()) {
            (_, Some((alphabet, text))) => FrozenValue::Text(tag, alphabet, text.into()),
            (&Repr::Logical(_, logical), _) => FrozenValue::Logical(tag, logical),
            (&Repr::Integer(_, number), _) => FrozenValue::Integer(tag, number),
            (&Repr::Real(_, number), _) => FrozenValue::Real(tag, number.to_bits()),
            (&Repr::Instance(index), _) => FrozenValue::Instance(index),
            (Repr::Constructed(instance), _) => FrozenValue::Constructed(self.instance(instance)),
            _ => FrozenValue::Indeterminate,
        }
    }

    fn instance(&mut self, instance: &Rc<Constructed<'m>>) -> usize {
        if let Some(&position) = self.positions.get(&Rc::as_ptr(instance)) {
            return position;
        }
        let values = instance
            .values
            .borrow()
            .iter()
            .map(|it| self.value(it))
            .collect();
        let position = self.frozen.instances.len();
        self.frozen
            .instances
            .push((instance.shape.form.clone(), values));
        self.positions.insert(Rc::as_ptr(instance), position);
        position
    }
}

impl<'m> Context<'m> {
    pub(crate) fn freeze(&self, value: &Value<'m>) -> Frozen {
        let mut freezer = Freezer {
            cx: self,
            frozen: Frozen::default(),
            positions: FxHashMap::default(),
            bytes: 0,
        };
        freezer.frozen.value = freezer.value(value);
        freezer.frozen
    }

    pub(crate) fn thaw(&self, frozen: &Frozen) -> Value<'m> {
        let mut instances = Vec::with_capacity(frozen.instances.len());
        for (form, values) in &frozen.instances {
            let values = values.iter().map(|it| self.thaw_value(it, &instances));
            instances.push(self.constructed(self.shape_of(form), values.collect()));
        }
        self.thaw_value(&frozen.value, &instances)
    }

    fn thaw_value(&self, frozen: &FrozenValue, instances: &[Value<'m>]) -> Value<'m> {
        match *frozen {
            FrozenValue::Indeterminate => Value::INDETERMINATE,
            FrozenValue::Logical(tag, logical) => Value(Repr::Logical(tag, logical)),
            FrozenValue::Integer(tag, number) => Value(Repr::Integer(tag, number)),
            FrozenValue::Real(tag, bits) => Value(Repr::Real(tag, f64::from_bits(bits))),
            FrozenValue::Text(tag, alphabet, ref text) => self.text(alphabet, &[text]).tagged(tag),
            FrozenValue::Instance(index) => Value::instance(index),
            FrozenValue::Aggregate(tag, kind, ref parts) => {
                let elements = parts.1.iter().map(|it| self.thaw_value(it, instances));
                let mut aggregate = Aggregate::new(kind, elements.collect());
                aggregate.bounds = parts.0;
                Value(Repr::Aggregate(tag, aggregate.into()))
            }
            FrozenValue::Constructed(position) => instances[position].clone(),
        }
    }
}
