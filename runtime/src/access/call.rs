//! Calls a schema's functions and constants from Rust.

use rustc_hash::FxHashMap;

use super::instance::InstancePlace;
use super::request::{Request, Subject};
use super::{AccessErrorKind, Decode, Draft, Encode, Instance};
use crate::dictionary::Type;
use crate::eval::{Alphabet, Context, Value};
use crate::tables::{AggregateKind, Bound, TypeId};
use crate::{Dictionary, Error, Model, RuleLimits};

/// The code of a FUNCTION or a CONSTANT.
pub type Body = for<'m> fn(&Context<'m>, &[Value<'m>]) -> Value<'m>;

/// The aggregates that a parameter's type is written with, from the outside in, with their bounds.
pub type Layers<'a> = &'a [(AggregateKind, [Option<i64>; 2])];

/// A computed instance that is passed twice must be one instance.
type MadeInstances<'m> = FxHashMap<InstancePlace, Value<'m>>;

/// The body of every generated function and constant.
pub fn call<'m, T: Decode<'m>>(
    model: &'m Model,
    dictionary: &Dictionary,
    name: &'static str,
    arguments: &[(&dyn Encode<Instance<'m>>, Layers<'_>)],
    body: Body,
) -> Result<T, Error> {
    T::decode(&request(model, dictionary, name, arguments, body)?.source())
}

fn request<'m>(
    model: &'m Model,
    dictionary: &Dictionary,
    name: &'static str,
    arguments: &[(&dyn Encode<Instance<'m>>, Layers<'_>)],
    body: Body,
) -> Result<Request<'m>, Error> {
    if !std::ptr::eq(dictionary, model.schema().dictionary()) {
        let schema = model.schema().name();
        return Err(AccessErrorKind::UnknownName.because(format!(
            "{name} was not generated together with this model's schema, {schema}"
        )));
    }
    let cx = Context::new(model, RuleLimits::default());
    let run = || {
        let (values, mut made) = (arguments.iter(), MadeInstances::default());
        let values = values.map(|(it, layers)| argument(&cx, &mut made, &it.encode(), layers));
        Ok::<_, Error>(body(&cx, &values.collect::<Result<Vec<_>, _>>()?))
    };
    let result = cx.attempt(cx.limits.steps, run).map_err(|fault| {
        AccessErrorKind::NotEvaluated.because(format!("{name} was not evaluated: {fault}"))
    })??;
    Ok(Request::new(cx, Subject::Result(name), result))
}

fn argument<'m>(
    cx: &Context<'m>,
    made: &mut MadeInstances<'m>,
    draft: &Draft<Instance<'m>>,
    layers: Layers<'_>,
) -> Result<Value<'m>, Error> {
    Ok(match draft {
        Draft::Unset => Value::INDETERMINATE,
        Draft::Integer(number) => Value::integer(*number),
        Draft::Real(number) if number.is_finite() => Value::real(*number),
        Draft::Real(number) => {
            return Err(AccessErrorKind::WrongType.because(format!(
                "{number} is not a finite number, so it cannot be a REAL"
            )));
        }
        Draft::Logical(logical) => (*logical).into(),
        Draft::String(text) => cx.text(Alphabet::String, &[text]),
        Draft::Binary(bits) => cx.text(Alphabet::Binary, &[&bits.0]),
        Draft::Item(item) => cx.text(Alphabet::Item, &[item]),
        Draft::Instance(instance, _) if std::ptr::eq(instance.model, cx.model) => {
            let value = || cx.model.indexes.computed.value(cx, instance.place);
            made.entry(instance.place).or_insert_with(value).clone()
        }
        Draft::Instance(instance, _) => {
            return Err(
                AccessErrorKind::InvalidKey.because(format!("{instance} is in another model"))
            );
        }
        Draft::List(elements) => {
            let inner = layers.get(1..).unwrap_or_default();
            let elements = elements.iter().map(|it| argument(cx, made, it, inner));
            let list = cx.initializer(elements.collect::<Result<Vec<_>, _>>()?);
            match layers.first() {
                Some(&(kind, bounds)) => list.into_kind(cx, kind).bounded(cx, bounds),
                None => list,
            }
        }
        Draft::Typed(ty, inner) => typed(cx, made, *ty, inner)?,
        Draft::Keyword(name, inner) => {
            typed(cx, made, cx.model.schema().type_id_named(name)?, inner)?
        }
    })
}

fn typed<'m>(
    cx: &Context<'m>,
    made: &mut MadeInstances<'m>,
    ty: TypeId,
    inner: &Draft<Instance<'m>>,
) -> Result<Value<'m>, Error> {
    let fixed = |bound| match bound {
        Bound::Fixed(bound) => Some(bound),
        Bound::Open | Bound::Computed(_) => None,
    };
    let aggregates = std::iter::successors(cx.dictionary.aggregate_named(ty), |outer| match &outer
        .element
    {
        Type::Aggregate(inner) => Some(inner),
        _ => None,
    });
    let layers: Vec<_> = aggregates
        .map(|it| (it.kind, it.bounds.map(fixed)))
        .collect();
    let value = argument(cx, made, inner, &layers)?;
    // In a SELECT, a value keeps the type of its member.
    Ok(match cx.dictionary.is_select(ty) {
        true => value,
        false => value.declared_as(cx, ty),
    })
}
