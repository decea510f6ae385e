//! Entities that come or go, and their supertypes.

use express_semantics::{EntityId, Named};

use super::usage::{kept_heirs, rules_of};
use super::{Comparer, Refusal, Topic};
use crate::code::Unit;
use crate::pairing::schema_key;
use crate::view::View;
use crate::{Change, Construct, FileImpact, Pair, RustImpact, rust};

impl Comparer<'_, '_> {
    pub(super) fn entities(&mut self) {
        let (pairing, old, new) = (self.pairing, self.old, self.new);
        for id in old
            .entities()
            .filter(|&it| pairing.kept_entity(it).is_none())
        {
            let is_named = !old.is_abstract(id) || self.has_complex_heir(&old.heirs(id));
            let change = self.removal(Named::Entity(id), noun(old, id));
            self.changes
                .push(change.with_files(FileImpact::StopReading.when(is_named)));
        }
        for id in new
            .entities()
            .filter(|&it| pairing.former_entity(it).is_none())
        {
            let mut change = self.addition(Named::Entity(id), noun(new, id));
            if !new.program[id].supertypes.is_empty() {
                change.message += &format!(", {}", supertypes(new, id));
            }
            if pairing.predecessor(id).is_none() && rust::extends_subtype_enum(pairing, id) {
                change.rust = RustImpact::Changed;
            }
            self.changes.push(change);
        }
        for entity in pairing.kept_entities() {
            self.supertypes(entity);
            self.abstractness(entity);
            self.independence(entity);
        }
    }

    pub(super) fn removal(&self, old: Named, noun: &str) -> Change {
        let (old_home, mut homes) = (self.old.home(old), self.new.schemas());
        let home = schema_key(self.old, old_home);
        let (message, rust) = match self.pairing.successor(old) {
            Some(_) => (format!("{noun} no longer imported"), RustImpact::Unchanged),
            None if homes.any(|it| schema_key(self.new, it) == home) => {
                (format!("{noun} removed"), RustImpact::Changed)
            }
            None => (
                format!("{noun} gone, as {} is no longer imported", old_home.name),
                RustImpact::Changed,
            ),
        };
        Change::new(
            construct(old),
            self.old.name(old),
            message,
            self.old.place_of(old),
            None,
        )
        .with_rust(rust)
    }

    pub(super) fn addition(&self, new: Named, noun: &str) -> Change {
        let (message, rust) = match self.pairing.predecessor(new) {
            Some(_) => (format!("{noun} now imported"), RustImpact::Unchanged),
            None => (
                format!("{noun} added"),
                RustImpact::of_addition(rust::displaces_type(self.new, new)),
            ),
        };
        Change::new(
            construct(new),
            self.new.name(new),
            message,
            None,
            self.new.place_of(new),
        )
        .with_rust(rust)
    }

    pub(super) fn alteration(&self, named: Pair<Named>, message: impl Into<String>) -> Change {
        let places = (self.old.place_of(named.old), self.new.place_of(named.new));
        Change::new(
            construct(named.old),
            self.old.name(named.old),
            message,
            places.0,
            places.1,
        )
    }

    pub(super) fn has_complex_heir(&self, heirs: &[EntityId]) -> bool {
        heirs.iter().any(|&it| self.old.may_be_in_complex(it))
    }

    fn supertypes(&mut self, entity: Pair<EntityId>) {
        let (pairing, old, new) = (self.pairing, self.old, self.new);
        let (before, after) = (&old.program[entity.old], &new.program[entity.new]);
        let successors =
            Vec::from_iter(before.supertypes.iter().map(|&it| pairing.kept_entity(it)));
        if successors
            .iter()
            .copied()
            .eq(after.supertypes.iter().copied().map(Some))
        {
            return;
        }
        let is_lost = |&it: &EntityId| {
            pairing
                .kept_entity(it)
                .is_none_or(|it| !after.ancestors.contains(&it))
        };
        let is_gained = |&it: &EntityId| {
            pairing
                .former_entity(it)
                .is_none_or(|it| !before.ancestors.contains(&it))
        };
        let lost = Vec::from_iter(before.ancestors.iter().copied().filter(is_lost));
        let gained = Vec::from_iter(after.ancestors.iter().copied().filter(is_gained));
        let heirs = kept_heirs(pairing, entity.old);

        let of_parts = (lost.len() + gained.len() > 0 && self.has_complex_heir(&heirs))
            .then(|| Refusal::unreadable("a complex instance needs other parts"));
        let mut unfit = lost
            .iter()
            .filter_map(|&it| pairing.kept(Named::Entity(it)));
        let of_references = (unfit.find(|it| self.usage.wanted.contains(it))).map(|it| {
            Refusal::invalid(format!(
                "it no longer fits where {} is wanted",
                new.name(it)
            ))
        });
        let of_rules = (gained.iter().find(|&&it| self.brings_rule(entity.old, it)))
            .map(|&it| Refusal::invalid(format!("the rules of {} now apply", new.name(it))));
        let refusal = Refusal::worst([of_parts, of_references, of_rules]);

        let message = format!(
            "{} becomes {}",
            supertypes(old, entity.old),
            supertypes(new, entity.new)
        );
        // A handle dereferences to its first supertype, and the order of the others does not show.
        let is_same_api = successors.first().copied().flatten()
            == after.supertypes.first().copied()
            && successors.len() == after.supertypes.len()
            && after
                .supertypes
                .iter()
                .all(|&it| successors.contains(&Some(it)));
        let change = self.alteration(entity.map(Named::Entity), message);
        self.report_inherited(
            Topic::Supertypes(entity.old),
            &heirs,
            change.with_rust(RustImpact::Changed.when(!is_same_api)),
            refusal,
        );
    }

    /// Whether a new supertype has a rule that the old entity did not have to obey.
    fn brings_rule(&self, old: EntityId, supertype: EntityId) -> bool {
        let lineage = self.old.lineage(old);
        let obeyed = Vec::from_iter(lineage.flat_map(|it| rules_of(self.old, Named::Entity(it))));
        let instances = self.pairing.old_values_in(Named::Entity(supertype));
        // UNIQUE says more when it is said of more instances.
        let has_same_reach = |unit| match unit {
            Unit::Unique(owner, _) => instances.is_subset(&self.old.values(Named::Entity(owner))),
            _ => true,
        };
        let is_obeyed = |rule| {
            obeyed
                .iter()
                .any(|&it| self.meanings.are_same(Pair::of(it, rule)) && has_same_reach(it))
        };
        !rules_of(self.new, Named::Entity(supertype))
            .into_iter()
            .all(is_obeyed)
    }

    fn abstractness(&mut self, entity: Pair<EntityId>) {
        let (old, new) = (self.old, self.new);
        // Only ABSTRACT in the entity itself takes the constructor away.
        let rust = match (
            old.program[entity.old].is_abstract,
            new.program[entity.new].is_abstract,
        ) {
            (false, true) => RustImpact::Changed,
            (true, false) => RustImpact::Extended,
            _ => RustImpact::Unchanged,
        };
        let (message, files) = match (old.is_abstract(entity.old), new.is_abstract(entity.new)) {
            (false, true) => (
                "now ABSTRACT; an instance must be of a subtype",
                FileImpact::MayBeInvalid,
            ),
            (true, false) => ("no longer ABSTRACT", FileImpact::Unaffected),
            _ if rust == RustImpact::Unchanged => return,
            _ => (
                "ABSTRACT moved between the entity and a SUBTYPE_CONSTRAINT",
                FileImpact::Unaffected,
            ),
        };
        let change = self.alteration(entity.map(Named::Entity), message);
        self.changes.push(change.with_files(files).with_rust(rust));
    }

    fn independence(&mut self, entity: Pair<EntityId>) {
        let (was_free, is_free) = (
            self.old.may_stand_alone(entity.old),
            self.new.may_stand_alone(entity.new),
        );
        let (message, refusal) = match (was_free, is_free) {
            (true, false) => (
                "no longer declared or imported with USE",
                Some(Refusal::invalid("another instance must refer to each one")),
            ),
            (false, true) => (
                "now declared or imported with USE, so an instance may stand alone",
                None,
            ),
            _ => return,
        };
        let change = self.alteration(entity.map(Named::Entity), message);
        self.report_inherited(
            Topic::Independence { is_gained: is_free },
            &[entity.old],
            change,
            refusal,
        );
    }
}

fn construct(named: Named) -> Construct {
    match named {
        Named::Entity(_) => Construct::Entity,
        Named::Type(_) => Construct::Type,
    }
}

fn noun(view: &View<'_>, id: EntityId) -> &'static str {
    if view.is_abstract(id) {
        "abstract entity"
    } else {
        "entity"
    }
}

fn supertypes(view: &View<'_>, id: EntityId) -> String {
    let names = Vec::from_iter(view.program[id].supertypes.iter().map(|&it| view.name(it)));
    match names.is_empty() {
        true => "no supertype".into(),
        false => format!("SUBTYPE OF ({})", names.join(", ")),
    }
}
