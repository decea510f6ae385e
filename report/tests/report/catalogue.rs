//! The catalogue's data agrees with the published schemas.

use std::collections::BTreeSet;

use express_catalogue::notes::{Mention, RuleKey};
use express_catalogue::{Cache, CacheState, Notes, fits};

use crate::*;

/// The notes of each family, with its schemas.
fn families() -> Vec<(&'static Notes, Vec<&'static Schema>)> {
    let mut all: Vec<(&Notes, Vec<_>)> = Vec::new();
    for edition in Published::all() {
        let Some(notes) = Notes::published(edition.schema_name()) else {
            continue;
        };
        let schema = published(edition.name());
        match all.iter_mut().find(|it| std::ptr::eq(it.0, notes)) {
            Some((_, schemas)) => schemas.push(schema),
            None => all.push((notes, vec![schema])),
        }
    }
    all
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn each_entry_describes_its_file() {
    let mut rows = table("catalogue/catalogue.tsv");
    rows.retain(|it| !it["file"].is_empty());
    assert_eq!(rows.len(), Published::all().len());
    let folder = tempfile::tempdir().unwrap();
    let cache = Cache::new(folder.path());
    for row in rows {
        let entry = Published::named(&row["name"]).unwrap();
        let bytes = std::fs::read(corpus(&row["file"])).unwrap();
        cache.store(entry, &bytes).unwrap();
        assert_eq!(cache.state(entry), CacheState::Present);
        let copy = format!("(* ours *)\n{}", String::from_utf8_lossy(&bytes));
        assert_eq!(Published::recognise(&copy), Some(entry));
        assert_eq!(entry.schema_name(), row["schema"].to_uppercase());
        assert_eq!(entry.sha256(), row["sha256_without_cr"]);
        let pinned = entry.addresses().last().unwrap().replace("%20", " ");
        let place = [&*row["github_repo"], &row["commit"], &row["path"]].join("/");
        assert!(pinned.ends_with(&place), "{pinned}");
    }
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn each_note_matches_a_rule() {
    let mut idle = Vec::new();
    for (notes, schemas) in families() {
        let texts = Vec::from_iter(schemas.iter().map(|it| (it.name(), it.rule_texts())));
        let mut rules = Vec::new();
        for (schema, own) in &texts {
            rules.extend(
                own.iter()
                    .map(|(name, text)| (*schema, RuleKey::new(schema, name, text))),
            );
        }
        let of_notes = notes.rule_notes().map(|it| (it.selection(), None));
        let of_faults = notes.faults().map(|it| (it.selection(), Some(it)));
        for (selection, fault) in of_notes.chain(of_faults) {
            let texts = selection.texts.expect("a published rule's text is pinned");
            let mut taken = Vec::from_iter(rules.iter().filter(|it| selection.takes(&it.1)));
            taken.retain(|(schema, rule)| fault.is_none_or(|it| it.is_in(schema, rule)));
            let names = selection.names.iter().map(|it| it.get_ref().as_str());
            idle.extend(
                names.filter(|name| !taken.iter().any(|it| selection.takes_as(name, &it.1))),
            );
            let texts = texts.split_whitespace();
            idle.extend(texts.filter(|text| !taken.iter().any(|it| it.1.fingerprint == *text)));
        }
        for rule in notes.prose_rules() {
            let entity = rule.entity.get_ref();
            assert!(
                schemas
                    .iter()
                    .any(|it| it.has_attribute(entity, &rule.attribute))
            );
        }
        let rule_owners = rules.iter().filter_map(|it| it.1.name.split('.').next());
        let declared = Vec::from_iter(
            schemas
                .iter()
                .flat_map(|it| it.entity_names())
                .chain(rule_owners),
        );
        let has_attribute = |name: &str| {
            let name = name.rsplit('.').next().unwrap();
            schemas.iter().any(|schema| {
                schema
                    .entity_names()
                    .any(|it| schema.has_attribute(it, name))
            })
        };
        for mention in BTreeSet::from_iter(notes.mentions()) {
            idle.extend(match mention {
                Mention::Attribute(name) => (!has_attribute(name)).then_some(name),
                Mention::Entity(name) | Mention::Declaration(name) => {
                    (!declared.iter().any(|it| fits(name, it))).then_some(name)
                }
            });
        }
    }
    assert_eq!(idle, [""; 0]);
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn each_rule_that_exports_often_break_has_a_note() {
    let rows = table("exports/frequent-rules.tsv");
    let (mut seen, mut bare) = (vec![false; rows.len()], Vec::new());
    for (notes, schemas) in families() {
        for schema in schemas {
            for (name, text) in schema.rule_texts() {
                let is_listed = |row: &HashMap<String, String>| {
                    row["rule"].eq_ignore_ascii_case(&name)
                        && row["schema"].eq_ignore_ascii_case(schema.name())
                };
                if let Some(position) = rows.iter().position(is_listed) {
                    seen[position] = true;
                    let note = notes.on_rule(&RuleKey::new(schema.name(), &name, &text));
                    bare.extend(note.is_none().then_some(name));
                }
            }
        }
    }
    let unseen = rows.iter().zip(seen).filter(|(_, is_seen)| !is_seen);
    bare.extend(unseen.map(|(row, _)| format!("{} is not in {}", row["rule"], row["schema"])));
    assert!(rows.len() > 100 && bare.is_empty(), "{bare:#?}");
}
