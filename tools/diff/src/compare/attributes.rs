//! Attributes that come, go or change places, and with them the layout of each record.

use express_semantics::{AttributeId, AttributeKind, EntityId, Named};
use rustc_hash::{FxHashMap, FxHashSet};

use super::declarations::KeptAttribute;
use super::usage::kept_heirs;
use super::{Comparer, MOST_NAMED, Refusal, Topic};
use crate::pairing::{Declarations, Link};
use crate::report::abridged;
use crate::view::View;
use crate::{Change, Construct, Pair, RustImpact, rust};

impl Comparer<'_, '_> {
    pub(super) fn attributes(&mut self) {
        for link in &self.pairing.links.all {
            match (&link.old, &link.new) {
                (Some(old), Some(new)) => self.kept_attribute(KeptAttribute { link, old, new }),
                (Some(old), None) => self.removed_attribute(link, old),
                (None, Some(new)) => self.added_attribute(link, new),
                (None, None) => {}
            }
        }
        for entity in self.pairing.kept_entities() {
            self.order(entity);
        }
    }

    pub(super) fn attribute_change(
        &self,
        link: &Link,
        ids: Pair<Option<AttributeId>>,
        message: String,
    ) -> Change {
        let (old, new) = (
            ids.old.map(|it| &self.old.program[it]),
            ids.new.map(|it| &self.new.program[it]),
        );
        let name = old.or(new).map_or("", |it| &it.name);
        Change::new(
            Construct::Attribute,
            format!("{}.{name}", self.old.name(link.entity.old)),
            message,
            old.map(|it| self.old.place(it.location)),
            new.map(|it| self.new.place(it.location)),
        )
    }

    fn has_constructor(&self, heirs: &[EntityId]) -> bool {
        heirs.iter().any(|&it| !self.old.program[it].is_abstract)
    }

    fn added_attribute(&mut self, link: &Link, side: &Declarations) {
        let (new, id) = (self.new, side.original);
        let is_inherited = new.program[id].owner != link.entity.new;
        let refusal = match &new.program[id].kind {
            AttributeKind::Explicit => Some(Refusal::unreadable("")),
            AttributeKind::Derived(_) => {
                (self.is_checked(side)).then(|| Refusal::invalid("its value must fit that type"))
            }
            AttributeKind::Inverse(_) => {
                Refusal::worst(side.all.iter().map(|&it| self.inverse_refusal(&[], it)))
            }
        };
        if is_inherited && refusal.is_none() {
            return;
        }
        let message = format!(
            "{} added: {}",
            noun(new, link.entity.new, id),
            declaration(new, id)
        );
        let change = self.attribute_change(link, Pair::of(None, Some(id)), message);
        let breaks_programs = (new.is_explicit(side.in_force) && self.has_constructor(&link.heirs))
            || rust::displaces_method(new, link.entity.new, side.in_force);
        let change = change.with_rust(RustImpact::of_addition(breaks_programs));
        self.report_inherited(
            Topic::Declaration(None, Some(id)),
            &link.heirs,
            change,
            refusal,
        );
    }

    fn removed_attribute(&mut self, link: &Link, side: &Declarations) {
        let (old, id) = (self.old, side.original);
        if old.program[id].owner != link.entity.old && !old.is_explicit(id) {
            return;
        }
        let message = format!("{} removed", noun(old, link.entity.old, id));
        let change = self.attribute_change(link, Pair::of(Some(id), None), message);
        let refusal = old.is_explicit(id).then(|| Refusal::unreadable(""));
        self.report_inherited(
            Topic::Declaration(Some(id), None),
            &link.heirs,
            change.with_rust(RustImpact::Changed),
            refusal,
        );
    }

    /// The parameters that an entity keeps, in their old order, each with its new position.
    fn kept_parameters(&self, entity: Pair<EntityId>) -> Vec<(AttributeId, usize)> {
        let originals =
            |link: &Link| Some((link.old.as_ref()?.original, link.new.as_ref()?.original));
        let partners = FxHashMap::from_iter(
            self.pairing
                .links
                .of_entity(entity.old)
                .filter_map(originals),
        );
        let layout = self.new.program[entity.new].layout.iter();
        let positions = FxHashMap::from_iter(layout.map(|it| it.original).zip(0..));
        let slots = self.old.program[entity.old]
            .layout
            .iter()
            .map(|it| it.original);
        slots
            .filter_map(|it| Some((it, *positions.get(partners.get(&it)?)?)))
            .collect()
    }

    fn order(&mut self, entity: Pair<EntityId>) {
        let (old, slots) = (self.old, self.kept_parameters(entity));
        let mut sorted = slots.clone();
        sorted.sort_by_key(|it| it.1);
        let moved = sorted
            .iter()
            .zip(&slots)
            .filter(|(now, before)| now != before);
        let items = Vec::from_iter(moved.map(|(now, _)| old.program[now.0].name.clone()));
        if items.is_empty() {
            return;
        }
        let message = format!(
            "parameters in another order, which is now {}",
            abridged(&items, MOST_NAMED)
        );
        let heirs = kept_heirs(self.pairing, entity.old);
        let change = Change {
            items,
            ..self.alteration(entity.map(Named::Entity), message)
        };
        let change = change.with_rust(RustImpact::Changed.when(self.has_constructor(&heirs)));
        let supertypes = old.program[entity.old].supertypes.iter();
        let supertypes =
            supertypes.filter_map(|&it| Some(Pair::of(it, self.pairing.kept_entity(it)?)));
        let inherited =
            FxHashSet::from_iter(supertypes.flat_map(|it| swaps(&self.kept_parameters(it))));
        if !swaps(&slots).iter().all(|it| inherited.contains(it)) {
            self.report_inherited(
                Topic::Order(entity.old),
                &heirs,
                change,
                Some(Refusal::unreadable("")),
            );
        }
    }
}

/// The old neighbours of which the second now comes first.
fn swaps(parameters: &[(AttributeId, usize)]) -> Vec<[AttributeId; 2]> {
    let neighbours = parameters.array_windows().filter(|[a, b]| a.1 > b.1);
    neighbours.map(|[a, b]| [a.0, b.0]).collect()
}

/// `derived attribute`, `inherited parameter 3 of 5`
fn noun(view: &View<'_>, entity: EntityId, id: AttributeId) -> String {
    let (attribute, layout) = (&view.program[id], &view.program[entity].layout);
    let noun = match (
        &attribute.kind,
        layout.iter().position(|it| it.original == id),
    ) {
        (AttributeKind::Derived(_), _) => "derived attribute".into(),
        (AttributeKind::Inverse(_), _) => "inverse attribute".into(),
        (_, position) => format!(
            "parameter {} of {}",
            position.unwrap_or_default() + 1,
            layout.len()
        ),
    };
    match attribute.owner == entity {
        true => noun,
        false => format!("{noun} (from {})", view.name(attribute.owner)),
    }
}

/// All that follows the colon, short of a derivation.
pub(super) fn declaration(view: &View<'_>, id: AttributeId) -> String {
    let attribute = &view.program[id];
    let ty = view.type_text(attribute.location);
    match &attribute.kind {
        AttributeKind::Inverse(inverse) => {
            format!("{ty} FOR {}", view.program[inverse.attribute].name)
        }
        _ if attribute.optional => format!("OPTIONAL {ty}"),
        _ => ty,
    }
}
