use express_semantics::Checker;
use serde_json::json;

use crate::client::Client;
use crate::{PARTS, shop};

fn hover(client: &mut Client, file: &str, cursor: &str) -> String {
    let answer = client.ask("hover", file, cursor).unwrap();
    answer["contents"]["value"].as_str().unwrap().into()
}

#[test]
fn an_entity_shows_its_attributes_in_part_21_order() {
    let expected = "\
```express
ENTITY bolt SUBTYPE OF (part)
```

In schema `shop`.

Attributes, in Part 21 order:

```express
1 name : STRING  -- from part
2 mass : REAL  -- from part, redeclared in bolt
3 surface : finish  -- from part
4 pitch : REAL
```

Attributes that a Part 21 file does not hold:

```express
uses : SET OF usage FOR component  -- from part, inverse
```";
    assert_eq!(hover(&mut shop(), "shop.exp", "ENTITY ^bolt"), expected);
}

#[test]
fn a_shared_supertype_comes_once_and_a_derived_attribute_keeps_its_place() {
    let text = "SCHEMA s;
ENTITY top; t : REAL; END_ENTITY;
ENTITY l SUBTYPE OF (top); a : REAL; END_ENTITY;
ENTITY r SUBTYPE OF (top); b : REAL; DERIVE SELF\\top.t : REAL := b; END_ENTITY;
ENTITY both SUBTYPE OF (r, l); END_ENTITY; END_SCHEMA;";
    let shown = hover(&mut Client::new(&[("s.exp", text)]), "s.exp", "^both");
    let rows = "1 t : REAL  -- from top, redeclared in r, derived, so written as *\n2 b : REAL  -- from r\n3 a :";
    assert!(shown.contains(rows), "{shown}");
}

#[test]
fn each_kind_of_name_shows_its_declaration_and_remark() {
    let mut client = shop();
    for (file, cursor, wanted) in [
        ("shop.exp", "SET OF ^article", "\nSomething that is made.\n"),
        (
            "shop.exp",
            "content[1].^mass",
            "part.mass : OPTIONAL REAL\n```\n\nIn schema `parts`.\n\nIn kilograms.",
        ),
        (
            "shop.exp",
            "^total(",
            "\nFUNCTION total(things : SET OF part) : REAL\n",
        ),
        (
            "shop.exp",
            "^finish.matt",
            "\nTYPE finish = ENUMERATION OF (matt, gloss); END_TYPE;\n",
        ),
        ("shop.exp", "finish.^matt", "\nfinish.matt\n"),
        ("shop.exp", "TYPEOF(^each)", "\neach : part\n"),
        ("parts.exp", "< ^heaviest", "\nCONSTANT heaviest := 25.0\n"),
        ("parts.exp", "^things[i]", "\nthings : SET OF part\n"),
        ("parts.exp", "^UR1", "\nUNIQUE UR1: component;\n"),
    ] {
        let shown = hover(&mut client, file, cursor);
        assert!(shown.contains(wanted), "{cursor}: {shown}");
    }
    assert_eq!(
        client.ask("hover", "shop.exp", "^ENTITY").unwrap(),
        json!(null)
    );
}

#[test]
fn annotated_express_is_shown_with_its_links() {
    let remarks = r#"
(*"parts.usage"
A *use* of a <<express:parts.part,part>> <script>
*)
(*"parts.usage.__note" Mind this. *)
(*"parts.usage.__example" A wheel. *)
(*"parts.usage.ip:IP1" No cycles. *)
(*"parts.part.wr:WR1" One can lift it. *)"#;
    let mut client = Client::new(&[("parts.exp", &(PARTS.to_owned() + remarks))]);
    let shown = hover(&mut client, "parts.exp", "ENTITY ^usage");
    let link = format!("[part]({}#L7)", client.uri("parts.exp"));
    for wanted in [
        "**use**",
        &link,
        "Mind this.",
        "A wheel.",
        "IP1",
        "No cycles.",
    ] {
        assert!(shown.contains(wanted), "{wanted}: {shown}");
    }
    assert!(!shown.contains(" <script"), "{shown}");
    assert!(hover(&mut client, "parts.exp", "^WR1").contains("One can lift it."));
}

#[test]
fn an_editor_without_markdown_gets_plain_text() {
    let plain = json!({ "capabilities": { "textDocument": { "hover": { "contentFormat": ["plaintext"] } } } });
    let mut client = Client::with(&[("parts.exp", PARTS)], Checker::new(), |_| plain.clone());
    let expected = "part.mass : OPTIONAL REAL\n\nIn schema parts.\n\nIn kilograms.";
    assert_eq!(hover(&mut client, "parts.exp", "^mass"), expected);
}
