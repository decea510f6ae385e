//! Entity values that a rule builds: constructors and `||`.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::aggregate::Aggregate;
use super::engine_stack::{IS_WASM, drop_one_by_one};
use super::identity::{Identity, Moment};
use super::memory::Charge;
use super::{Context, Repr, Value};
use crate::dictionary::{RecordForm, Shape};
use crate::tables::EntityId;

/// An entity value that is not in the model. All who hold it see a change to it.
pub(crate) struct Constructed<'m> {
    pub shape: Arc<Shape>,
    /// One for each slot.
    pub values: RefCell<Vec<Value<'m>>>,
    pub(super) identity: Cell<Identity>,
    pub(super) made: Cell<Moment>,
    /// Whether USEDIN looks at it.
    pub(super) is_known: Cell<bool>,
    _charge: Charge,
}

impl Constructed<'_> {
    #[inline]
    pub(super) fn identity(&self) -> Identity {
        self.identity.get()
    }
}

impl Drop for Constructed<'_> {
    /// A chain of instances can be as long as memory allows.
    fn drop(&mut self) {
        let values = self.values.get_mut();
        if values.iter().any(Value::holds_constructed) {
            match IS_WASM {
                true => drop_one_by_one(values),
                false => stacker::maybe_grow(256 << 10, 4 << 20, || values.clear()),
            }
        }
    }
}

/// The shapes that constructors and `||` have needed. None is ever dropped before the context.
#[derive(Default)]
pub(super) struct Shapes {
    parts: FxHashMap<EntityId, Arc<Shape>>,
    /// By the addresses of the operands' shapes.
    joins: FxHashMap<[usize; 2], Arc<Shape>>,
    by_form: FxHashMap<RecordForm, Arc<Shape>>,
}

impl<'m> Context<'m> {
    /// An entity constructor, given that entity's own explicit attributes.
    pub fn construct(&self, entity: EntityId, values: impl Into<Vec<Value<'m>>>) -> Value<'m> {
        self.constructed(self.part_shape(entity), values.into())
    }

    pub(crate) fn constructed(&self, shape: Arc<Shape>, mut values: Vec<Value<'m>>) -> Value<'m> {
        values.resize(shape.slots.len(), Value::INDETERMINATE);
        let _charge = Charge::new(Aggregate::bytes(values.len()));
        self.has_room(0);
        let now = self.tick();
        Value(Repr::Constructed(Rc::new(Constructed {
            shape,
            values: RefCell::new(values),
            identity: Cell::new(Identity::Made(now)),
            made: Cell::new(now),
            is_known: Cell::new(false),
            _charge,
        })))
    }

    /// The shape of one entity without the values of its supertypes.
    pub(crate) fn part_shape(&self, entity: EntityId) -> Arc<Shape> {
        let mut shapes = self.shapes.borrow_mut();
        let form = || RecordForm::Complex([entity].into());
        let new = || Arc::new(Shape::new(self.dictionary, self.view, form()));
        Arc::clone(shapes.parts.entry(entity).or_insert_with(new))
    }

    pub(super) fn shape_of(&self, form: &RecordForm) -> Arc<Shape> {
        self.interned(&mut self.shapes.borrow_mut().by_form, form.clone())
    }

    fn interned(
        &self,
        by_form: &mut FxHashMap<RecordForm, Arc<Shape>>,
        form: RecordForm,
    ) -> Arc<Shape> {
        let new =
            |form: &RecordForm| Arc::new(Shape::new(self.dictionary, self.view, form.clone()));
        Arc::clone(by_form.entry(form).or_insert_with_key(new))
    }

    fn joined_shape(&self, operands: [&Shape; 2]) -> Arc<Shape> {
        let Shapes { joins, by_form, .. } = &mut *self.shapes.borrow_mut();
        let key = operands.map(|shape| std::ptr::from_ref(shape).addr());
        let shape = joins.entry(key).or_insert_with(|| {
            let parts = operands.iter().flat_map(|shape| match &shape.form {
                RecordForm::Simple(_) => &shape.lineage[..],
                RecordForm::Complex(parts) => parts,
            });
            let form = RecordForm::complex(self.view, parts.copied().collect());
            self.interned(by_form, form)
        });
        Arc::clone(shape)
    }
}

impl<'m> Value<'m> {
    /// `self || other`
    pub fn join(&self, cx: &Context<'m>, other: &Self) -> Self {
        let (Some(left), Some(right)) = (self.shape(cx), other.shape(cx)) else {
            return Self::INDETERMINATE;
        };
        let shape = cx.joined_shape([left, right]);
        let values = shape
            .slots
            .iter()
            .map(|slot| match other.explicit(cx, slot.attribute) {
                value if value.exists() => value,
                _ => self.explicit(cx, slot.attribute),
            });
        let values = values.collect();
        cx.constructed(shape, values)
    }

    /// `self\entity` as a value of its own, as TYPEOF and `||` see it: without its subtypes.
    pub fn part(&self, cx: &Context<'m>, entity: EntityId) -> Self {
        if !self.is(cx, entity) {
            return Self::INDETERMINATE;
        }
        let attributes = cx.dictionary.stored_attributes(entity);
        cx.construct(
            entity,
            attributes
                .map(|attribute| self.explicit(cx, attribute))
                .collect::<Vec<_>>(),
        )
    }
}
