//! What pages say, and that text from a schema stays text.

use express_parser::SourceFile;
use express_reference::Site;
use express_semantics::Checker;

use crate::links::{Files, faults};
use crate::{section, text};

fn site(schema: &str, mappings: &[&str]) -> Files {
    let mappings = mappings.iter().map(|&it| SourceFile::new("a.mapping", it));
    let files = crate::site(Checker::new().text("a.exp", schema), mappings.collect());
    assert_eq!(faults(&files), [""; 0]);
    files
}

#[test]
fn attributes_are_in_part_21_order() {
    let schema = "SCHEMA s;
        ENTITY top; a : NUMBER; b : OPTIONAL STRING; END_ENTITY;
        ENTITY left SUBTYPE OF (top); c : REAL; END_ENTITY;
        ENTITY right SUBTYPE OF (top); SELF\\top.a RENAMED n : INTEGER; d : REAL; END_ENTITY;
        ENTITY both SUBTYPE OF (right, left); e : SET [1:?] OF top;
        DERIVE SELF\\left.c : REAL := 1.0; f : REAL := d;
        INVERSE g : SET OF both FOR e; END_ENTITY;
        END_SCHEMA;";
    let own = [
        "Attributes # Name Type",
        "4 * c REAL := 1.0 Redeclares left.c",
        "5 e SET [1:?] OF top",
        "Part 21 order : BOTH( n , b , d , * , e )",
        "Derived Name Type f REAL := d",
        "Inverse Name Type g SET OF both FOR e",
    ];
    let all = [
        "Part 21 order # Name Type Declared in",
        "1 n INTEGER Redeclares top.a right",
        "2 b OPTIONAL STRING top",
        "3 d REAL right",
        "4 * c REAL this entity",
        "5 e SET [1:?] OF top this entity",
    ];
    let page = &site(schema, &[])["schema-s/entity-both.html"];
    assert_eq!(text(section(page, "attributes")), own.join(" "));
    assert_eq!(text(section(page, "part-21-order")), all.join(" "));
}

#[test]
fn what_an_entity_declares_comes_before_what_it_inherits_and_long_lists_are_folded() {
    let schema = "SCHEMA s;
        ENTITY top; a, b, c, d, e, f, g, h, i, j : REAL; DERIVE k : REAL := a; WHERE a > 0.0; END_ENTITY;
        ENTITY short SUBTYPE OF (top); END_ENTITY;
        ENTITY long SUBTYPE OF (top); own : REAL; WHERE own > 0.0; END_ENTITY;
        END_SCHEMA;";
    let files = site(schema, &[]);
    let page = |name: &str| &files[&format!("schema-s/entity-{name}.html")];
    let sections = page("long").split("<section id=\"").skip(1);
    let ids = Vec::from_iter(sections.map(|it| it.split('"').next().unwrap()));
    assert_eq!(
        ids[..5],
        [
            "attributes",
            "rules",
            "diagram",
            "part-21-order",
            "also-inherited"
        ]
    );
    let is_folded = |name| section(page(name), "part-21-order").contains("<details>");
    assert!(is_folded("long") && !is_folded("short"));
    assert!(text(section(page("long"), "also-inherited")).contains("k REAL := a top"));
    assert!(!page("top").contains("part-21-order"));
}

#[test]
fn every_kind_of_declaration_has_a_page_that_knows_its_users() {
    let schema = "SCHEMA s;
        CONSTANT most : INTEGER := 3; END_CONSTANT;
        TYPE size = EXTENSIBLE ENUMERATION OF (small); END_TYPE;
        TYPE wide = ENUMERATION BASED_ON size WITH (large); END_TYPE;
        TYPE choice = SELECT (part); END_TYPE;
        TYPE parts = SET OF part; END_TYPE;
        ENTITY part; n : INTEGER; WHERE WR1: fits(n); END_ENTITY;
        SUBTYPE_CONSTRAINT only FOR part; ABSTRACT SUPERTYPE; END_SUBTYPE_CONSTRAINT;
        RULE few FOR (part); WHERE WR1: SIZEOF(part) < most; END_RULE;
        PROCEDURE rest; END_PROCEDURE;
        FUNCTION fits(n : INTEGER) : BOOLEAN;
          FUNCTION inner : INTEGER; RETURN (most); END_FUNCTION;
          RETURN (n < inner);
        END_FUNCTION;
        END_SCHEMA;";
    let files = site(schema, &[]);
    let says = |page: &str, id| text(section(&files[&format!("schema-s/{page}.html")], id));
    assert_eq!(
        says("constant-most", "used-by"),
        "Used by Expressions and statements in few fits"
    );
    assert_eq!(
        says("function-fits", "used-by"),
        "Used by Expressions and statements in part"
    );
    assert_eq!(
        says("entity-part", "used-by"),
        "Used by Selects choice Defined types parts Expressions and statements in few only"
    );
    assert_eq!(
        says("entity-part", "rules"),
        "Rules WR1 fits (n) Global rules few"
    );
    assert_eq!(
        says("enumeration-size", "items"),
        "Items Other schemas can extend this type. small From wide large"
    );
    assert!(says("entity-part", "inheritance").contains("This entity is abstract"));
    assert!(says("procedure-rest", "source").contains("a.exp, line 10"));
}

#[test]
fn remarks_and_strings_stay_text() {
    let markup = "</pre></svg></script><img src=\"x\">&amp;\u{1b}\u{202e}";
    let schema = format!(
        "-- {markup}\nSCHEMA s;\n-- {markup}\nENTITY e;\n-- {markup}\na : STRING;\nWHERE\n\
         -- {markup}\nWR1: a <> '<img src=\"x\">';\nEND_ENTITY;\nEND_SCHEMA;"
    );
    let mapping = format!("MAPPING 1 FROM s TO s;\n-- {markup}\nENTITY e : e; END_ENTITY;");
    let files = site(&schema, &[&mapping]);
    for (path, html) in files.iter().filter(|it| it.0.ends_with(".html")) {
        assert!(
            html.contains("&lt;img src=&quot;x&quot;&gt;&amp;amp;\u{fffd}\u{fffd}"),
            "{path}"
        );
        assert!(
            !html.contains("<img") && !html.contains(['\u{1b}', '\u{202e}']),
            "{path}"
        );
    }
}

#[test]
fn awkward_names_get_files_of_their_own() {
    let long = "a".repeat(300);
    let schema = format!(
        "SCHEMA con; ENTITY index; END_ENTITY; ENTITY {long}1; END_ENTITY; ENTITY {long}2; END_ENTITY;
        END_SCHEMA;"
    );
    let files = site(&schema, &[]);
    let names = files.keys().filter_map(|it| it.strip_prefix("schema-con/"));
    let cut = format!("entity-{}", &long[..80]);
    let expected = [&format!("{cut}-2"), &cut, "entity-index", "index"];
    assert_eq!(
        Vec::from_iter(names),
        expected.map(|it| format!("{it}.html"))
    );
}

#[test]
fn a_mapping_for_no_schema_here_is_left_out() {
    let files = site(
        "SCHEMA s; END_SCHEMA;",
        &["", "'", "MAPPING 1 FROM other TO s;"],
    );
    assert!(files.keys().all(|it| !it.contains("mapping")));
}

#[test]
fn a_folder_that_cannot_be_made_is_named() {
    let outcome = Checker::new()
        .text("a.exp", "SCHEMA s; END_SCHEMA;")
        .check()
        .unwrap();
    let file = tempfile::NamedTempFile::new().unwrap();
    let error = Site::new(&outcome.program.unwrap())
        .write(file.path())
        .unwrap_err();
    assert!(
        error
            .to_string()
            .starts_with(&format!("cannot write {:?}", file.path()))
    );
}
