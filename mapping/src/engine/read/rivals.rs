//! What becomes of two forms that one instance fits, where neither's entity is the other's subtype.

use rustc_hash::FxHashMap;

use crate::engine::object::{can_combine, share_a_supertype};
use crate::plan::{Field, FormRef, PathStep, Plan, Presence, RouteEnd, StorageForm};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Relation {
    /// They are one object, a complex instance.
    Combined,
    /// They are two objects.
    Apart,
    /// Only one can be, and the other is more specific.
    Beaten,
    Beats,
    /// Only one can be, and nothing says which.
    Tied,
}

#[derive(Default)]
pub(super) struct Relations(FxHashMap<(FormRef, FormRef), Relation>);

impl Relations {
    pub(super) fn of(&mut self, plan: &Plan, form: FormRef, other: FormRef) -> Relation {
        *(self.0.entry((form, other))).or_insert_with(|| relation(plan, form, other))
    }
}

fn relation(plan: &Plan, form: FormRef, other: FormRef) -> Relation {
    let (a, b) = (&plan[form], &plan[other]);
    let shares_an_element =
        (a.elements.iter()).any(|&element| b.elements.iter().any(|&it| plan.are_kin(element, it)));
    if refers_in_place(a, other) || refers_in_place(b, form) {
        Relation::Apart
    } else if is_unproven(plan, a, b) != is_unproven(plan, b, a) {
        if is_unproven(plan, a, b) {
            Relation::Beaten
        } else {
            Relation::Beats
        }
    } else if a.entity != b.entity
        && !implies(plan, a, b)
        && !implies(plan, b, a)
        && can_combine(plan, a, b)
    {
        Relation::Combined
    } else if is_more_specific(plan, a, b) {
        Relation::Beats
    } else if is_more_specific(plan, b, a) {
        Relation::Beaten
    } else if !shares_an_element && !share_a_supertype(a, b) {
        // Each stands for another part of a complex MIM instance.
        Relation::Apart
    } else {
        Relation::Tied
    }
}

/// Whether IDENTICAL MAPPING makes an object of `form` refer to another on its own instance.
fn refers_in_place(form: &StorageForm, other: FormRef) -> bool {
    let mut routes = form.fields.iter().flat_map(|field| &field.routes);
    routes.any(|route| {
        matches!(&route.end, RouteEnd::Object(forms) if forms.contains(&other))
            && !route.path.iter().any(PathStep::moves)
    })
}

/// Whether whatever fits `form` fits `other`, so that fitting both says no more than fitting `form`.
fn implies(plan: &Plan, form: &StorageForm, other: &StorageForm) -> bool {
    (form.path == other.path || plan.is_stricter(&form.path, &other.path))
        && (other.decisive_routes()).all(|route| form.decisive_routes().any(|it| it == route))
}

/// Whether all that could tell `form` from `other` is a reference to something that has no mapping.
fn is_unproven(plan: &Plan, form: &StorageForm, other: &StorageForm) -> bool {
    let is_shared = |field: &Field| {
        other
            .fields
            .iter()
            .any(|it| it.lacks_targets && it.original() == field.original())
    };
    let mut required = form
        .fields
        .iter()
        .filter(|it| it.presence == Presence::Required);
    required.any(|field| field.lacks_targets && !is_shared(field))
        && (form.path == other.path || plan.is_stricter(&other.path, &form.path))
}

/// Whether `form` has the narrower element, or the same one and more constraints.
fn is_more_specific(plan: &Plan, form: &StorageForm, other: &StorageForm) -> bool {
    let covers = |a: &StorageForm, b: &StorageForm| {
        b.elements.iter().all(|&it| plan.any_is_a(&a.elements, it))
    };
    let asks_more = || {
        plan.is_stricter(&form.path, &other.path)
            || implies(plan, form, other) && !implies(plan, other, form)
    };
    covers(form, other) && (!covers(other, form) || asks_more())
}
