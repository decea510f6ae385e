use express_semantics::Checker;
use serde_json::json;

use crate::client::Client;

/// Before `nope` on its line: 20 characters, which are 21 units of UTF-16 and 26 bytes.
const TEXT: &str =
    "SCHEMA s;\r\nENTITY a;\r\n(* é 長 😀 *) size  : nope;\r\nEND_ENTITY; END_SCHEMA;";

#[test]
fn columns_count_what_the_editor_asks_for() {
    for (offered, chosen, column) in [
        (json!(null), "utf-16", 21),
        (json!(["utf-8", "utf-16"]), "utf-8", 26),
        (json!(["other", "utf-32"]), "utf-32", 20),
    ] {
        let capabilities =
            json!({ "capabilities": { "general": { "positionEncodings": offered } } });
        let mut client = Client::with(&[], Checker::new(), |_| capabilities.clone());
        assert_eq!(client.capabilities["positionEncoding"], chosen);
        client.open_as("s.exp", TEXT);
        let range = client.published("s.exp")[0]["range"].take();
        assert_eq!(range["start"], json!({ "line": 2, "character": column }));

        let document = json!({ "uri": client.uri("s.exp"), "version": 2 });
        let changes = json!([{ "range": range, "text": "a" }]);
        client.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": changes }),
        );
        let at = json!({ "textDocument": document, "position": range["start"] });
        let found = client.request("textDocument/definition", at).unwrap();
        assert_eq!(
            found[0]["range"]["start"],
            json!({ "line": 1, "character": 7 })
        );
    }
}

#[test]
fn closed_files_in_other_encodings_are_renamed_in_the_right_place() {
    let user = |name| format!("SCHEMA {name};\r\n(* Größe *) USE FROM s (a);\r\nEND_SCHEMA;");
    let mut client = Client::new(&[("s.exp", &TEXT.replace("nope", "a"))]);
    client.save(
        "latin.exp",
        Vec::from_iter(user("latin").chars().map(|it| it as u8)),
    );
    let wide = format!("\u{FEFF}{}", user("wide"));
    client.save(
        "wide.exp",
        Vec::from_iter(wide.encode_utf16().flat_map(u16::to_le_bytes)),
    );
    let import = "(* Größe *) USE FROM s (b);";
    let expected = [import, "ENTITY b;", "(* é 長 😀 *) size  : b;", import];
    assert_eq!(client.rename("s.exp", "ENTITY ^a", "b").unwrap(), expected);
}

#[test]
fn a_position_beyond_the_text_means_its_end() {
    let mut client = Client::new(&[]);
    client.open_as(
        "s.exp",
        "SCHEMA s;\nENTITY a; b : a\n; END_ENTITY; END_SCHEMA;",
    );
    let mut at = |line, character| {
        let position = json!({ "line": line, "character": character });
        let parameters =
            json!({ "textDocument": { "uri": client.uri("s.exp") }, "position": position });
        let found = client
            .request("textDocument/definition", parameters)
            .unwrap();
        client.locations(&found)
    };
    assert_eq!(at(1, 999), ["s.exp:2 a"]);
    assert_eq!(at(99, 0), [""; 0]);
}
