//! The `.annex` file beside a schema.

use express_semantics::{Checker, Outcome, RuleKind};

use crate::loading::folder;

const LISTING: &str = "SCHEMA shop; USE FROM base;
    ENTITY part; mass : REAL; WHERE WR1 : mass > 0.0; END_ENTITY;
    RULE stocked FOR (part); WHERE SIZEOF(part) > 0; END_RULE;
    END_SCHEMA;";

fn check(annex: &str, is_included: bool) -> Outcome {
    let root = folder(&[
        (
            "base.exp",
            "SCHEMA base; ENTITY tool; END_ENTITY; END_SCHEMA;",
        ),
        ("shop.exp", LISTING),
        ("shop.annex", annex),
    ]);
    let checker = match is_included {
        true => Checker::new().include(root.path()).schema("shop"),
        false => Checker::new().source(root.path()),
    };
    checker.check().unwrap()
}

#[test]
fn an_annex_adds_to_a_source_and_to_an_included_schema() {
    let annex = "SCHEMA shop '{ iso standard 10303 part(9) 2 }';
        USE FROM shop (part AS prt);
        ENTITY part; WHERE
          -- One person can lift it.
          IP1 : mass < 25.0;
        END_ENTITY;
        RULE equipped FOR (tool); WHERE IP1 : SIZEOF(tool) > 0; END_RULE;
        END_SCHEMA;";
    for is_included in [false, true] {
        let outcome = check(annex, is_included);
        assert!(
            outcome
                .files_read
                .iter()
                .any(|it| it.ends_with("shop.annex"))
        );
        let program = outcome.program.unwrap();
        let shop = &program[program.schema_named("shop").unwrap()];
        assert_eq!(shop.object_identifier.as_deref(), Some("{ 1 0 10303 9 2 }"));
        assert_eq!(shop.short_names[0].1, "PRT");
        let kinds: Vec<_> = shop.rules.iter().map(|&it| program[it].kind).collect();
        assert_eq!(kinds, [RuleKind::Formal, RuleKind::Informal]);
        let rule = &program[shop.declarations.entities[0]].where_rules[1];
        assert_eq!(
            (rule.kind, &*rule.text),
            (RuleKind::Informal, "mass < 25.0")
        );
        assert_eq!(rule.doc.as_deref(), Some("One person can lift it."));
    }
}

#[test]
fn only_an_identifier_under_a_version_of_a_step_part_names_a_document() {
    for (written, document) in [
        (
            "iso standard 10303 part(9) version(3) schema(1) shop(2)",
            Some("{ 1 0 10303 9 3 }"),
        ),
        ("1 0 10303 9 3", Some("{ 1 0 10303 9 3 }")),
        ("iso standard 10303 part(9)", None),
        ("1 3 6 1 4 1 9", None),
    ] {
        let annex = format!("SCHEMA shop '{{ {written} }}'; END_SCHEMA;");
        let program = check(&annex, false).program.unwrap();
        let shop = &program[program.schema_named("shop").unwrap()];
        assert_eq!(shop.document_identifier().as_deref(), document, "{written}");
    }
}

#[test]
fn each_mistake_is_reported_in_the_annex() {
    for (rest, code, text) in [
        ("other;", "bad-annex", "other"),
        ("shop; END_SCHEMA; SCHEMA SHOP;", "bad-annex", "SHOP"),
        ("shop 'edition 2';", "bad-annex", "shop"),
        ("shop; USE FROM base;", "bad-annex", "USE FROM base;"),
        ("shop; USE FROM shop (part);", "bad-annex", "part"),
        ("shop; USE FROM shop (part AS tool);", "bad-annex", "tool"),
        (
            "shop; USE FROM shop (part AS p, tool AS P);",
            "bad-annex",
            "P",
        ),
        ("shop; USE FROM shop (prat AS p);", "unknown-name", "prat"),
        (
            "shop; ENTITY part; size : REAL; END_ENTITY;",
            "bad-annex",
            "part",
        ),
        (
            "shop; ENTITY tool; WHERE TRUE; END_ENTITY;",
            "bad-annex",
            "tool",
        ),
        (
            "shop; ENTITY part; WHERE wr1 : TRUE; END_ENTITY;",
            "bad-annex",
            "wr1 : TRUE;",
        ),
        (
            "shop; ENTITY part; WHERE mess > 0; END_ENTITY;",
            "unknown-name",
            "mess",
        ),
        (
            "shop; RULE stocked FOR (part); WHERE TRUE; END_RULE;",
            "bad-annex",
            "stocked",
        ),
        ("shop; TYPE t = REAL; END_TYPE;", "bad-annex", "t"),
    ] {
        let outcome = check(&format!("SCHEMA {rest} END_SCHEMA;"), false);
        let found = outcome.diagnostics.iter().map(|it| {
            assert!(it.primary.file.path().ends_with("shop.annex"));
            (it.code, it.primary.file.slice(it.primary.span))
        });
        assert_eq!(found.collect::<Vec<_>>(), [(code, text)], "{rest}");
    }
}
