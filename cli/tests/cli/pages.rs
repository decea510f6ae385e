//! The commands that show schemas: `diagram` and `doc`.

use crate::*;

const STORE: &str = "SCHEMA store;
USE FROM shop;
ENTITY shelf; holds : SET [1:?] OF part; END_ENTITY;
ENTITY aisle; shelves : LIST OF shelf; END_ENTITY;
END_SCHEMA;
";

fn store() -> Folder {
    let folder = Folder::new();
    folder.write("top/store.exp", STORE);
    folder
}

#[test]
fn diagram_draws_either_level() {
    let folder = store();
    folder.run(0, "diagram -I . top/store.exp -o store.svg");
    let entities = folder.read("store.svg");
    assert!(entities.starts_with("<svg ") && entities.contains(">holds S[1:?]<"));
    assert!(!entities.contains(">mass<"));
    assert!(folder.run(0, "diagram . -o -").out.contains(">mass<"));
    let chosen = folder.run(0, "diagram . --schema STORE --level entity -o -");
    assert_eq!(chosen.out, entities);

    let schemas = folder.run(0, "diagram -I . top --level schema -o -").out;
    assert!(schemas.contains(">shop<") && !schemas.contains("shelf"));
}

#[test]
fn diagram_draws_a_neighbourhood() {
    let folder = store();
    let near = folder.run(0, "diagram . --around PART -o -").out;
    assert!(near.contains(">shelf<") && !near.contains(">aisle<"));
    let far = folder.run(0, "diagram . --around part --depth 2 -o -").out;
    assert!(far.contains(">aisle<"));
    let counted = folder.run(0, "diagram . --around part --max-neighbours 0 -o -");
    assert!(!counted.out.contains(">shelf<"));
}

/// A schema that takes several pages.
fn depot() -> Folder {
    let entity = |it| format!("ENTITY bay_{it}; a, b, c, d : REAL; END_ENTITY;");
    let entities = String::from_iter((0..60).map(entity));
    let folder = store();
    folder.write(
        "big/depot.exp",
        format!("SCHEMA depot; {entities} END_SCHEMA;"),
    );
    folder
}

#[test]
fn diagram_writes_a_file_for_each_page_or_one_pdf() {
    let folder = depot();
    let run = folder.run(0, "diagram big --paper A4 --max-lines 1 -o out/d.svg");
    assert!(run.err.contains("wrote 2 pages"), "{run:#?}");
    assert!(
        folder
            .read("out/d-1.svg")
            .contains(r#"width="210.0mm" height="297.0mm""#)
    );
    assert!(folder.read("out/d-2.svg").contains("(page 2 of 2)"));

    let run = folder.run(
        0,
        "diagram shop.exp --paper letter --landscape -o out/d.svg",
    );
    assert!(
        run.err.contains("d-2.svg and any later pages are not part"),
        "{run:#?}"
    );
    assert!(
        folder
            .read("out/d-1.svg")
            .contains(r#"width="279.4mm" height="215.9mm""#)
    );

    let cropped = folder.run(0, "diagram shop.exp --around part --crop -o -");
    assert!(cropped.out.contains(r#"width="170.0mm""#));

    let run = folder.run(0, "diagram big -o d.pdf");
    assert!(run.err.contains("wrote 2 pages to d.pdf"), "{run:#?}");
    assert!(
        fs::read(folder.0.path().join("d.pdf"))
            .unwrap()
            .starts_with(b"%PDF")
    );
}

#[test]
fn diagram_says_why_it_cannot_write_pages() {
    let folder = depot();
    folder.write("big/d-2.exp", "SCHEMA d; END_SCHEMA;");
    for (options, message) in [
        ("--paper a4 -o -", "standard output takes one"),
        ("--paper a4 -o top", "this is a folder"),
        ("--crop -o d.pdf", "--crop is for SVG pages"),
        ("--paper a4 -o big/d.exp", "must not replace it"),
    ] {
        let run = folder.run(2, &format!("diagram big {options}"));
        assert!(run.err.contains(message), "{run:#?}");
    }
    assert!(!folder.0.path().join("big/d-1.exp").exists());
}

#[test]
fn diagram_says_why_it_cannot_draw() {
    let folder = store();
    folder.write("old.svg", "old");
    folder.write("other.exp", SHOP.replace("shop", "other"));
    folder.run(1, "diagram top/store.exp -o old.svg");
    for (options, message) in [
        ("--schema depot", "no schema is named depot"),
        ("--around bin", "no entity or type is named bin"),
        ("--around part", "declared in other and in shop"),
        ("--around shelf --level schema", "cannot be used with"),
        ("--max-lines 1", "raise --max-lines"),
    ] {
        let run = folder.run(2, &format!("diagram . {options} -o old.svg"));
        assert!(run.err.contains(message), "{run:#?}");
    }
    assert_eq!(folder.read("old.svg"), "old");
    folder.run(0, "diagram . --around part --schema other -o old.svg");
    let run = folder.run(0, "diagram other.exp -o other.png");
    assert!(run.err.contains("will contain SVG"), "{run:#?}");
}

#[test]
fn doc_writes_imported_schemas_and_mappings_too() {
    let folder = Folder::new();
    folder.write("site/notes.txt", "kept");
    folder.write(
        "module/view.exp",
        "SCHEMA view; ENTITY item; weight : REAL; END_ENTITY; END_SCHEMA;",
    );
    folder.write(
        "module/module.mapping",
        "MAPPING 1 FROM view TO shop;\nENTITY item : part;\n  ATTRIBUTE weight : part.mass;\nEND_ENTITY;\n",
    );
    let run = folder.run(0, "doc -I . module -o site");
    assert!(run.err.starts_with("wrote 6 pages; open site"), "{run:#?}");
    assert!(folder.read("site/index.html").contains("schema-shop/"));
    let item = folder.read("site/schema-view/entity-item.html");
    assert!(item.contains("../schema-shop/entity-part.html#m.mass"));
    assert_eq!(folder.read("site/notes.txt"), "kept");
}

#[test]
fn doc_warns_of_a_remark_that_the_site_cannot_show() {
    let folder = store();
    let remarks = r#"(*"shop.part.__note" Shown. *) (*"shop.prat" Lost. *)"#;
    folder.write("shop.exp", format!("{SHOP}{remarks}"));
    let run = folder.run(0, "doc shop.exp -o site");
    assert!(
        run.err.starts_with("warning[unknown-remark-tag]"),
        "{run:#?}"
    );
    let page = folder.read("site/schema-shop/entity-part.html");
    assert!(page.contains("Shown.") && !page.contains("Lost."));
}

#[test]
fn doc_goes_on_without_a_faulty_schema_and_names_it() {
    let folder = store();
    folder.write(
        "bad.exp",
        SHOP.replace("shop", "bad").replace("REAL", "gone"),
    );
    folder.write("user.exp", "SCHEMA user; USE FROM bad; END_SCHEMA;");
    let run = folder.run(1, "doc . -o site");
    assert!(run.err.contains("`gone`") && run.err.contains("left out 2 schemas"));
    assert!(run.err.contains(": bad, user\n"), "{run:#?}");
    let index = folder.read("site/index.html");
    assert!(index.contains("schema-store/") && !index.contains("schema-bad/"));
    assert!(
        folder
            .read("site/schema-shop/entity-part.html")
            .contains("mass")
    );
}

#[test]
fn doc_shows_a_faulty_mapping_as_it_is_written() {
    let folder = Folder::new();
    folder.write(
        "module/view.exp",
        "SCHEMA view; ENTITY item; END_ENTITY; END_SCHEMA;",
    );
    folder.write(
        "module/module.mapping",
        "MAPPING 1 FROM view TO gone;\nENTITY item : part;\nEND_ENTITY;\n",
    );
    let run = folder.run(1, "doc module -o site");
    assert!(!run.err.contains("left out"), "{run:#?}");
    assert!(
        folder
            .read("site/schema-view/mapping.html")
            .contains("gone")
    );
}

#[test]
fn doc_writes_nothing_without_a_sound_schema() {
    let folder = store();
    folder.write("empty/notes.txt", "");
    folder.run(1, "doc top -o site");
    folder.run(2, "doc empty -o site");
    assert!(!folder.0.path().join("site").exists());
    let run = folder.run(2, "doc shop.exp -o good.stp");
    assert!(run.err.contains("cannot write"), "{run:#?}");
}
