//! Points out the strings for TYPEOF and USEDIN that name nothing.

use express_runtime::{Finding, Model};

const MOST_STRINGS: usize = 3;
const MOST_SLIPS: usize = 2;

/// For a published schema, which has many such strings. Most are for the types that were pruned from
/// a long form, and one in a shared function matters only to a model that has the entity meant.
pub(super) fn may_matter(string: &str, finding: &Finding, model: &Model) -> bool {
    let name = string
        .split('.')
        .nth(1)
        .unwrap_or(string)
        .to_ascii_uppercase();
    let is_in_rule = finding
        .rule_text()
        .is_some_and(|it| it.to_ascii_uppercase().contains(&name));
    let is_meant = |it: &&str| {
        it.len().abs_diff(name.len()) <= MOST_SLIPS
            && strsim::osa_distance(&it.to_ascii_uppercase(), &name) <= MOST_SLIPS
    };
    let mut meant = model.schema().declared_names().filter(is_meant);
    meant.any(|it| is_in_rule || model.all_named(it).is_ok_and(|all| all.len() > 0))
}

pub(super) fn suspicion(unmatched: &[&String]) -> Option<String> {
    Some(format!(
        "The rule looks for {}, which the schema does not have. If that name is misspelt, the \
         fault may be in the schema. Run `expressc check` on the schema to see where.",
        listed(unmatched)?
    ))
}

/// For a violation that the catalogue's fault for this misspelling does not excuse.
pub(super) fn ruled_out(unmatched: &[&String]) -> Option<String> {
    Some(format!(
        "The rule also looks for {}, which is misspelt, but that is not the cause here.",
        listed(unmatched)?
    ))
}

fn listed(unmatched: &[&String]) -> Option<String> {
    let mut strings: Vec<_> = unmatched.iter().map(|it| format!("'{it}'")).collect();
    if strings.len() > MOST_STRINGS {
        strings.splice(MOST_STRINGS.., ["others".into()]);
    }
    (!strings.is_empty()).then(|| strings.join(" and "))
}
