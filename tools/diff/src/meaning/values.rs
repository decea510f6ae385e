//! How a value in a file looks to code when its declared type changes.

use std::mem::discriminant;
use std::rc::Rc;

use express_semantics::{Aggregate, AggregateKind, Bound, Named, Type, TypeId, TypeKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Drift, Meanings};
use crate::Pair;
use crate::code::{Aspects, Unit};
use crate::pairing::Pairing;
use crate::view::{Form, ResolvedType, View, as_type};

/// For each enumeration, those that share a SELECT and the name of an item with it. The two items of
/// that name are then not equal.
pub(super) type Rivals = FxHashMap<TypeId, FxHashSet<TypeId>>;

impl<'e> Meanings<'_, 'e> {
    pub(super) fn type_drifts(&self, types: Pair<TypeId>) -> Rc<Vec<Drift>> {
        let Pairing { old, new, .. } = self.pairing;
        self.type_drifts.get(types, || {
            let cause = || {
                format!(
                    "{} stands where {} did",
                    new.name(types.new),
                    old.name(types.old)
                )
            };
            self.drifts(
                Pair::of(old.resolve_named(types.old), new.resolve_named(types.new)),
                &cause,
            )
        })
    }

    /// `cause` is for a difference that lies in no one declared type.
    pub fn drifts(&self, types: Pair<ResolvedType<'e>>, cause: &dyn Fn() -> String) -> Vec<Drift> {
        let Pairing { old, new, .. } = self.pairing;
        let (mut pending, mut seen, mut drifts) =
            (vec![(types, None)], FxHashSet::default(), Vec::new());
        while let Some((types, mut culprit)) = pending.pop() {
            let names = types.map(|it| it.name);
            if let (Some(from), Some(to)) = (names.old, names.new) {
                if !seen.insert((from, to)) {
                    continue;
                }
                culprit = self
                    .pairing
                    .are_paired(from, to)
                    .then_some(from)
                    .or(culprit);
            }
            let aspects = self.own_aspects(types);
            if !aspects.is_empty() {
                let cause = match culprit.map(|it| old.name(it)) {
                    Some(name) if aspects == Aspects::ORDER => {
                        format!("the order of the items of {name} changed")
                    }
                    Some(name) => format!("type {name} changed"),
                    None => cause(),
                };
                let cause = cause.into();
                drifts.push(Drift { aspects, cause });
            }
            match (types.old.form, types.new.form) {
                (Form::Aggregate(from), Form::Aggregate(to)) => {
                    pending.push((
                        Pair::of(old.resolve(&from.element), new.resolve(&to.element)),
                        culprit,
                    ));
                }
                (Form::Select(id), _) => {
                    let values = old.values(Named::Type(id));
                    let mut typed = Vec::from_iter(values.iter().copied().filter_map(as_type));
                    typed.sort_unstable();
                    pending.extend(typed.into_iter().filter_map(|from| {
                        let to = as_type(self.pairing.kept(Named::Type(from))?)?;
                        Some((
                            Pair::of(old.resolve_named(from), new.resolve_named(to)),
                            None,
                        ))
                    }));
                }
                _ => {}
            }
        }
        drifts
    }

    fn own_aspects(&self, types: Pair<ResolvedType<'e>>) -> Aspects {
        let is_retagged = match (types.old.name, types.new.name) {
            (Some(from), Some(to)) => !self.pairing.are_paired(from, to),
            (from, to) => from != to,
        };
        let tag = flag(Aspects::TAG, is_retagged);
        match (types.old.form, types.new.form) {
            (Form::Entity(_) | Form::Select(_), Form::Entity(_) | Form::Select(_)) => {
                Aspects::empty()
            }
            (Form::Entity(_), Form::Builtin(_)) => Aspects::empty(),
            (Form::Select(_), _) => Aspects::TAG,
            (Form::Enumeration(from), Form::Enumeration(to)) => {
                tag | self.of_enumerations(Pair::of(from, to))
            }
            (Form::Aggregate(from), Form::Aggregate(to)) => {
                tag | self.of_aggregates(Pair::of(from, to))
            }
            (Form::Builtin(from), Form::Builtin(to)) => match (from, to) {
                _ if discriminant(from) == discriminant(to) => tag,
                (Type::Integer | Type::Real, Type::Number)
                | (Type::Number, Type::Real)
                | (Type::Boolean | Type::Logical, Type::Boolean | Type::Logical) => Aspects::TAG,
                _ => Aspects::VALUE,
            },
            _ => Aspects::VALUE,
        }
    }

    fn of_aggregates(&self, Pair { old, new }: Pair<&Aggregate>) -> Aspects {
        let is_ordered =
            |it: &Aggregate| matches!(it.kind, AggregateKind::Array | AggregateKind::List);
        let low_differs = !self.look_alike(&old.bounds.low, &new.bounds.low);
        let high_differs = !self.look_alike(&old.bounds.high, &new.bounds.high);
        let is_shifted = old.kind == AggregateKind::Array && low_differs;
        flag(Aspects::VALUE, old.kind != new.kind || is_shifted)
            | flag(Aspects::EQUALITY, is_ordered(old) != is_ordered(new))
            | flag(Aspects::BOUNDS, low_differs || high_differs)
    }

    /// A computed bound that is only disturbed is reported with its attribute.
    fn look_alike(&self, old: &Bound, new: &Bound) -> bool {
        match (Unit::of_bound(old), Unit::of_bound(new)) {
            (Some(old), Some(new)) => self.have_one_skeleton(Pair::of(old, new)),
            _ => old == new,
        }
    }

    fn of_enumerations(&self, ids: Pair<TypeId>) -> Aspects {
        let pairing @ Pairing { old, new, .. } = self.pairing;
        let orders = Pair::of(order(old, ids.old), order(new, ids.new));
        let is_reordered = match (&orders.old, &orders.new) {
            (Some(from), Some(to)) => {
                let positions = FxHashMap::from_iter(to.iter().zip(0..));
                !from.iter().filter_map(|it| positions.get(it)).is_sorted()
            }
            (from, to) => from != to,
        };
        let all = self.rivals.get_or_init(|| Pair::of(old, new).map(rivals));
        let kept = |&it: &TypeId| pairing.kept(Named::Type(it)).and_then(as_type);
        let before =
            FxHashSet::from_iter(all.old.get(&ids.old).into_iter().flatten().filter_map(kept));
        let after = all.new.get(&ids.new).into_iter().flatten().copied();
        let after =
            FxHashSet::from_iter(after.filter(|&it| pairing.former(Named::Type(it)).is_some()));
        flag(Aspects::ORDER, is_reordered)
            | flag(Aspects::VALUE | Aspects::EQUALITY, before != after)
            | flag(
                Aspects::TAG,
                old.family(ids.old).len() != new.family(ids.new).len(),
            )
    }
}

fn flag(aspects: Aspects, condition: bool) -> Aspects {
    if condition { aspects } else { Aspects::empty() }
}

/// The items in upper case, unless the enumeration is extensible and so has no order.
fn order(view: &View<'_>, id: TypeId) -> Option<Vec<String>> {
    let extension = view.program[id].kind.extension()?;
    (!extension.extensible && extension.based_on.is_none()).then(|| item_names(view, id))
}

fn item_names(view: &View<'_>, id: TypeId) -> Vec<String> {
    let items = view.items(id).into_iter();
    items.map(|it| it.0.name.to_ascii_uppercase()).collect()
}

fn rivals(view: &View<'_>) -> Rivals {
    let mut rivals = Rivals::default();
    let is_enumeration = |&it: &TypeId| matches!(view.program[it].kind, TypeKind::Enumeration(_));
    for &select in view.schemas().flat_map(|it| &it.declarations.types) {
        if !matches!(view.program[select].kind, TypeKind::Select(_)) {
            continue;
        }
        let members = view
            .choices_in(select)
            .into_iter()
            .flat_map(|it| view.members(it));
        let roots = members.filter_map(|it| Some(view.root(as_type(it.0)?)));
        let mut by_item = FxHashMap::<_, FxHashSet<_>>::default();
        for id in roots.filter(is_enumeration) {
            for item in item_names(view, id) {
                by_item.entry(item).or_default().insert(id);
            }
        }
        for sharers in by_item.values() {
            for &id in sharers {
                let others = sharers.iter().filter(|&&it| it != id);
                rivals.entry(id).or_default().extend(others);
            }
        }
    }
    rivals
}
