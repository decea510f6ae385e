//! Whether a new type takes every value that a file can have for an old one.
//!
//! An entity or type that both editions have takes its own values here. What changed in it is reported with it.

use std::collections::BTreeSet;
use std::mem::discriminant;

use express_semantics::{Aggregate, AggregateKind, Bound, Named, Type, TypeId, Width};
use rustc_hash::FxHashSet;

use super::usage::rules_of;
use super::{Comparer, Refusal, listed};
use crate::code::{Aspects, Unit};
use crate::view::{Form, ResolvedType, View, as_entity, as_type};
use crate::{Pair, guarded, reachable};

const OTHER_FORM: &str = "values are written in another form";

/// The pairs of named types that are being compared. A type may hold itself.
type Visited = FxHashSet<Pair<TypeId>>;

impl<'e> Comparer<'_, 'e> {
    pub(super) fn refusal(&self, types: Pair<&'e Type>) -> Option<Refusal> {
        self.refusal_among(types, &mut Visited::default())
    }

    fn refusal_among(&self, types: Pair<&'e Type>, visited: &mut Visited) -> Option<Refusal> {
        let types = Pair::of(self.old.resolve(types.old), self.new.resolve(types.new));
        let names = types.old.name.zip(types.new.name);
        if names.is_some_and(|it| !visited.insert(Pair::of(it.0, it.1))) {
            return None;
        }
        guarded(|| self.refusal_below(types, 0, visited))
    }

    /// For the two editions of one type.
    pub(super) fn refusal_of_definition(&self, ids: Pair<TypeId>) -> Option<Refusal> {
        let types = Pair::of(
            self.old.resolve_named(ids.old),
            self.new.resolve_named(ids.new),
        );
        self.refusal_below(types, 1, &mut Visited::default())
    }

    /// Leaves out the first names of each chain of defined types.
    fn refusal_below(
        &self,
        types: Pair<ResolvedType<'e>>,
        skipped: usize,
        visited: &mut Visited,
    ) -> Option<Refusal> {
        let (old, new) = (self.old, self.new);
        let before = Vec::from_iter(
            types
                .old
                .name
                .into_iter()
                .flat_map(|it| old.chain(it))
                .skip(skipped),
        );
        let after = Vec::from_iter(
            types
                .new
                .name
                .into_iter()
                .flat_map(|it| new.chain(it))
                .skip(skipped),
        );
        let is_shared = |&to: &TypeId| before.iter().any(|&from| self.pairing.are_paired(from, to));
        let old_rules =
            Vec::from_iter(before.iter().flat_map(|&it| rules_of(old, Named::Type(it))));
        let has_new_rule = |&&id: &&TypeId| {
            let is_old = |unit| {
                old_rules
                    .iter()
                    .any(|&it| self.meanings.are_same(Pair::of(it, unit)))
            };
            !is_shared(&id) && !rules_of(new, Named::Type(id)).into_iter().all(is_old)
        };
        let of_rules = after.iter().find(has_new_rule);
        let of_rules = of_rules
            .map(|&it| Refusal::invalid(format!("the rules of {} now apply", new.name(it))));
        let is_settled = after.iter().any(is_shared);
        let of_forms =
            (!is_settled).then(|| self.refusal_of_forms(types.map(|it| it.form), visited));
        Refusal::worst([of_forms.flatten(), of_rules])
    }

    fn refusal_of_forms(&self, forms: Pair<Form<'e>>, visited: &mut Visited) -> Option<Refusal> {
        if let (Form::Entity(from), Form::Entity(to)) = (forms.old, forms.new)
            && self.pairing.are_paired(from, to)
        {
            return None;
        }
        if let (Some(from), Some(to)) = (forms.old.choice(), forms.new.choice()) {
            return self.refusal_of_choices(Pair::of(from, to), from);
        }
        if let (Some(from), Some(to)) = (items(self.old, forms.old), items(self.new, forms.new)) {
            let lost = Vec::from_iter(from.difference(&to).map(|it| format!(".{it}.")));
            return (!lost.is_empty())
                .then(|| Refusal::invalid(format!("it no longer takes {}", listed(lost))));
        }
        let other_form = Some(Refusal::unreadable(OTHER_FORM));
        match (forms.old, forms.new) {
            (_, Form::Builtin(Type::Generic))
            | (Form::Entity(_), Form::Builtin(Type::GenericEntity)) => None,
            (Form::Select(id), Form::Builtin(Type::GenericEntity)) => other_form.filter(|_| {
                self.old
                    .values(Named::Type(id))
                    .iter()
                    .any(|it| as_type(*it).is_some())
            }),
            (Form::Builtin(Type::GenericEntity), Form::Entity(_) | Form::Select(_)) => {
                Some(Refusal::invalid("it no longer takes every entity"))
            }
            (Form::Aggregate(from), Form::Aggregate(to)) => Refusal::worst([
                self.refusal_of_aggregates(Pair::of(from, to)),
                self.refusal_among(Pair::of(&from.element, &to.element), visited),
            ]),
            (
                Form::Aggregate(Aggregate { element: from, .. }),
                Form::Builtin(Type::GenericAggregate(to)),
            ) => self.refusal_among(Pair::of(from, to), visited),
            (Form::Builtin(from), Form::Builtin(to)) => match (from, to) {
                (Type::GenericAggregate(from), Type::GenericAggregate(to)) => {
                    self.refusal_among(Pair::of(from, to), visited)
                }
                (Type::String(from), Type::String(to)) | (Type::Binary(from), Type::Binary(to)) => {
                    let is_wider = self.covers(Pair::of(lengths(from), lengths(to)));
                    (!is_wider).then(|| Refusal::invalid("some lengths are no longer allowed"))
                }
                (Type::Integer | Type::Real, Type::Number) => None,
                (Type::Integer | Type::Number, Type::Real) => {
                    Some(Refusal::invalid("a REAL needs a decimal point"))
                }
                _ => other_form.filter(|_| discriminant(from) != discriminant(to)),
            },
            _ => other_form,
        }
    }

    /// For the values of `part`, which is the old entity or SELECT or one of its members.
    pub(super) fn refusal_of_choices(&self, choices: Pair<Named>, part: Named) -> Option<Refusal> {
        let (old, taken) = (self.old, self.pairing.old_values_in(choices.new));
        let values = old.values(part);
        let inside = FxHashSet::from_iter(reachable([choices.new], |it| self.new.alternatives(it)));
        // An entity that is gone is not this type's loss, if the type would still have taken it.
        let is_excused = |value: Named| {
            let mut ancestors = as_entity(value)
                .into_iter()
                .flat_map(|it| &old.program[it].ancestors);
            self.pairing.kept(value).is_none()
                && ancestors.any(|&it| {
                    self.pairing
                        .kept(Named::Entity(it))
                        .is_some_and(|it| inside.contains(&it))
                })
        };
        let lost = values
            .iter()
            .copied()
            .filter(|&it| !taken.contains(&it) && !is_excused(it));
        let lost = FxHashSet::from_iter(lost);
        if lost.is_empty() {
            let ruled = self.newly_ruled(choices, &values)?;
            return Some(Refusal::invalid(format!(
                "{} must now pass the rules of a nested SELECT",
                old.name(ruled)
            )));
        }
        let is_highest = |it: &&Named| match **it {
            Named::Entity(id) => !old.program[id]
                .ancestors
                .iter()
                .any(|&it| lost.contains(&Named::Entity(it))),
            Named::Type(_) => true,
        };
        let name = |&it: &Named| match old.values(it).iter().any(|it| taken.contains(it)) {
            true => format!("every {}", old.name(it)),
            false => old.name(it).to_owned(),
        };
        let names = listed(lost.iter().filter(is_highest).map(name));
        let is_written_otherwise =
            |it: &Named| matches!((it, choices.new), (Named::Type(_), Named::Entity(_)));
        let reason = format!("it no longer takes {names}");
        Some(match lost.iter().any(is_written_otherwise) {
            true => Refusal::unreadable(reason),
            false => Refusal::invalid(reason),
        })
    }

    /// A value that gets into the new SELECT only through nested ones with rules, and not the same as before.
    fn newly_ruled(&self, choices: Pair<Named>, values: &FxHashSet<Named>) -> Option<Named> {
        let (before, after) = (
            Gates::new(self.old, choices.old),
            Gates::new(self.new, choices.new),
        );
        let is_newly_ruled = |&value: &Named| {
            let gates = self
                .pairing
                .kept(value)
                .map(|it| after.on_way_to(self.new, it))
                .unwrap_or_default();
            let former = before.on_way_to(self.old, value);
            let has_successor =
                |&from: &TypeId| gates.iter().any(|&to| self.pairing.are_paired(from, to));
            !gates.is_empty() && !(gates.len() == former.len() && former.iter().all(has_successor))
        };
        values.iter().copied().filter(is_newly_ruled).min()
    }

    fn refusal_of_aggregates(&self, Pair { old, new }: Pair<&'e Aggregate>) -> Option<Refusal> {
        let is_unique = |it: &Aggregate| it.unique || it.kind == AggregateKind::Set;
        let has_wider_sizes = match (sizes(old), sizes(new)) {
            (Some(from), Some(to)) => self.covers(Pair::of(from, to)),
            (None, None) => {
                self.are_same_bounds(&old.bounds.low, &new.bounds.low)
                    && self.are_same_bounds(&old.bounds.high, &new.bounds.high)
            }
            (None, Some(to)) => self.covers(Pair::of([Bound::Constant(0), Bound::Unbounded], to)),
            (Some(_), None) => false,
        };
        let may_have_two = !matches!(sizes(old), Some([_, Bound::Constant(..2)]));
        let elements = Pair::of(
            self.old.resolve(&old.element),
            self.new.resolve(&new.element),
        );
        let compare_otherwise = || {
            let drifts = self.meanings.drifts(elements, &String::new);
            drifts
                .iter()
                .any(|it| it.aspects.contains(Aspects::EQUALITY))
        };
        let reason = if !has_wider_sizes {
            "some sizes may no longer be allowed"
        } else if old.optional && !new.optional {
            "an element can no longer be $"
        } else if is_unique(new) && may_have_two && !is_unique(old) {
            "an element can no longer occur twice"
        } else if is_unique(new) && may_have_two && compare_otherwise() {
            "elements that differed may now be equal"
        } else {
            return None;
        };
        Some(Refusal::invalid(reason))
    }

    /// Whether the new range of counts has all of the old.
    pub(super) fn covers(&self, ranges: Pair<[Bound; 2]>) -> bool {
        let ([old_low, old_high], [low, high]) = (&ranges.old, &ranges.new);
        let starts_lower = match (old_low, low) {
            (_, Bound::Unbounded | Bound::Constant(..=0)) => true,
            (Bound::Constant(from), Bound::Constant(to)) => to <= from,
            _ => self.are_same_bounds(old_low, low),
        };
        let ends_higher = match (old_high, high) {
            (_, Bound::Unbounded) => true,
            (Bound::Constant(from), Bound::Constant(to)) => to >= from,
            _ => self.are_same_bounds(old_high, high),
        };
        starts_lower && ends_higher
    }

    fn are_same_bounds(&self, old: &Bound, new: &Bound) -> bool {
        match (Unit::of_bound(old), Unit::of_bound(new)) {
            (Some(old), Some(new)) => self.meanings.are_same(Pair::of(old, new)),
            _ => old == new,
        }
    }

    /// Whether two types are declared alike.
    pub(super) fn are_same_types(&self, old: &Type, new: &Type) -> bool {
        match (old, new) {
            (Type::Named(from), Type::Named(to)) => self.pairing.are_paired(*from, *to),
            (Type::String(from), Type::String(to)) | (Type::Binary(from), Type::Binary(to)) => {
                from.fixed == to.fixed && self.are_same_bounds(&from.limit, &to.limit)
            }
            (Type::Aggregate(from), Type::Aggregate(to)) => {
                (from.kind, from.optional, from.unique) == (to.kind, to.optional, to.unique)
                    && self.are_same_bounds(&from.bounds.low, &to.bounds.low)
                    && self.are_same_bounds(&from.bounds.high, &to.bounds.high)
                    && self.are_same_types(&from.element, &to.element)
            }
            (Type::GenericAggregate(from), Type::GenericAggregate(to)) => {
                self.are_same_types(from, to)
            }
            _ => discriminant(old) == discriminant(new),
        }
    }
}

/// The nested types of a SELECT that have rules, and what needs none of them to get in.
#[derive(Default)]
struct Gates {
    ruled: Vec<TypeId>,
    free: FxHashSet<Named>,
}

impl Gates {
    fn new(view: &View<'_>, choice: Named) -> Self {
        let mut ruled = as_type(choice).map_or(Vec::new(), |it| view.choices_in(it));
        ruled.retain(|&it| Named::Type(it) != choice && !view.program[it].where_rules.is_empty());
        if ruled.is_empty() {
            return Self::default();
        }
        let is_open = |it: &Named| as_type(*it).is_none_or(|it| !ruled.contains(&it));
        let free = reachable([choice], |it| {
            view.alternatives(it).into_iter().filter(is_open)
        });
        let free = free.into_iter().collect();
        Self { ruled, free }
    }

    fn on_way_to(&self, view: &View<'_>, value: Named) -> Vec<TypeId> {
        let has_it = |&it: &TypeId| {
            !self.free.contains(&value) && view.values(Named::Type(it)).contains(&value)
        };
        self.ruled.iter().copied().filter(has_it).collect()
    }
}

/// What a file can have between dots, if the form is written so.
fn items(view: &View<'_>, form: Form<'_>) -> Option<BTreeSet<String>> {
    match form {
        Form::Builtin(Type::Boolean) => Some(["F", "T"].map(String::from).into()),
        Form::Builtin(Type::Logical) => Some(["F", "T", "U"].map(String::from).into()),
        Form::Enumeration(id) => Some(
            view.items(id)
                .iter()
                .map(|it| it.0.name.to_ascii_uppercase())
                .collect(),
        ),
        _ => None,
    }
}

fn lengths(width: &Width) -> [Bound; 2] {
    let least = if width.fixed {
        width.limit.clone()
    } else {
        Bound::Constant(0)
    };
    [least, width.limit.clone()]
}

/// The least and the greatest size, unless it is an ARRAY whose indices are computed.
fn sizes(aggregate: &Aggregate) -> Option<[Bound; 2]> {
    match (
        aggregate.kind,
        &aggregate.bounds.low,
        &aggregate.bounds.high,
    ) {
        (AggregateKind::Array, Bound::Constant(first), Bound::Constant(last)) => {
            let size = Bound::Constant(last.saturating_sub(*first).saturating_add(1));
            Some([size.clone(), size])
        }
        (AggregateKind::Array, ..) => None,
        (_, low, high) => Some([low.clone(), high.clone()]),
    }
}
