//! What the strings for TYPEOF, ROLESOF and USEDIN name.

use std::collections::BTreeSet;
use std::rc::Rc;

use express_semantics::{AttributeId, Named, TypeKind};

use super::attributes::Role;
use super::{Meanings, Surface};
use crate::code::{Aspects, Uses};
use crate::pairing::{Link, Pairing};
use crate::view::{View, as_entity, as_type};
use crate::{Pair, reachable};

impl Meanings<'_, '_> {
    /// `subject` is what the argument of TYPEOF is declared as.
    pub(super) fn text(
        &self,
        texts: Pair<&str>,
        uses: Uses,
        subject: Option<Named>,
        surface: &mut Surface,
    ) {
        surface.is_rewritten |= uses.needs_spelling() && texts.old != texts.new;
        let mut found = Surface::default();
        let mut is_renamed = false;
        if uses.contains(Uses::TYPE_NAME) {
            is_renamed |= self.type_name(texts, subject, &mut found);
        }
        if uses.intersects(Uses::ROLE | Uses::ROLE_NAME) {
            is_renamed |= self.role_name(texts, uses, &mut found);
        }
        let is_as_before = texts.old == texts.new || self.under_new_name(texts.old) == texts.new;
        let has_same_end = unqualified(texts.old).eq_ignore_ascii_case(unqualified(texts.new));
        surface.is_rewritten |=
            !(is_as_before || (found.drifts.is_empty() && (has_same_end || is_renamed)));
        surface.include(&found);
    }

    pub(super) fn prefix(&self, texts: Pair<&str>, uses: Uses, surface: &mut Surface) {
        let is_updated = self.under_new_name(texts.old) == texts.new;
        surface.is_rewritten |= texts.old != texts.new && (uses.needs_spelling() || !is_updated);
        if uses.intersects(Uses::NAME) && !is_updated {
            surface.drift(
                Aspects::VALUE,
                format!("'{}' has the old name of the schema", texts.old),
            );
        }
    }

    fn under_new_name(&self, text: &str) -> String {
        let Pairing { old, new, .. } = self.pairing;
        match text.split_once('.') {
            Some((schema, rest))
                if self.pairing.is_schema_renamed()
                    && schema.eq_ignore_ascii_case(&old.schema.name) =>
            {
                format!("{}.{rest}", new.schema.name.to_ascii_uppercase())
            }
            _ => text.to_owned(),
        }
    }

    /// Says whether both strings name one declaration.
    fn type_name(&self, texts: Pair<&str>, subject: Option<Named>, surface: &mut Surface) -> bool {
        let pairing @ Pairing { old, new, .. } = self.pairing;
        let find =
            |view: &View<'_>, text: &str| view.qualified(text).filter(|_| is_upper_case(text));
        let named = Pair::of(find(old, texts.old), find(new, texts.new));
        for (view, id) in [(old, named.old), (new, named.new)] {
            let Some(id) = id.and_then(as_type) else {
                continue;
            };
            if view.renames_select(id) {
                surface.notices |= Aspects::RENAMINGS;
            }
            if view
                .values(Named::Type(id))
                .iter()
                .any(|it| matches!(it, Named::Type(_)))
            {
                surface.notices |= Aspects::TAG;
            }
        }
        if !texts.old.contains('.') {
            surface.notices |= Aspects::TAG;
        }
        self.membership(named, subject, surface);
        matches!((named.old, named.new), (Some(from), Some(to)) if pairing.are_paired(from, to))
    }

    /// Adds a drift if a value of an old file is of one of these and not of the other.
    pub(super) fn membership(
        &self,
        named: Pair<Option<Named>>,
        subject: Option<Named>,
        surface: &mut Surface,
    ) {
        let strays = self.strays(named);
        if let Some(&stray) = strays
            .iter()
            .find(|&&it| self.pairing.old.may_also_be(subject, it))
        {
            surface.drift(Aspects::VALUE, self.explain_stray(named, stray));
        }
    }

    fn explain_stray(&self, named: Pair<Option<Named>>, stray: Named) -> String {
        let Pairing { old, new, .. } = self.pairing;
        let value = old.name(stray);
        match (named.old, named.new) {
            (Some(from), None) => format!("the old name of {} now matches nothing", old.name(from)),
            (None, Some(to)) => format!("a name that matched nothing now matches {}", new.name(to)),
            (Some(from), _) if instances_of(old, from).contains(&stray) => {
                format!("{value} is no longer of type {}", old.name(from))
            }
            (_, to) => format!(
                "{value} is now of type {}",
                to.map_or("", |it| new.name(it))
            ),
        }
    }

    /// The values of old files for which TYPEOF has one of these and not the other.
    pub(super) fn strays(&self, named: Pair<Option<Named>>) -> Rc<Vec<Named>> {
        let pairing @ Pairing { old, new, .. } = self.pairing;
        self.strays.get(named, || {
            let is_value = |&it: &Named| old.is_value(it) && pairing.kept(it).is_some();
            let before = named.old.into_iter().flat_map(|it| instances_of(old, it));
            let after = named.new.into_iter().flat_map(|it| instances_of(new, it));
            let before = BTreeSet::from_iter(before.filter(is_value));
            let after =
                BTreeSet::from_iter(after.filter_map(|it| pairing.former(it)).filter(is_value));
            let renames = |view: &View<'_>, it: Option<Named>| {
                it.and_then(as_type)
                    .is_some_and(|it| view.renames_select(it))
            };
            match renames(old, named.old) == renames(new, named.new) {
                true => before.symmetric_difference(&after).copied().collect(),
                false => before.union(&after).copied().collect(),
            }
        })
    }

    /// Says whether both strings name something.
    fn role_name(&self, texts: Pair<&str>, uses: Uses, surface: &mut Surface) -> bool {
        let Pairing { old, new, .. } = self.pairing;
        let roles = Pair::of(role(old, texts.old), role(new, texts.new));
        // ROLESOF gives a role only as its first declaration has it.
        let as_given = |view: &View<'_>, text: &str, role: Option<Role>| {
            role.filter(|role| {
                let attribute = &view.program[role.attribute];
                let ending = format!(".{}", attribute.name.to_ascii_uppercase());
                attribute.owner == role.entity && is_upper_case(text) && text.ends_with(&ending)
            })
        };
        let given = Pair::of(
            as_given(old, texts.old, roles.old),
            as_given(new, texts.new, roles.new),
        );
        if [(Uses::ROLE, roles), (Uses::ROLE_NAME, given)]
            .into_iter()
            .any(|(how, roles)| uses.contains(how) && !self.have_same_users(roles))
        {
            surface.drift(
                Aspects::VALUE,
                format!("other instances now play the role '{}'", texts.new),
            );
        }
        let originals = roles
            .old
            .zip(roles.new)
            .map(|it| Pair::of(it.0.attribute, it.1.attribute));
        originals.is_some_and(|it| self.pairing.links.are_linked(it))
    }

    /// Why some role of an old file has another name, if one has.
    pub(super) fn role_change(&self) -> Option<Rc<str>> {
        let pairing @ Pairing {
            old, new, links, ..
        } = self.pairing;
        let renamed = |link: &Link| {
            let (from, to) = (link.old.as_ref()?, link.new.as_ref()?);
            let names = |view: &View<'_>, all: &[_]| -> BTreeSet<_> {
                all.iter()
                    .map(|&it: &AttributeId| view.program[it].name.to_ascii_lowercase())
                    .collect()
            };
            let owners = Pair::of(
                old.program[from.original].owner,
                new.program[to.original].owner,
            );
            let is_same = pairing.are_paired(owners.old, owners.new)
                && names(old, &from.all) == names(new, &to.all);
            (old.is_explicit(from.original) && !is_same).then(|| {
                format!("{} is renamed or moved", old.attribute_name(from.original)).into()
            })
        };
        let find = || (links.all.iter().find_map(renamed)).or_else(|| self.type_name_change(None));
        self.role_change.get_or_init(find).clone()
    }

    pub(super) fn schema_name_change(&self) -> Option<Rc<str>> {
        let cause = "the schema is renamed, and its name is in the names of all types and roles";
        self.pairing.is_schema_renamed().then(|| cause.into())
    }
}

fn is_upper_case(text: &str) -> bool {
    !text.bytes().any(|it| it.is_ascii_lowercase())
}

pub(super) fn unqualified(text: &str) -> &str {
    text.split_once('.').map_or(text, |it| it.1)
}

/// The entities and types for whose values TYPEOF gives this one.
fn instances_of(view: &View<'_>, named: Named) -> Vec<Named> {
    let all = reachable([named], |it| view.alternatives(it));
    let types = all.iter().copied().filter_map(as_type);
    let enumerations =
        types.filter(|&it| matches!(view.program[it].kind, TypeKind::Enumeration(_)));
    let relatives = Vec::from_iter(enumerations.flat_map(|it| view.family(it)).map(Named::Type));
    [all, reachable(relatives, |it| view.alternatives(it))].concat()
}

fn role(view: &View<'_>, text: &str) -> Option<Role> {
    let (entity, name) = text.rsplit_once('.')?;
    let (entity, program) = (as_entity(view.qualified(entity)?)?, view.program);
    let all = view.lineage(entity).flat_map(|it| &program[it].attributes);
    let found = all
        .filter(|&&it| program[it].name.eq_ignore_ascii_case(name))
        .last()?;
    let attribute = program[*found].original;
    view.is_explicit(attribute)
        .then_some(Role { entity, attribute })
}
