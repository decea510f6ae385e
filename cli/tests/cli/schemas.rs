//! The commands that work on schemas.

use crate::*;

#[test]
fn check_reports_to_people_and_programs() {
    let folder = Folder::new();
    assert_eq!(
        folder.run(0, "check shop.exp").err,
        "checked 1 file: 0 errors, 0 warnings\n"
    );
    folder.write("bad.exp", SHOP.replace("REAL", "weight"));
    assert!(
        folder
            .run(1, "check bad.exp")
            .err
            .contains("mass : weight;")
    );
    let run = folder.run(1, "check bad.exp --format json");
    let [diagnostic] = &run.json()[..] else {
        panic!("{run:#?}")
    };
    let position = ["severity", "file", "line", "column"].map(|key| diagnostic[key].to_string());
    assert_eq!(position, ["\"error\"", "\"bad.exp\"", "3", "10"]);
    assert!(diagnostic["code"].is_string() && diagnostic["message"].is_string());
}

#[test]
fn one_switch_denies_illegal_text_and_a_code_is_an_exception_to_it() {
    let folder = Folder::new();
    folder.write("zero.exp", SHOP.replace("REAL", "REAL(0)"));
    let run = folder.run(0, "check zero.exp");
    assert!(run.err.contains("ISO 10303-11, 8.1.2"), "{run:#?}");
    folder.run(1, "check zero.exp --deny illegal");
    folder.run(0, "check zero.exp --deny illegal --allow illegal-bound");
    folder.run(1, "check zero.exp --allow illegal --deny illegal-bound");
}

#[test]
fn check_cannot_run_without_input_or_over_a_limit() {
    let folder = Folder::new();
    folder.write("empty/notes.txt", "");
    folder.run(2, "check gone.exp");
    folder.run(2, "check empty");
    folder.write(
        "deep.exp",
        SHOP.replace(
            "100.0",
            &format!("{}1.0{}", "(".repeat(300), ")".repeat(300)),
        ),
    );
    assert!(
        folder
            .run(2, "check deep.exp")
            .err
            .contains("--max-nesting")
    );
    folder.run(0, "check deep.exp --max-nesting 1000");
}

#[test]
fn warnings_can_be_allowed_or_denied() {
    let folder = Folder::new();
    folder.write(
        "a.exp",
        SHOP.replace("mass > 0.0", "'SHOP.PRAT' IN TYPEOF(SELF)"),
    );
    assert!(folder.run(0, "check a.exp").err.ends_with("1 warning\n"));
    assert!(
        folder
            .run(0, "check a.exp --allow unknown-type-string")
            .err
            .ends_with("0 warnings\n")
    );
    folder.run(1, "check a.exp --deny unknown-type-string");
    folder.run(2, "check a.exp --deny no-such-code");
}

#[test]
fn every_command_passes_over_a_stale_bundle_and_says_so() {
    let folder = Folder::new();
    let stale = "SCHEMA shop; END_SCHEMA; SCHEMA store; END_SCHEMA;";
    folder.write("lib/all.exp", stale);
    folder.write("lib/shop.exp", SHOP);
    folder.write(
        "lib/store.exp",
        "SCHEMA store; USE FROM shop (part); END_SCHEMA;",
    );
    folder.write("store.stp", model("STORE", "#1=PART(1.);\n"));
    for arguments in [
        "check lib",
        "check -I lib lib/store.exp",
        "doc lib -o site",
        "generate -I lib lib/store.exp -o store.rs",
        "longform -I lib lib/store.exp -o long.exp",
        "validate -I lib store.stp",
        "validate --schema lib store.stp",
    ] {
        let run = folder.run(0, arguments);
        let said = (run.out + &run.err).replace('\\', "/");
        let words = Vec::from_iter(said.split_whitespace()).join(" ");
        assert!(
            words.contains("from lib/shop.exp, and not from lib/all.exp"),
            "{arguments}: {said}"
        );
    }
}

#[test]
fn fmt_changes_only_what_it_can_parse_and_may() {
    let folder = Folder::new();
    let (untidy, broken) = ("schema a;end_schema;", "schema a;end_sch");
    folder.write("src/a.exp", untidy);
    assert!(
        folder
            .run(1, "fmt --check src")
            .out
            .ends_with("a.exp is not formatted\n")
    );
    assert_eq!(folder.read("src/a.exp"), untidy);
    folder.write("broken.exp", broken);
    folder.run(1, "fmt broken.exp src");
    assert_eq!(folder.read("broken.exp"), broken);
    assert!(folder.read("src/a.exp").starts_with("SCHEMA a;\n"));
    folder.run(0, "fmt --check src");
    folder.run(2, "fmt gone.exp");
}

#[test]
fn extract_lists_repairs_and_overwrites_only_when_told() {
    let folder = Folder::new();
    folder.write(
        "part.txt",
        "Clause 4.\n*)\nSCHEMA Pipe_arm;\nEND SCHEMA;\n(*\n",
    );
    assert!(
        folder
            .run(0, "extract part.txt -o out")
            .out
            .starts_with("line 4: split keyword")
    );
    folder.run(0, "check out");
    folder.write("out/pipe_arm.exp", "edited");
    assert!(
        folder
            .run(2, "extract part.txt -o out")
            .err
            .contains("--force")
    );
    assert_eq!(folder.read("out/pipe_arm.exp"), "edited");
    folder.run(0, "extract part.txt -o out --force");
    assert!(folder.read("out/pipe_arm.exp").contains("END_SCHEMA;"));
    folder.run(1, "extract good.stp -o out");
}

#[test]
fn a_long_form_stands_alone() {
    let folder = Folder::new();
    folder.write("top/store.exp", "SCHEMA store; USE FROM shop; END_SCHEMA;");
    folder.run(1, "longform top/store.exp -o long.exp");
    assert!(
        folder
            .run(2, "longform . -o long.exp")
            .err
            .contains("choose one with --schema")
    );
    folder.run(0, "longform -I . top/store.exp --name flat -o long.exp");
    assert!(folder.read("long.exp").contains("SCHEMA flat;"));
    assert!(
        folder
            .run(1, "validate --schema long.exp bad.stp")
            .out
            .contains("part.positive")
    );
}

#[test]
fn a_long_form_that_would_not_check_is_not_written() {
    let folder = Folder::new();
    // An open SELECT may yet gain `code`, and a closed one cannot.
    let text = "SCHEMA s; TYPE any = EXTENSIBLE SELECT; END_TYPE; TYPE code = STRING; END_TYPE;
        ENTITY a; x : any; END_ENTITY; ENTITY b SUBTYPE OF (a); SELF\\a.x : code; END_ENTITY; END_SCHEMA;";
    folder.write("s.exp", text);
    folder.write("long.exp", "old");
    folder.run(0, "check s.exp");
    let run = folder.run(1, "longform s.exp -o long.exp");
    assert!(run.err.contains("bad-redeclaration") && run.err.contains("nothing is written"));
    assert_eq!(folder.read("long.exp"), "old");
}

#[test]
fn a_concatenation_stands_alone_and_can_be_made_again_in_a_searched_folder() {
    let folder = Folder::new();
    folder.write("top/store.exp", "SCHEMA store; USE FROM shop; END_SCHEMA;");
    for _ in 0..2 {
        folder.run(0, "longform -I . top/store.exp --concatenate -o all.exp");
    }
    assert!(
        folder.read("all.exp").contains("USE FROM shop;") && folder.read("all.exp").ends_with(SHOP)
    );
    folder.run(1, "validate --schema all.exp bad.stp");
    folder.run(2, "longform -I . top/store.exp --concatenate -o shop.exp");
    folder.run(2, "longform shop.exp --concatenate --name flat -o flat.exp");
}

#[test]
fn a_string_under_the_wrong_schema_matches_only_when_it_is_mended() {
    let folder = Folder::new();
    let text = "SCHEMA units; END_SCHEMA;
        SCHEMA shop; USE FROM units;
        CONSTANT kinds : SET OF STRING := ['UNITS.PART']; END_CONSTANT;
        ENTITY part; WHERE
          whole : 'UNITS.PART' IN TYPEOF(SELF);
          joined : SIZEOF(['UNITS.' + 'PART', 'UNITS.GONE'] * TYPEOF(SELF)) = 1;
          listed : SIZEOF(kinds * TYPEOF(SELF)) = 1;
          held : SIZEOF(USEDIN(SELF, 'UNITS.BOX.' + 'HOLDS')) = 1;
        END_ENTITY;
        ENTITY box; holds : part; END_ENTITY;
        END_SCHEMA;";
    folder.write("s.exp", text);
    folder.write("one.stp", model("SHOP", "#1=PART();\n#2=BOX(#1);\n"));
    assert!(
        folder
            .run(1, "validate --schema s.exp one.stp")
            .out
            .contains("4 errors")
    );
    folder.run(0, "validate --schema s.exp one.stp --mend-prefixes");
    folder.run(
        0,
        "validate --schema s.exp one.stp --mend-prefixes --unoptimised",
    );
    let run = folder.run(0, "check s.exp --mend-prefixes");
    assert!(run.err.contains("read as `'SHOP.PART'`"), "{run:#?}");

    folder.run(0, "longform s.exp --schema shop -o long.exp");
    folder.run(1, "validate --schema long.exp one.stp");
    folder.run(
        0,
        "longform s.exp --schema shop -o long.exp --mend-prefixes",
    );
    folder.run(0, "validate --schema long.exp one.stp");
    let code = folder
        .run(0, "generate s.exp --interpreted --mend-prefixes -o -")
        .out;
    assert!(code.contains(".mend_prefixes()"));
}

#[test]
fn a_long_form_never_replaces_what_it_is_made_from() {
    let folder = Folder::new();
    folder.write("top/store.exp", "SCHEMA store; USE FROM shop; END_SCHEMA;");
    for source in ["top/store.exp", "top/../shop.exp"] {
        let before = folder.read(source);
        let run = folder.run(2, &format!("longform -I . top/store.exp -o {source}"));
        assert!(run.err.contains("this file is an input"), "{run:#?}");
        assert_eq!(folder.read(source), before);
    }
    for _ in 0..2 {
        folder.run(0, "longform . --schema store --name flat -o long.exp");
    }
}

#[test]
fn generate_writes_rust_only_for_a_sound_schema() {
    let folder = Folder::new();
    folder.write(
        "two.exp",
        SHOP.replace("END_SCHEMA", "ENTITY tool; END_ENTITY; END_SCHEMA"),
    );
    folder.run(0, "generate two.exp -o all.rs");
    let all = folder.read("all.rs");
    assert!(all.contains("pub mod shop") && all.contains("Tool"));
    assert!(
        !folder
            .run(0, "generate two.exp --only part -o -")
            .out
            .contains("Tool")
    );
    assert!(folder.run(0, "generate two.exp --no-rules -o -").out.len() < all.len());
    folder.run(2, "generate two.exp --only gadget -o all.rs");
    folder.write("two.exp", "SCHEMA");
    folder.run(1, "generate two.exp -o all.rs");
    assert_eq!(folder.read("all.rs"), all);
}

#[test]
fn fmt_is_a_filter() {
    let folder = Folder::new();
    let filter = |status, arguments, input: &str| {
        folder.write("input", input);
        let input = fs::File::open(folder.0.path().join("input")).unwrap();
        finish(status, folder.command(arguments).stdin(input)).out
    };
    let tidy = "SCHEMA s;\r\n\r\nEND_SCHEMA;\r\n";
    assert_eq!(filter(0, "fmt -", "schema s;\r\nend_schema;"), tidy);
    assert_eq!(filter(0, "fmt -", tidy), tidy);
    assert_eq!(filter(1, "fmt -", "schema s"), "");
    assert_eq!(filter(0, "fmt --check -", tidy), "");
    assert_eq!(
        filter(1, "fmt --check -", "schema s; end_schema;"),
        "- is not formatted\n"
    );
}
