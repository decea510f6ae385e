//! `validate`, and how it finds a schema.

use serde_json::json;

use crate::*;

#[test]
fn the_report_groups_findings_by_rule() {
    let folder = Folder::new();
    let records: String = (1..=4)
        .map(|number| format!("#{number}=PART(-{number}.5);\n"))
        .collect();
    folder.write("many.stp", model("SHOP", &(records + "#5=part(500.);\n")));
    assert_eq!(
        folder.run(1, "validate --schema shop.exp many.stp").out,
        include_str!("report.txt")
    );
    assert!(
        folder
            .run(1, "validate --schema shop.exp many.stp --all")
            .out
            .contains("#4.mass = -4.5")
    );
}

#[test]
fn json_has_one_object_for_each_file() {
    let run = Folder::new().run(
        1,
        "validate --schema shop.exp good.stp bad.stp --format json --threads 1",
    );
    let finding = json!({"severity": "error", "kind": "where", "rule": "part.positive", "instance": 2, "line": 9, "message": "part violates part.positive",
        "area": "other", "explanation": null, "schema_fault": false});
    assert_eq!(
        run.json(),
        [
            json!({"file": "good.stp", "schema": "shop", "edition": null, "schema_file": "shop.exp", "instances": 1, "findings": []}),
            json!({"file": "bad.stp", "schema": "shop", "edition": null, "schema_file": "shop.exp", "instances": 2, "findings": [finding]}),
        ]
    );
}

#[test]
fn an_unreadable_file_does_not_stop_the_others() {
    let run = Folder::new().run(2, "validate --schema shop.exp gone.stp shop.exp good.stp");
    assert!(
        run.out
            .contains("good.stp: 1 instance of shop, 0 errors, 0 warnings\n")
    );
    assert!(run.err.starts_with("error: cannot read gone.stp: "));
    assert!(run.err.contains("error: shop.exp: the file is not Part 21"));
}

#[test]
fn rules_are_chosen_by_name() {
    let folder = Folder::new();
    assert!(
        folder
            .run(0, "validate --schema shop.exp bad.stp --skip PART.positive")
            .out
            .ends_with("1 rule skipped\n")
    );
    folder.run(0, "validate --schema shop.exp bad.stp --rule part.light");
    folder.run(1, "validate --schema shop.exp bad.stp --rule part");
    assert!(
        folder
            .run(2, "validate --schema shop.exp bad.stp --rule prat")
            .err
            .contains("has no rule named prat")
    );
}

#[test]
fn timings_list_the_rules_that_ran() {
    let folder = Folder::new();
    let command = "validate --schema shop.exp bad.stp --rule part.positive";
    let text = folder.run(1, &format!("{command} --timings")).out;
    assert!(text.contains("1 rule took "), "{text}");
    assert!(text.contains("  2  part.positive\n"), "{text}");
    let report = &folder
        .run(1, &format!("{command} --timings --format json"))
        .json()[0];
    assert_eq!(report["timings"][0]["rule"], "part.positive");
    assert_eq!(report["timings"][0]["runs"], 2);
    assert!(report["timings"][0]["seconds"].is_f64());
    let unasked = &folder.run(1, &format!("{command} --format json")).json()[0];
    assert_eq!(unasked.get("timings"), None);
    let page = folder.run(2, &format!("{command} --timings --format html"));
    assert!(page.err.contains("--timings needs"));
}

#[test]
fn file_schema_is_looked_up_on_include_folders_then_the_path() {
    let folder = Folder::new();
    folder.write("strict/deep/any name.EXP", SHOP);
    folder.write("strict/broken.exp", "SCHEMA unrelated; ENTITY");
    folder.write("lax/shop.exp", SHOP.replace("> 0.0", "> -9.0"));
    assert!(
        folder
            .run(2, "validate bad.stp")
            .err
            .contains("schema SHOP was not found in the -I folders")
    );
    finish(
        0,
        folder
            .command("validate bad.stp")
            .env("EXPRESS_PATH", "lax"),
    );
    finish(
        1,
        folder
            .command("validate -I strict bad.stp")
            .env("EXPRESS_PATH", "lax"),
    );
    folder.run(0, "validate -I strict --schema lax/shop.exp bad.stp");
}

#[test]
fn file_schema_picks_among_the_given_schemas() {
    let folder = Folder::new();
    folder.write("two.exp", format!("SCHEMA empty; END_SCHEMA;\n{SHOP}"));
    folder.write("other.stp", model("OTHER", "#1=PART(1.);\n"));
    folder.run(0, "validate --schema two.exp good.stp");
    assert!(
        folder
            .run(2, "validate --schema two.exp other.stp")
            .err
            .contains("matches none of the 2 schemas")
    );
    assert!(
        folder
            .run(0, "validate --schema shop.exp other.stp")
            .out
            .contains("FILE_SCHEMA names OTHER")
    );
}

#[test]
fn a_schema_with_errors_cannot_be_used() {
    let folder = Folder::new();
    folder.write("shop.exp", SHOP.replace("REAL", "weight"));
    assert!(
        folder
            .run(2, "validate --schema shop.exp good.stp")
            .err
            .contains("shop.exp:3:10")
    );
}

#[test]
fn limits_name_their_options() {
    let folder = Folder::new();
    folder.write(
        "deep.stp",
        model(
            "SHOP",
            &format!("#1=PART({}{});\n", "(".repeat(100), ")".repeat(100)),
        ),
    );
    assert!(
        folder
            .run(2, "validate --schema shop.exp deep.stp")
            .err
            .contains("--max-nesting")
    );
    folder.run(1, "validate --schema shop.exp deep.stp --max-nesting 100");
    let endless = "FUNCTION spin(x : REAL) : REAL; REPEAT WHILE x > 0.0; ; END_REPEAT; RETURN (x); END_FUNCTION; END_SCHEMA;";
    folder.write(
        "spin.exp",
        SHOP.replace("mass > 0.0", "spin(mass) > 0.0")
            .replace("END_SCHEMA;", endless),
    );
    let out = folder
        .run(1, "validate --schema spin.exp good.stp --max-steps 1000")
        .out;
    assert!(
        out.contains("error[not-evaluated] part.positive") && out.contains("--max-steps"),
        "{out}"
    );
}

#[test]
fn shipped_modules_need_no_schema_file() {
    let folder = Folder::new();
    folder.write(
        "slots.stp",
        model("ATTACHMENT_SLOT_MIM", "#1=APPLICATION_CONTEXT(5);\n"),
    );
    assert!(
        folder
            .run(1, "validate slots.stp")
            .out
            .contains("error[attribute] application_context.application")
    );
}

#[test]
fn a_long_rule_is_wrapped_between_its_strings() {
    let folder = Folder::new();
    let rule = ["('a b c d' = 'e')"; 12].join(" OR ");
    folder.write("shop.exp", SHOP.replace("mass > 0.0", &rule));
    let brief = folder.run(1, "validate --schema shop.exp good.stp").out;
    assert!(brief.contains("… (--all shows the rest)\n"), "{brief}");
    let out = folder
        .run(1, "validate --schema shop.exp good.stp --all")
        .out;
    let lines: Vec<_> = out
        .lines()
        .filter_map(|it| it.strip_prefix("  | "))
        .collect();
    assert_eq!((lines.len(), lines.join(" ")), (3, rule));
    assert!(lines.iter().all(|it| it.matches('\'').count() % 2 == 0));
}

#[test]
fn a_kind_of_warning_can_be_denied() {
    let folder = Folder::new();
    folder.write("a.stp", model("SHOP", "#1=PART(1.);;\n"));
    folder.run(0, "validate -I . a.stp");
    folder.run(0, "validate -I . a.stp --deny header");
    let run = folder.run(1, "validate -I . a.stp --deny syntax");
    assert!(run.out.contains("error[syntax]"), "{run:?}");
    folder.run(2, "validate -I . a.stp --deny sintax");
}

#[test]
fn findings_that_are_not_listed_are_still_counted() {
    let folder = Folder::new();
    let records = (1..=10).map(|number| format!("#{number}=PART();\n"));
    folder.write("a.stp", model("SHOP", &String::from_iter(records)));
    let command = "validate -I . a.stp --max-findings 2";
    let out = folder.run(1, command).out;
    assert!(out.contains("error[attribute]: 8 findings\n"), "{out}");
    assert!(out.ends_with("10 errors, 0 warnings\n"), "{out}");
    let report = &folder.run(1, &format!("{command} --format json")).json()[0];
    assert_eq!(report["findings"][2]["unlisted"], 8);
}

#[test]
fn each_schema_of_a_file_is_looked_up() {
    let folder = Folder::new();
    folder.write(
        "till.exp",
        "SCHEMA till; ENTITY coin; END_ENTITY; END_SCHEMA;",
    );
    let records = "#1=PART(1.);\nENDSEC;\nDATA('b',('TILL'));\n#2=COIN();\n";
    let text = model("SHOP','TILL", records).replace("DATA;", "DATA('a',('SHOP'));");
    folder.write("a.stp", text.replace("2;1", "3;1"));
    let out = folder.run(0, "validate -I . a.stp").out;
    assert!(
        out.ends_with("a.stp: 2 instances of shop and till, 0 errors, 0 warnings\n"),
        "{out}"
    );
}
