//! Types as EXPRESS text, for messages.

use std::sync::Arc;

use super::{Attribute, Dictionary, Type};
use crate::finding::RuleText;
use crate::tables::{AggregateKind, AttributeId, AttributeKind, Bound, Simple};

impl Dictionary {
    /// An INVERSE attribute as a rule, unless any number of instances meets it.
    pub(crate) fn inverse_rule(&self, id: AttributeId) -> Option<Arc<RuleText>> {
        let Attribute { name, ty, kind, .. } = &self[id];
        let AttributeKind::Inverse(through) = *kind else {
            return None;
        };
        if matches!(ty, Type::Aggregate(it) if matches!(it.bounds, [Bound::Fixed(0), Bound::Open]))
        {
            return None;
        }
        let (ty, through) = (self.type_name(ty), &self[through].name);
        let source = format!("INVERSE {name} : {ty} FOR {through}");
        Some(RuleText::new(&self[id.0].name, name, &source))
    }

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
