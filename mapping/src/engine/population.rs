//! The engine's view of a model: instances by number, and entities and attributes by name.

use express_runtime::{AccessErrorKind, Data, Error, Instance, Logical, Model, Schema};

use crate::plan::Literal;

/// An attribute's value, in which an instance is its number.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Datum {
    Simple(Literal),
    Instance(u64),
    List(Vec<Datum>),
    /// A value in a SELECT, with the upper-case name of its type.
    Typed(String, Box<Datum>),
    /// Nothing where something belongs, such as a dangling reference.
    Void,
}

/// A [`Datum`] that can be sorted and hashed.
#[derive(PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum DatumKey {
    Instance(u64),
    Other(String),
}

impl Datum {
    pub(super) fn instance(&self) -> Option<u64> {
        match self {
            Self::Instance(number) => Some(*number),
            Self::Typed(_, inner) => inner.instance(),
            _ => None,
        }
    }

    pub(super) fn literal(&self) -> Option<&Literal> {
        match self {
            Self::Simple(literal) => Some(literal),
            Self::Typed(_, inner) => inner.literal(),
            _ => None,
        }
    }

    pub(super) fn list(&self) -> Option<&[Self]> {
        match self {
            Self::List(members) => Some(members),
            Self::Typed(_, inner) => inner.list(),
            _ => None,
        }
    }

    /// As the member `name` of a SELECT, if there is a name.
    pub(super) fn typed(self, name: Option<&String>) -> Self {
        match name {
            Some(name) => Self::Typed(name.to_ascii_uppercase(), self.into()),
            None => self,
        }
    }

    /// The same value with other instances, unless `replace` has none for one.
    pub(super) fn with_instances(&self, replace: &impl Fn(u64) -> Option<u64>) -> Option<Self> {
        Some(match self {
            Self::Instance(number) => Self::Instance(replace(*number)?),
            Self::List(members) => {
                let members = members.iter().map(|it| it.with_instances(replace));
                Self::List(members.collect::<Option<_>>()?)
            }
            Self::Typed(name, inner) => inner.with_instances(replace)?.typed(Some(name)),
            other => other.clone(),
        })
    }

    pub(super) fn key(&self) -> DatumKey {
        let other = || DatumKey::Other(format!("{self:?}"));
        self.instance().map_or_else(other, DatumKey::Instance)
    }

    fn new(data: Data<Instance<'_>>) -> Self {
        Self::Simple(match data {
            Data::Integer(number) => Literal::Integer(number),
            Data::Real(number) => Literal::Real(number),
            Data::Logical(Logical::Unknown) => Literal::Logical(None),
            Data::Logical(logical) => Literal::Logical(Some(logical == Logical::True)),
            Data::String(text) => Literal::String(text),
            Data::Binary(binary) => Literal::Binary(binary.bits().collect()),
            Data::Enumeration(item) => Literal::Item(item),
            Data::Instance(it) => return it.number().map_or(Self::Void, Self::Instance),
            Data::List(members) => return Self::List(members.into_iter().map(Self::new).collect()),
            Data::Typed(name, inner) => {
                return Self::Typed(name.to_ascii_uppercase(), Self::new(*inner).into());
            }
            _ => return Self::Void,
        })
    }

    /// `keys` holds the instance of each number, from 1.
    fn into_data(self, keys: &[express_runtime::Key]) -> Data {
        match self {
            Self::Simple(Literal::Integer(number)) => number.into(),
            Self::Simple(Literal::Real(number)) => number.into(),
            Self::Simple(Literal::Logical(known)) => {
                known.map_or(Logical::Unknown.into(), Data::from)
            }
            Self::Simple(Literal::String(text)) => text.into(),
            Self::Simple(Literal::Binary(bits)) => Data::Binary(bits.into_iter().collect()),
            Self::Simple(Literal::Item(item)) => Data::Enumeration(item),
            Self::Instance(number) => keys[number as usize - 1].into(),
            Self::List(all) => Data::List(all.into_iter().map(|it| it.into_data(keys)).collect()),
            Self::Typed(name, inner) => Data::Typed(name, inner.into_data(keys).into()),
            Self::Void => Data::Unset,
        }
    }
}

/// A model of any schema. An entity or attribute that the schema lacks has no instances or values.
#[derive(Clone, Copy)]
pub(super) struct Population<'m>(pub &'m Model);

impl<'m> Population<'m> {
    pub(super) fn numbers(self) -> impl Iterator<Item = u64> {
        self.0.instances().filter_map(Instance::number)
    }

    pub(super) fn all(self, entity: &str) -> impl Iterator<Item = u64> + use<'m> {
        let instances = self.0.all_named(entity).into_iter().flatten();
        instances.filter_map(Instance::number)
    }

    /// The most specific entities of an instance; none if the schema cannot read its record.
    pub(super) fn entities(self, number: u64) -> Vec<&'m str> {
        let instance = self.0.instance(number);
        let mut names = instance.map(Instance::entity_names).unwrap_or_default();
        names.retain(|name| self.is_a(number, name));
        names
    }

    pub(super) fn is_a(self, number: u64, entity: &str) -> bool {
        self.0.instance(number).is_some_and(|it| it.is_a(entity))
    }

    pub(super) fn is_exactly(self, number: u64, entity: &str) -> bool {
        matches!(self.entities(number)[..], [only] if only.eq_ignore_ascii_case(entity))
    }

    /// The members of an aggregate, or else the one value, or nothing if it is not set.
    pub(super) fn members(self, number: u64, entity: &str, attribute: &str) -> Vec<Datum> {
        use AccessErrorKind::{Missing, UnknownName};
        let name = format!("{entity}.{attribute}");
        match self.0.instance(number).map(|it| it.attribute(&name)) {
            None | Some(Ok(Data::Unset)) => Vec::new(),
            Some(Ok(Data::List(members))) => members.into_iter().map(Datum::new).collect(),
            Some(Ok(value)) => vec![Datum::new(value)],
            Some(Err(Error::Access(it))) if matches!(it.kind(), Missing | UnknownName) => {
                Vec::new()
            }
            Some(Err(_)) => vec![Datum::Void],
        }
    }
}

/// An instance to be. Its number is its position, counted from 1.
pub(super) struct Record<'a> {
    pub entities: Vec<&'a str>,
    /// The entity, name and value of each attribute that is required or has a value.
    pub values: Vec<(&'a str, &'a str, Datum)>,
}

pub(super) fn build(schema: &Schema, records: Vec<Record<'_>>) -> Result<Model, Error> {
    let mut model = Model::new(schema);
    let mut keys = Vec::with_capacity(records.len());
    // References can point forwards, so values wait until every instance is there.
    for record in &records {
        let names: Vec<_> = (record.values.iter())
            .map(|(entity, name, _)| format!("{entity}.{name}"))
            .collect();
        let unset = names.iter().map(|name| (&**name, Data::Unset));
        keys.push(model.create_named(&record.entities, unset)?);
    }
    for (record, &key) in records.into_iter().zip(&keys) {
        for (entity, name, value) in record.values {
            model.set(key, &format!("{entity}.{name}"), value.into_data(&keys))?;
        }
    }
    Ok(model)
}
