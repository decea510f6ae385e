//! Symbols and formatting.

use express_semantics::Checker;
use serde_json::{Value, json};

use crate::client::{Client, list};
use crate::{PARTS, shop};

fn names(symbols: &Value) -> String {
    let name = |it: &Value| match names(&it["children"]) {
        inner if inner.is_empty() => it["name"].as_str().unwrap().to_owned(),
        inner => format!("{}({inner})", it["name"].as_str().unwrap()),
    };
    Vec::from_iter(symbols.as_array().into_iter().flatten().map(name)).join(" ")
}

#[test]
fn a_document_is_a_tree_or_a_list_of_symbols() {
    let trees = json!({ "textDocument": { "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } } });
    let mut client = Client::with(
        &[("parts.exp", PARTS)],
        Checker::new(),
        |_| json!({ "capabilities": trees }),
    );
    let expected = "parts(heaviest finish(matt gloss) part(name mass surface uses WR1) usage(component UR1) total)";
    assert_eq!(
        names(&client.ask("documentSymbol", "parts.exp", "^").unwrap()),
        expected
    );
    client.edit("parts.exp", "surface : finish;", "surface :");
    assert_eq!(
        names(&client.ask("documentSymbol", "parts.exp", "^").unwrap()),
        expected
    );

    let symbols = shop().ask("documentSymbol", "parts.exp", "^").unwrap();
    assert_eq!(names(&symbols), expected.replace('(', " ").replace(')', ""));
    assert_eq!(symbols[6]["containerName"], "part");
}

#[test]
fn the_best_match_in_the_workspace_comes_first() {
    let mut client = shop();
    let mut search = |query| {
        let found = client
            .request("workspace/symbol", json!({ "query": query }))
            .unwrap();
        client.locations(&list(&found).map(|it| it["location"].clone()).collect())
    };
    assert_eq!(search("PART"), ["parts.exp:7 part", "parts.exp:1 parts"]);
    assert_eq!(search("crt"), ["shop.exp:11 crate"]);
    assert_eq!(search("nothing"), [""; 0]);
}

#[test]
fn formatting_is_that_of_the_command_and_keeps_the_line_ends() {
    let text = "SCHEMA a;\n\ntype t=real; -- é😀\nend_type;\n\nEND_SCHEMA;\n";
    let tidy = "SCHEMA a;\n\nTYPE t = REAL; -- é😀\nEND_TYPE;\n\nEND_SCHEMA;\n";
    for (mark, line_end) in [("", "\n"), ("\u{FEFF}", "\r\n")] {
        let mut client = Client::new(&[]);
        client.open_as("a.exp", &format!("{mark}{}", text.replace('\n', line_end)));
        let edits = client.ask("formatting", "a.exp", "^").unwrap();
        assert_eq!(edits[0]["range"]["start"]["line"], 2);
        client.apply("a.exp", &edits);
        assert_eq!(
            client.text("a.exp"),
            format!("{mark}{}", tidy.replace('\n', line_end))
        );
        assert_eq!(client.ask("formatting", "a.exp", "^").unwrap(), json!([]));
        client.edit("a.exp", "REAL", "");
        assert_eq!(client.ask("formatting", "a.exp", "^").unwrap(), json!(null));
    }
}
