//! An attribute that both editions have: its first declaration, and its redeclarations.

use express_semantics::{AttributeId, AttributeKind};

use super::attributes::declaration;
use super::{Comparer, Refusal, Topic};
use crate::code::Unit;
use crate::meaning::Outcome;
use crate::pairing::{Declarations, Link};
use crate::view::bare;
use crate::{Pair, RustImpact, rust};

/// An attribute that an entity has in both editions.
#[derive(Clone, Copy)]
pub(super) struct KeptAttribute<'l> {
    pub link: &'l Link,
    pub old: &'l Declarations,
    pub new: &'l Declarations,
}

impl Comparer<'_, '_> {
    pub(super) fn kept_attribute(&mut self, kept: KeptAttribute<'_>) {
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
            let change = self.attribute_change(link, originals.map(Some), message);
            self.report_inherited(
                Topic::Owner(originals.old),
                &link.heirs,
                change.with_rust(RustImpact::Changed),
                refusal,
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

    fn kept_declaration(&mut self, kept: KeptAttribute<'_>, ids: Pair<AttributeId>) {
        let (old, new, link) = (self.old, self.new, kept.link);
        let (before, after) = (&old.program[ids.old], &new.program[ids.new]);
        if !before.name.eq_ignore_ascii_case(&after.name) {
            let change =
                self.attribute_change(link, ids.map(Some), format!("renamed to {}", after.name));
            let change = change.with_rust(
                RustImpact::Changed.when(!rust::is_same_method(&before.name, &after.name)),
            );
            self.report_inherited(Topic::Name(kept.old.original), &link.heirs, change, None);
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
            let change = change.with_rust(RustImpact::Changed.when(!is_same_api));
            self.report_inherited(topic, &link.heirs, change, refusal);
        }
        if is_same_kind && new.is_derived(ids.new) && ids.new == kept.new.in_force {
            self.derivation(kept, ids);
        }
    }

    fn added_redeclaration(&mut self, kept: KeptAttribute<'_>, id: AttributeId) {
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
        let change = change.with_rust(RustImpact::of_addition(!is_same_api));
        self.report_inherited(
            Topic::Declaration(None, Some(id)),
            &link.heirs,
            change,
            refusal,
        );
    }

    fn removed_redeclaration(&mut self, kept: KeptAttribute<'_>, id: AttributeId) {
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
        let change = change.with_rust(RustImpact::Changed);
        self.report_inherited(
            Topic::Declaration(Some(id), None),
            &kept.link.heirs,
            change,
            refusal,
        );
    }

    fn derivation(&mut self, kept: KeptAttribute<'_>, ids: Pair<AttributeId>) {
        let kinds = (
            &self.old.program[ids.old].kind,
            &self.new.program[ids.new].kind,
        );
        let (AttributeKind::Derived(before), AttributeKind::Derived(after)) = kinds else {
            return;
        };
        let change = self.attribute_change(kept.link, ids.map(Some), String::new());
        let (change, refusal) = match self.meanings.compare(ids.map(Unit::Derived)) {
            Outcome::Rewritten => {
                let refusal = self
                    .derivation_matters(kept)
                    .then(|| Refusal::invalid("validation uses its value"));
                (
                    self.rewritten(change, "derivation", Pair::of(&before.text, &after.text)),
                    refusal,
                )
            }
            Outcome::Disturbed(cause)
                if self.is_checked(kept.new) && self.has_records(&kept.link.heirs) =>
            {
                (
                    change.disturbed("derived value", &cause),
                    Some(Refusal::invalid("")),
                )
            }
            _ => return,
        };
        self.report_inherited(
            Topic::Derivation(ids.new),
            &kept.link.heirs,
            change,
            refusal,
        );
    }
}
