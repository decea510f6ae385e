//! Types as EXPRESS text, for messages.

use super::{Dictionary, Type};
use crate::tables::{AggregateKind, Bound, Simple};

impl Dictionary {
    pub(crate) fn type_name(&self, ty: &Type) -> String {
        match ty {
            Type::Simple(simple) | Type::Sized(simple, _) => simple_name(*simple).to_owned(),
            Type::Entity(entity) => self[*entity].name.to_string(),
            Type::Named(ty) => self[*ty].name.to_string(),
            Type::Aggregate(aggregate) => {
                let kind = match aggregate.kind {
                    AggregateKind::Array => "ARRAY",
                    AggregateKind::List => "LIST",
                    AggregateKind::Bag => "BAG",
                    AggregateKind::Set => "SET",
                };
                let [low, high] = aggregate.bounds.map(|bound| match bound {
                    Bound::Open => "?".to_owned(),
                    Bound::Fixed(bound) => bound.to_string(),
                    Bound::Computed(_) => "…".to_owned(),
                });
                format!(
                    "{kind} [{low}:{high}] OF {}",
                    self.type_name(&aggregate.element)
                )
            }
        }
    }
}

fn simple_name(simple: Simple) -> &'static str {
    match simple {
        Simple::Integer => "INTEGER",
        Simple::Real => "REAL",
        Simple::Number => "NUMBER",
        Simple::Boolean => "BOOLEAN",
        Simple::Logical => "LOGICAL",
        Simple::String => "STRING",
        Simple::Binary => "BINARY",
        Simple::Generic => "GENERIC",
        Simple::GenericEntity => "GENERIC_ENTITY",
    }
}
