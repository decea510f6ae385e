//! The names by which people know instances.

use express_runtime::Instance;

use super::shortened;

const USUAL_NAMING: [&str; 2] = ["name", "id"];
const MOST_CHARACTERS: usize = 60;

/// `Name 'Pumps', GlobalId '2O2Fr…'`, or nothing. `naming` is the notes' list of attributes.
pub(super) fn names_of(instance: Instance<'_>, naming: &[String]) -> String {
    let usual = USUAL_NAMING.into_iter().filter(|_| naming.is_empty());
    let mut names: Vec<(&str, String)> = Vec::new();
    for attribute in naming.iter().map(String::as_str).chain(usual) {
        let value = instance.attribute(attribute).ok();
        let text = value
            .as_ref()
            .and_then(|it| it.as_str())
            .unwrap_or_default();
        if !text.trim().is_empty() && names.iter().all(|(_, other)| other != text) {
            names.push((attribute, text.into()));
        }
    }
    let named = |(attribute, text): (_, String)| {
        format!("{attribute} '{}'", shortened(&text, MOST_CHARACTERS))
    };
    Vec::from_iter(names.into_iter().map(named)).join(", ")
}
