//! Reads the written model back, so that nothing is lost without a word.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::engine::gap::{GapKind, Gaps};
use crate::engine::object::ObjectForms;
use crate::engine::population::{Datum, DatumKey, Population};
use crate::engine::read::{Object, read};
use crate::plan::{Collection, Field, PathStep, Plan, Presence, RouteEnd, all_steps};

/// Reports each way in which `mim` does not give `arm` back. Gives each object's instances.
pub(in crate::engine) fn verify(
    plan: &Plan,
    [arm, mim]: [Population<'_>; 2],
    written: &BTreeMap<u64, (ObjectForms, u64)>,
    owners: &[u64],
    gaps: &mut Gaps,
) -> BTreeMap<u64, Vec<u64>> {
    let objects = read(plan, mim, &mut Gaps::default());
    let mut unmatched: FxHashMap<(u64, String), &Object<'_>> = (objects.iter())
        .map(|object| ((object.instances[0], object.forms.name(plan)), object))
        .collect();
    let mut instances = BTreeMap::new();
    for (&number, (forms, node)) in written {
        let key = (*node, forms.name(plan));
        let Some(object) = unmatched.remove(&key) else {
            let cause = forms
                .iter(plan)
                .find_map(|form| derived_in(plan, &form.path));
            let message = format!(
                "`{}` is not found again when the result is translated back to the ARM",
                key.1
            );
            gaps.add(GapKind::NotCarried, number, because(message, cause));
            instances.insert(number, vec![*node]);
            continue;
        };
        instances.insert(number, object.instances.clone());
        for (field, found) in &object.values {
            let wanted = arm.members(number, &field.entity, &field.name);
            let wanted = keys(&wanted, field.collection, |it| Some(written.get(&it)?.1));
            let element = |it: u64| Some(objects[it as usize - 1].instances[0]);
            if field.presence != Presence::Derived
                && wanted != keys(found, field.collection, element)
            {
                let message = format!(
                    "{field} has a different value when the result is translated back to the ARM"
                );
                gaps.add(
                    GapKind::NotCarried,
                    number,
                    because(message, obstacle(plan, field)),
                );
            }
        }
    }
    for (node, entity) in unmatched.into_keys() {
        let message =
            format!("an extra `{entity}` appears when the result is translated back to the ARM");
        gaps.add(GapKind::NotCarried, owners[node as usize - 1], message);
    }
    instances
}

fn because(message: String, cause: Option<String>) -> String {
    cause.map_or(message.clone(), |cause| format!("{message} ({cause})"))
}

/// What the mapping lacks for writing a field that it can read.
fn obstacle(plan: &Plan, field: &Field) -> Option<String> {
    field.routes.iter().find_map(|route| {
        let is_in_list = all_steps(&route.path)
            .any(|it| matches!(it, PathStep::Members(_) | PathStep::HeldBy(..)));
        let lack = match &route.end {
            RouteEnd::Value(it) if it.reads.is_some() && it.writes.is_none() => {
                "the mapping does not say how each value is stored; add VALUES, or name the \
                 member of the SELECT"
            }
            RouteEnd::Joined(_) => "a path with `+` can be read, but not written",
            _ if is_in_list => "a path into an aggregate type can be read, but not written",
            _ => return derived_in(plan, &route.path),
        };
        derived_in(plan, &route.path).or(Some(lack.to_owned()))
    })
}

fn derived_in(plan: &Plan, path: &[PathStep]) -> Option<String> {
    all_steps(path).find_map(|step| match step {
        PathStep::Get(it, _) | PathStep::UsedBy(it, _) if plan[*it].is_derived => {
            let (entity, name) = (&plan[plan[*it].entity].name, &plan[*it].name);
            Some(format!(
                "`{entity}.{name}` is derived; add a DERIVED entry that says where it is stored"
            ))
        }
        _ => None,
    })
}

/// Values in a form that compares, with each object replaced by the instance that stands for it.
fn keys(
    values: &[Datum],
    collection: Collection,
    element: impl Fn(u64) -> Option<u64>,
) -> Vec<Option<DatumKey>> {
    let key = |value: &Datum| Some(value.with_instances(&element)?.key());
    let mut keys: Vec<_> = values.iter().map(key).collect();
    if collection != Collection::Ordered {
        keys.sort_unstable();
    }
    keys
}
