//! What an INVERSE attribute collects, and what it demands (9.2.1.3).

use std::sync::Arc;

use super::{Attribute, Dictionary, Type, View};
use crate::finding::RuleText;
use crate::tables::{AggregateKind, AttributeId, AttributeKind, Bound, EntityId};

impl Dictionary {
    /// SET or BAG if it is one, the entity of its users, and the attribute through which they refer.
    #[inline]
    pub(crate) fn inverted(
        &self,
        id: AttributeId,
    ) -> Option<(Option<AggregateKind>, EntityId, AttributeId)> {
        let (kind, element) = match &self[id].ty {
            Type::Aggregate(ty) => (Some(ty.kind), &ty.element),
            single => (None, single),
        };
        match (self[id].kind, element) {
            (AttributeKind::Inverse(through), Type::Entity(entity)) => {
                Some((kind, *entity, through))
            }
            _ => None,
        }
    }

    /// Whether it is a SET, and the attribute that it inverts does not rule a repeat out itself.
    pub(crate) fn forbids_repeated_use(&self, view: &View, id: AttributeId) -> bool {
        let Some((Some(AggregateKind::Set), _, through)) = self.inverted(id) else {
            return false;
        };
        match &self[through].ty {
            Type::Aggregate(ty) if ty.forbids_duplicates() => {
                self.may_be_aggregate(view, &ty.element)
            }
            other => self.may_be_aggregate(view, other),
        }
    }

    fn may_be_aggregate(&self, view: &View, ty: &Type) -> bool {
        match ty {
            Type::Named(named) => (self.alternatives(view, *named).into_iter())
                .any(|it| matches!(it, Type::Aggregate(_))),
            other => matches!(other, Type::Aggregate(_)),
        }
    }

    /// It as a rule, unless any instances at all meet it.
    pub(crate) fn inverse_rule(&self, view: &View, id: AttributeId) -> Option<Arc<RuleText>> {
        let (Attribute { name, ty, .. }, (_, _, through)) = (&self[id], self.inverted(id)?);
        if matches!(ty, Type::Aggregate(it) if matches!(it.bounds, [Bound::Fixed(0), Bound::Open]))
            && !self.forbids_repeated_use(view, id)
        {
            return None;
        }
        let (ty, through) = (self.type_name(ty), &self[through].name);
        let source = format!("INVERSE {name} : {ty} FOR {through}");
        Some(RuleText::new(&self[id.0].name, name, &source))
    }
}
