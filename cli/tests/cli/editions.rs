//! Which of several schemas a file is read with.

use crate::*;

fn kit(version: &str, entities: &str) -> String {
    let entities = String::from_iter(
        entities
            .split(' ')
            .map(|it| format!("ENTITY {it}; END_ENTITY;\n")),
    );
    format!("SCHEMA kit {version};\n{entities}END_SCHEMA;\n")
}

fn with_two_editions(file_schema: &str) -> Folder {
    let folder = Folder::new();
    folder.write("lib/kit1.exp", kit("'{ 1 0 10303 999 1 1 4 }'", "a"));
    folder.write("lib/kit3.exp", kit("'{ 1 0 10303 999 3 1 4 }'", "a b"));
    folder.write("b.stp", model(file_schema, "#1=B();\n"));
    folder
}

fn schema_file(report: &serde_json::Value) -> String {
    report["schema_file"].as_str().unwrap().replace('\\', "/")
}

#[test]
fn the_identifier_picks_the_edition_wherever_it_is() {
    let folder = with_two_editions("KIT {1 0 10303 999 3 1 4}");
    let report = &folder.run(0, "validate -I lib b.stp --format json").json()[0];
    assert_eq!(schema_file(report), "lib/kit3.exp");
    assert_eq!(report["findings"], serde_json::json!([]));

    folder.write("first/kit.exp", kit("'{ 1 0 10303 999 2 1 4 }'", "a"));
    let out = finish(
        0,
        folder
            .command("validate -I first b.stp")
            .env("EXPRESS_PATH", "lib"),
    )
    .out;
    assert!(out.lines().next().unwrap().ends_with("kit3.exp"), "{out}");
}

#[test]
fn a_near_miss_is_read_with_the_nearest_and_a_warning() {
    for (file_schema, warning) in [
        (
            "KIT { 1 0 10303 999 2 1 4 }",
            "an edition that is not available",
        ),
        ("KIT. { 1 0 10303 999 3 1 4 }", "FILE_SCHEMA names KIT."),
        ("KIT_LF { 1 0 10303 999 3 1 4 }", "FILE_SCHEMA names KIT_LF"),
    ] {
        let run = with_two_editions(file_schema).run(0, "validate -I lib b.stp --format json");
        assert_eq!(schema_file(&run.json()[0]), "lib/kit3.exp");
        assert!(run.out.contains(warning), "{run:?}");
    }
}

#[test]
fn a_tie_is_named_unless_the_files_are_copies() {
    let folder = with_two_editions("KIT");
    let out = folder.run(1, "validate -I lib b.stp").out;
    let tie = out
        .lines()
        .find(|it| it.contains("matches several"))
        .unwrap();
    assert!(
        tie.contains("kit1.exp") && tie.contains("kit3.exp"),
        "{out}"
    );

    folder.write("copy/shop.exp", SHOP);
    assert!(
        folder
            .run(0, "validate -I . good.stp")
            .out
            .ends_with("0 warnings\n")
    );
}

#[test]
fn an_edition_under_which_errors_vanish_is_named() {
    let folder = with_two_editions("KIT { 1 0 10303 999 1 1 4 }");
    let out = folder.run(1, "validate -I lib b.stp").out;
    let hint = out
        .lines()
        .find(|it| it.contains("The errors disappear"))
        .unwrap();
    assert!(
        hint.contains("kit3.exp") && hint.contains("0 errors in all, not 1"),
        "{out}"
    );
    let report = &folder.run(1, "validate -I lib b.stp --format json").json()[0];
    assert_eq!(report["other_editions"][0]["errors"], 0);

    folder.write("b.stp", model("KIT { 1 0 10303 999 1 1 4 }", "#1=C();\n"));
    assert!(
        !folder
            .run(1, "validate -I lib b.stp")
            .out
            .contains("disappear")
    );
}

#[test]
fn an_edition_that_trades_one_error_for_another_is_not_named() {
    let folder = Folder::new();
    folder.write(
        "z/shop.exp",
        SHOP.replace("> 0.0", "> -9.0").replace("< 100.0", "> 0.0"),
    );
    assert!(
        !folder
            .run(1, "validate -I . bad.stp")
            .out
            .contains("disappear")
    );
    folder.write("z/shop.exp", SHOP.replace("> 0.0", "> -9.0"));
    assert!(
        folder
            .run(1, "validate -I . bad.stp")
            .out
            .contains("disappear")
    );
}

#[test]
fn a_refusal_lists_what_is_available() {
    assert!(
        Folder::new()
            .run(2, "validate --schema ap242 good.stp")
            .err
            .contains("ap242e1, ap242e2")
    );
    let err = with_two_editions("UNHEARD_OF")
        .run(2, "validate -I lib b.stp")
        .err;
    for name in ["UNHEARD_OF", "kit", "ap242e2", "Attachment_slot_mim"] {
        assert!(err.contains(name), "{name}: {err}");
    }
}
