//! What code gets when it reads an attribute, or makes an instance.

use std::rc::Rc;

use express_semantics::{AttributeId, AttributeKind, EntityId, Inverse, Named, Type};

use super::{Meanings, Surface};
use crate::Pair;
use crate::code::{Aspects, Selector, Unit};
use crate::pairing::{Declarations, Link, Pairing};
use crate::view::{Form, View, as_entity};

/// The instances of an entity that refer to something through an attribute, as first declared.
#[derive(Clone, Copy)]
pub(crate) struct Role {
    pub entity: EntityId,
    pub attribute: AttributeId,
}

impl From<&Inverse> for Role {
    fn from(
        &Inverse {
            entity, attribute, ..
        }: &Inverse,
    ) -> Self {
        Self { entity, attribute }
    }
}

impl Selector {
    fn finds(&self, view: &View<'_>, side: &Option<Declarations>) -> bool {
        side.as_ref().is_some_and(|side| match self {
            Self::Original(id) => side.original == *id,
            Self::Name(name) => {
                (side.all.iter()).any(|&it| view.program[it].name.eq_ignore_ascii_case(name))
            }
        })
    }

    fn name<'a>(&'a self, view: &View<'a>) -> &'a str {
        match self {
            Self::Original(id) => &view.program[*id].name,
            Self::Name(name) => name,
        }
    }
}

impl Meanings<'_, '_> {
    pub(super) fn read(&self, selectors: Pair<&Selector>, of: Option<Named>) -> Rc<Surface> {
        let key = (selectors.map(Selector::clone), of);
        self.reads.get(key, || self.read_afresh(selectors, of))
    }

    fn read_afresh(&self, selectors: Pair<&Selector>, of: Option<Named>) -> Surface {
        let Pairing {
            old, new, links, ..
        } = self.pairing;
        let mut found: Vec<&Link> = match selectors.old {
            Selector::Original(id) => links.with_old(*id).collect(),
            Selector::Name(name) => links.named(name).collect(),
        };
        found.retain(|it| selectors.old.finds(old, &it.old));
        let newly: Vec<&Link> = match selectors.new {
            Selector::Original(id) => links.with_new(*id).collect(),
            Selector::Name(name) => links.named(name).collect(),
        };
        let is_renamed = found.iter().any(|it| selectors.new.finds(new, &it.new));
        let is_named_alike =
            (selectors.old.name(old)).eq_ignore_ascii_case(selectors.new.name(new));
        let mut surface = Surface {
            is_rewritten: !(is_renamed || is_named_alike),
            ..Surface::default()
        };
        found.extend(
            newly.into_iter().filter(|it| {
                selectors.new.finds(new, &it.new) && !selectors.old.finds(old, &it.old)
            }),
        );
        if let (Selector::Original(from), Selector::Original(to)) = (selectors.old, selectors.new) {
            // No file has the entity, but code may make an instance of it.
            if found.is_empty() && old.is_derived(*from) && new.is_derived(*to) {
                surface.calls.push(Pair::of(*from, *to).map(Unit::Derived));
            }
            // The subject is certain to have the attribute, so what other entities gain does not count.
            let owner = old.program[*from].owner;
            if of
                .and_then(as_entity)
                .is_some_and(|it| old.program.is_a(it, owner))
            {
                found.retain(|it| it.old.is_some());
            }
        }
        for link in found {
            let finds = Pair::of(
                selectors.old.finds(old, &link.old),
                selectors.new.finds(new, &link.new),
            );
            let part = self.read_link(link, finds);
            let has_records = link.heirs.iter().any(|&it| !old.is_abstract(it));
            let is_idle = part.calls.is_empty() && (part.drifts.is_empty() || !has_records);
            if !is_idle && old.may_also_be(of, Named::Entity(link.entity.old)) {
                surface.include(&part);
            }
        }
        surface
    }

    /// `finds` says in which editions the code gets this attribute. An entity whose layout changes can be
    /// passed over, since its records stop reading.
    fn read_link(&self, link: &Link, finds: Pair<bool>) -> Surface {
        let Pairing { old, new, .. } = self.pairing;
        let (mut surface, entity) = (Surface::default(), old.name(link.entity.old));
        let (from, to) = match (&link.old, &link.new) {
            (Some(from), Some(to)) => (from.in_force, to.in_force),
            (Some(only), None) if !old.is_explicit(only.original) => {
                let name = &old.program[only.in_force].name;
                surface.drift(
                    Aspects::VALUE,
                    format!("{entity} no longer has an attribute {name}"),
                );
                return surface;
            }
            (None, Some(only)) if !new.is_explicit(only.original) => {
                let name = &new.program[only.in_force].name;
                surface.drift(
                    Aspects::VALUE,
                    format!("{entity} now has an attribute {name}"),
                );
                return surface;
            }
            _ => return surface,
        };
        let (before, after) = (&old.program[from], &new.program[to]);
        let name = || format!("{entity}.{}", before.name);
        match (&before.kind, &after.kind) {
            _ if finds.old != finds.new => {
                let now = if finds.new { "now" } else { "no longer" };
                surface.drift(
                    Aspects::VALUE,
                    format!("an attribute's name {now} finds {}", name()),
                );
            }
            (AttributeKind::Derived(_), AttributeKind::Derived(_)) => {
                surface.calls.push(Pair::of(from, to).map(Unit::Derived));
            }
            (AttributeKind::Inverse(before), AttributeKind::Inverse(after))
                if !self.have_same_users(Pair::of(Some(before.into()), Some(after.into()))) =>
            {
                surface.drift(
                    Aspects::VALUE,
                    format!("inverse attribute {} collects other instances", name()),
                );
            }
            _ => {
                let types = Pair::of(old.resolve(&before.ty), new.resolve(&after.ty));
                surface.drifts = self.drifts(types, &|| format!("the type of {} changed", name()));
            }
        }
        surface
    }

    /// The entities of old files that play a role, each with its attribute in the old edition.
    pub fn old_users(&self, roles: Pair<Option<Role>>) -> Pair<Vec<(EntityId, AttributeId)>> {
        let Pairing {
            old, new, links, ..
        } = self.pairing;
        let users = |links: &mut dyn Iterator<Item = &Link>, is_user: &dyn Fn(EntityId) -> bool| {
            let mut users = Vec::new();
            for link in links {
                let (Some(from), Some(_)) = (&link.old, &link.new) else {
                    continue;
                };
                let heirs = link
                    .heirs
                    .iter()
                    .filter(|&&it| !old.is_abstract(it) && is_user(it));
                users.extend(heirs.map(|&it| (it, from.original)));
            }
            users.sort_unstable();
            users
        };
        let before = roles.old.map(|role| {
            users(&mut links.with_old(role.attribute), &|it| {
                old.program.is_a(it, role.entity)
            })
        });
        let after = roles.new.map(|role| {
            users(&mut links.with_new(role.attribute), &|it| {
                (self.pairing.kept_entity(it)).is_some_and(|it| new.program.is_a(it, role.entity))
            })
        });
        Pair::of(before, after).map(Option::unwrap_or_default)
    }

    pub fn have_same_users(&self, roles: Pair<Option<Role>>) -> bool {
        let users = self.old_users(roles);
        users.old == users.new
    }

    pub(super) fn part(&self, entity: Pair<EntityId>, surface: &mut Surface) {
        let pairing @ Pairing { old, new, .. } = self.pairing;
        surface.is_rewritten |= !pairing.are_paired(entity.old, entity.new);
        let (before, after) = (&old.program[entity.old], &new.program[entity.new]);
        let has_same_ancestors = before.ancestors.len() == after.ancestors.len()
            && (before.ancestors.iter().zip(&after.ancestors))
                .all(|it| pairing.are_paired(*it.0, *it.1));
        let has_same_slots = before.layout.len() == after.layout.len()
            && before.layout.iter().zip(&after.layout).all(|(from, to)| {
                let (first, second) = (&old.program[from.original], &new.program[to.original]);
                let is_linked = pairing
                    .links
                    .are_linked(Pair::of(from.original, to.original));
                (is_linked || first.name.eq_ignore_ascii_case(&second.name))
                    && pairing.are_paired(first.owner, second.owner)
                    && old.is_explicit(from.in_force) == new.is_explicit(to.in_force)
            });
        if !(has_same_ancestors && has_same_slots) {
            let name = old.name(entity.old);
            surface.drift(
                Aspects::VALUE,
                format!("the attributes or supertypes of {name} changed"),
            );
        }
    }

    /// Why two instances of an old file may now compare otherwise by value, if they may.
    pub(super) fn equality_change(&self) -> Option<Rc<str>> {
        let Pairing {
            old, new, links, ..
        } = self.pairing;
        let change = |link: &Link| {
            let (from, to) = (link.old.as_ref()?.in_force, link.new.as_ref()?.in_force);
            let types = Pair::of(&old.program[from].ty, &new.program[to].ty);
            let cause = || format!("the type of {} changed", old.attribute_name(from));
            let drifts = self.drifts(
                Pair::of(old.resolve(types.old), new.resolve(types.new)),
                &cause,
            );
            let drift = drifts
                .into_iter()
                .find(|it| it.aspects.contains(Aspects::EQUALITY));
            // In a SELECT, `?` differs from every instance. Elsewhere it may equal one with no attributes.
            let is_bare =
                |&it: &Named| as_entity(it).is_some_and(|it| old.program[it].layout.is_empty());
            let meets_bare = || {
                (old.program[from].optional || types.old.element().is_some())
                    && holds_select(old, types.old) != holds_select(new, types.new)
                    && types
                        .old
                        .named()
                        .is_some_and(|it| old.values(it).iter().any(is_bare))
            };
            let cause = (drift.map(|it| it.cause)).or_else(|| meets_bare().then(|| cause().into()));
            cause.filter(|_| old.is_explicit(from))
        };
        let find = || links.all.iter().find_map(change);
        self.equality_change.get_or_init(find).clone()
    }
}

fn holds_select(view: &View<'_>, ty: &Type) -> bool {
    matches!(ty.named(), Some(Named::Type(id)) if matches!(view.resolve_named(id).form, Form::Select(_)))
}
