//! Attributes, and with them the layout of each record.

use express_semantics::{AttributeId, AttributeKind, EntityId, Named};
use rustc_hash::FxHashMap;

use super::usage::{is_constrained, kept_heirs, reached_in_new, rules_of};
use super::{Comparer, Refusal, Topic};
use crate::code::{Aspects, Reference, Unit};
use crate::meaning::Outcome;
use crate::pairing::{Declarations, Link};
use crate::view::{View, bare};
use crate::{Change, Construct, FileImpact, Pair, RustImpact, rust};

/// An attribute that an entity has in both editions.
#[derive(Clone, Copy)]
pub(super) struct Kept<'l> {
    pub link: &'l Link,
    pub old: &'l Declarations,
    pub new: &'l Declarations,
}

impl Comparer<'_, '_> {
    pub(super) fn attributes(&mut self) {
        for link in &self.pairing.links.all {
            match (&link.old, &link.new) {
                (Some(old), Some(new)) => self.kept_attribute(Kept { link, old, new }),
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
            change.refused(refusal),
        );
    }

    fn removed_attribute(&mut self, link: &Link, side: &Declarations) {
        let (old, id) = (self.old, side.original);
        if old.program[id].owner != link.entity.old && !old.is_explicit(id) {
            return;
        }
        let message = format!("{} removed", noun(old, link.entity.old, id));
        let change = self.attribute_change(link, Pair::of(Some(id), None), message);
        let change = change.with_files(FileImpact::StopReading.when(old.is_explicit(id)));
        self.report_inherited(
            Topic::Declaration(Some(id), None),
            &link.heirs,
            change.with_rust(RustImpact::Changed),
        );
    }

    fn kept_attribute(&mut self, kept: Kept<'_>) {
        let (old, new, link) = (self.old, self.new, kept.link);
        let originals = Pair::of(kept.old.original, kept.new.original);
        let (before, after) = (&old.program[originals.old], &new.program[originals.new]);
        if !self.pairing.are_paired(before.owner, after.owner) {
            let message = format!(
                "moved from {} to {}",
                old.name(before.owner),
                new.name(after.owner)
            );
            let breaks = old.is_explicit(originals.old)
                && link.heirs.iter().any(|&it| old.may_be_in_complex(it));
            let refusal =
                breaks.then(|| Refusal::unreadable("a complex instance has it in another part"));
            let change = self
                .attribute_change(link, originals.map(Some), message)
                .refused(refusal);
            self.report_inherited(
                Topic::Owner(originals.old),
                &link.heirs,
                change.with_rust(RustImpact::Changed),
            );
        }
        let mut unpaired = Vec::from_iter(
            kept.new
                .all
                .iter()
                .copied()
                .filter(|&it| it != originals.new),
        );
        for &from in &kept.old.all {
            let is_partner = |&to: &AttributeId| {
                self.pairing
                    .are_paired(old.program[from].owner, new.program[to].owner)
            };
            let to = match from == originals.old {
                true => Some(originals.new),
                false => unpaired
                    .iter()
                    .position(is_partner)
                    .map(|it| unpaired.remove(it)),
            };
            match to {
                Some(to) => self.kept_declaration(kept, Pair::of(from, to)),
                None => self.removed_redeclaration(kept, from),
            }
        }
        for to in unpaired {
            self.added_redeclaration(kept, to);
        }
    }

    fn kept_declaration(&mut self, kept: Kept<'_>, ids: Pair<AttributeId>) {
        let (old, new, link) = (self.old, self.new, kept.link);
        let (before, after) = (&old.program[ids.old], &new.program[ids.new]);
        if !before.name.eq_ignore_ascii_case(&after.name) {
            let change =
                self.attribute_change(link, ids.map(Some), format!("renamed to {}", after.name));
            let change = change.with_rust(
                RustImpact::Changed.when(!rust::is_same_method(&before.name, &after.name)),
            );
            self.report_inherited(Topic::Name(kept.old.original), &link.heirs, change);
        }
        let is_same_kind = old.is_derived(ids.old) == new.is_derived(ids.new);
        let is_same = is_same_kind
            && before.optional == after.optional
            && self.are_same_types(&before.ty, &after.ty)
            && old.precision(before.location) == new.precision(after.location)
            && self.has_same_inverse_role(ids);
        let refusal = self.refusal_of_declaration(kept, ids.new);
        let topic = Topic::Declaration(Some(ids.old), Some(ids.new));
        if !is_same || refusal.is_some() {
            let (from, to) = (declaration(old, ids.old), declaration(new, ids.new));
            let message = match (is_same_kind, new.is_derived(ids.new)) {
                (true, _) if bare(&from) == bare(&to) => format!("{to} has another meaning"),
                (true, _) => format!("{from} becomes {to}"),
                (false, true) => "now redeclared as DERIVE".into(),
                (false, false) => "no longer redeclared as DERIVE".into(),
            };
            let is_same_api =
                is_same_kind && rust::is_same_accessor(self.pairing, Pair::of(before, after));
            let change = self.attribute_change(link, ids.map(Some), message);
            let refusal =
                Refusal::worst([refusal, self.star_refusal(kept).filter(|_| !is_same_kind)]);
            self.report_inherited(
                topic,
                &link.heirs,
                change
                    .refused(refusal)
                    .with_rust(RustImpact::Changed.when(!is_same_api)),
            );
        }
        if is_same_kind && new.is_derived(ids.new) && ids.new == kept.new.in_force {
            self.derivation(kept, ids);
        }
    }

    fn added_redeclaration(&mut self, kept: Kept<'_>, id: AttributeId) {
        let (new, link) = (self.new, kept.link);
        let (before, after) = (&self.old.program[kept.old.in_force], &new.program[id]);
        let mut refusal = self.refusal_of_declaration(kept, id);
        let mut message = format!("now redeclared as {}", declaration(new, id));
        if new.is_derived(id) {
            message = format!("now redeclared as DERIVE {}", declaration(new, id));
            refusal = Refusal::worst([
                refusal,
                self.star_refusal(kept),
                self.other_derivation(kept),
            ]);
        }
        if !before.name.eq_ignore_ascii_case(&after.name) {
            message += &format!(", RENAMED {}", after.name);
        }
        let is_same_api = self.old.is_derived(kept.old.in_force) == new.is_derived(id)
            && rust::is_same_method(&before.name, &after.name)
            && rust::is_same_accessor(self.pairing, Pair::of(before, after));
        let change =
            self.attribute_change(link, Pair::of(Some(kept.old.in_force), Some(id)), message);
        let change = change.with_rust(
            RustImpact::Changed
                .when(!is_same_api)
                .max(RustImpact::Extended),
        );
        self.report_inherited(
            Topic::Declaration(None, Some(id)),
            &link.heirs,
            change.refused(refusal),
        );
    }

    fn removed_redeclaration(&mut self, kept: Kept<'_>, id: AttributeId) {
        let (message, refusal) = match self.old.is_derived(id) {
            true => (
                "no longer redeclared as DERIVE".into(),
                Refusal::worst([self.star_refusal(kept), self.other_derivation(kept)]),
            ),
            false => (
                format!("no longer redeclared as {}", declaration(self.old, id)),
                self.retagging_refusal(kept),
            ),
        };
        let change = self.attribute_change(
            kept.link,
            Pair::of(Some(id), Some(kept.new.in_force)),
            message,
        );
        let change = change.refused(refusal).with_rust(RustImpact::Changed);
        self.report_inherited(Topic::Declaration(Some(id), None), &kept.link.heirs, change);
    }

    fn star_refusal(&self, kept: Kept<'_>) -> Option<Refusal> {
        match (
            self.old.is_derived(kept.old.in_force),
            self.new.is_derived(kept.new.in_force),
        ) {
            (false, true) => Some(Refusal::unreadable("its parameter must be *")),
            (true, false) => Some(Refusal::unreadable("its parameter can no longer be *")),
            _ => None,
        }
    }

    fn is_checked(&self, side: &Declarations) -> bool {
        (side.all.iter()).any(|&it| is_constrained(self.new, &self.new.program[it].ty))
    }

    /// Whether the derived value of the new edition has a say in a file's validity.
    fn derivation_matters(&self, kept: Kept<'_>) -> bool {
        self.usage.live.contains(&Unit::Derived(kept.new.in_force)) || self.is_checked(kept.new)
    }

    /// For an attribute that another of its declarations now derives.
    fn other_derivation(&self, kept: Kept<'_>) -> Option<Refusal> {
        let ids = Pair::of(kept.old.in_force, kept.new.in_force);
        let differs = self.old.is_derived(ids.old)
            && self.new.is_derived(ids.new)
            && !self.meanings.are_same(ids.map(Unit::Derived));
        (differs && self.derivation_matters(kept))
            .then(|| Refusal::invalid("validation uses its value"))
    }

    fn derivation(&mut self, kept: Kept<'_>, ids: Pair<AttributeId>) {
        let kinds = (
            &self.old.program[ids.old].kind,
            &self.new.program[ids.new].kind,
        );
        let (AttributeKind::Derived(before), AttributeKind::Derived(after)) = kinds else {
            return;
        };
        let change = self.attribute_change(kept.link, ids.map(Some), String::new());
        let change = match self.meanings.compare(ids.map(Unit::Derived)) {
            Outcome::Rewritten => {
                let refusal = self
                    .derivation_matters(kept)
                    .then(|| Refusal::invalid("validation uses its value"));
                change
                    .rewritten("derivation", Pair::of(&before.text, &after.text))
                    .refused(refusal)
            }
            Outcome::Disturbed(cause) if self.is_checked(kept.new) => {
                change.disturbed("derived value", &cause)
            }
            _ => return,
        };
        self.report_inherited(Topic::Derivation(ids.new), &kept.link.heirs, change);
    }

    /// Why one new declaration turns down a value that all the old ones together allow.
    fn refusal_of_declaration(&self, kept: Kept<'_>, id: AttributeId) -> Option<Refusal> {
        let (old, new, after) = (self.old, self.new, &self.new.program[id]);
        if let AttributeKind::Inverse(_) = after.kind {
            return self.inverse_refusal(&kept.old.all, id);
        }
        let is_derived = new.is_derived(kept.new.in_force);
        if old.is_derived(kept.old.in_force) != is_derived
            || (is_derived && !is_constrained(new, &after.ty))
        {
            return None;
        }
        let from = |it: AttributeId| self.refusal(Pair::of(&old.program[it].ty, &after.ty));
        let decides_form = id == kept.new.original && !is_derived;
        let of_form = decides_form.then(|| from(kept.old.original)).flatten();
        let of_form = of_form.filter(|it| it.files == FileImpact::StopReading);
        // A value is of all its old types, so it is enough that one of them fits.
        let of_type = kept
            .old
            .all
            .iter()
            .map(|&it| from(it))
            .collect::<Option<Vec<_>>>();
        let of_type = of_type
            .and_then(|mut all| all.pop())
            .map(Refusal::of_validity);
        let was_optional = kept.old.all.iter().all(|&it| old.program[it].optional);
        let of_absence = (was_optional && !after.optional && !is_derived)
            .then(|| Refusal::invalid("it can no longer be $"));
        let of_tag = (id == kept.new.in_force)
            .then(|| self.retagging_refusal(kept))
            .flatten();
        Refusal::worst([
            of_form,
            of_absence,
            of_type,
            self.keyword_refusal(kept, id),
            of_tag,
        ])
    }

    /// A typed parameter keeps its keyword, so a redeclaration must name that type or a relative.
    fn keyword_refusal(&self, kept: Kept<'_>, id: AttributeId) -> Option<Refusal> {
        let (old, new) = (self.old, self.new);
        let is_choice = |it| matches!(it, Some(Named::Type(id)) if new.is_choice(id));
        let wanted = new.program[id].ty.named();
        let is_select = is_choice(new.program[kept.new.original].ty.named());
        let is_related = |&from: &AttributeId| match (old.program[from].ty.named(), wanted) {
            (Some(Named::Type(from)), Some(Named::Type(to))) => self.pairing.are_paired(from, to),
            _ => false,
        };
        (is_select
            && matches!(wanted, Some(Named::Type(_)))
            && !is_choice(wanted)
            && !kept.old.all.iter().any(is_related))
        .then(|| Refusal::invalid("a value must name another type"))
    }

    /// The rules of a type may ask for the type of SELF, which the most specific declaration gives.
    fn retagging_refusal(&self, kept: Kept<'_>) -> Option<Refusal> {
        let (old, new) = (self.old, self.new);
        let (from, to) = (
            &old.program[kept.old.in_force].ty,
            &new.program[kept.new.in_force].ty,
        );
        if self.are_same_types(from, to) {
            return None;
        }
        let drifts = self
            .meanings
            .drifts(Pair::of(old.resolve(from), new.resolve(to)), &String::new);
        let aspects = drifts
            .iter()
            .fold(Aspects::empty(), |all, it| all | it.aspects);
        let types = new.types_within(kept.new.all.iter().map(|&it| &new.program[it].ty));
        let rules = types
            .into_iter()
            .flat_map(|it| rules_of(new, Named::Type(it)))
            .collect();
        let notices = |unit: Unit| {
            let outline = &new.outlines[unit];
            let asks_type = outline
                .references
                .iter()
                .any(|it| matches!(it, Reference::TypeOf { .. }));
            aspects.intersects(outline.notices | Aspects::VALUE)
                || (asks_type && aspects.contains(Aspects::TAG))
        };
        (!aspects.is_empty() && reached_in_new(self.pairing, rules).into_iter().any(notices))
            .then(|| Refusal::invalid("the rules of its type may notice that"))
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
                change.with_files(FileImpact::StopReading),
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
fn declaration(view: &View<'_>, id: AttributeId) -> String {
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
