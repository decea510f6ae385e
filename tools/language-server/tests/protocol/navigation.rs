use serde_json::json;

use crate::client::{Client, list};
use crate::{PARTS, SHOP, shop};

#[test]
fn a_name_leads_to_its_declaration() {
    let mut client = shop();
    for (file, cursor, declaration) in [
        ("shop.exp", "USE FROM ^parts", "parts.exp:1 parts"),
        ("shop.exp", "(^part AS", "parts.exp:7 part"),
        ("shop.exp", "AS art^icle", "parts.exp:7 part"),
        ("shop.exp", "SET OF article^;", "parts.exp:7 part"),
        ("shop.exp", "^total(content)", "parts.exp:21 total"),
        ("shop.exp", "content[1].^mass", "parts.exp:9 mass"),
        ("shop.exp", "SELF\\article.^mass", "parts.exp:9 mass"),
        ("shop.exp", "^surface =", "parts.exp:10 surface"),
        ("shop.exp", "finish.^matt", "parts.exp:5 matt"),
        ("shop.exp", "TYPEOF(^each)", "shop.exp:14 each"),
        ("shop.exp", "'^PARTS.USAGE", "parts.exp:1 parts"),
        ("shop.exp", "'PARTS.US^AGE", "parts.exp:16 usage"),
        ("shop.exp", "USAGE.COMP^ONENT", "parts.exp:17 component"),
        ("shop.exp", "+ 'P^ART'", "parts.exp:7 part"),
        ("shop.exp", "'SHOP.^ARTICLE'", "parts.exp:7 part"),
        ("parts.exp", "< ^heaviest", "parts.exp:3 heaviest"),
        ("parts.exp", "FOR ^component", "parts.exp:17 component"),
        ("parts.exp", "UR1: ^component", "parts.exp:17 component"),
        ("parts.exp", "RETURN (^sum)", "parts.exp:23 sum"),
        ("parts.exp", "things[^i]", "parts.exp:25 i"),
    ] {
        assert_eq!(client.definitions(file, cursor), [declaration], "{cursor}");
    }
    assert_eq!(client.definitions("shop.exp", "END_^ENTITY"), [""; 0]);
}

#[test]
fn references_follow_imports_aliases_and_strings() {
    let mut client = shop();
    let expected = [
        "parts.exp:7 part",
        "parts.exp:17 part",
        "parts.exp:21 part",
        "shop.exp:2 part",
        "shop.exp:2 article",
        "shop.exp:4 article",
        "shop.exp:6 article",
        "shop.exp:12 article",
        "shop.exp:14 PART",
        "shop.exp:16 ARTICLE",
    ];
    assert_eq!(client.references("parts.exp", "ENTITY ^part"), expected);
    assert_eq!(client.references("shop.exp", "'SHOP.^ARTICLE'"), expected);

    // This file never spells the entity's own name.
    client.save("till.exp", "SCHEMA till; USE FROM shop (article AS item);\nTYPE t = SELECT (item); END_TYPE; END_SCHEMA;");
    let found = client.references("parts.exp", "ENTITY ^part");
    assert_eq!(
        found[10..],
        ["till.exp:1 article", "till.exp:1 item", "till.exp:2 item"]
    );
}

#[test]
fn references_can_leave_the_declaration_out() {
    let mut client = shop();
    let parameters = json!({
        "textDocument": { "uri": client.uri("parts.exp") },
        "position": { "line": 8, "character": 3 },
        "context": { "includeDeclaration": false },
    });
    let found = client
        .request("textDocument/references", parameters)
        .unwrap();
    let expected = [
        "parts.exp:14 mass",
        "parts.exp:26 mass",
        "shop.exp:6 mass",
        "shop.exp:15 mass",
    ];
    assert_eq!(client.locations(&found), expected);
}

#[test]
fn a_highlight_covers_one_variable_in_one_file() {
    let mut client = shop();
    let found = client
        .ask("documentHighlight", "parts.exp", "RETURN (^sum)")
        .unwrap();
    let lines = Vec::from_iter(list(&found).map(|it| it["range"]["start"]["line"].clone()));
    assert_eq!(lines, [22, 25, 25, 27]);
}

#[test]
fn strings_and_links_lead_into_schemas_that_are_not_imported() {
    let loose = "SCHEMA loose;
CONSTANT prefix : STRING := 'PARTS.'; END_CONSTANT;
ENTITY a; b : a; note : STRING; WHERE
  WR1: prefix + 'USAGE' IN TYPEOF(b);
  WR2: note <> 'parts.usage';
END_ENTITY; (* See <<express:parts.usage.component,this>>. *)
END_SCHEMA;";
    let mut client = Client::new(&[("parts.exp", PARTS), ("loose.exp", loose)]);
    assert_eq!(
        client.definitions("loose.exp", "'^USAGE'"),
        ["parts.exp:16 usage"]
    );
    assert_eq!(
        client.definitions("loose.exp", "usage.^component"),
        ["parts.exp:17 component"]
    );
    assert_eq!(client.definitions("loose.exp", "'parts.^usage'"), [""; 0]);
    let found = client.references("parts.exp", "ENTITY ^usage");
    assert_eq!(found[..2], ["loose.exp:4 USAGE", "loose.exp:6 usage"]);
}

#[test]
fn an_attribute_of_a_select_leads_to_each_member() {
    let text = "SCHEMA s; TYPE either = SELECT (a, b); END_TYPE;
ENTITY a; id : STRING; END_ENTITY;
ENTITY b; id : STRING; END_ENTITY;
ENTITY c; id : either; WHERE WR1: id.id <> ''; END_ENTITY; END_SCHEMA;";
    let mut client = Client::new(&[("s.exp", text)]);
    assert_eq!(
        client.definitions("s.exp", "id.^id"),
        ["s.exp:2 id", "s.exp:3 id"]
    );
}

#[test]
fn each_of_two_editions_imports_its_own_neighbours() {
    let files = [
        ("1/parts.exp", PARTS),
        ("1/shop.exp", SHOP),
        ("2/parts.exp", PARTS),
        ("2/shop.exp", SHOP),
    ];
    let mut client = Client::new(&files);
    assert_eq!(
        client.definitions("2/shop.exp", "(^total,"),
        ["2/parts.exp:21 total"]
    );
    let expected = [
        "1/parts.exp:21 total",
        "1/shop.exp:3 total",
        "1/shop.exp:15 total",
    ];
    assert_eq!(client.references("1/shop.exp", "(^total,"), expected);
}
