//! Listing a schema at run time.

use codegen_tests::extensions::{base, extended};
use codegen_tests::{inheritance, rules, types};
use express_runtime::reflect::{Definition, EntityInfo, RuleInfo};
use express_runtime::Schema;

fn names<'s>(entities: impl Iterator<Item = EntityInfo<'s>>) -> Vec<&'s str> {
    entities.map(EntityInfo::name).collect()
}

fn outline(schema: &Schema) -> String {
    let rule = |it: RuleInfo<'_>| format!("  {} {}: {}\n", it.kind(), it.name(), it.text());
    let mut text = format!("SCHEMA {}\n", schema.name());
    for ty in schema.types() {
        let definition = match ty.definition() {
            Definition::Defined(underlying) => underlying.to_string(),
            Definition::Select(members) => format!(
                "SELECT {:?}",
                Vec::from_iter(members.iter().map(ToString::to_string))
            ),
            other => format!("{other:?}"),
        };
        text += &format!("TYPE {} = {definition}\n", ty.name());
        text.extend(ty.rules().map(rule));
    }
    for entity in schema.entities() {
        let word = if entity.is_abstract() {
            "ABSTRACT"
        } else {
            "ENTITY"
        };
        let (supertypes, ancestors, subtypes) = (
            names(entity.supertypes()),
            names(entity.ancestors()),
            names(entity.subtypes()),
        );
        text += &format!(
            "{word} {} under {supertypes:?}, {ancestors:?} in all, over {subtypes:?}\n",
            entity.name()
        );
        for it in entity.attributes() {
            let (owner, optional) = (
                it.declared_by().name(),
                if it.is_optional() { "OPTIONAL " } else { "" },
            );
            let inverted = it
                .inverse_of()
                .map(|it| format!(" FOR {}", it.name()))
                .unwrap_or_default();
            text += &format!(
                "  {:?} {owner}.{} : {optional}{}{inverted}\n",
                it.kind(),
                it.name(),
                it.value_type()
            );
        }
        text.extend(entity.rules().map(rule));
    }
    text.extend(schema.global_rules().map(rule));
    text
}

#[test]
fn generated_and_loaded_schemas_list_their_declarations_alike() {
    let mut all = String::new();
    for (file, schema) in [
        ("types", types::types::schema()),
        ("inheritance", inheritance::inheritance::schema()),
        ("rules", rules::rules::schema()),
        ("extensions", base::schema()),
        ("extensions", extended::schema()),
    ] {
        let loaded = express_interpreter::load(format!("cases/{file}.exp")).unwrap();
        assert_eq!(
            outline(&schema),
            outline(loaded.get(schema.name()).unwrap())
        );
        all += &(outline(&schema) + "\n");
    }
    insta::assert_snapshot!(all);
}

#[test]
fn a_name_finds_its_declaration_or_is_an_error() {
    let schema = extended::schema();
    assert_eq!(schema.entity("REQUEST").unwrap().name(), "request");
    assert_eq!(schema.type_named("State").unwrap().name(), "state");
    assert!(schema.entity("state").is_err() && schema.type_named("person").is_err());
    let model = crate::read(
        &inheritance::inheritance::schema(),
        "#1=(LENGTH_UNIT(6)METRIC(-3)UNIT(*));#2=X();",
    );
    let entities = |number| names(model.instance(number).unwrap().entities().into_iter());
    assert_eq!(
        (entities(1), entities(2)),
        (vec!["length_unit", "metric"], vec![])
    );
}
