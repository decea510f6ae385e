use express_semantics::Checker;
use serde_json::json;

use crate::client::Client;
use crate::{PARTS, SHOP, shop};

#[test]
fn an_entity_is_renamed_in_imports_and_strings_and_its_alias_stays() {
    let mut client = shop();
    let expected = [
        "ENTITY Piece;",
        "component : Piece;",
        "FUNCTION total(things : SET OF Piece) : REAL;",
        "USE FROM parts (Piece AS article, usage);",
        "WR1: SIZEOF(QUERY(each <* content | 'PARTS.' + 'PIECE' IN TYPEOF(each))) > 0;",
    ];
    assert_eq!(
        client.rename("shop.exp", "+ '^PART'", "Piece").unwrap(),
        expected
    );
    assert_eq!(client.diagnostics("shop.exp"), [""; 0]);
}

#[test]
fn an_alias_is_renamed_by_itself() {
    let expected = [
        "USE FROM parts (part AS ware, usage);",
        "ENTITY bolt SUBTYPE OF (ware);",
        "SELF\\ware.mass : REAL;",
        "content : SET OF ware;",
        "WR3: 'SHOP.WARE' IN TYPEOF(content[1]);",
    ];
    assert_eq!(
        shop()
            .rename("shop.exp", "SET OF ^article", "ware")
            .unwrap(),
        expected
    );
}

#[test]
fn every_kind_of_name_can_be_renamed() {
    let mut client = shop();
    for (file, cursor, new, lines) in [
        ("shop.exp", "SELF\\article.^mass", "weight", 5),
        ("parts.exp", "^component :", "child", 4),
        ("parts.exp", "SCHEMA ^parts", "stock", 5),
        ("parts.exp", "(^matt", "satin", 2),
        ("parts.exp", "FUNCTION ^total", "Total", 3),
        ("parts.exp", "^heaviest", "most", 2),
        ("parts.exp", "^things[i]", "all", 3),
        ("parts.exp", "^UR1", "once", 1),
        ("shop.exp", "^each <*", "one", 1),
    ] {
        let changed = client.rename(file, cursor, new).unwrap();
        assert_eq!(changed.len(), lines, "{changed:?}");
    }
    assert!(client.text("shop.exp").contains("'STOCK.USAGE.CHILD'"));
    let sources = ["parts.exp", "shop.exp"].into_iter();
    let checker = sources.fold(Checker::new(), |checker, it| {
        checker.text(it, client.text(it))
    });
    assert_eq!(checker.check().unwrap().diagnostics, []);
}

#[test]
fn renamed_gives_an_attribute_a_name_of_its_own() {
    let text = "SCHEMA s;
ENTITY a; size : NUMBER; END_ENTITY;
ENTITY b SUBTYPE OF (a); SELF\\a.size RENAMED count : INTEGER;
WHERE WR1: count > 0; END_ENTITY; END_SCHEMA;";
    let mut client = Client::new(&[("s.exp", text)]);
    assert_eq!(client.references("s.exp", "^size").len(), 4);
    client.rename("s.exp", "^size", "extent").unwrap();
    client.rename("s.exp", "^count >", "pieces").unwrap();
    assert_eq!(
        client.text("s.exp"),
        text.replace("size", "extent").replace("count", "pieces")
    );
}

#[test]
fn tags_links_and_split_strings_follow_and_prose_stays() {
    let text = "SCHEMA s;
ENTITY spare_part; note : STRING; WHERE
  WR1: 'S.SPARE_' +
    'PART' IN TYPEOF(SELF);
  WR2: note <> 'SPARE_PART';
END_ENTITY;
FUNCTION f(x : GENERIC : t) : GENERIC : t; RETURN (x); END_FUNCTION;
END_SCHEMA;
(*\"s.spare_part.wr:WR1\" A spare_part, see <<express:s.spare_part.note,spare_part>>. *)
(*\"s.f.x\" Anything. *)";
    let mut client = Client::new(&[("s.exp", text)]);
    let expected = [
        "ENTITY spare; note : STRING; WHERE",
        "WR1: 'S.SPARE' IN TYPEOF(SELF);",
        "(*\"s.spare.wr:WR1\" A spare_part, see <<express:s.spare.note,spare_part>>. *)",
    ];
    assert_eq!(
        client.rename("s.exp", "^spare_part", "spare").unwrap(),
        expected
    );
    assert_eq!(client.rename("s.exp", "^WR1", "own").unwrap().len(), 2);
    assert_eq!(
        client.rename("s.exp", "(^x)", "y").unwrap()[1],
        "(*\"s.f.y\" Anything. *)"
    );
    assert!(
        client.rename("s.exp", ": ^t)", "u").unwrap()[0].contains("GENERIC : u) : GENERIC : u;")
    );
}

#[test]
fn a_rename_that_would_change_a_meaning_is_refused() {
    let mut client = shop();
    for (file, cursor, new, reason) in [
        ("parts.exp", "ENTITY ^part", "2nd", "is not an EXPRESS name"),
        ("parts.exp", "ENTITY ^part", "Select", "is a reserved word"),
        ("parts.exp", "ENTITY ^part", "usage", "is declared twice"),
        ("parts.exp", "ENTITY ^usage", "crate", "shop.exp:2:"),
        ("parts.exp", "^name", "pitch", "shop.exp:5:3"),
        (
            "parts.exp",
            "^heaviest",
            "mass",
            "parts.exp:14:15 would mean something else",
        ),
        ("parts.exp", "^sum :", "i", "parts.exp:26:"),
        ("parts.exp", "^END_ENTITY", "x", "no known name"),
    ] {
        let refusal = client.rename(file, cursor, new).unwrap_err();
        assert!(refusal.contains(reason), "{new}: {refusal}");
    }
}

#[test]
fn an_attribute_that_a_select_shares_is_not_renamed_for_one_member() {
    let text = "SCHEMA s; TYPE either = SELECT (a, b); END_TYPE;
ENTITY a; id : STRING; END_ENTITY;
ENTITY b; id : STRING; END_ENTITY;
ENTITY c; x : either; WHERE WR1: x.id <> ''; END_ENTITY; END_SCHEMA;";
    let mut client = Client::new(&[("s.exp", text)]);
    let refusal = client.rename("s.exp", "a; ^id", "code").unwrap_err();
    assert!(refusal.contains("s.exp:4:36 can also mean"), "{refusal}");
    client.edit("s.exp", "x.id", "x\\a.id");
    assert_eq!(client.rename("s.exp", "a; ^id", "code").unwrap().len(), 2);
}

#[test]
fn an_include_folder_is_read_and_not_changed() {
    let files = [("library/parts.exp", PARTS), ("own/shop.exp", SHOP)];
    let mut client = Client::with(
        &files,
        Checker::new(),
        |client| json!({ "rootUri": client.uri("own"), "initializationOptions": { "include": [client.path("library")] } }),
    );
    assert_eq!(
        client.definitions("own/shop.exp", "(^total,"),
        ["library/parts.exp:21 total"]
    );
    let refusal = client
        .ask("prepareRename", "own/shop.exp", "(^total,")
        .unwrap_err();
    assert!(refusal.message.contains("include folder"));
    let prepared = client
        .ask("prepareRename", "own/shop.exp", "'SHOP.^ARTICLE'")
        .unwrap();
    assert_eq!(prepared["placeholder"], "article");
}

#[test]
fn a_file_that_changed_on_the_disk_without_notice_is_read_again() {
    let mut client = shop();
    assert_eq!(client.references("parts.exp", "^total").len(), 3);
    client.save("shop.exp", format!("-- A new line.\n{SHOP}"));
    let changed = client.rename("parts.exp", "^total", "weigh").unwrap();
    assert_eq!(changed[1], "REFERENCE FROM parts (weigh, finish);");
}

const MASS: &str = "SCHEMA a; ENTITY part; mass : REAL; END_ENTITY; END_SCHEMA;";

#[test]
fn a_clash_in_a_file_that_spells_neither_name_is_found() {
    let mut client = Client::new(&[
        ("a.exp", MASS),
        ("b.exp", "SCHEMA b; ENTITY item; END_ENTITY; END_SCHEMA;"),
        ("c.exp", "SCHEMA c; USE FROM a; USE FROM b; END_SCHEMA;"),
    ]);
    assert!(
        client
            .rename("a.exp", "^part", "item")
            .unwrap_err()
            .contains("c.exp:1:")
    );
    assert!(
        client
            .rename("a.exp", "^a;", "B")
            .unwrap_err()
            .contains("already has a schema")
    );
}

#[test]
fn a_schema_in_a_bundle_is_not_left_behind() {
    let bundle = format!("{MASS} SCHEMA b; USE FROM a (part); END_SCHEMA;");
    let both = "SCHEMA c; USE FROM a; USE FROM b; END_SCHEMA;";
    let mut client = Client::new(&[("a.exp", MASS), ("all.exp", &bundle), ("c.exp", both)]);
    assert!(
        client
            .rename("a.exp", "^part", "item")
            .unwrap_err()
            .contains("all.exp:1:")
    );
}

#[test]
fn an_attribute_of_a_generic_value_is_renamed_only_if_it_can_mean_nothing_else() {
    let function =
        "SCHEMA b; FUNCTION f(x : GENERIC) : REAL; RETURN (x.mass); END_FUNCTION; END_SCHEMA;";
    let mut client = Client::new(&[("a.exp", MASS), ("b.exp", function)]);
    assert_eq!(client.references("a.exp", "^mass"), ["a.exp:1 mass"]);
    client.save(
        "c.exp",
        "SCHEMA c; USE FROM a; REFERENCE FROM b; END_SCHEMA;",
    );
    assert_eq!(client.rename("a.exp", "^mass", "weight").unwrap().len(), 2);

    client.edit(
        "c.exp",
        "END_SCHEMA",
        "ENTITY planet; weight : REAL; END_ENTITY; END_SCHEMA",
    );
    assert_eq!(client.rename("a.exp", "^weight", "load").unwrap().len(), 1);
    let caution = client.wait(|message| match message {
        lsp_server::Message::Notification(it) => it.params["message"].as_str().map(String::from),
        _ => None,
    });
    assert!(caution.ends_with("b.exp:1:53"), "{caution}");
}

#[test]
fn an_extension_of_a_select_counts_as_a_member() {
    let base =
        "SCHEMA a; TYPE s = EXTENSIBLE SELECT (p); END_TYPE; ENTITY p; mass : REAL; END_ENTITY;
ENTITY e; x : s; WHERE WR1: x.mass > 0; END_ENTITY; END_SCHEMA;";
    let more = "SCHEMA b; USE FROM a; TYPE t = SELECT BASED_ON s WITH (q); END_TYPE;
ENTITY q; mass : REAL; END_ENTITY; END_SCHEMA;";
    let mut client = Client::new(&[("a.exp", base), ("b.exp", more)]);
    assert!(
        client
            .rename("b.exp", "^mass", "weight")
            .unwrap_err()
            .contains("a.exp:2:31 can also mean")
    );
}

#[test]
fn only_strings_that_name_the_thing_change() {
    let text = "SCHEMA s; USE FROM a;
FUNCTION f(x : part; k : STRING) : LOGICAL;
LOCAL prefix : STRING(80) := 'A.'; END_LOCAL;
  IF prefix + 'PART' IN TYPEOF(x) THEN RETURN (TRUE); END_IF;
  IF 'A.PART' + k IN TYPEOF(x) THEN RETURN (FALSE); END_IF;
  RETURN ((k = 'A.TXT') OR ('OTHER.PART' IN TYPEOF(x)));
END_FUNCTION; END_SCHEMA; SCHEMA other; END_SCHEMA;";
    let mut client = Client::new(&[("a.exp", MASS), ("s.exp", text)]);
    client.rename("a.exp", "^part", "item").unwrap();
    client.rename("a.exp", "^a;", "b").unwrap();
    let changes = [
        ("FROM a", "FROM b"),
        (": part", ": item"),
        ("'A.'", "'B.'"),
        ("+ 'PART'", "+ 'ITEM'"),
        ("'A.PART'", "'B.PART'"),
        ("OTHER.PART", "OTHER.ITEM"),
    ];
    assert_eq!(
        client.text("s.exp"),
        changes
            .iter()
            .fold(text.to_owned(), |text, (old, new)| text.replace(old, new))
    );
}

#[test]
fn remarks_follow_between_a_listing_and_its_annex() {
    let listing = format!("{MASS}\n(*\"a.part.ip:IP1\" It has some. *)");
    let annex = "SCHEMA a; ENTITY part; WHERE IP1: mass > 0; END_ENTITY; END_SCHEMA;\n-- <<express:a.part.mass>>";
    let mut client = Client::new(&[("a.exp", &listing), ("a.annex", annex)]);
    assert_eq!(
        client.rename("a.exp", "^mass", "load").unwrap()[1],
        "-- <<express:a.part.load>>"
    );
    assert_eq!(
        client.rename("a.annex", "^IP1", "IP2").unwrap()[1],
        "(*\"a.part.ip:IP2\" It has some. *)"
    );
}
