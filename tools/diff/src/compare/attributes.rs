//! Attributes that come, go or change places, and with them the layout of each record.

use express_semantics::{AttributeId, AttributeKind, EntityId};
use rustc_hash::FxHashMap;

use super::declarations::KeptAttribute;
use super::usage::kept_heirs;
use super::{Comparer, Refusal, Topic};
use crate::pairing::{Declarations, Link};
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
        let change = change.with_rust(
            RustImpact::Changed
                .when(breaks_programs)
                .max(RustImpact::Extended),
        );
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

    fn order(&mut self, entity: Pair<EntityId>) {
        let (old, new) = (self.old, self.new);
        let originals =
            |link: &Link| Some((link.old.as_ref()?.original, link.new.as_ref()?.original));
        let partners = FxHashMap::from_iter(
            self.pairing
                .links
                .of_entity(entity.old)
                .filter_map(originals),
        );
        let positions = FxHashMap::from_iter(
            new.program[entity.new]
                .layout
                .iter()
                .map(|it| it.original)
                .zip(0..),
        );
        let slots = old.program[entity.old].layout.iter().map(|it| it.original);
        let slots =
            Vec::from_iter(slots.filter_map(|it| Some((it, *positions.get(partners.get(&it)?)?))));
        for &[(first, from), (second, to)] in slots.array_windows() {
            if from < to {
                continue;
            }
            let message = format!(
                "{} now comes before {} in a record",
                old.program[second].name, old.program[first].name
            );
            let places = (old.place_of(entity.old), new.place_of(entity.new));
            let change = Change::new(
                Construct::Entity,
                old.name(entity.old),
                message,
                places.0,
                places.1,
            );
            let heirs = kept_heirs(self.pairing, entity.old);
            let change = change.with_rust(RustImpact::Changed.when(self.has_constructor(&heirs)));
            self.report_inherited(
                Topic::Order(first, second),
                &heirs,
                change,
                Some(Refusal::unreadable("")),
            );
        }
    }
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
