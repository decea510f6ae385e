//! Reports whatever in a MIM model the objects that were read do not account for.

use rustc_hash::{FxHashMap, FxHashSet};

use super::placeholders::is_given_by;
use super::walk::Visit;
use crate::engine::gap::{GapKind, Gaps};
use crate::engine::population::{Datum, Population};
use crate::plan::{AttributeRef, EntityRef, Literal, Plan};

pub(super) struct Coverage<'a> {
    pub plan: &'a Plan,
    pub mim: Population<'a>,
    pub placeholders: &'a FxHashSet<u64>,
    /// What the paths of the objects saw of each instance.
    pub visits: &'a FxHashMap<u64, Vec<Visit>>,
}

impl Coverage<'_> {
    /// `object` is the ARM entity that the instance was read as, and `reason` why it is no other.
    pub(super) fn check(
        &self,
        instance: u64,
        object: Option<&str>,
        reason: Option<&String>,
        gaps: &mut Gaps,
    ) {
        if self.placeholders.contains(&instance) {
            return;
        }
        let plan = self.plan;
        let visits = self.visits.get(&instance).map_or(&[][..], |it| it);
        let seen = visits.iter().filter_map(|visit| match visit {
            Visit::Entity(entity) => Some(*entity),
            Visit::Attribute(_) => None,
        });
        for attribute in self.unread(instance, seen.clone(), visits) {
            let (entity, name) = (&plan[plan[attribute].entity].name, &plan[attribute].name);
            let message = format!("`{entity}.{name}` is not mapped to any ARM attribute");
            gaps.add(GapKind::NotCovered, instance, message);
        }
        let entities = self.mim.entities(instance);
        let mut seen = seen.map(|entity| &*plan[entity].name);
        let is_seen = |name: &&str| seen.clone().any(|it| it.eq_ignore_ascii_case(name));
        if !entities.is_empty() && entities.iter().all(is_seen) {
            return;
        }
        let name = entities.join("+");
        let mut message = match object.or(seen.next()) {
            _ if entities.is_empty() => "this record cannot be read with the schema".to_owned(),
            Some(entity) => format!("`{name}` is translated only as the more general `{entity}`"),
            None => format!("`{name}` is not part of any ARM object"),
        };
        if let Some(reason) = reason {
            message = format!("{message} ({reason})");
        }
        gaps.add(GapKind::NotCovered, instance, message);
    }

    /// The attributes of `entities` that say something and that no path read.
    fn unread(
        &self,
        instance: u64,
        entities: impl Iterator<Item = EntityRef>,
        visits: &[Visit],
    ) -> Vec<AttributeRef> {
        let plan = self.plan;
        let mut attributes: Vec<_> = entities
            .flat_map(|entity| plan[entity].required.iter().chain(&plan[entity].optional))
            .copied()
            .filter(|&attribute| !visits.contains(&Visit::Attribute(attribute)))
            .collect();
        attributes.sort_unstable_by_key(|attribute| attribute.0);
        attributes.dedup();
        attributes.retain(|&attribute| {
            let (entity, name) = (&plan[plan[attribute].entity].name, &plan[attribute].name);
            let values = self.mim.members(instance, entity, name);
            !values.iter().all(|value| self.is_filler(attribute, value))
        });
        attributes
    }

    fn is_filler(&self, attribute: AttributeRef, value: &Datum) -> bool {
        let mut defaults = self.plan.defaults.iter();
        matches!(value.literal(), Some(Literal::String(text)) if text.trim().is_empty())
            || (value.instance()).is_some_and(|it| self.placeholders.contains(&it))
            || defaults.any(|it| it.attribute == attribute && is_given_by(value, &it.value))
    }
}
