//! Reading attributes.

use super::identity::Moment;
use super::keys::CallKey;
use super::value::Tag;
use super::{Alphabet, Context, Logical, Repr, Value};
use crate::dictionary::{Access, AggregateType, Shape, Type, Underlying};
use crate::store::{Cell, Index, Stored};
use crate::tables::{AttributeId, AttributeKind, Bound, EntityId, Simple, TypeId};

/// Tells whether the value in a slot of an instance is not of its declared type.
pub(crate) type FaultyValues<'a> = dyn Fn(Index, u32) -> bool + 'a;

/// A report has room for few of the attributes that a rule read.
const MAX_TRACED: usize = 4096;

impl<'m> Value<'m> {
    #[inline]
    pub(crate) fn shape<'a>(&'a self, cx: &Context<'m>) -> Option<&'a Shape> {
        match &self.0 {
            Repr::Instance(index) => Some(cx.store.shape(*index)),
            Repr::Constructed(constructed) => Some(&constructed.shape),
            _ => None,
        }
    }

    /// `self.attribute`: explicit, derived or inverse.
    pub fn get(&self, cx: &Context<'m>, attribute: AttributeId) -> Self {
        // Apart, so that the usual read writes its result straight to the caller.
        match cx.trace {
            None => self.read(cx, attribute),
            Some(_) => self.read_and_record(cx, attribute),
        }
    }

    #[inline(always)]
    fn read(&self, cx: &Context<'m>, attribute: AttributeId) -> Self {
        match self.shape(cx).map(|shape| (shape, shape.access(attribute))) {
            Some((shape, Some(Access::Slot(slot)))) => self.slot(cx, shape, slot),
            Some((_, Some(Access::Derived(derived)))) => self.derived(cx, derived),
            Some((_, Some(Access::Inverse(inverse)))) => self.inverse(cx, inverse),
            _ => Self::INDETERMINATE,
        }
    }

    #[cold]
    fn read_and_record(&self, cx: &Context<'m>, attribute: AttributeId) -> Self {
        let value = self.read(cx, attribute);
        if self
            .shape(cx)
            .is_some_and(|it| it.access(attribute).is_some())
        {
            cx.record(self, attribute, &value);
        }
        value
    }

    /// `self.name`, whichever entity declares it.
    pub fn get_named(&self, cx: &Context<'m>, name: &str) -> Self {
        (self.shape(cx))
            .and_then(|shape| shape.only_attribute_named(cx.dictionary, name))
            .map_or(Self::INDETERMINATE, |found| self.get(cx, found))
    }

    /// `self\entity`
    pub fn group(&self, cx: &Context<'m>, entity: EntityId) -> Self {
        if self.is(cx, entity) {
            self.clone()
        } else {
            Self::INDETERMINATE
        }
    }

    /// The attribute's value if it is stored, and `?` if it is derived.
    pub(super) fn explicit(&self, cx: &Context<'m>, attribute: AttributeId) -> Self {
        match self.shape(cx).map(|shape| (shape, shape.access(attribute))) {
            Some((shape, Some(Access::Slot(slot)))) => self.slot(cx, shape, slot),
            _ => Self::INDETERMINATE,
        }
    }

    #[inline(always)]
    pub(crate) fn slot(&self, cx: &Context<'m>, shape: &Shape, slot: u32) -> Self {
        let Repr::Instance(index) = self.0 else {
            return self.constructed_slot(cx, shape, slot);
        };
        if cx.faulty.is_some_and(|faulty| faulty(index, slot)) {
            return Self::INDETERMINATE;
        }
        let cell = cx.store.values(index)[slot as usize];
        match cell.reference() {
            Some(target) => Self::instance(target),
            None => self.own_value(
                cx,
                cell,
                &cx.dictionary[shape.slots[slot as usize].in_force()].ty,
            ),
        }
    }

    #[inline(never)]
    fn own_value(&self, cx: &Context<'m>, cell: Cell, declared: &'m Type) -> Self {
        let value = cx.decode(cell, declared);
        match value.0 {
            Repr::Stored(_, _, ty) if ty.has_computed_bounds() => {
                value.with_bounds_of(cx, ty, self)
            }
            Repr::Stored(..) if cx.is_plain => value.spelled_out(cx),
            _ => value,
        }
    }

    #[inline(never)]
    fn constructed_slot(&self, cx: &Context<'m>, shape: &Shape, slot: u32) -> Self {
        match &self.0 {
            Repr::Constructed(constructed) => {
                let value = constructed.values.borrow()[slot as usize].clone();
                // The caller of a constructor cannot know bounds that depend on other attributes.
                if let Type::Aggregate(ty) =
                    &cx.dictionary[shape.slots[slot as usize].in_force()].ty
                    && ty.has_computed_bounds()
                {
                    return value.with_bounds_of(cx, ty, self);
                }
                value
            }
            _ => Self::INDETERMINATE,
        }
    }

    /// Gives an attribute's value, at every level, the bounds that its owner computes.
    #[cold]
    fn with_bounds_of(mut self, cx: &Context<'m>, ty: &AggregateType, owner: &Self) -> Self {
        if let Type::Aggregate(inner) = &ty.element
            && inner.has_computed_bounds()
            && let Some(aggregate) = self.aggregate_mut(cx)
        {
            for element in aggregate.elements_mut() {
                *element = std::mem::take(element).with_bounds_of(cx, inner, owner);
            }
        }
        self.bounded(cx, ty.bounds.map(|bound| cx.bound(bound, owner)))
    }

    #[inline(never)]
    fn derived(&self, cx: &Context<'m>, attribute: AttributeId) -> Self {
        let (AttributeKind::Derived(code), Some(owner)) =
            (cx.dictionary[attribute].kind, self.identity())
        else {
            return Self::INDETERMINATE;
        };
        let name = |position| cx.descendant(owner, attribute, position);
        // What is derived from a new instance is new too, and must not be remembered.
        let made = match &self.0 {
            Repr::Constructed(constructed) => constructed.made.get(),
            _ => Moment::ALWAYS,
        };
        let compute = || cx.settled(made, name, || cx.run_formula(code, self));
        match self.0 {
            Repr::Instance(index) => cx.remembered(CallKey::Attribute(attribute, index), compute),
            _ => compute(),
        }
    }
}

impl<'m> Context<'m> {
    /// The value of a bound or width for this instance.
    #[inline]
    pub(crate) fn bound(&self, bound: Bound, this: &Value<'m>) -> Option<i64> {
        match bound {
            Bound::Open => None,
            Bound::Fixed(bound) => Some(bound),
            Bound::Computed(code) => self.nested(|| self.run_formula(code, this)).to_integer().0,
        }
    }

    /// A stored value, with what its declared type adds to it. It is not checked here.
    #[inline]
    pub(crate) fn decode(&self, cell: Cell, declared: &'m Type) -> Value<'m> {
        match (cell.reference(), declared) {
            (Some(target), _) => Value::instance(target),
            (None, Type::Named(ty)) => self.decode_named(cell, *ty),
            (None, _) => self.decode_plain(cell, Tag::NONE, Some(declared)),
        }
    }

    pub(crate) fn decode_named(&self, cell: Cell, ty: TypeId) -> Value<'m> {
        match &self.dictionary[self.dictionary.root(ty)].underlying {
            Underlying::Defined(underlying) => {
                self.decode_plain(cell, Tag::of(ty), Some(underlying))
            }
            Underlying::Enumeration(..) => self.decode_plain(cell, Tag::of(ty), None),
            Underlying::Select(..) => self.decode_plain(cell, Tag::NONE, None),
        }
    }

    #[inline]
    fn decode_plain(&self, cell: Cell, tag: Tag, ty: Option<&'m Type>) -> Value<'m> {
        Value(match (self.store.view(cell), ty) {
            (Stored::Reference(target), _) => Repr::Instance(target),
            (Stored::Integer(value), Some(Type::Simple(Simple::Real))) => {
                Repr::Real(tag, value as f64)
            }
            (Stored::Integer(value), _) => Repr::Integer(tag, value),
            // A NUMBER that is redeclared as INTEGER is still written as a real.
            (Stored::Real(value), Some(Type::Simple(Simple::Integer)))
                if value.fract() == 0.0 && value.abs() < i64::MAX as f64 =>
            {
                Repr::Integer(tag, value as i64)
            }
            (Stored::Real(value), _) => Repr::Real(tag, value),
            (Stored::String(text), _) => Repr::Str(tag, Alphabet::String, text),
            (Stored::Binary(bits), _) => Repr::Str(tag, Alphabet::Binary, bits),
            (Stored::Enumeration(letter), Some(Type::Simple(_))) => {
                Logical::from_letter(letter).map_or(Repr::Indeterminate, |l| Repr::Logical(tag, l))
            }
            (Stored::Enumeration(item), _) => Repr::Str(tag, Alphabet::Item, item),
            (Stored::List(_), Some(Type::Aggregate(ty))) => Repr::Stored(tag, cell, ty),
            (
                Stored::Typed {
                    ty: Some(ty),
                    value,
                    ..
                },
                _,
            ) => return self.decode_named(value, ty),
            _ => Repr::Indeterminate,
        })
    }

    #[cold]
    fn record(&self, owner: &Value<'m>, attribute: AttributeId, value: &Value<'m>) {
        if let (Some(trace), Repr::Instance(index)) = (&self.trace, &owner.0) {
            let reads = &mut trace.borrow_mut().reads;
            if reads.len() == MAX_TRACED {
                // The last ones stay: a QUERY stops at the element that decides it.
                reads.drain(MAX_TRACED / 4..MAX_TRACED / 2);
            }
            reads.push((self.depth.get(), *index, attribute, value.clone()));
        }
    }
}
