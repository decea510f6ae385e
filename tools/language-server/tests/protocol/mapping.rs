//! Mapping and annex files.

use crate::client::{Client, list};
use crate::completion::offered;

const ARM: &str = "SCHEMA arm;
TYPE state = ENUMERATION OF (draft, final); END_TYPE;
ENTITY Part; id : STRING; status : state; END_ENTITY;
END_SCHEMA;";

const MIM: &str = "SCHEMA mim;
TYPE phase = ENUMERATION OF (early, late); END_TYPE;
ENTITY product; id : STRING; stage : phase; frame : context; END_ENTITY;
ENTITY context; name : STRING; END_ENTITY;
END_SCHEMA;";

const MAPPING: &str = "MAPPING 1 FROM arm TO mim;
ENTITY Part : product;
  ATTRIBUTE id : product.id;
  ATTRIBUTE status : product.stage VALUES (.draft. = .early., .final. = .late.);
END_ENTITY;
PLACEHOLDER none := context(name := '');
DEFAULT product.frame := none;";

const ANNEX: &str = "SCHEMA mim;
USE FROM mim (product AS PRDCT);
ENTITY product; WHERE
  IP1: frame.name <> id;
END_ENTITY;
RULE few FOR (context);
  FUNCTION most : INTEGER; RETURN (3); END_FUNCTION;
WHERE IP1: SIZEOF(context) < most;
END_RULE;
END_SCHEMA;";

const NONE: [&str; 0] = [];

fn module() -> Client {
    Client::new(&[
        ("arm.exp", ARM),
        ("mim.exp", MIM),
        ("m.mapping", MAPPING),
        ("mim.annex", ANNEX),
    ])
}

#[test]
fn their_names_lead_into_the_schemas() {
    let mut client = module();
    for (file, cursor, declaration) in [
        ("m.mapping", "TO ^mim", "mim.exp:1 mim"),
        ("m.mapping", "ENTITY ^Part", "arm.exp:3 Part"),
        ("m.mapping", "ATTRIBUTE ^id", "arm.exp:3 id"),
        ("m.mapping", "product.^id", "mim.exp:3 id"),
        ("m.mapping", ".^draft.", "arm.exp:2 draft"),
        ("m.mapping", ".^late.", "mim.exp:2 late"),
        ("m.mapping", "(^name :=", "mim.exp:4 name"),
        ("m.mapping", ":= ^none", "m.mapping:6 none"),
        ("mim.annex", "SCHEMA ^mim", "mim.exp:1 mim"),
        ("mim.annex", "(^product AS", "mim.exp:3 product"),
        ("mim.annex", "ENTITY ^product", "mim.exp:3 product"),
        ("mim.annex", "frame.^name", "mim.exp:4 name"),
        ("mim.annex", "< ^most", "mim.annex:7 most"),
    ] {
        assert_eq!(client.definitions(file, cursor), [declaration], "{cursor}");
    }
}

#[test]
fn a_mapping_is_checked_as_it_and_its_schemas_change() {
    let mut client = module();
    client.open("m.mapping");
    assert_eq!(client.diagnostics("m.mapping"), NONE);
    client.edit("m.mapping", "product.stage", "product.stag");
    assert_eq!(client.diagnostics("m.mapping"), ["unknown-attribute stag"]);
    let actions = client.ask("codeAction", "m.mapping", ".st^ag").unwrap();
    client.apply_all(&actions[0]["edit"]);
    assert_eq!(client.diagnostics("m.mapping"), NONE);

    client.edit("arm.exp", "id : STRING", "code : STRING");
    assert_eq!(client.diagnostics("m.mapping"), ["unknown-attribute id"]);
    client.edit("arm.exp", "STRING", "STRNG");
    assert_eq!(client.diagnostics("m.mapping"), ["not-checked MAPPING"]);
    assert_eq!(
        client.definitions("m.mapping", "ENTITY ^Part"),
        ["arm.exp:3 Part"]
    );
}

#[test]
fn a_mapping_without_its_schemas_says_so() {
    let mut client = Client::new(&[("m.mapping", MAPPING), ("empty.mapping", "")]);
    client.open("m.mapping");
    assert_eq!(client.diagnostics("m.mapping"), ["unknown-schema arm"]);
    client.open("empty.mapping");
    assert_eq!(client.diagnostics("empty.mapping"), ["syntax "]);
}

#[test]
fn an_annex_is_checked_with_its_schema() {
    let mut client = module();
    client.edit("mim.annex", "<> id", "<> ident");
    assert_eq!(client.diagnostics("mim.annex"), ["unknown-name ident"]);
    client.open_as("alone.annex", ANNEX);
    assert_eq!(client.diagnostics("alone.annex"), ["not-checked SCHEMA"]);
}

#[test]
fn a_rename_reaches_both() {
    let mut client = module();
    let expected = [
        "ATTRIBUTE id : product.code;",
        "IP1: frame.name <> code;",
        "ENTITY product; code : STRING; stage : phase; frame : context; END_ENTITY;",
    ];
    assert_eq!(
        client.rename("m.mapping", "product.^id", "code").unwrap(),
        expected
    );
    assert_eq!(
        client.rename("mim.exp", "^product", "PATH").unwrap().len(),
        7
    );
    assert_eq!(
        client.rename("mim.exp", "^early", "young").unwrap().len(),
        2
    );
    assert_eq!(
        client
            .rename("mim.exp", "SCHEMA ^mim", "base")
            .unwrap()
            .len(),
        4
    );
    assert_eq!(
        client
            .rename("mim.annex", "< ^most", "limit")
            .unwrap()
            .len(),
        2
    );
    assert_eq!(client.diagnostics("m.mapping"), NONE);
    assert_eq!(client.diagnostics("mim.annex"), NONE);
}

#[test]
fn a_mapping_has_completion_and_an_outline() {
    let mut client = module();
    assert_eq!(
        offered(&mut client, "m.mapping", "product.id;", "product.^"),
        ["id", "stage", "frame"]
    );
    assert_eq!(
        offered(&mut client, "m.mapping", "ATTRIBUTE id", "ATTRIBUTE ^"),
        ["id", "status"]
    );
    assert_eq!(
        offered(&mut client, "m.mapping", "ENTITY Part", "ENTITY ^"),
        ["Part", "state"]
    );
    let symbols = client.ask("documentSymbol", "m.mapping", "^").unwrap();
    assert!(
        list(&symbols)
            .map(|it| &it["name"])
            .eq(["Part", "id", "status"])
    );
}
