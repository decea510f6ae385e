//! UNIQUE rules.

use hashbrown::HashTable;

use super::instances::Runner;
use super::overruns::Overruns;
use super::{PlacedFinding, Timings, place};
use crate::dictionary::UniqueRule;
use crate::eval::{Context, Value};
use crate::store::Index;
use crate::tables::EntityId;
use crate::{Finding, FindingKind};

/// Reports each instance that repeats the values of an earlier one.
pub(super) fn check<'m>(
    cx: &Context<'m>,
    entity: EntityId,
    rule: &UniqueRule,
    timings: &Timings,
) -> Vec<PlacedFinding> {
    let key = |index: Index| -> Vec<Value<'m>> {
        rule.attributes
            .iter()
            .map(|&attribute| Value::instance(index).get(cx, attribute))
            .collect()
    };
    let population = cx.extent(entity);
    let mut seen = HashTable::<(u64, Index)>::with_capacity(population.len());
    let mut overruns = Overruns::default();
    let mut runner = Runner::new(cx, &mut overruns, timings);
    let mut placed = Vec::new();
    for &index in population {
        let clash = runner.attempt(&rule.text, || {
            let values = Some(key(index)).filter(|values| values.iter().all(Value::exists))?;
            let hash = values.iter().fold(0_u64, |hash, value| {
                hash.rotate_left(7) ^ value.identity_hash(cx)
            });
            let is_same = |&(other_hash, other): &(u64, Index)| {
                other_hash == hash
                    && key(other)
                        .iter()
                        .zip(&values)
                        .all(|(a, b)| a.same(cx, b).is_true())
            };
            let Some(&(_, earlier)) = seen.find(hash, is_same) else {
                seen.insert_unique(hash, (hash, index), |entry| entry.0);
                return None;
            };
            let values: Vec<_> = values.iter().map(|value| cx.describe(value)).collect();
            let (rule, earlier) = (&rule.text.name, cx.store.number(earlier));
            Some(format!(
                "{rule} is violated: #{earlier} also has {}",
                values.join(", ")
            ))
        });
        let finding = match clash {
            Ok(None) => continue,
            Ok(Some(message)) => Finding::error(FindingKind::Unique, message).of_rule(&rule.text),
            Err(finding) => *finding,
        };
        placed.push(place(cx.store, index, finding));
    }
    placed
}
