//! Points out the strings for TYPEOF and USEDIN that name nothing.

use express_runtime::Schema;

const MOST_STRINGS: usize = 3;
const MOST_SLIPS: usize = 2;

/// Whether the string is a slip away from a name in the schema. A long form also has strings for the
/// types that were pruned from it, which are no mistake.
pub(super) fn is_likely(string: &str, schema: &Schema) -> bool {
    let name = string
        .split('.')
        .nth(1)
        .unwrap_or(string)
        .to_ascii_uppercase();
    let mut declared = schema.declared_names();
    declared.any(|it| {
        it.len().abs_diff(name.len()) <= MOST_SLIPS
            && strsim::osa_distance(&it.to_ascii_uppercase(), &name) <= MOST_SLIPS
    })
}

pub(super) fn sentence<'s>(unmatched: impl Iterator<Item = &'s String>) -> Option<String> {
    let mut strings: Vec<_> = unmatched.map(|it| format!("'{it}'")).collect();
    if strings.len() > MOST_STRINGS {
        strings.splice(MOST_STRINGS.., ["others".into()]);
    }
    (!strings.is_empty()).then(|| {
        format!(
            "The rule looks for {}, which the schema does not have. If that is misspelt, the \
             fault may be the schema's; `expressc check` on the schema shows where.",
            strings.join(" and ")
        )
    })
}
