//! A value that outlives its evaluation, so that a program can hold what a function constructs.

use super::aggregate::{Aggregate, Bounds};
use super::value::Tag;
use super::{Alphabet, Context, Kind, Logical, Repr, Value};
use crate::dictionary::RecordForm;
use crate::store::Index;

/// Values nest less deeply than this in any schema, unless they hold themselves.
const MOST_LEVELS: u32 = 256;

#[derive(Default, PartialEq, Eq, Hash)]
pub(crate) enum Frozen {
    #[default]
    Indeterminate,
    Logical(Tag, Logical),
    Integer(Tag, i64),
    /// The bits.
    Real(Tag, u64),
    Text(Tag, Alphabet, Box<str>),
    Instance(Index),
    Aggregate(Tag, Kind, Box<(Bounds, Vec<Frozen>)>),
    Constructed(Box<(RecordForm, Vec<Frozen>)>),
}

impl<'m> Context<'m> {
    pub(crate) fn freeze(&self, value: &Value<'m>) -> Frozen {
        if self.depth.get() >= MOST_LEVELS {
            self.fail(super::Fault::Nesting);
        }
        let inner = |value: &Value<'m>| self.nested(|| self.freeze(value));
        if let (Some(kind), Some(elements)) = (value.kind(), value.elements(self)) {
            let elements = elements.iter(self).map(|it| inner(&it)).collect();
            return Frozen::Aggregate(value.tag(), kind, Box::new((value.bounds(), elements)));
        }
        match (&value.0, value.characters()) {
            (_, Some((alphabet, text))) => Frozen::Text(value.tag(), alphabet, text.into()),
            (&Repr::Logical(tag, logical), _) => Frozen::Logical(tag, logical),
            (&Repr::Integer(tag, number), _) => Frozen::Integer(tag, number),
            (&Repr::Real(tag, number), _) => Frozen::Real(tag, number.to_bits()),
            (&Repr::Instance(index), _) => Frozen::Instance(index),
            (Repr::Constructed(instance), _) => {
                let values = instance.values.borrow().iter().map(inner).collect();
                Frozen::Constructed(Box::new((instance.shape.form.clone(), values)))
            }
            _ => Frozen::Indeterminate,
        }
    }

    pub(crate) fn thaw(&self, frozen: &Frozen) -> Value<'m> {
        let all = |values: &[Frozen]| values.iter().map(|it| self.thaw(it)).collect();
        match frozen {
            Frozen::Indeterminate => Value::INDETERMINATE,
            &Frozen::Logical(tag, logical) => Value(Repr::Logical(tag, logical)),
            &Frozen::Integer(tag, number) => Value(Repr::Integer(tag, number)),
            &Frozen::Real(tag, bits) => Value(Repr::Real(tag, f64::from_bits(bits))),
            Frozen::Text(tag, alphabet, text) => self.text(*alphabet, &[text]).tagged(*tag),
            &Frozen::Instance(index) => Value::instance(index),
            Frozen::Aggregate(tag, kind, parts) => {
                let mut aggregate = Aggregate::new(*kind, all(&parts.1));
                aggregate.bounds = parts.0;
                Value(Repr::Aggregate(*tag, aggregate.into()))
            }
            Frozen::Constructed(parts) => self.constructed(self.shape_of(&parts.0), all(&parts.1)),
        }
    }
}
