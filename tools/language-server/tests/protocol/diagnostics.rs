use express_semantics::Checker;
use serde_json::json;

use crate::client::{Client, list};
use crate::{PARTS, SHOP, shop};

const NONE: [&str; 0] = [];

#[test]
fn diagnostics_follow_each_edit_and_end_with_the_file() {
    let mut client = shop();
    client.open("shop.exp");
    assert_eq!(client.diagnostics("shop.exp"), NONE);
    client.edit("shop.exp", "SET OF article", "SET OF artikle");
    assert_eq!(client.diagnostics("shop.exp"), ["unknown-name artikle"]);
    client.edit("shop.exp", "pitch : REAL;", "pitch : REAL");
    assert_eq!(client.diagnostics("shop.exp").len(), 2);
    client.close("shop.exp");
    assert_eq!(client.diagnostics("shop.exp"), NONE);
}

#[test]
fn an_unsaved_edit_reaches_the_open_files_that_import_it() {
    let mut client = shop();
    client.open("shop.exp");
    assert_eq!(client.diagnostics("shop.exp"), NONE);
    client.edit("parts.exp", "FUNCTION total", "FUNCTION sum_of");
    assert_eq!(client.diagnostics("shop.exp"), ["unknown-import total"]);
    client.close("parts.exp");
    assert_eq!(client.diagnostics("shop.exp"), NONE);
}

#[test]
fn files_that_come_change_and_go_on_the_disk_are_noticed() {
    let mut client = Client::new(&[("shop.exp", SHOP)]);
    let after_a_change = |client: &mut Client| {
        client.notify("workspace/didChangeWatchedFiles", json!({ "changes": [] }));
        client.diagnostics("shop.exp")
    };
    client.open("shop.exp");
    assert_eq!(client.diagnostics("shop.exp"), ["unknown-schema parts"; 2]);
    client.save("lib/parts.exp", PARTS);
    assert_eq!(after_a_change(&mut client), NONE);
    client.save("lib/parts.exp", PARTS.replace("matt", "satin"));
    assert_eq!(after_a_change(&mut client), ["unknown-name matt"]);
    std::fs::remove_file(client.path("lib/parts.exp")).unwrap();
    assert_eq!(after_a_change(&mut client), ["unknown-schema parts"; 2]);
}

#[test]
fn a_diagnostic_has_its_severity_advice_and_related_places() {
    let mut client = shop();
    client.edit("shop.exp", "content[1].mass", "content[1].mas");
    let published = client.published("shop.exp");
    assert_eq!(published[0]["severity"], 1);
    assert!(
        published[0]["message"]
            .as_str()
            .unwrap()
            .ends_with(": `mass`")
    );
    let related = json!([published[0]["relatedInformation"][0]["location"]]);
    assert_eq!(client.locations(&related), ["parts.exp:7 part"]);
}

#[test]
fn lints_are_allowed_and_denied_as_on_the_command_line() {
    let lower = SHOP.replace("'SHOP.ARTICLE'", "'shop.article'");
    let files = [("parts.exp", PARTS), ("shop.exp", &lower)];
    let checkers = [
        Checker::new(),
        Checker::new().deny("string-case"),
        Checker::new().allow("string-case"),
    ];
    let severities = checkers.map(|checker| {
        let mut client = Client::with(&files, checker, |_| json!({}));
        client.open("shop.exp");
        client.published("shop.exp")[0]["severity"].as_u64()
    });
    assert_eq!(severities, [Some(2), Some(1), None]);
}

#[test]
fn the_first_quick_fix_removes_the_diagnostic() {
    for (old, new, cursor, title) in [
        (
            "SET OF article",
            "SET OF artikle",
            "arti^kle",
            "Replace with `article`",
        ),
        (
            "'PARTS.USAGE.COMPONENT'",
            "'PARTS.USAGE.COMPONNT'",
            "COMP^ONNT",
            "Replace with `'PARTS.USAGE.COMPONENT'`",
        ),
        (
            "END_ENTITY",
            "END ENTITY",
            "^END ENTITY",
            "Replace with `END_ENTITY`",
        ),
        (
            "> content[1].mass",
            "> heaviest",
            "heav^iest",
            "Add `REFERENCE FROM parts (heaviest);`",
        ),
    ] {
        let mut client = shop();
        client.edit("shop.exp", old, new);
        assert_eq!(client.diagnostics("shop.exp").len(), 1, "{new}");
        let actions = client.ask("codeAction", "shop.exp", cursor).unwrap();
        assert_eq!(
            (&actions[0]["title"], &actions[0]["kind"]),
            (&json!(title), &json!("quickfix"))
        );
        client.apply_all(&actions[0]["edit"]);
        assert_eq!(client.diagnostics("shop.exp"), NONE, "{new}");
    }
}

#[test]
fn a_schema_that_is_not_imported_yet_is_offered() {
    let text = "SCHEMA new; -- A remark.\r\nENTITY a; b : USAGE; END_ENTITY;\r\nEND_SCHEMA;\r\n";
    let mut client = shop();
    client.open_as("new.exp", text);
    let actions = client.ask("codeAction", "new.exp", "^USAGE").unwrap();
    let titles = Vec::from_iter(list(&actions).map(|it| it["title"].clone()));
    assert_eq!(
        titles,
        [
            "Add `REFERENCE FROM parts (usage);`",
            "Add `USE FROM parts (usage);`"
        ]
    );
    client.apply_all(&actions[1]["edit"]);
    assert!(
        client
            .text("new.exp")
            .starts_with("SCHEMA new; -- A remark.\r\nUSE FROM parts (usage);\r\nENTITY")
    );
    assert_eq!(
        client.ask("codeAction", "new.exp", "^END_SCHEMA").unwrap(),
        json!([])
    );
}
