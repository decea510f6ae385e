//! Whether the new declarations of an attribute take what an old record has for it.

use express_semantics::{AttributeId, AttributeKind, Named};

use super::declarations::KeptAttribute;
use super::usage::{is_constrained, reached_in_new, rules_of};
use super::{Comparer, Refusal};
use crate::code::{Aspects, Reference, Unit};
use crate::pairing::Declarations;
use crate::{FileImpact, Pair};

impl Comparer<'_, '_> {
    pub(super) fn star_refusal(&self, kept: KeptAttribute<'_>) -> Option<Refusal> {
        match (
            self.old.is_derived(kept.old.in_force),
            self.new.is_derived(kept.new.in_force),
        ) {
            (false, true) => Some(Refusal::unreadable("its parameter must be *")),
            (true, false) => Some(Refusal::unreadable("its parameter can no longer be *")),
            _ => None,
        }
    }

    pub(super) fn is_checked(&self, side: &Declarations) -> bool {
        (side.all.iter()).any(|&it| is_constrained(self.new, &self.new.program[it].ty))
    }

    /// Whether the derived value of the new edition has a say in a file's validity.
    pub(super) fn derivation_matters(&self, kept: KeptAttribute<'_>) -> bool {
        self.usage.live.contains(&Unit::Derived(kept.new.in_force)) || self.is_checked(kept.new)
    }

    /// For an attribute that another of its declarations now derives.
    pub(super) fn other_derivation(&self, kept: KeptAttribute<'_>) -> Option<Refusal> {
        let ids = Pair::of(kept.old.in_force, kept.new.in_force);
        let differs = self.old.is_derived(ids.old)
            && self.new.is_derived(ids.new)
            && !self.meanings.are_same(ids.map(Unit::Derived));
        (differs && self.derivation_matters(kept))
            .then(|| Refusal::invalid("validation uses its value"))
    }

    /// Why one new declaration turns down a value that all the old ones together allow.
    pub(super) fn refusal_of_declaration(
        &self,
        kept: KeptAttribute<'_>,
        id: AttributeId,
    ) -> Option<Refusal> {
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
    fn keyword_refusal(&self, kept: KeptAttribute<'_>, id: AttributeId) -> Option<Refusal> {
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
    pub(super) fn retagging_refusal(&self, kept: KeptAttribute<'_>) -> Option<Refusal> {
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
}
