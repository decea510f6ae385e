use crate::client::{Client, list};
use crate::shop;

/// The labels, but for keywords, after `old` has become `new`, at the `^` of `new`.
pub fn offered(client: &mut Client, file: &str, old: &str, new: &str) -> Vec<String> {
    let start = client.text(file).find(old).unwrap();
    let typed = new.replace('^', "");
    client.replace(file, start..start + old.len(), &typed);
    let items = client
        .ask_at("completion", file, start + new.find('^').unwrap(), "")
        .unwrap();
    client.replace(file, start..start + typed.len(), old);
    let names = list(&items).filter(|it| it["kind"] != 14);
    names
        .map(|it| it["label"].as_str().unwrap().into())
        .collect()
}

const OF_PART: [&str; 4] = ["name", "mass", "surface", "uses"];

#[test]
fn a_dot_is_followed_by_the_attributes_of_what_is_before_it() {
    let mut client = shop();
    let rule = "WR2: total(content) > content[1].mass;";
    for typed in [
        "WR2: content[1].^",
        "WR2: content[1].ma^ > 0;",
        "WR2: content[1].^mass > 0;",
        "WR2: SIZEOF(QUERY(it <* content | (it.^",
        "WR2: content[1].uses[1].component.^",
        "WR2: content[1]\\article.^",
        "WR2: USEDIN(SELF, 'PARTS.USAGE.COMPONENT')[1].component.^ = 1;",
    ] {
        assert_eq!(
            offered(&mut client, "shop.exp", rule, typed),
            OF_PART,
            "{typed}"
        );
    }
    assert_eq!(
        offered(&mut client, "shop.exp", rule, "SELF.^"),
        ["content"]
    );
    assert_eq!(
        offered(&mut client, "shop.exp", "finish.matt;", "finish.^"),
        ["matt", "gloss"]
    );
    assert_eq!(
        offered(&mut client, "shop.exp", "article.mass : REAL;", "article.^"),
        OF_PART
    );
}

#[test]
fn half_written_statements_still_know_their_variables() {
    let mut client = shop();
    let statement = "sum := sum + things[i].mass;";
    for typed in [
        "sum := things[i].^",
        "IF things[i].^",
        "things[i].^",
        "CASE things[i].^",
        "REPEAT WHILE (things[1].^",
    ] {
        assert_eq!(
            offered(&mut client, "parts.exp", statement, typed),
            OF_PART,
            "{typed}"
        );
    }
    for typed in ["^", "su^", "sum := 1 + ^", "IF ^"] {
        let names = offered(&mut client, "parts.exp", statement, typed);
        assert_eq!(names[..3], ["i", "things", "sum"], "{typed}");
        assert!(names.contains(&"heaviest".into()));
    }
}

#[test]
fn a_backslash_is_followed_by_related_entities_and_their_attributes() {
    let mut client = shop();
    let above = [
        "article",
        "article.name",
        "article.mass",
        "article.surface",
        "article.uses",
    ];
    assert_eq!(
        offered(
            &mut client,
            "shop.exp",
            "SELF\\article.mass : REAL;",
            "SELF\\^"
        ),
        above
    );
    let names = offered(&mut client, "shop.exp", "content[1].mass;", "content[1]\\^");
    assert_eq!(names, [&above[..], &["bolt"]].concat());
}

#[test]
fn declarations_and_imports_get_the_names_that_fit() {
    let mut client = shop();
    let types = ["bolt", "crate", "article", "usage", "finish"];
    assert_eq!(
        offered(&mut client, "shop.exp", "pitch : REAL;", "pitch : ^"),
        types
    );
    assert_eq!(
        offered(&mut client, "shop.exp", "OF (article);", "OF (a^"),
        ["crate", "article", "usage"]
    );
    let import = "REFERENCE FROM parts (total, finish);";
    assert_eq!(
        offered(&mut client, "shop.exp", import, "USE FROM ^"),
        ["parts", "shop"]
    );
    assert_eq!(
        offered(&mut client, "shop.exp", import, "USE FROM parts (^"),
        ["finish", "part", "usage"]
    );
    assert_eq!(
        offered(
            &mut client,
            "shop.exp",
            import,
            "REFERENCE FROM parts (part, ^);"
        )
        .len(),
        5
    );
    assert_eq!(
        offered(&mut client, "parts.exp", "FOR component;", "FOR ^"),
        ["component"]
    );
    assert_eq!(
        offered(&mut client, "parts.exp", "UR1: component;", "UR1: ^"),
        ["component"]
    );
}

#[test]
fn strings_get_names_in_upper_case_and_remarks_get_none() {
    let mut client = shop();
    let role = "'PARTS.USAGE.COMPONENT'";
    assert_eq!(
        offered(&mut client, "shop.exp", role, "'PARTS.^'"),
        ["FINISH", "PART", "USAGE"]
    );
    assert_eq!(
        offered(&mut client, "shop.exp", role, "'PARTS.' + 'USAGE.C^'"),
        ["COMPONENT"]
    );
    assert_eq!(
        offered(&mut client, "parts.exp", "kilograms.", "kilograms.^"),
        [""; 0]
    );
}

#[test]
fn an_item_replaces_what_was_typed() {
    let mut client = shop();
    client.edit("shop.exp", "content[1].mass", "content[1].SU");
    let items = client.ask("completion", "shop.exp", ".SU^").unwrap();
    let item = list(&items).find(|it| it["label"] == "surface").unwrap();
    assert_eq!(item["detail"], "finish, of part");
    client.apply("shop.exp", &serde_json::json!([item["textEdit"]]));
    assert!(client.text("shop.exp").contains("content[1].surface;"));
}

#[test]
fn a_redeclaration_can_be_the_last_thing_in_an_entity() {
    let text = "SCHEMA s; ENTITY a; END_ENTITY;\nENTITY b SUBTYPE OF (a);\n  here\nEND_ENTITY; END_SCHEMA;";
    let mut client = Client::new(&[("s.exp", text)]);
    for typed in [
        "SELF\\^",
        "SELF\\x^",
        "DERIVE SELF\\^",
        "INVERSE SELF\\^",
        "UNIQUE UR1: SELF\\^",
    ] {
        assert_eq!(
            offered(&mut client, "s.exp", "here", typed),
            ["a"],
            "{typed}"
        );
    }
}
