//! Annotated EXPRESS on a site.

use express_semantics::Checker;

use crate::links::{Files, faults, values};
use crate::{section, text};

const SHOP: &str = r#"SCHEMA shop;
TYPE finish = ENUMERATION OF (matte); END_TYPE;
ENTITY part; mass : REAL; UNIQUE UR1 : mass; WHERE WR1 : mass > 0.0;
  -- IP2:
END_ENTITY;
ENTITY bolt SUBTYPE OF (part); END_ENTITY;
FUNCTION half (whole : REAL) : REAL; RETURN (whole / 2.0); END_FUNCTION;
RULE few FOR (part); WHERE WR1 : SIZEOF(part) < 9; END_RULE;
END_SCHEMA;
(*"shop.__fund_cons" Parts are made. *)
(*"shop.finish.matte" Dull. *)
(*"shop.part" A *part* is <b>made</b>. It has:

* a <<express:shop.bolt.mass,mass>>, <<express:shop.finish.matte>>, <<express:absent.thing>>;
* <<express:shop.part.wr:WR1>>, <<express:shop.part.ip:IP1>>, <<express:shop.part.ip:IP2>>,
  <<express:shop.few.wr:WR1>>, <<express:shop.half.whole>>, <<express:shop>>. *)
(*"shop.part.__note" Mind it. *)
(*"shop.part.__example" A bolt. *)
(*"shop.part.mass.__note" In kilograms. *)
(*"shop.part.ur:UR1" No two weigh the same. *)
(*"shop.part.wr:WR1" It weighs something. *)
(*"shop.part.ip:IP1" It is solid. *)
(*"shop.half.whole" What is halved. *)
(*"shop.few.ip:IP1" They are counted. *)
"#;

fn site() -> Files {
    let files = crate::site(Checker::new().text("shop.exp", SHOP), Vec::new());
    assert_eq!(faults(&files), [""; 0]);
    files
}

#[test]
fn a_description_has_markup_links_and_parts_that_are_set_apart() {
    let page = &site()["schema-shop/entity-part.html"];
    let (_, rest) = page.split_once("</h1>").unwrap();
    let (description, _) = rest.split_once("<nav").unwrap();
    assert!(
        description
            .starts_with("<p>A <strong>part</strong> is &lt;b&gt;made&lt;/b&gt;. It has:</p><ul")
    );
    assert_eq!(
        values(description, "href"),
        [
            "entity-part.html#m.mass",
            "enumeration-finish.html#m.matte",
            "entity-part.html#m.wr1",
            "entity-part.html#m.ip1",
            "entity-part.html",
            "rule-few.html#m.wr1",
            "function-half.html",
            "index.html",
        ]
    );
    let asides = description.split("<aside").skip(1).map(text);
    assert_eq!(Vec::from_iter(asides), ["Note Mind it.", "Example A bolt."]);
}

#[test]
fn each_text_stands_beside_its_subject() {
    let files = site();
    let page = |name: &str| &files[&format!("schema-shop/{name}.html")];
    let rules = "UR1 No two weigh the same. UNIQUE mass WR1 It weighs something. mass &gt; 0.0 \
        Informal propositions IP1 stated in words only It is solid.";
    assert_eq!(
        text(section(page("entity-part"), "rules")),
        format!("Rules {rules} Global rules few")
    );
    let expected = [
        ("entity-bolt", rules),
        ("entity-bolt", "1 mass REAL Note In kilograms. part"),
        ("enumeration-finish", "matte Dull."),
        ("function-half", "Parameters whole What is halved."),
        ("rule-few", "IP1 stated in words only They are counted."),
        (
            "index",
            "Fundamental concepts and assumptions Parts are made.",
        ),
        ("index", "part A part is &lt;b&gt;made&lt;/b&gt;."),
    ];
    for (name, words) in expected {
        assert!(text(page(name)).contains(words), "{name} lacks {words}");
    }
}
