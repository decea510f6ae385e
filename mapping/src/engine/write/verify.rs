//! Reads the written model back, so that nothing is lost without a word.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::engine::gap::{GapKind, Gaps};
use crate::engine::population::{Datum, DatumKey, Population};
use crate::engine::read::{Object, read};
use crate::plan::{Collection, FormRef, Plan, Presence};

/// Reports each way in which `mim` does not give `arm` back. Gives each object's instances.
pub(in crate::engine) fn verify(
    plan: &Plan,
    [arm, mim]: [Population<'_>; 2],
    written: &BTreeMap<u64, (FormRef, u64)>,
    owners: &[u64],
    gaps: &mut Gaps,
) -> BTreeMap<u64, Vec<u64>> {
    let objects = read(plan, mim, &mut Gaps::default());
    let mut unmatched: FxHashMap<(u64, &str), &Object> = (objects.iter())
        .map(|object| ((object.instances[0], &*plan[object.form].entity), object))
        .collect();
    let mut instances = BTreeMap::new();
    for (&number, &(form, node)) in written {
        let form = &plan[form];
        let Some(object) = unmatched.remove(&(node, &*form.entity)) else {
            let message = format!("`{}` does not read back as one", form.entity);
            gaps.add(GapKind::NotCarried, number, message);
            instances.insert(number, vec![node]);
            continue;
        };
        instances.insert(number, object.instances.clone());
        for (field, found) in form.fields.iter().zip(&object.values) {
            let wanted = arm.members(number, &field.entity, &field.name);
            let wanted = keys(&wanted, field.collection, |it| Some(written.get(&it)?.1));
            let element = |it: u64| Some(objects[it as usize - 1].instances[0]);
            if field.presence != Presence::Derived
                && wanted != keys(found, field.collection, element)
            {
                let message = format!(
                    "`{}.{}` does not read back the same",
                    field.entity, field.name
                );
                gaps.add(GapKind::NotCarried, number, message);
            }
        }
    }
    for (node, entity) in unmatched.into_keys() {
        let message = format!("reading back gives a `{entity}` that was not there");
        gaps.add(GapKind::NotCarried, owners[node as usize - 1], message);
    }
    instances
}

/// Values in a form that compares, with each object replaced by the instance that stands for it.
fn keys(
    values: &[Datum],
    collection: Collection,
    element: impl Fn(u64) -> Option<u64>,
) -> Vec<Option<DatumKey>> {
    let key = |value: &Datum| match value.instance() {
        Some(object) => element(object).map(DatumKey::Instance),
        None => Some(value.key()),
    };
    let mut keys: Vec<_> = values.iter().map(key).collect();
    if collection == Collection::Unordered {
        keys.sort_unstable();
    }
    keys
}
